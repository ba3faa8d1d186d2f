"""A microphone array in a running show, and in an experiment."""

import json

import numpy as np
import pytest
import soundfile

from tests.array.test_beamformer import MUSIC, RATE, from_afar, murmur
from tests.support.bags import read_bag, seconds
from tests.support.system import robot_dancer

pytestmark = pytest.mark.long


def test_a_show_publishes_the_direction_and_its_bag_replays_through_the_beam_unasked(tmp_path):
    soundfile.write(tmp_path / "a.wav", 0.2 * (from_afar(MUSIC, 70) + 2 * murmur()), RATE, "FLOAT")
    options = ("--array", "azure-kinect", "--robot", "none", "--record", tmp_path / "take")
    assert robot_dancer("run", "--audio", tmp_path / "a.wav", *options)[0] == 0
    bag = read_bag(tmp_path / "take")
    toward = bag["/music_direction"][-1].vector
    assert np.degrees(np.arctan2(toward.y, toward.x)) == pytest.approx(70, abs=15)
    assert {block.channels for block in bag["/audio"]} == {7}
    assert (
        robot_dancer("replay", tmp_path / "take", "--rate", 100, "--record", tmp_path / "b")[0] == 0
    )
    live, again = (
        np.array([seconds(beat.time) for beat in each["/beat"]])
        for each in (bag, read_bag(tmp_path / "b"))
    )
    assert len(live) > 8
    assert np.median(abs(live[:, None] - again).min(axis=1)) < 0.01


def scored_in_a_hall(command, song, song_file, folder, snr):
    """Return `evaluate`'s rows for one microphone and for the beam, under a steady hiss."""
    np.savetxt(folder / "song.beats", song.beats)
    soundfile.write(folder / "hiss.wav", murmur()[:, 0], RATE)
    scene = ("--array", "azure-kinect", "--halls", 1, "--noise", folder / "hiss.wav", "--snr", snr)
    _, output, _ = command("evaluate", "beats", song_file, "--truth", folder, *scene, "--json")
    return json.loads(output)[:2]


def test_evaluate_simulates_halls_and_scores_the_beam_beside_one_microphone(
    command, song, song_file, tmp_path
):
    one, beam = scored_in_a_hall(command, song, song_file, tmp_path, 0)
    assert ("array=none" in one["condition"], "array=azure" in beam["condition"]) == (True, True)
    assert min(beam["scores"]["F 70 ms"], one["scores"]["F 70 ms"]) > 0.9


@pytest.mark.xfail(
    reason="music in a few narrow bands shows no direction", raises=AssertionError, strict=True
)
def test_under_a_loud_hiss_the_beam_does_better_than_one_microphone(
    command, song, song_file, tmp_path
):
    one, beam = scored_in_a_hall(command, song, song_file, tmp_path, -12)
    assert beam["scores"]["F 70 ms"] > one["scores"]["F 70 ms"]
