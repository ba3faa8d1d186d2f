"""A tune for the robot to sing, and its place in the song."""

from dataclasses import dataclass

import numpy as np

from robot_dancer.arrays import Floats, Ints
from robot_dancer.routine.grid import BeatGrid
from robot_dancer.song import Note

_IN_STEP = 0.06
"""Seconds by which a file's beats may typically miss the song's, if it is on the song's clock."""
_OTHER_LEVEL = 0.2
"""In octaves: how near to half or double the song's tempo a file's must be to be taken so."""
_LONGEST_PHRASE = 24
"""Syllables; the eVY1 stores about thirty."""


@dataclass(frozen=True, eq=False)
class Melody:
    """One line of notes in order, as a MIDI file has them.

    Attributes:
        seconds: Each note's start and end [N, 2] on the file's clock.
        quarters: The same in quarter notes.
        pitches: MIDI note numbers [N].
        syllables: One for each note, in eVY1 symbols; empty where there are no words.
        bar: Quarter notes in the file's bar.
    """

    seconds: Floats
    quarters: Floats
    pitches: Ints
    syllables: tuple[str, ...]
    bar: float = 4.0


@dataclass(frozen=True, eq=False)
class Tune:
    """A melody, and how it lies on the song.

    Attributes:
        melody: The notes.
        start: The index of the beat that starts the bar of the first note; from there the notes
            follow the song's beats. `seconds` keeps the file's own times. `auto` does so if the
            file's beats are the song's, and else puts its first bar on bar 1.
        transpose: Semitones by which it is sung higher.
    """

    melody: Melody
    start: int | str = "auto"
    transpose: int = 0

    def notes(self, grid: BeatGrid) -> tuple[Note, ...]:
        """Return the notes on the song's clock, with any that fall outside the song."""
        melody, times = self.melody, self._times(grid)
        return tuple(
            Note(start, start, end - start, pitch + self.transpose, 100, syllable, following)
            for at, ((start, end), pitch, syllable) in enumerate(
                zip(times.tolist(), melody.pitches.tolist(), melody.syllables, strict=True)
            )
            for following in [tuple(filter(None, melody.syllables[at + 1 : at + _LONGEST_PHRASE]))]
        )

    def _times(self, grid: BeatGrid) -> Floats:
        seconds, quarters = self.melody.seconds, self.melody.quarters
        octaves = np.log2(grid.tempo / 60 * np.ptp(seconds) / np.ptp(quarters))
        level = np.sign(octaves) if abs(abs(octaves) - 1) < _OTHER_LEVEL else 0
        beats = quarters * 2.0**level
        if self.start == "seconds" or (self.start == "auto" and _in_step(grid, seconds, beats)):
            return seconds
        if isinstance(self.start, int):
            bar_line = quarters[0, 0] // self.melody.bar * self.melody.bar
            beats += self.start + 1 - grid.positions[self.start] - bar_line * 2.0**level
        else:
            beats += (grid.positions == 1).argmax()
        counts = np.clip(beats, 0, len(grid) - 1)
        outside = np.where(beats < 0, grid.periods[0], grid.periods[-1]) * (beats - counts)
        return np.asarray(np.interp(counts, np.arange(len(grid)), grid.times) + outside)


def _in_step(grid: BeatGrid, seconds: Floats, beats: Floats) -> bool:
    """Tell whether the notes fall where they are written in the beat, on the file's own clock."""
    inside = (seconds[:, 0] > grid.times[0] - _IN_STEP) & (seconds[:, 0] < grid.times[-1])
    counts = np.interp(seconds[inside, 0], grid.times, np.arange(len(grid)))
    missed = abs((counts - beats[inside, 0] + 0.5) % 1 - 0.5) * 60 / grid.tempo
    return bool(inside.any() and np.quantile(missed, 0.8) < _IN_STEP)
