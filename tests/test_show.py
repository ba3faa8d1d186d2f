import importlib

import pytest

from robot_dancer import RobotDancerError
from robot_dancer.settings import Settings
from robot_dancer.show import ShowConfig


@pytest.mark.parametrize("name", Settings().sections())
def test_each_section_of_the_settings_is_a_node_that_can_be_launched(name):
    module = importlib.import_module(f"robot_dancer_nodes.{name}")
    assert callable(module.main)


def test_sources_and_sinks_pick_their_nodes():
    cast = ShowConfig(
        audio="mic:USB", skeleton="take.MKV", robot="nao.local", midi="eVY1", record="bag"
    )
    names, settings = cast.arrange(Settings())
    assert names[:4] == ["microphone", "kinect", "singer", "nao"]
    assert {"recorder", "visual_tempo"} < set(names)
    assert (settings.microphone.device, settings.nao.url, settings.kinect.follow_audio) == (
        "USB",
        "nao.local",
        False,
    )


def test_latencies_lengthen_the_reaction_and_the_lead():
    slow = Settings().changed("nao", latency=0.2).changed("nao_microphones", latency=0.05)
    _, settings = ShowConfig(audio="nao", robot="nao.local").arrange(slow)
    assert (settings.choreographer.reaction, settings.beat_tracker.lead) == pytest.approx(
        (0.39, 0.48)
    )
    assert (settings.audio_tempo.longest_block > 0.17, settings.nao_microphones.url) == (
        True,
        "nao.local",
    )
    assert ShowConfig(audio="song.wav").arrange(slow)[1].beat_tracker.lead == 0.25


@pytest.mark.parametrize(
    ("robot", "steps"), [("sim", True), ("gazebo", True), ("nao.local", False)]
)
def test_only_a_simulator_steps_unasked(robot, steps):
    _, settings = ShowConfig(audio="mic", robot=robot).arrange(Settings())
    assert (settings.choreographer.footwork == "always") == steps
    assert (settings.nao.footwork, settings.gazebo_relay.footwork) == (False, robot == "gazebo")


def test_a_gazebo_that_is_not_ours_may_hold_another_model_and_does_not_step_unasked():
    joining = Settings().changed("gazebo_relay", server="join")
    _, settings = ShowConfig(audio="mic", robot="gazebo").arrange(joining)
    assert (settings.gazebo_relay.server, settings.choreographer.footwork) == ("join", "auto")


def test_a_nao_may_step_when_it_is_asked_to():
    asked = Settings().changed("choreographer", footwork="always")
    assert ShowConfig(audio="mic", robot="nao.local").arrange(asked)[1].nao.footwork


def test_there_is_no_default_robot():
    with pytest.raises(RobotDancerError, match="address"):
        ShowConfig(audio="nao").arrange(Settings())
    with pytest.raises(RobotDancerError, match="robot is given as nothing"):
        ShowConfig(audio="mic", robot="").arrange(Settings())


@pytest.mark.parametrize(("audio", "own_sound"), [("mic", "discount"), ("song.wav", "auto")])
def test_only_live_sound_can_hold_the_robots_own(audio, own_sound):
    settings = Settings().changed("chord_classifier", own_sound="absent")
    _, settings = ShowConfig(audio=audio).arrange(settings)
    assert (settings.audio_tempo.own_sound, settings.chord_classifier.own_sound) == (
        own_sound,
        "absent",
    )
