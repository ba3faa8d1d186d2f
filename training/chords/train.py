"""Train the chord network on rendered and recorded music, through rooms and crowds."""

from pathlib import Path

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

from robot_dancer.arrays import Floats
from robot_dancer.audio.conditioner import RATE
from robot_dancer.audio.note_spectra import NoteSpectra, erase_note
from robot_dancer.harmony import layout
from training import clips
from training.beat.rooms import Rooms, recolour, squash
from training.note_network import Network, train, training_arguments
from training.pitch.note_bank import INVENTED, PITCHES

FRAMES, BATCH = 176, 4
LENGTH = FRAMES * layout.HOP
SHARES = {"rendered": 0.45, "solo": 0.12, "recorded": 0.43}


class Scenes:
    """Draws spectra [T, B, VIEWS, BINS] and truth [LAGS, T, B, 61], laid out as in `clips`."""

    def __init__(self, banks: Path, rooms: list[Path]) -> None:
        self._rooms = Rooms(rooms, np.random.default_rng(0))
        self._music = [
            (np.load(banks / f"{name}.clips.npy"), np.load(banks / f"{name}.harmony.npy"))
            for name in SHARES
        ]
        self._labelled = [np.flatnonzero(labels[:, ::50].any((1, 2))) for _, labels in self._music]
        self._noise = np.load(banks / "noise.sounds.npy")
        self._drums = np.load(banks / "machines.sounds.npy")
        invented = np.load(banks / "notes.programs.npy") == INVENTED
        self._voices = np.load(banks / "notes.sounds.npy", "r")[invented]

    def _song(self, rng: np.random.Generator) -> tuple[Floats, Floats]:
        """Return sound, and truth [LAGS, T, 61]."""
        source = rng.choice(len(SHARES), p=list(SHARES.values()))
        (sounds, labels), clip = self._music[source], rng.choice(self._labelled[source])
        start = rng.integers(clips.LENGTH - LENGTH - RATE // 4)
        frames = np.arange(1, FRAMES + 1) - np.array(layout.LAGS)[:, None]
        rows = ((start + frames.clip(0) * layout.HOP) / RATE * clips.LABEL_RATE).astype(int)
        truth = labels[clip, rows] * (frames >= 0)[..., None]
        return _unit(sounds[clip, start : start + LENGTH]), truth.astype(np.float32)

    def _voice(self, rng: np.random.Generator) -> tuple[Floats, list[tuple[int, int, int]]]:
        """Sing what the robot might, whatever the chord. Notes are (first frame, last, key)."""
        sound, notes = np.zeros(LENGTH + 2 * RATE, np.float32), []
        voice, beat = self._voices[rng.integers(len(self._voices))], rng.uniform(0.35, 0.9) * RATE
        singable = np.flatnonzero((PITCHES > 53) & (PITCHES < 77))
        source = rng.choice(singable)
        for start in np.arange(rng.uniform(0, beat), LENGTH, beat).astype(int):
            source = rng.choice(singable) if rng.random() < 0.3 else source
            held = int(0.85 * beat)
            fade = np.minimum(1, np.arange(held, 0, -1) / 300)
            sound[start : start + held] += voice[source, :held] * fade
            notes.append((start // layout.HOP, (start + held) // layout.HOP + 4, PITCHES[source]))
        return _unit(sound[:LENGTH]), notes

    def _scene(self, rng: np.random.Generator) -> tuple[Floats, Floats]:
        def excerpt(bank: Floats) -> Floats:
            row, start = rng.integers(len(bank)), rng.integers(bank.shape[1] - LENGTH)
            return _unit(bank[row, start : start + LENGTH])

        (sound, truth), plot = self._song(rng), rng.random()
        if plot < 0.14:  # the music starts late, ends early, or never plays
            cut = rng.integers(20, FRAMES - 20)
            first, last = ((0, FRAMES), (0, cut), (cut, FRAMES))[rng.integers(3)]
            sound[first * layout.HOP : last * layout.HOP] = 0
            frames = np.arange(1, FRAMES + 1) - np.array(layout.LAGS)[:, None]
            truth[(frames >= first) & (frames < last)] = np.arange(61) == clips.NO_CHORD
        if rng.random() < (0.35 if plot < 0.14 else 0.1):
            sound += excerpt(self._drums) * rng.uniform(0.3, 1.2)
        if rng.random() < 0.3:
            sound = squash(sound + 1e-4 * excerpt(self._noise), rng) * sound.std()
        sung: list[tuple[int, int, int]] = []
        if rng.random() < 0.14:
            voice, sung = self._voice(rng)
            sound += voice * 10 ** rng.uniform(-0.8, 0.2)
        if rng.random() < 0.5:
            wet = self._rooms.apply(sound)
            sound = _unit(wet) * sound.std()
        snr = rng.uniform(25, 60) if rng.random() < 0.45 else rng.triangular(-4, 4, 22)
        sound += excerpt(self._noise) * 10 ** (-snr / 20)
        if rng.random() < 0.4:
            sound = recolour(sound, rng)
        shift = int(rng.integers(-4, 5))
        views, facts = NoteSpectra(layout.HOP, transpose=shift).process(sound)
        for first, last, key in sung:
            erase_note(views[first:last], key + shift - facts[min(first, FRAMES - 1), 1])
        for start in (0, 12, clips.BASS.start, clips.KEY.start, clips.KEY.start + 12):
            truth[..., start : start + 12] = np.roll(truth[..., start : start + 12], shift, axis=2)
        return views, truth

    def batch(self, rng: np.random.Generator) -> tuple[Floats, Floats]:
        """Return BATCH new scenes."""
        views, truth = zip(*(self._scene(rng) for _ in range(BATCH)), strict=True)
        return np.stack(views, axis=1), np.stack(truth, axis=2)


def _unit(samples: Floats) -> Floats:
    floats = samples.astype(np.float32)
    return np.asarray(floats / (floats.std() + np.float32(1e-6)))


def _cross_entropy(logits: Tensor, truth: Tensor) -> Tensor:
    return -(functional.log_softmax(logits, dim=-1) * truth).sum(dim=-1).mean()


def losses(logits: Tensor, truth: Tensor) -> dict[str, Tensor]:
    """Return each task's loss, already weighted."""
    parts = {}
    for index, lag in enumerate(layout.LAGS):
        major, minor, none, bass = logits[4 * index : 4 * index + 4]
        chords = torch.cat([major, minor, none.mean(dim=2, keepdim=True)], dim=2)
        parts[f"chord{lag:+}"] = _cross_entropy(chords, truth[index, ..., : clips.BASS.start])
        parts[f"bass{lag:+}"] = 0.25 * _cross_entropy(bass, truth[index, ..., clips.BASS])
    keys = torch.cat(list(logits[layout.KEY]), dim=2)
    return parts | {"key": 0.8 * _cross_entropy(keys[30:], truth[0, 30:, :, clips.KEY])}


def main() -> None:
    """Train, and write the model."""
    arguments = training_arguments(__doc__, steps=12_000)
    torch.manual_seed(0)
    network = Network(layout.KEYS, rows=12, channels=78, mixed=35, blocks=7, outputs=layout.OUTPUTS)
    train(
        network, Scenes(arguments.banks, arguments.rooms).batch, losses, "chord network", arguments
    )


if __name__ == "__main__":
    main()
