"""Real MIDI ports, on a JACK server of the test's own."""

import signal
import time
from contextlib import closing

import numpy as np
import pytest

from robot_dancer import RobotDancerError
from robot_dancer.devices.midi import MidiVoice
from robot_dancer.settings import SingerSettings
from robot_dancer.song import Note
from tests.support.jack import Jack, Synthesiser
from tests.support.system import ROBOT_DANCER, finish, process, wait_until


@pytest.fixture(scope="module", autouse=True)
def _jack():
    with Jack():
        yield


@pytest.fixture
def evy1():
    with closing(Synthesiser("eVY1")) as evy1:
        yield evy1


def note_in(seconds, duration=0.1):
    return Note(time.monotonic() + seconds, 0, duration, 60, 100, "4 a")


def test_notes_arrive_early_by_the_latency_after_their_lyrics(evy1):
    with closing(MidiVoice(SingerSettings(port="evy1", latency=0.4))) as voice:
        notes = [note_in(1 + 0.2 * count) for count in range(5)]
        for note in notes:
            voice.sing(note)
        wait_until(lambda: evy1.kinds().count("note_off") == 5, "the notes")
    assert evy1.kinds().index("sysex") < evy1.kinds().index("note_on")
    early = [note.time for note in notes] - np.array(
        [t for t, m in evy1.heard if m.type == "note_on"]
    )
    assert 0.25 < np.median(early) <= 0.4


def test_any_other_synthesiser_gets_a_general_midi_voice():
    with (
        closing(Synthesiser("FLUID")) as synthesiser,
        closing(MidiVoice(SingerSettings(port="fluid"))) as voice,
    ):
        voice.sing(note_in(0.3))
        wait_until(lambda: "note_off" in synthesiser.kinds(), "the note")
        assert [m.program for _, m in synthesiser.heard if m.type == "program_change"] == [53]
        assert "sysex" not in synthesiser.kinds()


def test_closing_ends_the_note(evy1):
    with closing(MidiVoice(SingerSettings(port="eVY1"))) as voice:
        voice.sing(note_in(0.2, duration=999))
        wait_until(evy1.sounding, "the note")
    wait_until(lambda: not evy1.sounding(), "silence")


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
@pytest.mark.long
def test_a_stopped_run_leaves_no_note_hanging(evy1, stop):
    options = [
        "--audio",
        "built-in",
        "--robot",
        "none",
        "--midi",
        "eVY1",
        "--set",
        "singer.legato=1",
    ]
    with process(ROBOT_DANCER, "run", *options) as run:
        wait_until(evy1.sounding, "singing")
        assert finish(run, stop)[0] == 0
    wait_until(lambda: not evy1.sounding(), "silence")


def test_a_lost_port_is_noticed_and_found_again(evy1):
    with closing(MidiVoice(SingerSettings(port="eVY1"))) as voice:
        evy1.close()
        assert "has gone" in wait_until(lambda: voice.trouble, "the loss to be noticed")
        with closing(Synthesiser("eVY1")) as replugged:
            wait_until(lambda: not voice.trouble, "the port to come back")
            voice.sing(note_in(0.3))
            wait_until(
                lambda: "note_on" in replugged.kinds() and "sysex" in replugged.kinds(), "a note"
            )


def test_an_unknown_port_is_named_with_those_there_are(evy1):
    with pytest.raises(
        RobotDancerError, match="MIDI port 'Miku': not found; use one of eVY1:MIDI 1"
    ):
        MidiVoice(SingerSettings(port="Miku"))
