"""What the device nodes say about their neighbours, and about a NAO that must be left alone."""

from diagnostic_msgs.msg import DiagnosticStatus
from sensor_msgs.msg import JointState
from std_msgs.msg import String
from std_srvs.srv import Trigger
from trajectory_msgs.msg import JointTrajectory, JointTrajectoryPoint
from visualization_msgs.msg import Marker, MarkerArray

from tests.support.nao_robot import StandIn


def test_a_kinect_driver_left_at_5_frames_a_second_is_told_the_fix(probe):
    probe.start("kinect_markers")
    publisher = probe.offer("body_tracking_data")
    probe.wait_for_status("kinect_markers", "running")

    def send_and_look():
        publisher.publish(
            MarkerArray(markers=[Marker(header=probe.codec.header(probe.now() - 0.3))])
        )
        probe.pause(0.2)
        return [each for each in probe.statuses("kinect_markers") if "fps:=30" in each.message]

    status = probe.wait(send_and_look, "the warning")[0]
    assert status.level == DiagnosticStatus.WARN
    assert 300 <= next(int(each.value) for each in status.values if "age" in each.key) < 1000


def test_the_nao_node_names_a_clash_halts_for_cut_motors_and_takes_one_point(probe):
    with StandIn() as robot:
        probe.start("nao", url=robot.url)
        probe.wait_for_status("nao", "running")
        robot.door.put("degrees", {"RKneePitch": 69.0})
        assert probe.wait_for_status("nao", "68 °C at RKneePitch").level == DiagnosticStatus.WARN
        robot.door.put("degrees", {})
        theirs = [
            probe.node.create_publisher(kind, topic, 1)
            for kind, topic in ((JointState, "joint_states"), (String, "audio"))
        ]
        clash = probe.wait_for_status("nao", "too, and probe publishes audio as std_msgs")
        assert "probe publishes joint_states" in clash.message
        assert "--namespace" in clash.message
        for publisher in theirs:
            probe.node.destroy_publisher(publisher)

        movers = [probe.offer("joint_trajectory") for _ in range(2)]
        probe.wait_for_status("nao", "probe and probe each publish joint_trajectory")

        robot.door.do("cut_motors")
        assert probe.wait_for_status("nao", "motors off").level == DiagnosticStatus.ERROR
        assert probe.call(Trigger, "resume").success
        probe.wait_for_status("nao", "each publish")

        point = JointTrajectoryPoint(positions=[1.0])
        point.time_from_start.sec = 1
        pose = JointTrajectory(joint_names=["HeadYaw"], points=[point])

        def type_the_pose():  # again if need be, since a busy machine may make it stale
            movers[1].publish(pose)
            probe.pause(3)
            return robot.track()[1][:, 0].max() > 0.999

        probe.wait(type_the_pose, "the head to arrive")
