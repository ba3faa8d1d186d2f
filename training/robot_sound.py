"""Sounds like those that the robot makes itself."""

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.audio.conditioner import RATE
from robot_dancer.song import Note
from robot_dancer.song.voice import Voice
from training.beat.rooms import recolour

_WHIRR = 2**15


def _unit(sound: Floats) -> Floats:
    return np.asarray((sound - sound.mean()) / (sound.std() + 1e-9), np.float32)


def whirr(length: int, rng: np.random.Generator) -> Floats:
    """Make the steady noise and whines of gears, with unit RMS."""
    octaves = np.log2(np.fft.rfftfreq(_WHIRR, 1 / RATE) + 1)
    shape = np.exp(-0.5 * ((octaves - rng.uniform(9.8, 11.4)) / rng.uniform(0.3, 1)) ** 2)
    bumps = np.interp(octaves, np.linspace(7, 13, 150), rng.normal(0, rng.uniform(0.1, 0.7), 150))
    spectrum = np.fft.rfft(rng.standard_normal(_WHIRR)) * (shape + 0.04) * np.exp(bumps)
    return np.resize(_unit(np.fft.irfft(spectrum)), length)


def syllable(rng: np.random.Generator) -> str:
    """Draw one, in eVY1 symbols."""
    return f"{rng.choice(['d', 's', 'm', '4', 'k'])} {rng.choice(list('aiMeo'))}"


def sung(notes: list[Note], length: int, rng: np.random.Generator) -> Floats:
    """Sing with unit RMS, a little off time, in the built-in voice or a changed one."""
    voice = Voice(RATE)
    for note in notes:
        voice.sing(note)
    sound = _unit(recolour(voice.render(rng.normal(0, 0.02), length), rng))
    if rng.random() < 0.5:
        sound = _unit(np.tanh(sound * rng.uniform(0.3, 2) + rng.uniform(0, 0.5)))
    return sound
