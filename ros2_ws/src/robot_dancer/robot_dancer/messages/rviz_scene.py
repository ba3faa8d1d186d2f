"""The robot, its partner and the beat as standard messages, for RViz and Foxglove."""

import math
from collections.abc import Mapping, Sequence
from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

import numpy as np

from robot_dancer import routes
from robot_dancer.arrays import Floats
from robot_dancer.beat import Beat
from robot_dancer.messages.codec import Codec, Message
from robot_dancer.robot import Body
from robot_dancer.robot.kinematics import ANKLE_HEIGHT, link_frames
from robot_dancer.skeleton import SkeletonFrame
from robot_dancer.skeleton.stick_figure import stick_figure

_TOE, _EYES = 0.11, (0.058, 0.0, 0.052)
"""Metres: from the ankle to the front of the sole, and from the neck to between the eyes."""
_FIXED_FRAMES = (
    ("base_link", "torso", (0.0, 0.0, 0.0)),
    ("head", "gaze", _EYES),
    *((f"{side}_foot", f"{side}_sole", (0.0, 0.0, -ANKLE_HEIGHT)) for side in "lr"),
    *((f"{side}_sole", f"{side}_toe", (_TOE, 0.0, 0.0)) for side in "lr"),
)
"""Parent, child and offset of each frame of REP 120 that the URDF has no link for."""
_UPRIGHT = (1.0, 0.0, 0.0, 0.0)
_SPHERE, _LINE_LIST, _SPHERE_LIST = 2, 5, 7  # visualization_msgs/Marker's types
_PARTNER_COLOUR, _BEAT_COLOUR, _DOWNBEAT_COLOUR = (0.35, 0.8, 1.0), (1.0, 1.0, 1.0), (1.0, 0.4, 0.1)
_PARTNER_LIFETIME = 0.5
"""Seconds for which a partner who has left stays drawn."""
_BONE_WIDTH, _JOINT_SIZE, _BEAT_SIZE, _BEAT_HEIGHT = 0.012, 0.028, 0.07, 0.7
"""Metres. The beat is a ball just above the robot's head."""
_FLASH_SHARE = 0.4
"""The share of each beat for which its ball shows."""


def _rotation(quaternion: Floats) -> Floats:
    w, x, y, z = quaternion / np.linalg.norm(quaternion)
    cross = np.array([[0, -z, y], [z, 0, -x], [-y, x, 0]])
    return np.asarray(np.eye(3) + 2 * w * cross + 2 * cross @ cross)


def _quaternion(rotation: Floats) -> Floats:
    """Return (w, x, y, z), as the eigenvector that stays exact for half turns too."""
    (xx, xy, xz), (yx, yy, yz), (zx, zy, zz) = rotation
    products = [
        [xx + yy + zz, 0, 0, 0],
        [zy - yz, xx - yy - zz, 0, 0],
        [xz - zx, xy + yx, yy - xx - zz, 0],
        [yx - xy, xz + zx, yz + zy, zz - xx - yy],
    ]
    return np.asarray(np.linalg.eigh(products)[1][:, -1])


class RvizScene:
    """Builds the messages of `robot_description`, `tf`, `tf_static` and the two marker topics."""

    def __init__(self, body: Body, codec: Codec) -> None:
        self._body, self._codec, self._make = body, codec, codec.make

    def description(self) -> Message:
        """Return the URDF, rooted at `base_link` and with REP 120's frames as links."""
        robot = ElementTree.fromstring(self._body.urdf)
        for parent, child, offset in _FIXED_FRAMES:
            robot.append(Element("link", name=parent if child == "torso" else child))
            joint = SubElement(robot, "joint", name=f"{parent}_to_{child}", type="fixed")
            SubElement(joint, "parent", link=parent)
            SubElement(joint, "child", link=child)
            SubElement(joint, "origin", xyz=" ".join(map(str, offset)))
        text = ElementTree.tostring(robot, encoding="unicode")
        return self._make(routes.ROBOT_DESCRIPTION.type, data=text)

    def fixed_frames(self, time: float) -> Message:
        """Return the transforms that never change. Nothing localises, so `map` is `odom`."""
        frames = (("map", "odom", (0.0, 0.0, 0.0)), *_FIXED_FRAMES)
        transforms = [self._transform(time, *frame, _UPRIGHT) for frame in frames]
        return self._make(routes.TF_STATIC.type, transforms=transforms)

    def moving_frames(
        self, time: float, angles: Mapping[str, float], torso: Floats | None = None
    ) -> Message:
        """Return the transforms of `base_link`, `base_footprint` and every jointed link.

        Args:
            time: The stamp, in seconds.
            angles: In radians, by joint. A joint that is missing, or NaN, is drawn standing.
            torso: (x, y, z, qw, qx, qy, qz) in `odom`. Without it, the feet stand at the origin.
        """
        body = self._body
        pose = np.array([angles.get(name, math.nan) for name in body.joints])
        pose = np.where(np.isfinite(pose), pose, body.stand)
        frames = link_frames(body, pose)
        if torso is None:
            torso = np.concatenate([frames[0, :, 3], _quaternion(frames[0, :, :3])])
        turns = np.column_stack([np.cos(pose / 2), np.sin(pose / 2)[:, None] * body.axes])
        transforms = [
            self._transform(time, "odom", "base_link", torso[:3].tolist(), torso[3:].tolist()),
            self._transform(time, "base_link", "base_footprint", *self._footprint(frames, torso)),
            *(
                self._transform(time, body.links[parent].name, link.name, offset, turn)
                for parent, link, offset, turn in zip(
                    body.parents, body.links[1:], body.offsets.tolist(), turns.tolist(), strict=True
                )
            ),
        ]
        return self._make(routes.TF.type, transforms=transforms)

    def _footprint(self, frames: Floats, torso: Floats) -> tuple[list[float], list[float]]:
        """Place `base_footprint` in the torso: level, between the soles, on the lower one."""
        attitude = _rotation(torso[3:])
        soles = frames[list(self._body.feet)] @ np.array([0, 0, -ANKLE_HEIGHT, 1])
        soles = (soles - frames[0, :, 3]) @ frames[0, :, :3] @ attitude.T
        centre = np.array([*soles[:, :2].mean(axis=0), soles[:, 2].min()])
        yaw = math.atan2(attitude[1, 0], attitude[0, 0])
        level = _rotation(np.array([math.cos(yaw / 2), 0, 0, math.sin(yaw / 2)]))
        return (centre @ attitude).tolist(), _quaternion(attitude.T @ level).tolist()

    def partner(self, frame: SkeletonFrame) -> Message:
        """Return the dancer's joints and bones, beside the robot and at about its size."""
        balls, sticks = stick_figure(frame)
        shapes = (
            ("joints", _SPHERE_LIST, _JOINT_SIZE, balls[:, :3]),
            ("bones", _LINE_LIST, _BONE_WIDTH, sticks.reshape(-1, 3)),
        )
        markers = [
            self._marker(frame.time, name, kind, size, _PARTNER_COLOUR, _PARTNER_LIFETIME, points)
            for name, kind, size, points in shapes
            if len(points)
        ]
        return self._make(routes.PARTNER_MARKERS.type, markers=markers)

    def beat(self, beat: Beat) -> Message:
        """Return a ball that flashes over the robot, to be published when the beat falls."""
        colour = _DOWNBEAT_COLOUR if beat.bar_position == 1 else _BEAT_COLOUR
        lifetime = _FLASH_SHARE * beat.period
        return self._marker(beat.time, "beat", _SPHERE, _BEAT_SIZE, colour, lifetime)

    def _xyz(self, kind: str, values: Sequence[float]) -> Message:
        x, y, z = values
        return self._make(f"geometry_msgs/msg/{kind}", x=x, y=y, z=z)

    def _wxyz(self, values: Sequence[float]) -> Message:
        w, x, y, z = values
        return self._make("geometry_msgs/msg/Quaternion", w=w, x=x, y=y, z=z)

    def _transform(
        self, time: float, parent: str, child: str, offset: Sequence[float], turn: Sequence[float]
    ) -> Message:
        transform = self._make(
            "geometry_msgs/msg/Transform",
            translation=self._xyz("Vector3", offset),
            rotation=self._wxyz(turn),
        )
        return self._make(
            "geometry_msgs/msg/TransformStamped",
            header=self._codec.header(time, parent),
            child_frame_id=child,
            transform=transform,
        )

    def _marker(
        self,
        time: float,
        name: str,
        kind: int,
        size: float,
        colour: Sequence[float],
        lifetime: float,
        points: Floats | None = None,
    ) -> Message:
        (red, green, blue), (sec, nanosec) = colour, divmod(round(lifetime * 1e9), 10**9)
        place = self._xyz("Point", (0.0, 0.0, _BEAT_HEIGHT if points is None else 0.0))
        depth = 0.0 if kind == _LINE_LIST else size  # RViz warns of a line that has one
        return self._make(
            routes.BEAT_MARKER.type,
            header=self._codec.header(time, "odom"),
            ns=name,
            type=kind,
            pose=self._make(
                "geometry_msgs/msg/Pose", position=place, orientation=self._wxyz(_UPRIGHT)
            ),
            scale=self._xyz("Vector3", (size, depth, depth)),
            color=self._make("std_msgs/msg/ColorRGBA", r=red, g=green, b=blue, a=1.0),
            lifetime=self._make("builtin_interfaces/msg/Duration", sec=sec, nanosec=nanosec),
            points=[] if points is None else [self._xyz("Point", row) for row in points.tolist()],
        )
