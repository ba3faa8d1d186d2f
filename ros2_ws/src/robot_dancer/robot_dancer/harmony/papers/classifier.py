"""The paper's listener, which names the chord of each beat."""

import math
from collections import deque

import numpy as np

from robot_dancer.audio import AudioBlock
from robot_dancer.audio.conditioner import Conditioner
from robot_dancer.audio.spectra import level
from robot_dancer.beat import Beat
from robot_dancer.harmony.chord import CLASSES, NO_CHORD, Chord
from robot_dancer.harmony.papers.chroma import (
    FRAME_PERIOD,
    PITCHES,
    chroma,
    frames_within,
    semitone_spectra,
)
from robot_dancer.harmony.papers.vmf import Mixture

_LONGEST = 1.2
_SHORTEST = 0.2
_SILENCE_LEVEL = -80.0
_BEAT_BACKLOG = 10_000
_STAY = 0.7
# Real music fits the mixtures less well than the rendered music that they were fitted to.
_TRUST = 0.5


class ChordClassifier:
    """Classifies the chroma between one beat and the next, as soon as the next has fallen.

    One beat is little to go on, so the last beat's belief is the prior, as in a hidden Markov
    model's forward pass. Where no beat comes, it cuts the sound every 1.2 s.
    """

    def __init__(self, model: Mixture) -> None:
        self._model = model
        self._conditioner: Conditioner | None = None
        self._beats: deque[float] = deque(maxlen=_BEAT_BACKLOG)

    def follow(self, beat: Beat) -> None:
        """Note an announced beat. Give it before the sound in which it falls."""
        while self._beats and self._beats[-1] > beat.time:
            self._beats.pop()
        self._beats.append(beat.time)

    def process(self, block: AudioBlock) -> list[Chord]:
        """Return the chords of the beats that this block completes."""
        if self._conditioner is None or not self._conditioner.continues_with(block):
            self._conditioner = Conditioner(block)
            self._spectra = semitone_spectra()
            self._powers = np.empty((0, len(PITCHES)), np.float32)
            self._first_frame = 0
            self._start = 0.0
            self._belief = np.full(len(CLASSES), 1 / len(CLASSES))
        fresh = self._spectra.process(self._conditioner.process(block))
        self._powers = np.concatenate([self._powers, fresh])
        self._heard_until = block.end
        chords: list[Chord] = []
        while True:
            end = self._next_cut(self._conditioner.origin)
            if frames_within(self._start, end).stop > self._first_frame + len(self._powers):
                return chords
            chords.append(self._classify(end, self._conditioner))

    def finish(self) -> list[Chord]:
        """Return the chord of the last, unfinished beat of a recording."""
        if self._conditioner is None:
            return []
        last = self._classify(self._heard_until - self._conditioner.origin, self._conditioner)
        self._conditioner = None
        return [last]

    def _next_cut(self, origin: float) -> float:
        while self._beats and self._beats[0] - origin < self._start + _SHORTEST:
            self._beats.popleft()
        return min(self._beats[0] - origin if self._beats else math.inf, self._start + _LONGEST)

    def _classify(self, end: float, stream: Conditioner) -> Chord:
        frames = frames_within(self._start, end)
        used = min(frames.stop - self._first_frame, len(self._powers))
        powers = self._powers[max(0, min(frames.start - self._first_frame, used - 1)) : used]
        harmony, confidence = NO_CHORD, 1.0
        if len(powers) and level(powers.mean(axis=0)) > _SILENCE_LEVEL:
            scores = self._model.log_density(chroma(powers)[None])[0]
            prior = _STAY * self._belief + (1 - _STAY) * (1 - self._belief) / (len(CLASSES) - 1)
            belief = prior * np.exp(_TRUST * (scores - scores.max()))
            self._belief = belief / belief.sum()
            harmony, confidence = CLASSES[self._belief.argmax()], float(self._belief.max())
        dropped = max(0, used - 1)
        self._powers, self._first_frame = self._powers[dropped:], self._first_frame + dropped
        start, self._start = self._start, end
        heard = (frames.stop - 1) * FRAME_PERIOD + self._spectra.delay + stream.delay
        origin = stream.origin
        return Chord(origin + start, origin + end, origin + heard, harmony, confidence)
