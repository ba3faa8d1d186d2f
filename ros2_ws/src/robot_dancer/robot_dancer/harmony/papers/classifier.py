"""The paper's listener, which names the chord of each beat."""

import math
from collections import deque

import numpy as np

from robot_dancer.arrays import Floats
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
from robot_dancer.settings import ChordClassifierSettings

_LONGEST_SEGMENT, _SHORTEST_SEGMENT = 1.2, 0.2
"""Seconds: a beat at 50 BPM and at 300. Where no beat comes, the sound is cut at the first."""
_SILENCE_LEVEL = -80.0
"""dBFS. Below it there is no chord, since the chroma of silence is chance."""
_BEAT_BACKLOG = 10_000
"""Announced beats that may wait for their sound."""


class ChordClassifier:
    """Names the chord of each beat once it has ended, after Ohkita et al. 2017, section 5.2.

    The paper classifies each beat's chroma alone, into 24 triads. By default this also has a class
    for no chord, and takes the last beat's belief as the prior for a tempered likelihood. The
    manual's page on chords lists every departure, with its reason and its score.

    Args:
        model: From `robot_dancer.files.read_chord_model`.
        settings: `vmf_persistence=0` and `vmf_no_chord=False` give the paper's own decision.

    Example:
        >>> from robot_dancer.files import read_chord_model
        >>> from robot_dancer.synthetic import make_song
        >>> classifier, song = ChordClassifier(read_chord_model()), make_song(progression="FF")
        >>> chords = [chord for block in song.blocks() for chord in classifier.process(block)]
        >>> chords[2].harmony.label
        'F:maj'
    """

    def __init__(self, model: Mixture, settings: ChordClassifierSettings | None = None) -> None:
        self._model, self._settings = model, settings or ChordClassifierSettings()
        self._conditioner: Conditioner | None = None
        self._beats: deque[float] = deque(maxlen=_BEAT_BACKLOG)

    def follow(self, beat: Beat) -> None:
        """Note an announced beat, at which the sound is to be cut.

        Args:
            beat: Give it before the sound in which it falls.
        """
        while self._beats and self._beats[-1] > beat.time:
            self._beats.pop()
        self._beats.append(beat.time)

    def process(self, block: AudioBlock) -> list[Chord]:
        """Hear the next block of sound.

        Args:
            block: Of any size and sample rate. After a leap in time, listening starts anew.

        Returns:
            The chord of each beat that this block completes, with no key and no prediction.
        """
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
        """End a recording, so that the next block starts another.

        Returns:
            The chord of its last, unfinished beat; none if nothing was heard.
        """
        if self._conditioner is None:
            return []
        last = self._classify(self._heard_until - self._conditioner.origin, self._conditioner)
        self._conditioner = None
        return [last]

    def _next_cut(self, origin: float) -> float:
        while self._beats and self._beats[0] - origin < self._start + _SHORTEST_SEGMENT:
            self._beats.popleft()
        return min(
            self._beats[0] - origin if self._beats else math.inf, self._start + _LONGEST_SEGMENT
        )

    def _update(self, heard: Floats) -> None:
        """Do one step of a hidden Markov model's forward pass."""
        scores, stay = self._model.log_density(heard[None])[0], self._settings.vmf_persistence
        if not self._settings.vmf_no_chord:
            scores[CLASSES.index(NO_CHORD)] = -np.inf
        belief = np.exp(self._settings.vmf_tempering * (scores - scores.max()))
        if stay:
            belief *= stay * self._belief + (1 - stay) * (1 - self._belief) / (len(CLASSES) - 1)
        self._belief = belief / belief.sum()

    def _classify(self, end: float, stream: Conditioner) -> Chord:
        frames = frames_within(self._start, end)
        used = min(frames.stop - self._first_frame, len(self._powers))
        powers = self._powers[max(0, min(frames.start - self._first_frame, used - 1)) : used]
        harmony, confidence = NO_CHORD, 1.0
        if len(powers) and level(powers.mean(axis=0)) > _SILENCE_LEVEL:
            self._update(chroma(powers, plain=self._model.plain_chroma))
            harmony, confidence = CLASSES[self._belief.argmax()], float(self._belief.max())
        dropped = max(0, used - 1)
        self._powers, self._first_frame = self._powers[dropped:], self._first_frame + dropped
        start, self._start = self._start, end
        heard = (frames.stop - 1) * FRAME_PERIOD + self._spectra.delay + stream.delay
        origin = stream.origin
        return Chord(origin + start, origin + end, origin + heard, harmony, confidence)
