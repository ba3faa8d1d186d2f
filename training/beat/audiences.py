"""More sounds that are not music, for the beat network: applause, cheers, hum, and all in rooms."""

import argparse
from pathlib import Path

import numpy as np
from scipy import signal

from robot_dancer.arrays import Floats
from robot_dancer.audio.conditioner import RATE
from robot_dancer.files.access import replacing
from training.beat.noises import LENGTH, Noises
from training.beat.prepare import stored
from training.beat.rooms import Rooms, read_mono, recolour

_TIMES = np.arange(LENGTH) / RATE
_SYNTHETIC = 0.2  # of the noises have synthetic voices, whose level pitch is like a note's


def _unit(samples: Floats) -> Floats:
    return np.asarray(samples / (samples.std() + 1e-9), np.float32)


class Audiences(Noises):
    """Draws 20 s of noise. `ambiences` are recordings of wind, water, traffic and machines."""

    def __init__(
        self,
        crowds: list[Floats],
        voices: list[Floats],
        ambiences: list[Floats],
        rooms: Rooms,
        rng: np.random.Generator,
    ) -> None:
        super().__init__(crowds, voices, rooms, rng)
        self._ambiences = ambiences

    def draw(self) -> Floats:
        """Return one noise of a random kind."""
        kinds = (super().draw, self._party, self._applause, self._hum, self._ambience, self._hall)
        noise = _unit(kinds[self._rng.choice(6, p=(0.37, 0.28, 0.1, 0.06, 0.06, 0.13))]())
        noise = recolour(noise, self._rng) if self._rng.random() < 0.3 else noise
        return self._rooms.apply(noise) if self._rng.random() < 0.55 else noise

    def _swell(self, depth: float, count: int) -> Floats:
        knots = np.sort(self._rng.uniform(0, 20, count))
        return np.asarray(np.interp(_TIMES, knots, self._rng.lognormal(0, depth, count)))

    def _ambience(self) -> Floats:
        return self._excerpt(self._ambiences, 0.7, 1.4)

    def _hall(self) -> Floats:
        """A few talkers, far off. The echo holds their vowels, as if they were notes."""
        rng, count = self._rng, self._rng.integers(2, 8)
        voices = (self._excerpt(self._voices, 0.8, 1.25) for _ in range(count))
        talk = sum(voice * rng.uniform(0.4, 1) for voice in voices)
        times = _TIMES[: int(rng.uniform(0.5, 2.2) * RATE)]
        echo = rng.standard_normal(len(times)) * 10 ** (-3 * times / times[-1])
        return np.asarray(signal.oaconvolve(talk, echo)[:LENGTH])

    def _party(self) -> Floats:
        """Many talkers far off, a few near by, glasses, and perhaps shouts."""
        rng = self._rng
        far = sum(self._excerpt(self._voices, 0.75, 1.3) for _ in range(rng.choice([6, 10, 16])))
        far = sum(np.roll(far, rng.integers(LENGTH)) for _ in range(rng.choice([1, 2, 4])))
        sound = _unit(self._rooms.apply(np.asarray(far))) + rng.uniform(0, 1) * self._crowd()
        for _ in range(rng.integers(4)):
            near = self._excerpt(self._voices, 0.8, 1.5) * self._swell(1.0, 12)
            sound = sound + rng.uniform(0.1, 0.6) * _unit(near)
        sound = sound + rng.choice([0, 0.1, 0.3]) * self._clatter()
        return np.asarray(sound + rng.choice([0, 0, 0.3, 0.6]) * self._cheers())

    def _cheers(self) -> Floats:
        """Shouts and whistles, which have a pitch that glides."""
        rng, sound = self._rng, np.zeros(LENGTH)
        for _ in range(rng.integers(3, 30)):
            count, whistle = int(rng.uniform(0.2, 1.8) * RATE), rng.random() < 0.2
            arch = np.sin(np.pi * np.linspace(0, 1, count) ** rng.uniform(0.4, 1))
            pitch = rng.uniform(180, 700) * (1 + 3 * whistle) * (1 + rng.uniform(0.05, 0.5) * arch)
            angle = 2 * np.pi * np.cumsum(pitch) / RATE
            formant = signal.iirpeak(rng.uniform(500, 1500), 2, fs=RATE)
            shout = np.sin(angle) if whistle else signal.lfilter(*formant, signal.sawtooth(angle))
            sound[rng.integers(LENGTH - count) :][:count] += shout * arch * rng.lognormal(0, 0.6)
        return _unit(sound)

    def _applause(self) -> Floats:
        """Each group's hands ring alike. People clap at their own rough pace, or at random."""
        rng, sound = self._rng, np.zeros(LENGTH)
        people, steady = rng.choice([2, 3, 6, 15, 40]), rng.random() < 0.7
        for _ in range(rng.integers(2, 5)):
            claps = np.zeros(LENGTH)
            for _ in range(people):
                spacing = rng.lognormal(0, rng.uniform(0.04, 0.2), 140)
                gaps = rng.uniform(0.17, 0.45) * (spacing if steady else rng.exponential(1, 140))
                starts = ((np.cumsum(gaps) - rng.random()) * RATE).astype(int)
                starts = starts[(starts > 0) & (starts < LENGTH)]
                claps[starts] += rng.lognormal(0, 0.5) * rng.lognormal(0, 0.3, len(starts))
            burst = rng.standard_normal(1600) * np.exp(-_TIMES[:1600] / rng.uniform(0.002, 0.02))
            ring = signal.iirpeak(rng.uniform(700, 3000), rng.uniform(0.5, 3), fs=RATE)
            burst = signal.lfilter(*ring, burst) + rng.choice([0.05, 0.3, 2]) * burst
            sound += _unit(signal.oaconvolve(claps, burst)[:LENGTH])
        sound = _unit(sound * self._swell(rng.choice([0, 0.3]), 8))
        return np.asarray(sound + rng.choice([0, 0, 0.3, 1]) * self._cheers())

    def _hum(self) -> Floats:
        """Mains, fans and test tones. Their partials beat against the frame rate, in a rhythm."""
        rng = self._rng
        pitch = rng.choice([50, 60, 50, 60, 100, 120, np.exp(rng.uniform(3.7, 7))])
        pitch *= 1 + rng.choice([0, 0.001, 0.004]) * rng.normal()
        sound, slope, odd = np.zeros(LENGTH, np.float32), rng.uniform(0, 2), rng.random() < 0.4
        for partial in range(1, rng.choice([2, 4, 8, 16, 40]), 1 + odd):
            turns = (partial * pitch * _TIMES + rng.random()) % 1 * (partial * pitch < RATE / 2)
            sound += np.sin(2 * np.pi * turns, dtype="f") * rng.lognormal(0, 0.5) / partial**slope
        return np.asarray(_unit(sound) + 10 ** rng.uniform(-3.5, -0.5) * rng.normal(size=LENGTH))


def main() -> None:
    """Write noises [N, samples]."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--noises", type=int, required=True)
    for name in ("rooms", "crowds", "voices", "synthetic", "ambiences"):
        parser.add_argument(f"--{name}", type=Path, nargs="+", required=True, help="sound files")
    parser.add_argument("-o", "--output", type=Path, required=True)
    arguments = parser.parse_args()
    rng = np.random.default_rng(0)
    crowds, voices, synthetic, ambiences = (
        [read_mono(path) for path in paths]
        for paths in (arguments.crowds, arguments.voices, arguments.synthetic, arguments.ambiences)
    )
    # A short loop would repeat, and so have a beat.
    ambiences = [each for each in ambiences if len(each) > 8 * RATE]
    rooms = Rooms(arguments.rooms, rng, 0.75)
    people, machines = (Audiences(crowds, v, ambiences, rooms, rng) for v in (voices, synthetic))
    speakers = (machines if rng.random() < _SYNTHETIC else people for _ in range(arguments.noises))
    bank = [stored(each.draw(), LENGTH) for each in speakers]
    with replacing(arguments.output) as scratch, scratch.open("wb") as file:
        np.save(file, np.array(bank))


if __name__ == "__main__":
    main()
