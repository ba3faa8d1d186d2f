"""Improvise short pieces for random instruments, so that every sounding pitch is known."""

from itertools import pairwise
from pathlib import Path

import numpy as np
from scipy import fft

from robot_dancer.arrays import Floats, Ints
from robot_dancer.audio.conditioner import RATE
from robot_dancer.jit import vector_kernel
from training.pitch.note_bank import INVENTED, LENGTH, PITCHES

Notes = list[tuple[float, float, int]]

_CHORDS = ((0, 4, 7),) * 5 + ((0, 3, 7),) * 4 + (
    (0, 4, 7, 10), (0, 3, 7, 10), (0, 4, 7, 11), (0, 3, 6), (0, 5, 7), (0, 2, 4, 7, 9), (0, 7)
)  # fmt: skip
_SUSTAINED = (20, 21, 22, 23, *range(40, 44), 52, 53, 54, *range(56, 61), *range(64, 80), 110, 111)
_STRUCK = (0, 0, 0, 0, 1, 2, 3, 4, 5, 6, 11, 24, 24, 25, 25, 26, 27, 32, 33, 46)


@vector_kernel
def _play(sound: Floats, note: Ints, start: int, held: int, manner: Floats) -> None:
    """Add a recorded note, read at a wavering speed and then released."""
    speed, gain, swell, place, attack, release, depth, wobble, scoop = manner
    phase, level = 0.0, 0.0
    for first in range(0, int(held + 5 * release * RATE), 16):
        time = first / RATE
        bend = depth * min(1, 0.3 + 3 * time) * np.sin(phase) + scoop * np.exp(-time / 0.05)
        phase += 2 * np.pi * wobble * 16 / RATE
        wanted = gain * min(1, (time + 0.001) / attack) * np.exp(swell * time)
        wanted *= np.exp(-max(0, first - held) / RATE / release)
        step, change = speed * (1 + 0.0578 * bend), (wanted - level) / 16
        for index in range(start + first, start + first + 16):
            below = int(place)
            if index >= len(sound) or below >= len(note) - 1:
                return
            if index >= 0:
                value = note[below] * (below + 1 - place) + note[below + 1] * (place - below)
                sound[index] += level * value
            place += step
            level += change


class Ensembles:
    """Draws chorales, keyboard figures and solos from a bank of single notes."""

    def __init__(self, banks: Path) -> None:
        self._bank = np.load(banks / "notes.sounds.npy")
        self._programs = np.load(banks / "notes.programs.npy")
        self._playable = self._bank[:, :, 2000:2100].any(axis=2)

    def draw(self, seconds: float, rng: np.random.Generator) -> tuple[Floats, Notes]:
        """Return sound, and its notes as (start, end, key)."""
        self._rng, self._length, self._notes = rng, int(seconds * RATE), Notes()
        beat = np.exp(rng.uniform(np.log(0.35), np.log(1.25)))
        self._beats = np.arange(-rng.uniform(0, beat) + 0.6 * rng.random(), seconds + beat, beat)
        self._chords = [self._chord() for _ in self._beats]
        sound, texture = np.zeros(self._length, np.float32), rng.random()
        if texture < 0.68:
            voices = rng.choice([1, 2, 3, 4, 4, 4, 4, 4, 5, 6])
            low, high = rng.uniform(38, 56), rng.uniform(64, 78)
            centres = np.linspace(low, high, voices) if voices > 1 else [rng.uniform(32, 92)]
            for centre in centres + rng.normal(0, 2, voices) + rng.choice([0, 0, 0, 0, -6, 9]):
                sound += self._line(centre, _SUSTAINED if rng.random() < 0.85 else ())
        else:
            sound += self._figure()
            for _ in range(rng.choice([0, 0, 1, 1, 2])):
                bass = rng.random() < 0.5
                sound += self._line(rng.uniform(30, 45) if bass else rng.uniform(58, 85), ())
        return sound, self._notes

    def _chord(self) -> Ints:
        rng = self._rng
        shape = rng.integers(0, 12, 5) if rng.random() < 0.06 else _CHORDS[rng.integers(16)]
        return np.asarray((np.array(shape) + rng.integers(12)) % 12)

    def _instrument(self, programs: tuple[int, ...]) -> int:
        rng = self._rng
        if programs is _SUSTAINED and rng.random() < 0.3:
            programs = (INVENTED,)
        fitting = np.flatnonzero(self._programs == (rng.choice(programs) if programs else -1))
        return int(rng.choice(fitting if len(fitting) else (self._programs != INVENTED).sum()))

    def _line(self, centre: float, programs: tuple[int, ...]) -> Floats:
        rng, notes, key = self._rng, Notes(), centre
        busy, gap = rng.choice([0.1, 0.3, 0.3, 0.9]), rng.choice([0, 0, 0, 0.02, 0.06, 0.15])
        for (start, end), chord in zip(pairwise(self._beats), self._chords, strict=False):
            options = np.flatnonzero(np.isin(np.arange(128) % 12, chord))
            key = options[np.argmin(abs(options - (key + centre) / 2 - rng.normal(0, 2)))]
            cuts = np.linspace(
                start, end, rng.choice([3, 3, 3, 4, 5]) if rng.random() < busy else 2
            )
            for on, off in pairwise(cuts + rng.normal(0, 0.015, len(cuts))):
                if rng.random() > 0.05:
                    notes.append((on, max(on + 0.05, off - gap), int(key)))
                key += rng.choice([-2, -1, 1, 2, 2, -2, 0, 3, -4])
        return self._perform(notes, self._instrument(programs), expressive=rng.random() < 0.8)

    def _figure(self) -> Floats:
        rng, notes = self._rng, Notes()
        low = int(rng.integers(28, 62))
        keys = np.arange(low, low + rng.integers(18, 46))
        steps, pedal = rng.choice([1, 1, 2, 2, 3, 4]), rng.random() < 0.5
        for (start, end), chord in zip(pairwise(self._beats), self._chords, strict=False):
            options = rng.permutation(keys[np.isin(keys % 12, chord)]).tolist()
            for on, off in pairwise(np.linspace(start, end, steps + 1)):
                for _ in range(min(len(options), rng.integers(1, 2 + 6 // steps))):
                    release = end if pedal else on + (off - on) * rng.uniform(0.5, 1)
                    notes.append((on + rng.normal(0, 0.008), release, options.pop()))
        instrument = self._instrument(_STRUCK if rng.random() < 0.8 else ())
        return 1.5 * self._perform(notes, instrument, expressive=False)

    def _perform(self, notes: Notes, instrument: int, *, expressive: bool) -> Floats:
        rng, sound = self._rng, np.zeros(self._length, np.float32)
        feeling, detune = float(expressive), rng.normal(0, 0.07) * expressive
        depth, wobble = feeling * rng.choice([0, 0, 0.1, 0.2, 0.45]), rng.uniform(4.5, 7)
        release, slurred = rng.uniform(0.012, 0.06), expressive and rng.random() < 0.6
        for start, end, key in notes:
            # Borrowing a note from further away changes the instrument's size.
            source = int(np.argmin(abs(PITCHES - key - rng.normal(0, 1.2))))
            if not self._playable[instrument, source] or abs(PITCHES[source] - key) > 4:
                continue
            tuned = key - PITCHES[source] + detune + rng.normal(0, 0.02 + 0.06 * feeling)
            speed, skip = 2 ** (tuned / 12), slurred * rng.uniform(0.02, 0.15) * RATE
            held = int(min((end - start) * RATE, (LENGTH - skip) / speed - 3 * release * RATE))
            manner = (
                speed, 10 ** rng.normal(0, 0.13), feeling * rng.normal(0, 0.5), skip,
                rng.uniform(0.01, 0.07) if slurred else 0.001, release,
                depth * rng.uniform(0.4, 1), wobble, feeling * rng.normal(-0.05, 0.2),
            )  # fmt: skip
            note = self._bank[instrument, source]
            _play(sound, note, int(start * RATE), held, np.array(manner))
            # A plucked note that has died away is no longer sounding.
            alive = np.flatnonzero(abs(note[::7]) > 250)[-1] * 7 / speed
            self._notes.append((start, start + min(held, alive) / RATE + 0.015, key))
        return self._in_body(sound) * np.float32(10 ** rng.normal(0, 0.16))

    def _in_body(self, sound: Floats) -> Floats:
        """Give the instrument resonances of its own, as its body and the microphone's place do."""
        rng, size = self._rng, fft.next_fast_len(len(sound), real=True)
        frequencies = np.linspace(1, RATE / 2, 2049)
        octaves = np.log2(frequencies)
        curve = np.interp(octaves, np.linspace(5, 13, 40), rng.normal(0, rng.uniform(0, 5), 40))
        curve += np.interp(octaves, np.linspace(5, 13, 6), rng.normal(0, 4, 6))
        curve -= rng.choice([0, 0, 6, 12]) * np.maximum(0, rng.uniform(6.5, 9) - octaves)
        gains = np.interp(np.linspace(1, RATE / 2, size // 2 + 1), frequencies, 10 ** (curve / 20))
        changed = fft.irfft(fft.rfft(sound, size) * gains.astype(np.float32), size)[: len(sound)]
        return np.asarray(changed * (sound.std() / (changed.std() + 1e-9)))
