"""Train the pitch network on improvised ensembles and rendered bands, in rooms and noise."""

from pathlib import Path

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

from robot_dancer.arrays import Floats
from robot_dancer.audio.conditioner import RATE
from robot_dancer.audio.note_spectra import NoteSpectra
from robot_dancer.audio.scale import HIGHEST, KEYS, LOWEST
from robot_dancer.pitch import network_output
from training.beat.machines import drums_alone
from training.beat.rooms import Rooms, recolour
from training.note_network import Network, train, training_arguments
from training.pitch.ensembles import Ensembles, Notes

FRAMES, BATCH = 112, 3
LENGTH = FRAMES * network_output.HOP


class Scenes:
    """Draws spectra [T, B, VIEWS, BINS] and truth [OUTPUTS, T, B, keys]."""

    def __init__(self, banks: Path, rooms: list[Path]) -> None:
        self._ensembles, self._rooms = Ensembles(banks), Rooms(rooms, np.random.default_rng(0))
        self._bands = [
            (np.load(banks / f"{name}.clips.npy", "r"), np.load(banks / f"{name}.notes.npy"))
            for name in ("rendered", "solo")
        ]
        self._noise = np.load(banks / "noise.sounds.npy", "r")
        self._drums = drums_alone(100)

    def _band(self, rng: np.random.Generator) -> tuple[Floats, Notes]:
        sounds, tables = self._bands[int(rng.random() < 0.4)]
        clip = rng.choice(np.flatnonzero(tables[:, 0, 2]))
        start = rng.integers(sounds.shape[1] - LENGTH)
        notes = tables[clip] - (start / RATE, start / RATE - 0.02, 0)
        heard = notes[(notes[:, 1] > 0) & (notes[:, 0] < LENGTH / RATE)]
        return sounds[clip, start : start + LENGTH].astype(np.float32), heard.tolist()

    def _scene(self, rng: np.random.Generator) -> tuple[Floats, Floats]:
        def excerpt(bank: Floats, decibels: float) -> Floats:
            row, start = rng.integers(len(bank)), rng.integers(bank.shape[1] - LENGTH)
            piece = bank[row, start : start + LENGTH].astype(np.float32)
            return np.asarray(piece * np.float32(10 ** (decibels / 20) / (piece.std() + 1e-3)))

        plot = rng.random()
        sound, notes = self._band(rng) if plot < 0.2 else self._ensembles.draw(LENGTH / RATE, rng)
        sound /= sound.std() + 1e-3
        if plot > 0.97:
            sound, notes = 0 * sound, []
        if plot > 0.2 and rng.random() < (0.1 if notes else 0.5):
            sound += excerpt(self._drums, rng.uniform(-15, 0))
        if rng.random() < 0.55:
            wet = self._rooms.apply(sound)
            share = np.float32(min(1, rng.uniform(0.1, 1.3)) ** 2)
            sound = (1 - share) * sound + share * wet / (wet.std() + 1e-6)
        sound += excerpt(
            self._noise, -rng.uniform(3, 25) if rng.random() < 0.2 else -rng.uniform(30, 70)
        )
        if rng.random() < 0.3:
            sound = recolour(sound, rng)
        shift = int(rng.integers(-2, 3))
        views, _ = NoteSpectra(network_output.HOP, rng.normal(0, 0.06), shift).process(sound)
        truth = np.zeros((network_output.OUTPUTS, FRAMES, len(KEYS)), np.float32)
        for start, end, key in notes:
            if LOWEST <= key + shift <= HIGHEST:
                _mark(truth[:, :, int(key) + shift - LOWEST], start, end)
        return views, truth

    def batch(self, rng: np.random.Generator) -> tuple[Floats, Floats]:
        """Return BATCH new scenes."""
        views, truth = zip(*(self._scene(rng) for _ in range(BATCH)), strict=True)
        return np.stack(views, axis=1), np.stack(truth, axis=2)


def _mark(truth: Floats, start: float, end: float) -> None:
    """Mark one note in [OUTPUTS, T]."""
    on, off = start / network_output.FRAME_PERIOD - 1, end / network_output.FRAME_PERIOD - 1
    for output, lag in (
        (network_output.LIVE, network_output.LIVE_LAG),
        (network_output.SETTLED, network_output.SETTLED_LAG),
    ):
        truth[output, max(0, int(np.ceil(on + lag))) : max(0, int(np.ceil(off + lag)))] = 1
    if on > 0:
        first = int(on + network_output.SETTLED_LAG)
        truth[network_output.ONSET, first : first + 2] = 1


def losses(logits: Tensor, truth: Tensor) -> dict[str, Tensor]:
    """Return each output's cross-entropy, summed over the keys."""
    each = functional.binary_cross_entropy_with_logits(logits, truth, reduction="none")
    live, settled, onset = each.mean(dim=(1, 2)).sum(dim=1)
    return {"live": 0.5 * live, "settled": settled, "onset": 0.7 * onset}


def main() -> None:
    """Train, and write the model."""
    arguments = training_arguments(__doc__, steps=11_000)
    torch.manual_seed(0)
    network = Network(
        KEYS, rows=len(KEYS), channels=40, mixed=15, blocks=5, outputs=network_output.OUTPUTS
    )
    train(
        network, Scenes(arguments.banks, arguments.rooms).batch, losses, "pitch network", arguments
    )


if __name__ == "__main__":
    main()
