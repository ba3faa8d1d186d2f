"""A small synthesised band: drums, bass and keys."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.audio import AudioBlock
from robot_dancer.harmony.chord import NO_CHORD, Harmony

RATE = 22_050
TEMPO = 112.0
FIRST_BEAT = 0.3
PROGRESSION = (
    "C", "C", "Am", "F", "G", "Em", "Am", "Dm", "G", "C", "E",
    "F#m", "D", "A", "Bm", "Gm", "Eb", "Bb", "Fm", "Ab", "G", "C",
)  # fmt: skip


@dataclass(frozen=True)
class Song:
    """Mono `samples` at RATE, the time of each beat in seconds, and each bar's chord.

    Example:
        >>> block = next(make_song().blocks())
        >>> block.rate, round(block.end, 2)
        (22050, 0.04)
    """

    samples: Floats
    beats: Floats
    chords: tuple[Harmony, ...]

    @property
    def duration(self) -> float:
        """Seconds."""
        return len(self.samples) / RATE

    def blocks(self, seconds: float = 0.04) -> Iterator[AudioBlock]:
        """Yield blocks no longer than `seconds`."""
        size = max(1, int(seconds * RATE))
        for start in range(0, len(self.samples), size):
            yield AudioBlock(start / RATE, RATE, self.samples[start : start + size])


def _times(seconds: float) -> Floats:
    return np.arange(int(seconds * RATE), dtype=np.float32) / RATE


def _tone(pitches: Sequence[int], seconds: float, decay: float) -> Floats:
    times, overtones = _times(seconds), np.arange(1, 6, dtype=np.float32)[:, None]
    waves = sum(
        np.sin(2 * np.pi * 440 * 2 ** ((pitch - 69) / 12) * overtones * times) for pitch in pitches
    )
    struck = (waves * np.exp(-times * np.sqrt(overtones) / decay) / overtones**1.5).sum(axis=0)
    return np.asarray(struck * np.minimum(1, np.minimum(times * 200, (seconds - times) * 50)))


def _drums() -> tuple[Floats, Floats, Floats]:
    times = _times(0.3)
    noise = np.random.default_rng(0).standard_normal(len(times))
    kick = np.sin(2 * np.pi * (50 * times + 3 * (1 - np.exp(-35 * times)))) * np.exp(-times / 0.07)
    snare = (0.35 * noise + 0.3 * np.sin(2 * np.pi * 185 * times)) * np.exp(-times / 0.045)
    return kick, snare, 0.05 * np.diff(noise, prepend=0) * np.exp(-times / 0.015)


def make_song(
    tempo: float = TEMPO, progression: Sequence[str] = PROGRESSION, beats_per_bar: int = 4
) -> Song:
    """Play one bar of each chord at `tempo` BPM; a bar of `N` is drums alone.

    Args:
        tempo: In BPM.
        progression: Chord labels, such as `C`, `Am` or `F#:min`; a string gives one a letter.
        beats_per_bar: The metre.

    Raises:
        RobotDancerError: If a label is no chord.

    Example:
        >>> song = make_song(120, ["C", "Am"])
        >>> len(song.beats), [chord.label for chord in song.chords]
        (8, ['C:maj', 'A:min'])
    """
    period, chords = 60 / tempo, tuple(map(Harmony.from_label, progression))
    beats = FIRST_BEAT + period * np.arange(beats_per_bar * len(chords))
    samples = np.zeros(int((beats[-1] + period + 0.3) * RATE), np.float32)
    kick, snare, hat = _drums()
    for count, time in enumerate(beats):
        chord, place = chords[count // beats_per_bar], count % beats_per_bar
        backbeat = place % 2 or (place and beats_per_bar == 3)
        sounds = [(0.0, snare if backbeat else kick), (0.0, hat), (0.5, 0.7 * hat)]
        if chord != NO_CHORD:
            tones = [chord.root + step for step in (0, 3 if chord.quality == "min" else 4, 7)]
            keys = _tone([57 + (tone - 57) % 12 for tone in tones], period, 0.7)
            bass = _tone([36 + chord.root], 0.9 * period, 0.6)
            sounds += [
                (0.0, keys * (0.12 if place else 0.17)),
                (0.0, bass * (0.2 if place else 0.3)),
            ]
        for delay, sound in sounds:
            stretch = samples[round((time + delay * period) * RATE) :][: len(sound)]
            stretch += 0.4 * sound[: len(stretch)]
    return Song(samples, beats, chords)
