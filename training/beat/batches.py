"""Batches from a pool of scenes. Mixing costs as much as learning, so each is heard a few times."""

from typing import NamedTuple

import numpy as np
import soxr
import torch
from torch import Tensor

from robot_dancer.arrays import Floats
from robot_dancer.audio import AudioBlock
from robot_dancer.audio.conditioner import RATE, Conditioner
from robot_dancer.beat.network.network_input import (
    BANDS,
    EDGES,
    SOUND_INPUTS,
    band_spectra,
    first_state,
    step_input,
)
from training.beat.scenes import Scenes

CLEAN, NOISY = 6, 9
"""Scenes of each kind in a batch. The clean ones come first, and also teach the offline stack."""

_POOL = 2000  # scenes of each kind
_FIRST_SCENES = 300  # of each kind, so that the first batches are not all alike
_HEARINGS = 3  # of each scene, in the mean
_HIDDEN_BANDS = 10  # at most
_LOW_RATES, _LOW_RATE_SHARE = (8000, 8000, 8000, 11_025, 12_000), 0.14
_OCTAVES = np.log2(EDGES[1:-1])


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
    """Inputs [T, B, inputs], and truth [B, T, 5] as in `Scene`."""

    inputs: Tensor
    truth: Tensor


class Batches:
    """Hears each scene through a random microphone, and keeps the network's inputs for it."""

    def __init__(self, scenes: Scenes, rng: np.random.Generator) -> None:
        self._scenes, self._rng = scenes, rng
        self._pools: list[list[Batch]] = [[], []]
        self._owed = [_FIRST_SCENES * _HEARINGS] * 2
        self._low_rates = [_kept_at(rate) for rate in _LOW_RATES]

    def _microphone(self) -> Floats:
        """Return a gain for each band's power: a bumpy response that may lack either end."""
        rng = self._rng
        decibels = rng.choice([1.0, 3.0, 5.0])
        curve = np.interp(_OCTAVES, np.linspace(5, 13, 8), rng.normal(0, decibels, 8))
        curve += rng.normal(0, decibels / 3) * (_OCTAVES - 9)
        if rng.random() < 0.2:
            curve -= rng.uniform(6, 24) * np.maximum(0, rng.uniform(6, 8.6) - _OCTAVES)
        if rng.random() < 0.12:
            curve -= rng.uniform(6, 40) * np.maximum(0, _OCTAVES - rng.uniform(11, 13))
        kept = rng.choice(self._low_rates) if rng.random() < _LOW_RATE_SHARE else 1
        return np.asarray(10 ** (curve / 10) * kept, np.float32)

    def _heard(self, *, clean: bool) -> Batch:
        scene = self._scenes.draw(clean=clean)
        rows = step_input(scene.powers * self._microphone(), scene.own, first_state())
        inputs = torch.from_numpy(np.hstack([rows, scene.partials]))
        return Batch(inputs.bfloat16(), torch.from_numpy(scene.truth[1::2]))

    def _mask(self, width: int) -> Tensor:
        """Hide some bands of one scene, so that no single instrument is relied on."""
        rng, mask = self._rng, torch.ones(width, dtype=torch.bfloat16)
        first = rng.integers(BANDS)
        mask[:SOUND_INPUTS].view(-1, BANDS)[:, first : first + rng.integers(_HIDDEN_BANDS)] = 0
        return mask

    def draw(self) -> Batch:
        """Return the next batch, with some of its inputs hidden."""
        chosen = []
        for kind, (pool, count) in enumerate(zip(self._pools, (CLEAN, NOISY), strict=True)):
            self._owed[kind] += count
            while self._owed[kind] > 0:
                pool.append(self._heard(clean=kind == 0))
                self._owed[kind] -= _HEARINGS
            del pool[:-_POOL]
            chosen += [pool[index] for index in self._rng.choice(len(pool), count, replace=False)]
        inputs, truths = zip(*chosen, strict=True)
        stacked = torch.stack(inputs, dim=1)
        stacked *= torch.stack([self._mask(stacked.shape[2]) for _ in chosen])
        return Batch(stacked, torch.stack(truths))
