"""Parameter files, judged by what ROS's own parser gives a node."""

from pathlib import Path

import pytest
import rclpy
from rclpy.signals import SignalHandlerOptions

from robot_dancer import RobotDancerError
from robot_dancer.files import read_settings

SLOW, SLOWER = "{ros__parameters: {latency: 0.1}}", "{ros__parameters: {latency: 0.2}}"
FILES = [
    *(f"'{key}': {SLOW}" for key in (
        "singer", "/singer", "/robot1/singer", "robot1/singer", "/robot2/singer", "/**", "**", "/*",
        "/*/singer", "/**/singer", "/robot1/*", "/robot1/**", "/*/*", "/hall/robot1/singer",
        "/**/robot1/*", "/robot1/singer/**", "/robot/singer",
    )),
    f"robot1: {{singer: {SLOW}}}",
    f"/**: {{singer: {SLOW}}}",
    f"/: {{robot1: {{singer: {SLOW}}}}}",
    f"/**: {SLOW}\n/robot1/singer: {SLOWER}",
    f"/**/singer: {SLOW}\n/**: {SLOWER}",
    "/**/singer: {ros__parameters: {latency: 1e-3}}",
]  # fmt: skip


@pytest.fixture
def saved(tmp_path):
    def save(text):
        (tmp_path / "params.yaml").write_text(text)
        return tmp_path / "params.yaml"

    return save


@pytest.mark.parametrize("namespace", ["", "robot1"])
def test_each_section_reaches_the_nodes_that_it_does_in_ros(saved, namespace):
    context = rclpy.Context()
    rclpy.init(args=[], context=context, signal_handler_options=SignalHandlerOptions.NO)
    try:
        for text in FILES:
            arguments = ["--ros-args", "--params-file", str(path := saved(text))]
            node = rclpy.create_node(
                "singer", namespace=namespace, cli_args=arguments, context=context,
                start_parameter_services=False, enable_rosout=False,
            )  # fmt: skip
            expected = node.declare_parameter("latency", 0.0).value
            node.destroy_node()
            assert read_settings(path, namespace=namespace).singer.latency == expected, text
    finally:
        context.try_shutdown()


def test_what_is_for_other_packages_is_left_alone(saved, caplog):
    path = saved("""
        /**:
          ros__parameters: {use_sim_time: true, robot_name: nao, gains: {p: [1, 2]}, lead: 1}
        controller_manager:
          ros__parameters: {update_rate: 100, broadcaster: {type: a/B}}
        /**/singer:
          ros__parameters: {qos_overrides: {/note: {publisher: {depth: 5}}}}
    """)
    assert read_settings(path) == read_settings(None, ["beat_tracker.lead=1.0"])
    assert not caplog.messages


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("/robot1/singer: {ros__parameters: {velocty: 1}}", "did you mean 'velocity'"),
        ("robot1: {singer: {ros__parameters: {voice: {kind: a}}}}", "no parameter 'voice.kind'"),
        ("/**/rviz_publisher: {ros__parameters: {rate: 1}}", "rviz_publisher has no parameter"),
        ("/**/singer: {ros__parameters: {velocity: }}", "velocity has no value"),
        ("/**: {ros__parameters: {velocity: 300}}", "velocity must be 1 to 127"),
        ("singer: {velocity: 1}", "'singer' under `ros__parameters:`"),
    ],
)
def test_a_mistake_in_one_of_our_sections_is_refused(saved, text, cause):
    with pytest.raises(RobotDancerError, match=f"params.yaml: .*{cause}"):
        read_settings(saved(text), namespace="robot1")


@pytest.mark.parametrize(
    ("text", "hint"),
    [
        (f"/**/singr: {SLOW}", "did you mean 'singer'"),
        (f"singer: {SLOW}", "write '/**/singer'"),
        ("/**: {ros__parameters: {velocty: 1}}", "did you mean 'velocity'"),
    ],
)
def test_what_may_have_been_meant_for_us_gets_a_warning(saved, caplog, text, hint):
    assert read_settings(saved(text), namespace="robot1") == read_settings()
    assert [hint in line for line in caplog.messages] == [True]


def test_a_tilde_is_the_home_folder(saved):
    settings = read_settings(saved("recorder: {ros__parameters: {path: ~/take}}"))
    assert Path(settings.recorder.path) == Path.home() / "take"
