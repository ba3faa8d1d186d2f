"""Sounds that are not music: crowds, speech, motors, and the robot's own voice."""

import numpy as np
import soxr
from scipy import signal

from robot_dancer.arrays import Floats
from robot_dancer.audio.conditioner import RATE
from training.beat.rooms import Rooms, recolour

LENGTH = 20 * RATE

_TIMES = np.arange(LENGTH) / RATE
_VOWELS = (
    (800, 1250, 2800),
    (320, 2600, 3200),
    (370, 1400, 2700),
    (500, 2200, 2900),
    (480, 880, 2800),
)


def _unit(samples: Floats) -> Floats:
    return np.asarray(samples / (samples.std() + 1e-9))


class Noises:
    """Draws 20 s of noise, from recordings of crowds and of speech and from nothing."""

    def __init__(
        self, crowds: list[Floats], voices: list[Floats], rooms: Rooms, rng: np.random.Generator
    ) -> None:
        self._crowds, self._voices, self._rooms, self._rng = crowds, voices, rooms, rng

    def draw(self) -> Floats:
        """Return one noise of a random kind."""
        kinds = (self._crowd, self._babble, self._speech, self._hiss, self._robot)
        noise = _unit(kinds[self._rng.choice(5, p=(0.36, 0.38, 0.08, 0.06, 0.12))]())
        if self._rng.random() < 0.6:
            noise = noise + self._building() * 10 ** self._rng.uniform(-1.2, 0.1)
        if self._rng.random() < 0.35:
            noise = noise + self._footsteps() * 10 ** self._rng.uniform(-2, -0.3)
        return _unit(recolour(noise, self._rng) if self._rng.random() < 0.6 else noise)

    def _footsteps(self) -> Floats:
        """People who walk by at a dance tempo, and bumps on the microphone."""
        rng, steps = self._rng, np.zeros(LENGTH)
        for _ in range(rng.integers(1, 5)):
            gaps = rng.uniform(0.42, 0.7) + rng.normal(
                0, rng.uniform(0.008, 0.035), rng.choice([1, 1, 5, 9, 14, 22])
            )
            times = rng.uniform(-3, 18) + np.cumsum(gaps)
            nearness = np.hanning(len(gaps) + 4)[2:-2] * np.exp(rng.normal(0, 0.35, len(gaps)))
            inside = (times > 0) & (times < _TIMES[-1])
            steps[(times[inside] * RATE).astype(int)] += nearness[inside]
        fading = np.exp(-_TIMES[: RATE // 3] / rng.uniform(0.015, 0.12))
        sound = signal.oaconvolve(steps, fading)[:LENGTH] * rng.standard_normal(LENGTH)
        low = signal.butter(2, np.exp(rng.uniform(3.6, 6.5)), fs=RATE, output="sos")
        return _unit(signal.sosfilt(low, sound))

    def _building(self) -> Floats:
        """Rumble, thuds and hums. Without them, any bass or steady tone would pass for music."""
        rng = self._rng
        swell = np.interp(
            _TIMES, np.sort(rng.uniform(0, 20, 60)), np.exp(rng.normal(0, rng.random(), 60))
        )
        low = signal.butter(2, rng.uniform(40, 350), fs=RATE, output="sos")
        sound = _unit(signal.sosfilt(low, rng.standard_normal(LENGTH) * swell))
        for _ in range(rng.choice([0, 0, 1, 3, 6])):
            ring = signal.iirpeak(np.exp(rng.uniform(4, 8)), np.exp(rng.uniform(2.5, 6)), fs=RATE)
            sound = sound + 0.6 * rng.random() * _unit(
                signal.lfilter(*ring, rng.standard_normal(LENGTH))
            )
        return _unit(sound)

    def _excerpt(self, recordings: list[Floats], slowest: float, fastest: float) -> Floats:
        recording = recordings[self._rng.integers(len(recordings))]
        speed = self._rng.uniform(slowest, fastest)
        indices = self._rng.integers(len(recording)) + np.arange(int(LENGTH * speed) + 64)
        excerpt = soxr.resample(recording.take(indices, mode="wrap"), RATE * speed, RATE, "LQ")
        return _unit(excerpt[:LENGTH])

    def _crowd(self) -> Floats:
        crowd = self._excerpt(self._crowds, 0.7, 1.4)[:: self._rng.choice([1, 1, 1, -1])]
        return np.asarray(crowd + self._rng.choice([0, 0, 0.2, 0.5]) * self._clatter())

    def _speech(self) -> Floats:
        speech = self._excerpt(self._voices, 0.6, 1.15)
        return self._rooms.apply(speech) if self._rng.random() < 0.5 else speech

    def _babble(self) -> Floats:
        rng = self._rng
        talkers = sum(
            self._excerpt(self._voices, 0.55, 1.15) * np.exp(rng.normal(0, 0.5))
            for _ in range(rng.choice([3, 5, 8, 12, 20]))
        )
        room = _unit(np.asarray(talkers)) + rng.uniform(0, 0.7) * self._clatter()
        return _unit(self._rooms.apply(room)) + rng.uniform(0, 0.8) * self._excerpt(
            self._crowds, 0.7, 1.3
        )

    def _clatter(self) -> Floats:
        """Cups, cutlery, claps and doors, at random times."""
        rng, clatter = self._rng, np.zeros(LENGTH)
        times = _TIMES[: RATE // 4]
        for start in rng.integers(0, LENGTH - len(times), rng.integers(5, 80)):
            partials = rng.uniform(0.3, 1, (3, 1)) * rng.choice([250, 1500, 7000, 7000])
            ring = np.sin(2 * np.pi * partials * times).sum(axis=0) * np.exp(
                -times * rng.uniform(15, 80)
            )
            knock = rng.standard_normal(len(times)) * np.exp(-times * rng.uniform(60, 300))
            clatter[start : start + len(times)] += np.exp(rng.normal()) * (
                rng.random() * ring + knock
            )
        return _unit(clatter)

    def _hiss(self) -> Floats:
        rng = self._rng
        frequencies = np.fft.rfftfreq(LENGTH, 1 / RATE) + 20
        spectrum = np.fft.rfft(rng.standard_normal(LENGTH)) * frequencies ** rng.uniform(-1.2, 0.1)
        swell = np.interp(_TIMES, np.arange(21), np.exp(rng.normal(0, rng.choice([0, 0.4]), 21)))
        hum = signal.sawtooth(2 * np.pi * rng.uniform(45, 400) * _TIMES) * rng.choice([0, 0, 1, 5])
        return np.asarray(_unit(np.fft.irfft(spectrum)) * swell + hum)

    def _robot(self) -> Floats:
        """Gears and a sung note that keep a beat of their own, which must not be followed."""
        rng = self._rng
        beats = _TIMES / rng.uniform(0.3, 1.0)
        count, phase = beats.astype(int), beats % 1
        speed = 4 * phase * (1 - phase) * rng.uniform(0.5, 1, count[-1] + 1)[count]
        whine = signal.sawtooth(2 * np.pi * np.cumsum(speed) * rng.uniform(100, 900) / RATE)
        band = signal.butter(
            1, (rng.uniform(200, 900), rng.uniform(2000, 7000)), "bandpass", fs=RATE
        )
        gears = speed * signal.lfilter(*band, rng.standard_normal(LENGTH) + rng.random() * whine)
        pitches = np.repeat(rng.integers(52, 74, count[-1] + 1), rng.choice([1, 2, 4]))[count]
        pitches = pitches + rng.uniform(0, 0.3) * np.sin(2 * np.pi * 5.5 * _TIMES)
        buzz = signal.sawtooth(2 * np.pi * np.cumsum(440 * 2 ** ((pitches - 69) / 12)) / RATE)
        voice = sum(
            signal.lfilter(*signal.iirpeak(formant, 7, fs=RATE), buzz)
            for formant in _VOWELS[rng.integers(len(_VOWELS))]
        )
        envelope = np.clip(
            np.minimum(phase, rng.uniform(0.6, 0.95) - phase) * rng.uniform(8, 30), 0, 1
        )
        robot = _unit(gears) * rng.random() + _unit(voice * envelope) * rng.random() * (
            rng.random() < 0.8
        )
        return self._rooms.apply(robot) if rng.random() < 0.5 else np.asarray(robot)
