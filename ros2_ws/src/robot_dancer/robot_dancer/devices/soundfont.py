"""Single notes from a General MIDI soundfont, played by the FluidSynth program."""

import shutil
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path

import mido
import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.audio.conditioner import RATE
from robot_dancer.errors import RobotDancerError
from robot_dancer.files.access import blaming

_ALL_SOUND_OFF = 120
_REST = 0.1


def render(midi: Path, soundfont: Path, rate: int) -> Floats:
    """Return a MIDI file's dry sound, in mono. It must end its notes, or this never ends."""
    with blaming(soundfont), soundfont.open("rb") as file:
        if file.read(12)[8:] != b"sfbk":
            raise RobotDancerError("is not a soundfont; give a .sf2 or .sf3 file")
    if not shutil.which("fluidsynth"):
        raise RobotDancerError("fluidsynth is not installed; install that package to play notes")
    with tempfile.TemporaryDirectory() as folder:
        raw = Path(folder, "sound.raw")
        options = f"-niq -R0 -C0 -r {rate} -T raw -O float -o synth.dynamic-sample-loading=1"
        files = map(str, (raw, soundfont.resolve(), midi.resolve()))
        command = ["fluidsynth", *options.split(), "-F", *files]
        run = subprocess.run(command, check=False, capture_output=True)
        if run.returncode or b"Failed to load" in run.stderr or not raw.exists():
            raise RobotDancerError(f"{soundfont}: fluidsynth cannot play it; try another soundfont")
        return np.asarray(np.fromfile(raw, np.float32).reshape(-1, 2).sum(axis=1))


def play_notes(soundfont: Path, notes: Sequence[tuple[int, int]], seconds: float) -> Floats:
    """Return [notes, samples] at RATE: each (program, pitch), held alone for `seconds`."""
    held, rest, track = round(1000 * seconds), round(1000 * _REST), mido.MidiTrack()
    for index, (program, pitch) in enumerate(notes):
        if not index or program != notes[index - 1][0]:
            track.append(mido.Message("program_change", program=program))
        track.append(mido.Message("note_on", note=pitch, velocity=90))
        track.append(mido.Message("control_change", control=_ALL_SOUND_OFF, time=held))
        track.append(mido.Message("note_off", note=pitch, time=rest))
    with tempfile.TemporaryDirectory() as folder:
        midi = Path(folder, "notes.mid")
        mido.MidiFile(ticks_per_beat=500, tracks=[track]).save(midi)  # a tick is a millisecond
        sound = render(midi, soundfont, RATE)
    slot = (held + rest) * RATE // 1000
    return sound[: len(notes) * slot].reshape(len(notes), slot)[:, : held * RATE // 1000]
