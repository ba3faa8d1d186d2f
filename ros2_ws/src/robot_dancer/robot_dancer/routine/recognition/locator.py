"""Decide, step by step, which place in which song is followed."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.routine.recognition import alignment
from robot_dancer.routine.recognition.alignment import AGES
from robot_dancer.routine.recognition.ear import KEPT_FRAMES, STEP, STEP_FRAMES, Ear
from robot_dancer.routine.recognition.evidence import PROVED, Proof, advantage, proof, shortfall
from robot_dancer.routine.recognition.fingerprint import Fingerprint
from robot_dancer.routine.recognition.search import STEPS_PER_SEARCH, Guess, Search

_NOMINEES = 3
_LOST, _ALIVE = 2.5, 1.0
"""Shortfalls: above the first a place is given up, and above the second it is not taken."""
_TO_JUMP, _TO_SETTLE = 3.0, 1.5
"""Advantages at which a settled place is left, and at which two places are told apart."""
_SAME_PLACE = 0.15  # s
_RING_OUT = 1.5  # s past a song's end in which its echo is not taken for other music
_RESUMES_WITHIN = 120.0  # s after which a song that was paused is expected from its start
_STRENGTH_SPEED = STEP / 8.0
_NOMINEE_WEIGHTS, _TRACK_WEIGHTS = np.exp(-AGES / 2.5), np.exp(-AGES / 4.0)


@dataclass
class Track:
    """A place that has been proved. `found.frames` grows with the time that it has been heard."""

    guess: Guess
    likeness: Floats
    found: Proof
    settled: bool = False
    followed: int = 0


class Locator:
    """Follows one place, while the search goes on looking for a better one.

    Attributes:
        track: The place that is followed, if any.
    """

    def __init__(self, songs: Sequence[Fingerprint]) -> None:
        self._songs, self._search = songs, Search(songs)
        self.track: Track | None = None
        self._left: dict[int, tuple[float, float]] = {}
        self._steps = 0

    def step(self, ear: Ear) -> None:
        """Take the ear's newest step."""
        self._steps += 1
        if self.track:
            self._follow(ear, self.track)
        if self._steps % STEPS_PER_SEARCH == 0:
            self._search.hear(ear)
            self._choose(ear, self._rivals(ear))

    def _align(self, ear: Ear, track: Track) -> None:
        song = self._songs[track.guess.song]
        weights = _TRACK_WEIGHTS * (np.arange(KEPT_FRAMES, 0, -1) <= track.found.frames)
        track.guess = alignment.finely_aligned(ear, song, track.guess, weights)
        if self._steps % STEPS_PER_SEARCH == 0:
            track.guess = alignment.with_best_pitch(ear, song, track.guess, weights)
        track.likeness = alignment.likeness(ear, song, track.guess)

    def _follow(self, ear: Ear, track: Track) -> None:
        guess, (score, frames, strength) = track.guess, track.found
        song = self._songs[guess.song]
        track.guess = guess._replace(position=guess.position + guess.speed * STEP)
        track.found = Proof(score, min(KEPT_FRAMES, frames + STEP_FRAMES), strength)
        track.followed = min(KEPT_FRAMES, track.followed + STEP_FRAMES)
        self._align(ear, track)
        strength += _STRENGTH_SPEED * (float(track.likeness[-STEP_FRAMES:].mean()) - strength)
        track.found = track.found._replace(strength=strength)
        missing = shortfall(ear, song, track.guess, track.likeness, track.found)
        if track.guess.position > song.seconds + _RING_OUT:
            self.track = None
            self._left.pop(guess.song, None)
        elif missing > _LOST:
            self.track = None
        elif missing <= 0:
            self._left[guess.song] = (track.guess.position, ear.time)

    def _expected(self, ear: Ear, song: int) -> float:
        position, time = self._left.get(song, (0.0, ear.time))
        return position if ear.time - time < _RESUMES_WITHIN else 0.0

    def _rivals(self, ear: Ear) -> list[Track]:
        """Return the nominees that are proved and still playing, other than the one followed."""
        expected = [self._expected(ear, song) for song in range(len(self._songs))]
        rivals: list[Track] = []
        for guess in self._search.nominees(_NOMINEES, expected):
            if any(_is_same(guess, each.guess) for each in (self.track, *rivals) if each):
                continue
            song = self._songs[guess.song]
            guess = alignment.roughly_aligned(ear, song, guess, _NOMINEE_WEIGHTS)
            likeness = alignment.likeness(ear, song, guess)
            found = proof(ear, song, guess, likeness)
            is_new = not (self.track and _is_same(guess, self.track.guess))
            is_proved = is_new and found.score > PROVED and guess.position < song.seconds
            if is_proved and shortfall(ear, song, guess, likeness, found) < _ALIVE:
                rivals.append(Track(guess, likeness, found))
        return rivals

    def _choose(self, ear: Ear, rivals: list[Track]) -> None:
        old = self.track
        better = [each for each in rivals if not old or _displaces(each, old)]
        if better:
            best = max(better, key=lambda each: each.found.score)
            alike = [each for each in better if each is best or _may_be_either(best, each)]
            self.track = min(
                alike,
                key=lambda each: abs(each.guess.position - self._expected(ear, each.guess.song)),
            )
            self._align(ear, self.track)
        if (track := self.track) and track is old and not track.settled:
            track.settled = not any(_may_be_either(track, each) for each in rivals)


def _is_same(one: Guess, other: Guess) -> bool:
    return one.song == other.song and abs(one.position - other.position) < _SAME_PLACE


def _displaces(rival: Track, track: Track) -> bool:
    """What was heard before a settled place was taken has been weighed already."""
    if track.settled:
        return advantage(rival.likeness, track.likeness, track.followed) > _TO_JUMP
    lead = advantage(rival.likeness, track.likeness, track.found.frames)
    return lead > max(_TO_SETTLE, advantage(track.likeness, rival.likeness, track.found.frames))


def _may_be_either(track: Track, rival: Track) -> bool:
    return advantage(track.likeness, rival.likeness, track.found.frames) < _TO_SETTLE
