"""The frames, judged by MuJoCo's kinematics of the URDF that is published with them."""

from xml.etree import ElementTree

import mujoco
import numpy as np
import pytest
from rclpy.serialization import deserialize_message
from scipy.spatial.transform import Rotation

from robot_dancer import routes
from robot_dancer.beat import Beat
from robot_dancer.messages.bag_types import make_message, typestore
from robot_dancer.messages.codec import Codec
from robot_dancer.messages.rviz_scene import RvizScene
from robot_dancer.synthetic import make_dancer
from robot_dancer_nodes.support.ros_types import message_class

REP_120 = {"base_link", "base_footprint", "torso", "gaze"} | {
    f"{side}_{part}" for side in "lr" for part in ("wrist", "gripper", "ankle", "sole", "toe")
}


@pytest.fixture(scope="module")
def scene(body):
    return RvizScene(body, Codec(make_message, origin=0))


def as_ros_reads(topic, message):
    data = bytes(typestore().serialize_cdr(message, topic.type))
    return deserialize_message(data, message_class(topic.type))


def frames_in_map(scene, angles, torso):
    """Chain the transforms as tf2 does, and return each frame's position and rotation."""
    messages = scene.fixed_frames(0), scene.moving_frames(0, angles, torso)
    transforms = [each for part in messages for each in as_ros_reads(routes.TF, part).transforms]
    by_child = {each.child_frame_id: each for each in transforms}
    assert len(by_child) == len(transforms)

    def chained(name):
        if name == "map":
            return np.zeros(3), Rotation.identity()
        place, turn = chained(by_child[name].header.frame_id)
        move, q = by_child[name].transform.translation, by_child[name].transform.rotation
        own = Rotation.from_quat([q.x, q.y, q.z, q.w])
        return place + turn.apply([move.x, move.y, move.z]), turn * own

    return {name: chained(name) for name in by_child}


def test_every_link_is_where_mujoco_puts_it(scene, body):
    urdf = ElementTree.fromstring(scene.description().data)
    urdf.append(ElementTree.fromstring('<mujoco><compiler fusestatic="false"/></mujoco>'))
    model = mujoco.MjModel.from_xml_string(ElementTree.tostring(urdf, encoding="unicode"))
    state, pose = mujoco.MjData(model), np.random.default_rng(0).uniform(body.lower, body.upper)
    angles = dict(zip(body.joints, pose, strict=True))
    for name, angle in angles.items():
        state.joint(name).qpos = angle
    mujoco.mj_kinematics(model, state)
    frames = frames_in_map(scene, angles, np.array([0, 0, 0, 1.0, 0, 0, 0]))
    links = {link.get("name") for link in urdf.iter("link")}
    assert set(frames) == links | {"odom", "base_footprint"} > REP_120
    for name in links:
        assert frames[name][0] == pytest.approx(state.body(name).xpos, abs=1e-9), name
        assert frames[name][1].as_matrix().ravel() == pytest.approx(state.body(name).xmat, abs=1e-9)


def test_the_footprint_is_level_between_the_soles_and_on_the_lower_one(scene):
    attitude = Rotation.from_euler("ZYX", [3.0, 0.2, -0.1])
    torso = np.array([1, 2, 0.3, *np.roll(attitude.as_quat(), 1)])
    frames = frames_in_map(scene, {"LKneePitch": 1.6, "HeadYaw": np.nan}, torso)
    soles = np.array([frames["l_sole"][0], frames["r_sole"][0]])
    place, turn = frames["base_footprint"]
    assert place == pytest.approx([*soles[:, :2].mean(axis=0), soles[:, 2].min()])
    assert turn.as_euler("ZYX") == pytest.approx([3.0, 0, 0])


def test_a_robot_with_no_known_place_stands_at_the_origin(scene):
    frames = frames_in_map(scene, {}, None)
    assert frames["base_footprint"][0] == pytest.approx([0, 0, 0], abs=1e-6)
    assert 0.3 < frames["base_link"][0][2] < 0.34


def test_the_partner_stands_on_the_floor_and_a_downbeat_has_its_own_colour(scene, song):
    frame = next(make_dancer(song.beats).frames())
    joints, bones = as_ros_reads(routes.PARTNER_MARKERS, scene.partner(frame)).markers
    heights = [point.z for point in joints.points]
    assert (0 < min(heights) < 0.05, 0.4 < max(heights) < 0.7) == (True, True)
    assert (bones.type, len(bones.points) % 2) == (bones.LINE_LIST, 0)
    first, second = (
        as_ros_reads(routes.BEAT_MARKER, scene.beat(Beat(7.0, 6.7, 0, 0.5, position, 4)))
        for position in (1, 2)
    )
    assert (first.header.stamp.sec, first.header.frame_id, first.color.a) == (7, "odom", 1)
    assert first.color != second.color
