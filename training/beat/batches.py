"""Mix scenes from the banks: music that starts, stops, drifts and is drowned."""

from pathlib import Path
from typing import NamedTuple

import numpy as np
import soxr
import torch

from robot_dancer.arrays import Floats, Ints, vector_kernel
from robot_dancer.audio import AudioBlock
from robot_dancer.audio.conditioner import RATE, Conditioner
from robot_dancer.audio.spectra import triangles
from robot_dancer.beat.network_input import (
    EDGES,
    FRAME_PERIOD,
    HOP,
    OWN_INPUTS,
    WINDOW,
    band_spectra,
    input_state,
    network_input,
)
from training.beat.robot import Robot

SHARES = {"rendered": 0.42, "solo": 0.16, "recorded": 0.38, "machines": 0.04}

_LOW_RATES = (8000, 8000, 8000, 11_025, 12_000)
_OCTAVES = np.log2(EDGES[1:-1])
_HANN = np.hanning(WINDOW + 1)[:-1].astype(np.float32) / 1e5
_BANDS = torch.from_numpy(np.repeat(triangles(EDGES, WINDOW), 2, axis=1).T.astype(np.float32))


@vector_kernel
def _add_frames(frames: Floats, sound: Ints, starts: Ints, gains: Floats) -> None:
    """Add windows of a sound, which need not be evenly spaced: that changes tempo but not pitch.

    Sources must meet as waves. When they were mixed as spectra, the network learnt to know music
    by the marks that the mixing left.
    """
    for index in range(len(frames)):
        if gains[index]:
            frame, window, gain = frames[index], sound[starts[index] :], gains[index]
            for sample in range(WINDOW):
                frame[sample] += gain * _HANN[sample] * np.float32(window[sample])


def _powers(frames: Floats) -> Floats:
    spectra = torch.view_as_real(torch.fft.rfft(torch.from_numpy(frames))).flatten(1)
    return np.asarray((spectra.square_() @ _BANDS).numpy())


def _kept_at(rate: int) -> Floats:
    """Return the share of each band's power that the product hears in a file of a low rate."""
    noise = np.random.default_rng(0).standard_normal(20 * RATE, np.float32)
    block = AudioBlock(0.0, rate, soxr.resample(noise, RATE, rate))
    heard, whole = (
        band_spectra().process(sound)[10:].mean(axis=0)
        for sound in (Conditioner(block).process(block), noise)
    )
    return np.asarray(heard / whole, np.float32)


class Batch(NamedTuple):
    """Inputs [B, T, INPUTS] and truth [B, T]; `elapsed` counts beats, and is NaN if unknown.

    `audible` falls to 0 where music is so drowned that calling it music would be a guess.
    `unimpaired` is the inputs as they would be with no robot, and at the full sample rate.
    """

    inputs: Floats
    unimpaired: Floats
    elapsed: Floats
    tempo: Floats
    bar_class: Ints
    music: Floats
    audible: Floats


class Scenes:
    """Draws batches of `frames` frames, perhaps with a `robot` or at `narrow` sample rates."""

    def __init__(
        self, banks: Path, frames: int, seed: int, *, robot: bool = False, narrow: bool = False
    ) -> None:
        self._frames, self._rng = frames, np.random.default_rng(seed)
        self._music = [
            (np.load(banks / f"{name}.sounds.npy", "r"), np.load(banks / f"{name}.labels.npy"))
            for name in SHARES
        ]
        self._noise = np.load(banks / "noise.sounds.npy", "r")
        self._robot = Robot(frames, self._noise, self._rng) if robot else None
        self._losses = [_kept_at(rate) for rate in _LOW_RATES] if narrow else []

    def _colour(self, decibels: float) -> Floats:
        """Return a gain for each band: a bumpy response that may lack its top or its bottom."""
        rng = self._rng
        curve = np.interp(_OCTAVES, np.linspace(5, 13, 8), rng.normal(0, decibels, 8))
        curve += rng.normal(0, decibels / 3) * (_OCTAVES - 9)
        if rng.random() < 0.25:
            curve -= rng.uniform(6, 24) * np.maximum(0, rng.uniform(6, 8.6) - _OCTAVES)
        if rng.random() < 0.2:
            curve -= rng.uniform(6, 40) * np.maximum(0, _OCTAVES - rng.uniform(11, 13))
        return np.asarray(10 ** (curve / 20), np.float32)

    def _add_song(self, mix: Floats, gains: Floats) -> Floats:
        """Add a song to frames [T, WINDOW]; return its (elapsed, tempo, bar class) [T, 3]."""
        rng, frames = self._rng, self._frames
        sounds, labels = self._music[rng.choice(len(SHARES), p=list(SHARES.values()))]
        clip, speed = rng.integers(len(sounds)), np.ones(frames)
        if rng.random() < 0.45:
            sway = rng.normal(0, 0.02) * np.sin(np.linspace(0, rng.uniform(3, 20), frames))
            speed *= np.exp(
                rng.normal(0, 0.07) + np.linspace(0, rng.normal(0, 0.03), frames) + sway
            )
            if rng.random() < 0.2:
                speed[rng.integers(100, frames - 100) :] *= np.exp(rng.uniform(-0.3, 0.3))
        place, last = np.cumsum(speed) + 1.6, labels.shape[1] - 3
        place = np.minimum(
            place + rng.integers(max(1, last - place[-1])) * (rng.random() < 0.8), last
        )
        _add_frames(mix, np.asarray(sounds[clip]), (place * HOP).astype(int) - WINDOW // 2, gains)
        (counts, classes), before = labels[clip].T, place.astype(int)
        elapsed = np.interp(place, np.arange(len(counts)), counts)
        tempo = (counts[before + 1] - counts[before]) * speed * 60 / FRAME_PERIOD
        tempo[place == last] = np.nan
        return np.column_stack([elapsed, tempo, classes[before]])

    def _add_noise(self, mix: Floats, gains: Floats) -> None:
        noise = np.asarray(self._noise[self._rng.integers(len(self._noise))])
        starts = np.arange(self._frames) * HOP
        starts += self._rng.integers(len(noise) - starts[-1] - WINDOW)
        _add_frames(mix, noise, starts, gains.astype(np.float32))

    def _scene(self) -> tuple[Floats, Floats, Floats]:
        rng, frames = self._rng, self._frames
        mix, plot = np.zeros((frames, WINDOW), np.float32), rng.random()
        cut = rng.integers(50, frames - 50)
        after = (np.arange(frames) >= cut).astype(np.float32)
        playing = np.ones(frames, np.float32)
        if plot < 0.02:
            truth = np.where(
                after[:, None], self._add_song(mix, after), self._add_song(mix, 1 - after)
            )
        else:
            if plot < 0.22:
                playing = 0 * after if plot < 0.14 else after if plot < 0.17 else 1 - after
            truth = self._add_song(mix, playing)
        snr = np.full(
            frames, rng.uniform(25, 60) if rng.random() < 0.36 else rng.triangular(-12, -4, 20)
        )
        if rng.random() < 0.1:
            snr[cut : cut + rng.integers(40, 300)] = rng.uniform(-14, 0)
        share = rng.random() if rng.random() < 0.45 else 1.0
        self._add_noise(mix, np.sqrt(share) * 10 ** (-snr / 20))
        self._add_noise(mix, np.sqrt(1 - share) * 10 ** (-snr / 20))
        colour = self._colour(rng.choice([1.0, 3.0, 5.0])) ** 2
        powers = _powers(mix) * colour
        inputs = unimpaired = network_input(powers, input_state())
        told = np.zeros((frames, OWN_INPUTS if self._robot else 0), np.float32)
        if self._robot and rng.random() < 0.7:
            sounds, told = self._robot.draw(truth[:, 0])
            for sound, gains in sounds:
                _add_frames(mix, sound, np.arange(frames) * HOP, gains.astype(np.float32))
            inputs = network_input(_powers(mix) * colour, input_state())
        if self._losses:
            inputs = network_input(powers * rng.choice(self._losses), input_state())
        audible = np.where(playing, np.clip(snr / 8 + 1.4, 0, 1), 1)
        return np.hstack([inputs, told]), unimpaired, np.column_stack([truth, playing, audible])

    def batch(self, size: int) -> Batch:
        """Return `size` new scenes."""
        scenes = [self._scene() for _ in range(size)]
        inputs, unimpaired, truth = (np.stack(column) for column in zip(*scenes, strict=True))
        elapsed, tempo, bar_class, music, audible = truth.astype(np.float32).transpose(2, 0, 1)
        return Batch(inputs, unimpaired, elapsed, tempo, bar_class.astype(np.int64), music, audible)
