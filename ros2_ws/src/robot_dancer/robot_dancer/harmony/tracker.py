"""The listener that follows chords and key as they sound, and foresees the next change."""

import math
from collections import deque
from dataclasses import replace

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.audio import AudioBlock
from robot_dancer.audio.conditioner import Conditioner
from robot_dancer.audio.own_sound import OwnSound
from robot_dancer.beat import Beat
from robot_dancer.harmony.chord import CLASSES, Chord, Harmony
from robot_dancer.harmony.key import KEYS, Key
from robot_dancer.harmony.network import ChordModel, ChordNetworkStream, ChordPosteriors
from robot_dancer.harmony.network_output import FRAME_PERIOD, LAGS
from robot_dancer.harmony.predictor import NONE, ChordPredictor

# The network's frames overlap in what they have heard, so each counts for less than one.
_CHORD_TRUST, _KEY_TRUST = 0.9, 0.04
_CHORD_DRIFT, _KEY_DRIFT = 0.08, 2e-4
_PREDICTION_TRUST = 0.7
_LOOK_AHEAD = 3
_LONGEST_STRETCH = 0.5
_TRAVEL_TIME = 0.1
_COASTING_BEATS = 2.5
_REMEMBERED_FRAMES = 125
_BACKLOG = 10_000


def _updated(belief: Floats, drift: float, log_evidence: Floats) -> Floats:
    """Do one step of a forward filter in which any state may follow any other."""
    belief = ((1 - drift) * belief + drift / len(belief)) * np.exp(log_evidence)
    return np.asarray(belief / belief.sum())


class ChordTracker:
    """Filters the network's opinions forward. At each beat, the prediction is the transition.

    It reports whenever its belief or its prediction changes, and at least twice a second.
    """

    def __init__(self, model: ChordModel, own: OwnSound | None = None) -> None:
        self._model, self._own = model, own
        self._conditioner: Conditioner | None = None
        self._announced: deque[Beat] = deque(maxlen=_BACKLOG)

    def follow(self, beat: Beat) -> None:
        """Note an announced beat. Give it before the sound in which it falls."""
        while self._announced and self._announced[-1].time > beat.time:
            self._announced.pop()
        self._announced.append(beat)

    def _restart(self, block: AudioBlock) -> Conditioner:
        self._ear, self._frames = ChordNetworkStream(self._model.network, self._own), 0
        self._predictor = ChordPredictor(self._model.progressions)
        self._belief, self._key = np.eye(len(CLASSES))[NONE], np.full(len(KEYS), 1 / len(KEYS))
        self._recent: deque[Floats] = deque(maxlen=_REMEMBERED_FRAMES)
        self._beat: Beat | None = None
        self._last = Chord(block.time, block.time, block.time, Harmony())
        return Conditioner(block)

    def process(self, block: AudioBlock) -> list[Chord]:
        """Return what this block has made worth reporting."""
        if self._conditioner is None or not self._conditioner.continues_with(block):
            self._conditioner = self._restart(block)
        samples = self._conditioner.process(block)
        opinions, chords = self._ear.process(samples, self._conditioner.origin), []
        for frame in zip(*opinions, strict=True):
            self._frames += 1
            heard = self._conditioner.origin + self._frames * FRAME_PERIOD
            self._step(ChordPosteriors(*frame), heard)
            chord, last = (
                self._report(ChordPosteriors(*frame), heard, self._conditioner.delay),
                self._last,
            )
            if _news(chord) != _news(last) or heard - last.end > _LONGEST_STRETCH:
                chords.append(chord)
                self._last = chord
        return chords

    def finish(self) -> list[Chord]:
        """End a recording. Nothing is ever held back."""
        self._conditioner = None
        return []

    def _step(self, frame: ChordPosteriors, heard: float) -> None:
        now = heard - LAGS[0] * FRAME_PERIOD
        self._recent.append(np.exp(frame.chords[0]))
        if len(self._recent) > (lag := LAGS[1] - LAGS[0]):  # the second opinion is the better
            self._recent[-1 - lag] = np.exp(frame.chords[1])
        while self._announced and self._has_come(self._announced[0], heard):
            self._begin(self._announced.popleft(), now)
        if self._beat and now > self._beat.time + _COASTING_BEATS * self._beat.period:
            self._beat = None
        evidence = (
            np.where(np.arange(len(CLASSES)) == NONE, 0, -20) if frame.silent else frame.chords[0]
        )
        self._belief = _updated(self._belief, _CHORD_DRIFT, _CHORD_TRUST * evidence)
        tonal = 1 - self._belief[NONE]
        self._key = _updated(
            self._key, _KEY_DRIFT if tonal > 0.5 else 0.01, _KEY_TRUST * tonal * frame.keys
        )

    @staticmethod
    def _has_come(beat: Beat, heard: float) -> bool:
        """Go by stamps alone, so that the order of arrival changes nothing."""
        return (
            max(beat.time + LAGS[0] * FRAME_PERIOD, beat.decided_at + _TRAVEL_TIME) < heard + 1e-4
        )

    def _begin(self, beat: Beat, now: float) -> None:
        """Hand the finished beats to the predictor, even those from before the beat was found."""
        since = self._beat.time if self._beat else now - len(self._recent) * FRAME_PERIOD
        self._predictor.set_key(self._key)
        for back in range(min(round((beat.time - since) / beat.period), 32), 0, -1):
            age = (now - beat.time + (back - 0.5) * beat.period) / FRAME_PERIOD
            chord = self._recent[-1 - min(max(0, round(age)), len(self._recent) - 1)]
            self._predictor.add(chord, _position(beat, -back))
        self._beat = beat
        if now - beat.time < beat.period / 2:
            expected = self._predictor.current(beat.bar_position)
            self._belief += _PREDICTION_TRUST * (expected - self._belief)

    def _report(self, frame: ChordPosteriors, heard: float, delay: float) -> Chord:
        best, tonal = int(self._belief.argmax()), self._belief[NONE] < 0.5
        harmony, key = CLASSES[best], KEYS[self._key.argmax()] if tonal else Key()
        if best != NONE:
            harmony = harmony._replace(bass=_bass_of(harmony, frame.basses[0]))
        chord = Chord(
            self._last.end, heard, heard + delay, harmony, float(self._belief[best]), *key,
            float(self._key.max()) if tonal else math.nan,
        )  # fmt: skip
        if not self._beat:
            return chord
        positions = [_position(self._beat, ahead) for ahead in range(_LOOK_AHEAD + 1)]
        guesses = self._predictor.coming(self._belief, positions)
        ahead = next((index for index, each in enumerate(guesses) if each.argmax() != best), 0)
        return replace(
            chord,
            next_time=self._beat.time + (ahead + 1) * self._beat.period,
            next_harmony=CLASSES[guesses[ahead].argmax()],
            next_confidence=min(1.0, float(guesses[ahead].max())),
        )


def _position(beat: Beat, later: int) -> int:
    """Return the position in the bar of a beat so many later; 0 if unknown."""
    known = beat.bar_position and beat.beats_per_bar
    return (beat.bar_position - 1 + later) % beat.beats_per_bar + 1 if known else 0


def _bass_of(harmony: Harmony, log_probabilities: Floats) -> int:
    """Take the root, unless another of the chord's tones is clearly lowest."""
    tones = np.array(harmony.tones)
    return int(tones[np.argmax(log_probabilities[tones] + (1.0, 0, 0))])


def _news(chord: Chord) -> tuple[object, ...]:
    return (
        chord.harmony.label,
        chord.key_tonic,
        chord.key_mode,
        chord.next_harmony,
        repr(chord.next_time),
    )
