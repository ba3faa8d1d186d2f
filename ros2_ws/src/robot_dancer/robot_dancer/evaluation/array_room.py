"""What a microphone array hears in a simulated hall: loudspeakers, a crowd and a talker."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from robot_dancer.array.geometry import SPEED_OF_SOUND
from robot_dancer.arrays import Floats
from robot_dancer.audio.conditioner import RATE
from robot_dancer.jit import kernel

_FINE = 16  # times the sample rate, at which an echo's time is kept
_CROWD, _CROWD_SECONDS = 24, 40  # places from which the noise comes, and its length
_GAINS_DIFFER = 0.5  # dB, as a standard deviation


@kernel
def _echoes(
    size: Floats, source: Floats, microphones: Floats, reflection: float, result: Floats
) -> None:
    """Add a shoebox's image sources (Allen and Berkley 1979) to [microphones, fine samples]."""
    per_metre = _FINE * RATE / SPEED_OF_SOUND
    reach = result.shape[1] / per_metre
    nx, ny, nz = int(reach / size[0]) + 1, int(reach / size[1]) + 1, int(reach / size[2]) + 1
    for i in range(-nx, nx + 1):
        x = (i + i % 2) * size[0] + source[0] * (1 - 2 * (i % 2))
        for j in range(-ny, ny + 1):
            y = (j + j % 2) * size[1] + source[1] * (1 - 2 * (j % 2))
            for k in range(-nz, nz + 1):
                z = (k + k % 2) * size[2] + source[2] * (1 - 2 * (k % 2))
                gain = (-reflection) ** (abs(i) + abs(j) + abs(k))  # so that no DC builds up
                for number in range(len(microphones)):
                    mx, my, mz = microphones[number]
                    distance = math.sqrt((x - mx) ** 2 + (y - my) ** 2 + (z - mz) ** 2)
                    if distance * per_metre < result.shape[1] - 1:
                        result[number, round(distance * per_metre)] += gain / distance


@dataclass(frozen=True, eq=False)
class Hall:
    """A shoebox room, drawn from a seed, with an array in it and a loudspeaker 2.5 to 5 m away.

    Attributes:
        positions: The array's [microphones, 3], in metres.
        seed: Fixes the size, from 9 by 7 to 20 by 14 m, the RT60, from 0.5 to 1 s, and the places.
        noise: A crowd, at RATE.
    """

    positions: Floats
    seed: int
    noise: Floats | None = None

    @cached_property
    def _plan(self) -> tuple[Floats, float, Floats, float, float]:
        """Its size, its RT60, the array's place, and the loudspeaker's azimuth and distance."""
        rng = np.random.default_rng([self.seed, 0])
        size = rng.uniform((9, 7, 3.2), (20, 14, 6))
        centre = np.append(size[:2] * rng.uniform(0.42, 0.58, 2), rng.uniform(0.6, 1.2))
        distance = min(rng.uniform(2.5, 5), 0.4 * size[1])
        return size, rng.uniform(0.5, 1), centre, rng.uniform(0, 2 * np.pi), distance

    @property
    def azimuth(self) -> float:
        """The loudspeaker's, in radians anticlockwise from the array's x axis."""
        return self._plan[3]

    def response(self, azimuth: float, distance: float, height: float = 1.5) -> Floats:
        """Return [samples, microphones] from a place near the array, from its direct sound on."""
        from scipy.signal import resample_poly

        size, rt60, centre, *_ = self._plan
        source = np.append(
            centre[:2] + distance * np.array([np.cos(azimuth), np.sin(azimuth)]), height
        )
        source = source.clip(0.3, size - 0.3)
        surface = 2 * (size @ np.roll(size, 1))
        reflection = math.exp(-0.0805 * size.prod() / surface / rt60)  # Eyring's formula
        fine = np.zeros((len(self.positions), round(0.8 * rt60 * RATE) * _FINE))
        _echoes(size, source, centre + self.positions, reflection, fine)
        direct = int(np.linalg.norm(source - centre) / SPEED_OF_SOUND * RATE) - 16
        gains = np.random.default_rng([self.seed, 1]).normal(0, _GAINS_DIFFER, len(self.positions))
        response = resample_poly(fine, 1, _FINE, axis=1)[:, max(direct, 0) :].T * 10 ** (gains / 20)
        return np.asarray(response, np.float32)

    @cached_property
    def _from_the_loudspeaker(self) -> Floats:
        return self.response(*self._plan[3:])

    @cached_property
    def crowd(self) -> Floats:
        """[samples, microphones]: the noise from all round, each place at another point of it."""
        assert self.noise is not None
        rng, total = np.random.default_rng([self.seed, 2]), np.zeros(1, np.float32)
        for place in range(_CROWD):
            azimuth = 2 * np.pi * (place + rng.random()) / _CROWD
            response = self.response(azimuth, rng.uniform(2.5, 6), rng.uniform(1.3, 1.8))
            # Evenly spaced starts would be a train of echoes, which has a pulse.
            start = int((place + rng.random()) * len(self.noise) / _CROWD)
            samples = start + np.arange((_CROWD_SECONDS + 1) * RATE)
            total = total + through(self.noise.take(samples, mode="wrap"), response)[RATE:]
        return total

    def heard(self, music: Floats, snr: float | None, start: int = 0) -> Floats:
        """Return [samples, microphones], with the crowd `snr` dB softer and from `start` on."""
        sound = through(music, self._from_the_loudspeaker)
        sound *= music.std() / (sound.std() + 1e-12)
        if snr is not None and self.noise is not None:
            crowd = self.crowd.take(start + np.arange(len(sound)), axis=0, mode="wrap")
            sound += crowd * np.float32(sound.std() / crowd.std() * 10 ** (-snr / 20))
        return sound


def through(sound: Floats, response: Floats) -> Floats:
    """Return [samples, microphones], as long as the sound."""
    from scipy.signal import oaconvolve

    return np.asarray(oaconvolve(sound[None].astype("f"), response.T, axes=1).T[: len(sound)])
