"""What the beat network is asked to get right."""

from functools import partial
from typing import NamedTuple

import torch
from torch import Tensor
from torch.nn import functional

from robot_dancer.beat.network import hmm
from robot_dancer.beat.network import network_output as out
from training.beat.filtering import Filtered
from training.beat.model import GUESSES
from training.beat.scenes import OTHER_METRE, UNKNOWN

_BACKWARDS = 2  # of the whole stack's scenes are filtered from their end, as it reads them
_PHASE_WIDTH = 0.018  # s: how far listeners' taps scatter
_TEMPO_WIDTH = 0.022  # of the log tempo
_FALSE_MUSIC = 3.0  # what hearing music in noise costs, against missing it
_LABEL_DOUBT = 2e-3  # keeps a wrong label from costing without bound


def _bump(apart: Tensor) -> Tensor:
    return functional.softmax((-0.5 * apart.square()).clamp(min=-30), dim=2)


def _around(elapsed: Tensor, width: Tensor, count: int) -> Tensor:
    apart = elapsed[..., None] - torch.arange(count) / count
    return _bump((apart - apart.round()) / width[..., None])


def _turned(values: Tensor, count: int, *, phases: bool = False) -> Tensor:
    """Reverse so many of the last scenes in time, and with it their phases."""
    first, last = values.split([len(values) - count, count])
    last = last.flip(1)
    if phases:
        last = last.unflatten(2, (-1, hmm.PHASES)).flip(3).roll(1, 3).flatten(2)
    return torch.cat([first, last])


def _surprise(chances: Tensor, target: Tensor) -> Tensor:
    shares = chances / chances.sum(dim=2, keepdim=True)
    return -((shares + _LABEL_DOUBT / chances.shape[2]).log() * target).sum(dim=2)


def _filtered(evidence: Tensor, backwards: int) -> tuple[Tensor, Tensor]:
    by_phase, by_tempo = (
        evidence[..., columns].clamp(-out.STRONGEST, out.STRONGEST).exp()
        for columns in (out.BY_PHASE, out.BY_TEMPO)
    )
    turned = partial(_turned, count=backwards)
    phases, tempos = Filtered.apply(turned(by_phase, phases=True), turned(by_tempo))
    return turned(phases, phases=True), turned(tempos)


class _Targets(NamedTuple):
    """Chances of each phase and tempo, and the weights of the beat's and the music's losses."""

    phase: Tensor
    row: Tensor
    known: Tensor
    judged: Tensor


def _targets(truth: Tensor) -> _Targets:
    elapsed, tempo, _, music, audible = truth.unbind(dim=2)
    known = elapsed.isfinite() * music
    phase = _around(elapsed.nan_to_num(), _PHASE_WIDTH * tempo / 60, hmm.PHASES)
    row = _bump((tempo.log()[..., None] - torch.from_numpy(hmm.TEMPOS).log()) / _TEMPO_WIDTH)
    return _Targets(phase, row, known, known * audible + _FALSE_MUSIC * (1 - music))


def filtered_losses(evidence: Tensor, truth: Tensor, backwards: int = 0) -> dict[str, Tensor]:
    """Return the losses of what the Markov model makes of evidence [B, T, ...].

    The last `backwards` scenes are filtered from their end.
    """
    (phases, tempos), (phase, row, known, judged) = _filtered(evidence, backwards), _targets(truth)
    heard = phases.sum(dim=2) * (1 - 2e-4) + 1e-4
    return {
        "filtered phase": 0.5 * (_surprise(phases, phase) * known).mean(),
        "filtered tempo": 0.1 * (_surprise(tempos, row) * known).mean(),
        "filtered music": 0.2 * functional.binary_cross_entropy(heard, truth[..., 3], judged),
    }


def losses(outputs: Tensor, truth: Tensor) -> dict[str, Tensor]:
    """Return each task's loss, already weighted, for outputs [T, B, ...] and truth [B, T, 5]."""
    elapsed, tempo, bar_class, music, _ = truth.unbind(dim=2)
    elapsed, bar_class = elapsed.nan_to_num(), bar_class.long()
    phase, row, known, judged = _targets(truth)
    sizes = [*GUESSES, out.BAR_CLASSES, 1, 1]
    phases, tempos, musics, bars, beats, downbeats, evidence = (
        each.transpose(0, 1).to(torch.float32, memory_format=torch.contiguous_format)
        for each in outputs.split([*sizes, outputs.shape[2] - sum(sizes)], dim=2)
    )
    beat = (1.3 - (elapsed - elapsed.round()).abs() * 60 / tempo / hmm.STEP).clamp(0, 1) * known
    # Just before a downbeat, the class is still that of the last beat of the bar.
    first, last = (bar_class == 0) | (bar_class == 4), (bar_class == 3) | (bar_class == 6)
    downbeat = beat * torch.where(elapsed % 1 < 0.5, first, last)
    bar = functional.one_hot(bar_class.clamp(min=0), out.BAR_CLASSES).float()
    bar[bar_class == OTHER_METRE] = 1 / out.BAR_CLASSES
    scored = known + 1 - music

    def among(logits: Tensor, target: Tensor, weight: Tensor) -> Tensor:
        return -((logits.log_softmax(dim=2) * target).sum(dim=2) * weight).mean()

    binary = functional.binary_cross_entropy_with_logits
    found = {
        "phase": among(phases, phase, known),
        "tempo": 0.3 * among(tempos, row, known),
        "music": 0.7 * binary(musics[..., 0], music, judged),
        "beat": 2 * binary(beats[..., 0], beat, scored),
        "downbeat": 2 * binary(downbeats[..., 0], downbeat, known * (bar_class >= 0) + 1 - music),
        "bar": 0.6 * among(bars, bar, known * (bar_class != UNKNOWN)),
    }
    return found | filtered_losses(evidence, truth, _BACKWARDS) if evidence.shape[2] else found
