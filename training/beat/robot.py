"""A robot that dances and sings in a scene, mostly to a wrong beat, and tells the network so."""

import numpy as np
from scipy import ndimage

from robot_dancer.arrays import Floats, Ints
from robot_dancer.audio.conditioner import RATE
from robot_dancer.audio.own_sound import OwnSound
from robot_dancer.beat.network.network_input import FRAME_PERIOD, HOP, WINDOW, own_input
from robot_dancer.song import Note
from training.beat.prepare import STORED_LEVEL
from training.robot_sound import sung, syllable, whirr

_USUAL_SPEED = 5.0
_STEPS = np.linspace(0, 1, 16, endpoint=False)


class Robot:
    """Draws what the robot does in a scene of so many frames."""

    def __init__(self, frames: int, noises: Ints, rng: np.random.Generator) -> None:
        self._frames, self._rng, self._length = frames, rng, frames * HOP + WINDOW
        self._gears = [self._stored(self._changing_whirr(noises)) for _ in range(120)]
        notes = (Note(0.03, 0, 1, rng.integers(53, 74), 100, syllable(rng)) for _ in range(400))
        self._notes = [self._stored(sung([note], RATE, rng)) for note in notes]

    @staticmethod
    def _stored(sound: Floats) -> Ints:
        return (sound * STORED_LEVEL).astype(np.int16)

    def _changing_whirr(self, noises: Ints) -> Floats:
        """Each joint has a sound of its own, gears knock, and any noise may follow their speed."""
        rng, clock = self._rng, np.arange(self._length)
        knots = np.linspace(0, self._length, rng.integers(5, 60))
        parts = [
            whirr(self._length, rng)
            * np.exp(np.interp(clock, knots, rng.normal(0, 0.6, len(knots))))
            for _ in range(2)
        ]
        knocks = ndimage.maximum_filter1d(rng.random(self._length) < rng.uniform(0, 2.5e-4), 200)
        sound = sum(parts) + knocks * rng.standard_normal(self._length) * rng.uniform(0, 3)
        other = np.diff(
            np.resize(noises[rng.integers(len(noises))], self._length + 1).astype(float)
        )
        sound = sound / sound.std() + other / (other.std() + 1e-9) * rng.choice([0, 0.3, 0.7, 2])
        return np.asarray(sound / sound.std())

    def _beats(self, elapsed: Floats) -> Floats:
        """Keep the song's tempo or another; seldom its phase, or the network would copy that."""
        rng, times = self._rng, np.arange(self._frames) * FRAME_PERIOD
        if rng.random() < 0.65 or not (np.diff(elapsed) >= 0).all():
            elapsed = times * rng.uniform(70, 170) / 60
        elapsed = elapsed + (rng.random() if rng.random() < 0.8 else 0)
        beats = np.interp(np.arange(np.ceil(elapsed[0]), elapsed[-1]), elapsed, times)
        return np.asarray(beats[beats > rng.uniform(-3, 5)])

    def draw(self, elapsed: Floats, until: float) -> tuple[list[tuple[Ints, Floats]], Floats]:
        """Return (sound, gain in each frame) for gears and voice, and the network's own inputs.

        `elapsed` is the song's beats at each frame. The robot stops at `until` seconds.
        """
        rng, own, beats = self._rng, OwnSound(), self._beats(elapsed)
        beats = beats[beats < until]
        voice, times = (
            np.zeros(self._length + 2 * RATE, np.int16),
            np.arange(self._frames) * FRAME_PERIOD,
        )
        keys, singing = beats[:: 1 + (rng.random() < 0.15)], rng.random() < 0.8
        if len(keys) > 1:
            sizes = (
                rng.uniform(1, 6)
                * rng.lognormal(0, 0.3, (len(keys) - 1, 1))
                * np.diff(keys)[:, None]
            )
            shape = np.hypot(6 * _STEPS * (1 - _STEPS), rng.random() * np.sin(2 * np.pi * _STEPS))
            moments = np.append((keys[:-1, None] + np.diff(keys)[:, None] * _STEPS), keys[-1])
            own.moves(moments, np.append(0, np.cumsum(sizes * shape / len(_STEPS)))[:, None])
        sound = self._notes[rng.integers(len(self._notes))]
        for start, period in zip(beats, np.diff(beats), strict=False) if singing else ():
            sound = self._notes[rng.integers(len(self._notes))] if rng.random() < 0.35 else sound
            if rng.random() < 0.93:
                own.sings(start, 0.85 * period, 60)
                held = sound[: int((0.85 * period + 0.03) * RATE)]
                fade = np.minimum(1, np.arange(len(held), 0, -1) / 320)
                voice[int((start - 0.03) * RATE) + WINDOW // 2 :][: len(held)] = held * fade
        gears = own.speeds(times + rng.normal(0, 0.012)) / _USUAL_SPEED + rng.uniform(0, 0.15)
        levels = 10 ** np.minimum(rng.uniform(-1.5, 0.7, 2), rng.uniform(-0.1, 0.2)) * (
            rng.random(2) < 0.85
        )
        sounds = [
            (self._gears[rng.integers(len(self._gears))], gears * levels[0]),
            (voice, np.full(self._frames, levels[1])),
        ]
        return sounds, own_input(own, times)
