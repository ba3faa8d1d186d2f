"""A whole file's chords and key, from chroma, the bass and bigrams (Sumi et al. 2011)."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from robot_dancer.arrays import Floats, Ints
from robot_dancer.errors import RobotDancerError
from robot_dancer.harmony.chord import NO_CHORD, Harmony
from robot_dancer.harmony.decoding import Analysis, changes_in
from robot_dancer.harmony.key import KEYS, Key
from robot_dancer.harmony.papers.gmm import Gaussians, fit_gaussians
from robot_dancer.harmony.papers.sumi_features import FRAME_PERIOD, SumiFeatures
from robot_dancer.harmony.progressions import in_every_key
from robot_dancer.settings import ChordClassifierSettings
from robot_dancer.viterbi import viterbi

QUALITIES = ("maj", "min", "dim", "sus4")
CHORDS = tuple(Harmony(root, quality) for quality in QUALITIES for root in range(12))

_USUAL_EIGHTH = 0.25
"""Seconds, for sound in which no beat is found: 120 BPM."""
_LEAST_EXAMPLES = 50
"""Frames for each component, which has 90 free parameters."""
_MOST_EXAMPLES = 20_000
"""Frames for each quality, to bound the time that fitting takes."""
_TURNS = (np.arange(12)[:, None] + np.arange(12)) % 12


class SumiModel(NamedTuple):
    """For each of QUALITIES, on a root of C: a mixture over chroma and the mean bass [4, 12].

    `bigrams` [2, 48, 48] give the next eighth's chord in C major and in C minor.
    `plain_chroma` tells that the mixtures were fitted to plain sums of power.
    """

    mixtures: Sequence[Gaussians]
    basses: Floats
    bigrams: Floats
    plain_chroma: bool = False


def fit_sumi(
    features: SumiFeatures, chords: Ints, components: int, fallback: SumiModel | Floats
) -> SumiModel:
    """Fit frames labelled with indices into CHORDS.

    The bigrams are `fallback`'s. If it is a whole model, it also stands in for a rare quality.
    """
    chroma, bass = (np.take_along_axis(each, _TURNS[chords % 12], 1) for each in features[:2])
    mixtures, basses = [], []
    for index, quality in enumerate(QUALITIES):
        # A suspension is often labelled on past its resolution, which would teach the plain triad.
        clear = chroma[:, 5] > 2 * chroma[:, 3:5].max(axis=1) if quality == "sus4" else True
        frames = np.flatnonzero((chords // 12 == index) & clear)
        if len(frames) >= _LEAST_EXAMPLES * components:
            some = frames[:: len(frames) // _MOST_EXAMPLES + 1]
            mixtures.append(fit_gaussians(chroma[some], components))
            basses.append(bass[frames].mean(axis=0))
        elif isinstance(fallback, SumiModel) and index >= 2:
            mixtures.append(fallback.mixtures[index])
            basses.append(fallback.basses[index])
        else:
            seconds = len(frames) * FRAME_PERIOD
            raise RobotDancerError(f"only {seconds:.0f} s have {quality} chords; add more music")
    bigrams = fallback.bigrams if isinstance(fallback, SumiModel) else fallback
    return SumiModel(mixtures, np.array(basses), bigrams)


def eighth_notes(beats: Sequence[float], seconds: float) -> Floats:
    """Return rising starts from zero: the beats, halved, and evenly filled in where none came."""
    inside = [beat for beat in beats if 0.1 < beat < seconds - 0.1]
    eighth = float(np.median(np.diff(inside))) / 2 if len(inside) > 1 else _USUAL_EIGHTH
    stretches = [
        np.linspace(start, end, max(1, round((end - start) / eighth)), endpoint=False)
        for start, end in pairwise([0.0, *inside, seconds])
    ]
    return np.concatenate(stretches)


def decode_sumi(
    features: SumiFeatures,
    eighths: Floats,
    seconds: float,
    model: SumiModel,
    settings: ChordClassifierSettings,
) -> Analysis:
    """Maximise equation 5. Silence, which the paper does not model, is no chord."""
    turned = features.chroma[:, _TURNS].reshape(-1, 12)
    evidence = np.hstack([each.log_density(turned).reshape(-1, 12) for each in model.mixtures])
    if settings.use_bass:  # equation 10, less its constant
        evidence += np.hstack(
            list(np.log(features.bass[:, _TURNS] @ model.basses.T).transpose(2, 0, 1))
        )
    firsts, kept = np.unique(np.ceil(eighths / FRAME_PERIOD).astype(int), return_index=True)
    firsts, starts = firsts[firsts < len(evidence)], eighths[kept][firsts < len(evidence)]
    evidence = np.add.reduceat(settings.frame_weight * evidence * features.audible[:, None], firsts)
    audible = np.add.reduceat(features.audible, firsts) > 0
    key, path = Key(), evidence.argmax(axis=1)
    if settings.use_bigrams and audible.any():
        start = np.zeros(len(CHORDS))
        paths = [viterbi(evidence, each, start) for each in np.log(in_every_key(model.bigrams))]
        best = int(np.argmax([score for _, score in paths]))
        key, path = KEYS[best], paths[best][0]
    path = np.where(audible, path, len(CHORDS))
    chords = [(float(starts[at]), (*CHORDS, NO_CHORD)[path[at]]) for at in changes_in(path)]
    return Analysis(chords, [(0.0, key)], key, seconds)
