"""Batches from a pool of scenes. Mixing costs as much as learning, so each is heard a few times."""

from typing import NamedTuple

import numpy as np
import soxr
import torch
from torch import Tensor

from robot_dancer.arrays import Floats
from robot_dancer.audio import AudioBlock
from robot_dancer.audio.conditioner import RATE, Conditioner
from robot_dancer.beat.network.network_input import BANDS, EDGES, INPUTS, SOUND_INPUTS, band_spectra
from robot_dancer.beat.network.partials import PARTIAL_INPUTS
from training.beat.recurrent import Recurrent
from training.beat.scenes import Scenes

CLEAN, NOISY = 4, 10
"""Scenes of each kind in a batch. The clean ones come first, and also teach the offline stack."""

_POOL = 2000  # scenes of each kind
_GROUP, _HEARINGS = 24, 5  # scenes that are mixed at a time, and how often each is heard
_HIDDEN_BANDS, _KEPT_CELLS = 10, (0, 0.5, 0.8, 1, 1)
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

    def __init__(self, scenes: Scenes, recurrent: Recurrent, rng: np.random.Generator) -> None:
        self._scenes, self._recurrent, self._rng = scenes, recurrent, rng
        self._pools: list[list[Batch]] = [[], []]
        self._owed = [3 * _GROUP * _HEARINGS] * 2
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

    def _group(self, *, clean: bool) -> list[Batch]:
        scenes = [self._scenes.draw(clean=clean) for _ in range(_GROUP)]
        powers = [scene.powers * self._microphone() for scene in scenes]
        inputs = self._recurrent.inputs(powers, [scene.own for scene in scenes])
        return [
            Batch(
                torch.cat([each, torch.from_numpy(scene.partials)], dim=1).bfloat16(),
                torch.from_numpy(scene.truth[1::2]),
            )
            for each, scene in zip(inputs, scenes, strict=True)
        ]

    def _mask(self, width: int) -> Tensor:
        """Hide some bands of one scene, and some or all of what the LSTMs say of it.

        The recordings' labels lean on those LSTMs, so the stacks would learn to copy them.
        """
        rng, mask = self._rng, torch.ones(width)
        first = rng.integers(BANDS)
        mask[:SOUND_INPUTS].view(-1, BANDS)[:, first : first + rng.integers(_HIDDEN_BANDS)] = 0
        kept = rng.choice(_KEPT_CELLS)
        cells = mask[INPUTS:-PARTIAL_INPUTS]
        cells[:] = torch.from_numpy(rng.random(len(cells)) < kept)
        return mask.bfloat16()

    def draw(self) -> Batch:
        """Return the next batch, with some of its inputs hidden."""
        chosen = []
        for kind, (pool, count) in enumerate(zip(self._pools, (CLEAN, NOISY), strict=True)):
            self._owed[kind] += count
            while self._owed[kind] > 0:
                pool += self._group(clean=kind == 0)
                self._owed[kind] -= _GROUP * _HEARINGS
            del pool[:-_POOL]
            chosen += [pool[index] for index in self._rng.choice(len(pool), count, replace=False)]
        inputs, truths = zip(*chosen, strict=True)
        stacked = torch.stack(inputs, dim=1)
        stacked *= torch.stack([self._mask(stacked.shape[2]) for _ in chosen])
        return Batch(stacked, torch.stack(truths))
