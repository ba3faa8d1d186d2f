"""Accompaniments by MMA (van der Poel): swing, shuffle, Latin, reggae, waltzes, 6/8 and more."""

import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

import numpy as np

from training.corpus.midi_files import MidiSong
from training.corpus.score import Part

# The library gives no tempos, so a style's name must. In BPM.
_TEMPOS = (
    ("slow|ballad|lullaby|hymn|bolero|spiritual|128|68|reggae|hiphop|rap", (58, 100)),
    ("fast|bebop|quickstep|jive|vien|dixie|charleston|twist|boogie|boggie", (135, 205)),
    ("swing|jazz|bigband|waltz|foxtrot|rock|country", (95, 175)),
    ("", (88, 145)),
)
_NOT_A_GROOVE = re.compile("intro|end|fill|metronome|none|break", re.IGNORECASE)


class Accompaniment(NamedTuple):
    """Parts timed in beats from a downbeat, to be played at about `tempo` BPM."""

    parts: list[Part]
    metre: int
    tempo: float


class Library:
    """The styles in MMA's unpacked package."""

    def __init__(self, package: Path) -> None:
        self._package, self._styles = package.resolve(), []
        for path in sorted(self._package.glob("usr/share/mma/lib/*/*.mma")):
            text = path.read_text(errors="replace")
            names = re.findall(r"(?im)^\s*DefGroove\s+(\S+)", text)
            names = [name for name in names if not _NOT_A_GROOVE.search(name)]
            if names and (time := re.search(r"(?im)^\s*Time\s+(\d)", text)):
                self._styles.append((path, names, int(time[1])))
        # The standard library is the more carefully written, and the richer in metres.
        weights = np.array([4.0 if "stdlib" in path.parts else 1.0 for path, _, _ in self._styles])
        self._chances = weights / weights.sum()

    def _run(self, song: str) -> MidiSong | None:
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "song.mma").write_text(song)
            subprocess.run(
                [sys.executable, "-S", self._package / "usr/bin/mma", "song.mma"],
                cwd=folder,
                env=os.environ | {"PYTHONPATH": str(self._package / "usr/share/mma")},
                check=False,
                capture_output=True,
            )
            midi = Path(folder, "song.mid")
            return MidiSong(midi) if midi.exists() else None

    def accompany(
        self, chords: list[tuple[str, str]], seconds: float, rng: np.random.Generator
    ) -> Accompaniment | None:
        """Play chords, given for each half of each bar, in a random style; None if MMA cannot."""
        path, names, counts = self._styles[rng.choice(len(self._styles), p=self._chances)]
        counts_per_beat = 3 if counts == 6 else 1
        metre = counts // counts_per_beat
        tempos = next(span for word, span in _TEMPOS if re.search(word, path.stem.lower()))
        tempo = float(np.exp(rng.uniform(*np.log(tempos))))
        lines = [f"RndSeed {rng.integers(1 << 30)}", f"Use {path}"]
        for bar in range(int(seconds * tempo / 60 / metre) + 3):
            if bar % 8 == 0:
                lines.append(f"Groove {rng.choice(names)}")
            first, second = chords[bar % len(chords)]
            lines.append(f"{first} / {second}" if counts == 4 else first)
        if (song := self._run("\n".join(lines) + "\n")) is None:
            return None
        ticks = song.ticks_per_beat * counts_per_beat
        for part in song.parts.values():
            part.notes = [n._replace(start=n.start / ticks, end=n.end / ticks) for n in part.notes]
        return Accompaniment([part for part in song.parts.values() if part.notes], metre, tempo)
