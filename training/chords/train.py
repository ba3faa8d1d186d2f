"""Train the chord network on rendered and recorded music, through rooms and crowds."""

from pathlib import Path

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

from robot_dancer.arrays import Floats, Ints
from robot_dancer.audio.conditioner import RATE
from robot_dancer.audio.note_spectra import VOICE_LINGERS, NoteSpectra, mark_note
from robot_dancer.harmony import network_output
from robot_dancer.song import Note
from training import clips
from training.beat.machines import drums_alone
from training.beat.rooms import Rooms, recolour, squash
from training.chords.plain_chords import plain_chords
from training.note_network import Network, train, training_arguments
from training.robot_sound import sung, syllable, whirr

FRAMES, BATCH = 176, 4
LENGTH = FRAMES * network_output.HOP
SHARES = {"rendered": 0.45, "solo": 0.12, "recorded": 0.43}
PLAIN_SHARE = 0.07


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
        self._drums = drums_alone(100)

    def _song(self, rng: np.random.Generator) -> tuple[Floats, Floats]:
        """Return sound, and truth [LAGS, T, 61]."""
        frames = np.arange(1, FRAMES + 1) - np.array(network_output.LAGS)[:, None]
        if rng.random() < PLAIN_SHARE:
            sound, starts, chords = plain_chords(LENGTH, rng)
            heard = chords[
                np.searchsorted(starts, frames.clip(0) * network_output.HOP, "right") - 1
            ]
            drums = self._drums[rng.integers(len(self._drums)), :LENGTH]
            sound = _unit(sound) + _unit(drums) * rng.choice([0, 0, 0.5, 1])
            return _unit(sound), np.eye(61, dtype=np.float32)[heard] * (frames >= 0)[..., None]
        source = rng.choice(len(SHARES), p=list(SHARES.values()))
        (sounds, labels), clip = self._music[source], rng.choice(self._labelled[source])
        start = rng.integers(clips.LENGTH - LENGTH - RATE // 4)
        rows = ((start + frames.clip(0) * network_output.HOP) / RATE * clips.LABEL_RATE).astype(int)
        truth = labels[clip, rows] * (frames >= 0)[..., None]
        return _unit(sounds[clip, start : start + LENGTH]), truth.astype(np.float32)

    @staticmethod
    def _notes(roots: Ints, rng: np.random.Generator) -> list[Note]:
        """Sing as the robot might: the last chord's root, the next one's, or a wrong note."""
        notes, beat = [], rng.uniform(0.35, 0.9)
        lowest, pitch = int(rng.integers(52, 64)), int(rng.integers(57, 69))
        for start in np.arange(rng.uniform(0, beat), LENGTH / RATE, beat):
            if rng.random() < 0.45:
                frame = int(
                    np.clip((start + rng.normal(0, 1)) / network_output.FRAME_PERIOD, 0, FRAMES - 1)
                )
                step = rng.choice([0, 0, 0, 7, 5, 4, 3, 9, rng.integers(12), rng.integers(12)])
                pitch = lowest + int(roots[frame] + step - lowest) % 12
            notes.append(Note(start, 0, 0.85 * beat, pitch, 100, syllable(rng)))
        return notes

    def _scene(self, rng: np.random.Generator) -> tuple[Floats, Floats]:
        def excerpt(bank: Floats) -> Floats:
            row, start = rng.integers(len(bank)), rng.integers(bank.shape[1] - LENGTH)
            return _unit(bank[row, start : start + LENGTH])

        (sound, truth), plot = self._song(rng), rng.random()
        if plot < 0.14:  # the music starts late, ends early, or never plays
            cut = rng.integers(20, FRAMES - 20)
            first, last = ((0, FRAMES), (0, cut), (cut, FRAMES))[rng.integers(3)]
            sound[first * network_output.HOP : last * network_output.HOP] = 0
            frames = np.arange(1, FRAMES + 1) - np.array(network_output.LAGS)[:, None]
            truth[(frames >= first) & (frames < last)] = np.arange(61) == clips.NO_CHORD
        if rng.random() < (0.35 if plot < 0.14 else 0.1):
            sound += excerpt(self._drums) * rng.uniform(0.3, 1.2)
        if rng.random() < 0.3:
            sound = squash(sound + 1e-4 * excerpt(self._noise), rng) * sound.std()
        notes: list[Note] = []
        if rng.random() < 0.3:
            notes = self._notes(truth[1, :, clips.CHORD].argmax(axis=1) % 12, rng)
            sound += sung(notes, LENGTH, rng) * 10 ** min(0.15, rng.uniform(-1.2, 0.5))
        if rng.random() < (0.7 if notes else 0.1):
            swell = np.sin(
                np.arange(LENGTH, dtype="f") * np.float32(np.pi / RATE / rng.uniform(0.35, 0.9))
            )
            sound += _unit(whirr(LENGTH, rng) * swell) * 10 ** rng.uniform(-0.6, 0.15)
        if rng.random() < 0.5:
            wet = self._rooms.apply(sound)
            sound = _unit(wet) * sound.std()
        snr = rng.uniform(25, 60) if rng.random() < 0.45 else rng.triangular(-4, 4, 22)
        sound += excerpt(self._noise) * 10 ** (-snr / 20)
        if rng.random() < 0.4:
            sound = recolour(sound, rng)
        shift = int(rng.integers(-4, 5))
        views, facts = NoteSpectra(network_output.HOP, transpose=shift).process(sound)
        for note in notes:
            first, last = (
                int(t / network_output.FRAME_PERIOD)
                for t in (note.time, note.time + note.duration + VOICE_LINGERS)
            )
            mark_note(views[first:last], note.pitch + shift - facts[min(first, FRAMES - 1), 1])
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
    for index, lag in enumerate(network_output.LAGS):
        major, minor, none, bass = logits[4 * index : 4 * index + 4]
        chords = torch.cat([major, minor, none.mean(dim=2, keepdim=True)], dim=2)
        parts[f"chord{lag:+}"] = _cross_entropy(chords, truth[index, ..., : clips.BASS.start])
        parts[f"bass{lag:+}"] = 0.25 * _cross_entropy(bass, truth[index, ..., clips.BASS])
    keys = torch.cat(list(logits[network_output.KEY]), dim=2)
    return parts | {"key": 0.8 * _cross_entropy(keys[30:], truth[0, 30:, :, clips.KEY])}


def main() -> None:
    """Train, and write the model."""
    arguments = training_arguments(__doc__, steps=14_000)
    torch.manual_seed(0)
    network = Network(
        network_output.KEYS,
        rows=12,
        channels=78,
        mixed=35,
        blocks=7,
        outputs=network_output.OUTPUTS,
    )
    train(
        network, Scenes(arguments.banks, arguments.rooms).batch, losses, "chord network", arguments
    )


if __name__ == "__main__":
    main()
