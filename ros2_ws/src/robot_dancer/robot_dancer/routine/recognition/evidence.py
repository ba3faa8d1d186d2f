"""Is this the song, is it still playing, and is another place better? Each looks at recent sound.

Every test takes the best of all the stretches that end now, as Page's CUSUM does, since nobody
says when the song began or was changed.
"""

from typing import NamedTuple

import numpy as np

from robot_dancer.arrays import Floats, Ints
from robot_dancer.routine.recognition.alignment import AGES, likeness_nearby
from robot_dancer.routine.recognition.ear import KEPT_FRAMES, Ear
from robot_dancer.routine.recognition.features import PARTIAL_BANDS, PARTIAL_PERIOD
from robot_dancer.routine.recognition.fingerprint import UNIT, Fingerprint
from robot_dancer.routine.recognition.search import Guess

PROVED = 0.4
"""The score at which a song counts as heard; other recorded music reached 0.32 in tuning."""
_LEAST_FRAMES = 40  # 1.6 s; other songs with the same instrument match for a note or two
_GROUP, _GROUPS_DROPPED = 8, 2  # bands; one shared note or bass line fills only a few groups
_USUAL_KURTOSIS, _KURTOSIS_POWER = 8.0, 1.25
_DEPTHS, _LEAST_STRENGTHS = (0.7, 2.7), (0.0, 0.5)  # the true song has 0.57 at depths over 1.3
_SURPRISE, _SAME_SPEED = 0.03, 0.0055
_WORTH_A_LOOK = 0.9  # likeness over the root of its frames, under which a proof is not tried
_STRENGTHS = (0.08, 0.25)  # the likeness that may be expected of a frame, at least and at most
_EXPECTED_SHARE = 0.35
_HUSH, _HUSH_SHORTFALL = 3.5, 0.3  # a drop of 15 dB that is not in the song, and its cost a frame
_SAME_PASSAGE = 0.12  # the share of likeness by which two takes of one passage may differ


class Proof(NamedTuple):
    """How surely a song is heard, over how many of the newest frames, and their mean likeness."""

    score: float
    frames: int
    strength: float


_NO_PROOF = Proof(0.0, KEPT_FRAMES, 0.0)


def _back_from_now(values: Floats) -> Floats:
    """Sum the newest frame, the newest two, and so on."""
    return np.cumsum(values[::-1], axis=0)


def _frames_of(song: Fingerprint, guess: Guess) -> tuple[Ints, Floats]:
    """Return the song's frame at each heard one, and 1 where it has one."""
    frames = np.rint((guess.position - guess.speed * AGES) / PARTIAL_PERIOD).astype(np.intp)
    inside = np.clip(frames, 0, len(song.partials) - 1)
    return inside, (frames == inside).astype(np.float32)


def _surprise(guess: Guess) -> float:
    """Most songs are played as they are, and most others with speed and pitch changed together."""
    changes = (guess.speed - 1, guess.pitch - 1, guess.speed - guess.pitch)
    faster, higher, apart = (abs(change) > _SAME_SPEED for change in changes)
    return _SURPRISE * (faster + apart + (apart and higher))


def proof(ear: Ear, song: Fingerprint, guess: Guess, likeness: Floats) -> Proof:
    """Score the correlation that is spread over the spectrum, against what chance gives.

    Chance gives more the fewer partials the heard sound has, which its kurtosis tells. What the
    same band at the same tempo would give shows in the places nearby, and is taken off. And where
    there is no noise to blame for it, a weak likeness proves nothing.
    """
    sums, counts = _back_from_now(likeness), np.arange(1, KEPT_FRAMES + 1)
    if (sums / np.sqrt(counts)).max() < _WORTH_A_LOOK:
        return _NO_PROOF
    heard, (frames, inside) = ear.partials(guess.pitch), _frames_of(song, guess)
    products = heard * song.partials[frames] * (inside[:, None] / UNIT)
    groups = np.sort(_back_from_now(products.reshape(KEPT_FRAMES, -1, _GROUP).sum(axis=2)))
    squares = heard**2
    sounding = squares.sum(axis=1)
    length = np.maximum(1, _back_from_now(sounding))
    kurtosis = np.maximum(1, PARTIAL_BANDS * _back_from_now((squares**2).sum(axis=1)) / length)
    chance = np.sqrt(_USUAL_KURTOSIS * length) * (kurtosis / _USUAL_KURTOSIS) ** _KURTOSIS_POWER
    depth = _back_from_now(ear.depths * sounding) / length
    is_strong = sums / length > np.interp(depth, _DEPTHS, _LEAST_STRENGTHS)
    is_long = _back_from_now(sounding * inside) >= _LEAST_FRAMES
    spread = groups[:, :-_GROUPS_DROPPED].sum(axis=1) * (is_strong & is_long)
    if (spread / chance).max() < PROVED:
        return _NO_PROOF
    scores = (spread - _back_from_now(likeness_nearby(ear, song, guess)).std(axis=1)) / chance
    best = int(scores.argmax())
    return Proof(float(scores[best]) - _surprise(guess), best + 1, float(sums[best] / counts[best]))


def shortfall(ear: Ear, song: Fingerprint, guess: Guess, likeness: Floats, found: Proof) -> float:
    """Return how much likeness has lately been missing, where the song should have been heard."""
    frames, inside = _frames_of(song, guess)
    strength = np.clip(found.strength, *_STRENGTHS)
    expected = _EXPECTED_SHARE * strength * song.audibility[frames]
    gains = ear.levels - song.levels[frames]
    during = slice(-found.frames, None)
    drop = np.minimum(np.median(gains[during]) - gains, np.median(ear.levels[during]) - ear.levels)
    expected = inside * np.where(drop > _HUSH, _HUSH_SHORTFALL, expected)
    return float(_back_from_now((expected - np.minimum(likeness, 3 * strength))[during]).max())


def advantage(likeness: Floats, other: Floats, frames: int) -> float:
    """Return by how much one place has lately been more alike than another, in so many frames."""
    gains = likeness - other - _SAME_PASSAGE * np.maximum(likeness, 0)
    return float(_back_from_now(gains[-frames:]).max())
