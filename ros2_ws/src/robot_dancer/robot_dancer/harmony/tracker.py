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
from robot_dancer.harmony.decoding import SILENCE_PENALTY
from robot_dancer.harmony.key import KEYS, Key
from robot_dancer.harmony.network import ChordModel, ChordNetworkStream, ChordPosteriors
from robot_dancer.harmony.network_output import FRAME_PERIOD, LAGS
from robot_dancer.harmony.predictor import NONE, ChordPredictor

_CHORD_TEMPERING, _KEY_TEMPERING = 0.9, 0.04
"""Powers of a frame's likelihood. Frames overlap in what they have heard, the key's by 10 s."""
_CHORD_SWITCH, _KEY_SWITCH = 0.08, 2e-4
"""The chance of a change in one frame: about one a second, and one in seven minutes."""
_KEY_SWITCH_WITH_NO_CHORD = 0.01
"""The same between songs, so that the last one's key is forgotten in some ten seconds."""
_PREDICTION_WEIGHT = 0.7
"""How far the belief moves to the predicted chord when a beat falls."""
_ROOT_BIAS = 1.0
"""Nats by which another chord tone must beat the root to be named as the bass."""
_LOOK_AHEAD = 3
"""Beats in which the next change is looked for."""
_LONGEST_REPORT = 0.5
"""Seconds of sound that one report may describe, so that performers know it still holds."""
_DELIVERY_TIME = 0.1
"""Seconds after its stamp by which a beat has surely arrived, in any order of messages."""
_COASTING_BEATS = 2.5
"""Beats without an announcement after which nothing more is predicted."""
_REMEMBERED_FRAMES = 125
"""10 s, from which the predictor catches up once the beat is found."""
_MOST_BEATS_CAUGHT_UP = 32
_BACKLOG = 10_000
"""Announced beats that may wait for their sound, as when a bag is read faster than it is heard."""


def _updated(belief: Floats, switch: float, log_evidence: Floats) -> Floats:
    """Do one step of a forward filter in which any state may follow any other."""
    belief = ((1 - switch) * belief + switch / len(belief)) * np.exp(log_evidence)
    return np.asarray(belief / belief.sum())


class ChordTracker:
    """Follows the chord and the key as they sound, and predicts the next change.

    Forward filters smooth the network's output, and at each beat the prediction is the chord's
    transition. It reports whenever its belief or its prediction changes, and twice a second.

    Args:
        model: From `robot_dancer.files.read_chord_network`.
        own: What the robot sings, if the microphone can hear that.

    Example:
        >>> from robot_dancer.files import read_chord_network
        >>> from robot_dancer.synthetic import make_song
        >>> tracker, song = ChordTracker(read_chord_network()), make_song(progression=["Am", "Am"])
        >>> chords = [chord for block in song.blocks() for chord in tracker.process(block)]
        >>> next(chord for chord in chords if chord.end > 3).harmony.label
        'A:min'
    """

    def __init__(self, model: ChordModel, own: OwnSound | None = None) -> None:
        self._model, self._own = model, own
        self._conditioner: Conditioner | None = None
        self._announced: deque[Beat] = deque(maxlen=_BACKLOG)

    def follow(self, beat: Beat) -> None:
        """Note an announced beat. Without beats, nothing is predicted.

        Args:
            beat: Give it before the sound in which it falls.
        """
        while self._announced and self._announced[-1].time > beat.time:
            self._announced.pop()
        self._announced.append(beat)

    def _restart(self, block: AudioBlock) -> Conditioner:
        self._network, self._frames = ChordNetworkStream(self._model.network, self._own), 0
        self._predictor = ChordPredictor(self._model.progressions)
        self._belief, self._key = np.eye(len(CLASSES))[NONE], np.full(len(KEYS), 1 / len(KEYS))
        self._recent: deque[Floats] = deque(maxlen=_REMEMBERED_FRAMES)
        self._beat: Beat | None = None
        self._last = Chord(block.time, block.time, block.time, Harmony())
        return Conditioner(block)

    def process(self, block: AudioBlock) -> list[Chord]:
        """Hear the next block of sound.

        Args:
            block: Of any size and sample rate. After a leap in time, listening starts anew.

        Returns:
            The reports that have come due, oldest first; often none.
        """
        if self._conditioner is None or not self._conditioner.continues_with(block):
            self._conditioner = self._restart(block)
        samples = self._conditioner.process(block)
        posteriors, chords = self._network.process(samples, self._conditioner.origin), []
        for frame in map(ChordPosteriors._make, zip(*posteriors, strict=True)):
            self._frames += 1
            heard = self._conditioner.origin + self._frames * FRAME_PERIOD
            self._step(frame, heard)
            chord, last = self._report(frame, heard, self._conditioner.delay), self._last
            if _summary(chord) != _summary(last) or heard - last.end > _LONGEST_REPORT:
                chords.append(chord)
                self._last = chord
        return chords

    def finish(self) -> list[Chord]:
        """End a recording, so that the next block starts another.

        Returns:
            Nothing, since no report is ever held back.
        """
        self._conditioner = None
        return []

    def _step(self, frame: ChordPosteriors, heard: float) -> None:
        now = heard - LAGS[0] * FRAME_PERIOD
        self._recent.append(np.exp(frame.chords[0]))
        if len(self._recent) > (lag := LAGS[1] - LAGS[0]):  # the second estimate is the better
            self._recent[-1 - lag] = np.exp(frame.chords[1])
        while self._announced and self._has_fallen(self._announced[0], heard):
            self._begin(self._announced.popleft(), now)
        if self._beat and now > self._beat.time + _COASTING_BEATS * self._beat.period:
            self._beat = None
        evidence = (
            np.where(np.arange(len(CLASSES)) == NONE, 0, -SILENCE_PENALTY)
            if frame.silent
            else frame.chords[0]
        )
        self._belief = _updated(self._belief, _CHORD_SWITCH, _CHORD_TEMPERING * evidence)
        tonal = 1 - self._belief[NONE]
        self._key = _updated(
            self._key,
            _KEY_SWITCH if tonal > 0.5 else _KEY_SWITCH_WITH_NO_CHORD,
            _KEY_TEMPERING * tonal * frame.keys,
        )

    @staticmethod
    def _has_fallen(beat: Beat, heard: float) -> bool:
        """Go by stamps alone, so that the order of arrival changes nothing."""
        return (
            max(beat.time + LAGS[0] * FRAME_PERIOD, beat.decided_at + _DELIVERY_TIME) < heard + 1e-4
        )

    def _begin(self, beat: Beat, now: float) -> None:
        """Hand the finished beats to the predictor, even those from before the beat was found."""
        since = self._beat.time if self._beat else now - len(self._recent) * FRAME_PERIOD
        self._predictor.set_key(self._key)
        for back in range(
            min(round((beat.time - since) / beat.period), _MOST_BEATS_CAUGHT_UP), 0, -1
        ):
            age = (now - beat.time + (back - 0.5) * beat.period) / FRAME_PERIOD
            chord = self._recent[-1 - min(max(0, round(age)), len(self._recent) - 1)]
            self._predictor.add(chord, _position(beat, -back))
        self._beat = beat
        if now - beat.time < beat.period / 2:
            expected = self._predictor.current(beat.bar_position)
            self._belief += _PREDICTION_WEIGHT * (expected - self._belief)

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
    return int(tones[np.argmax(log_probabilities[tones] + (_ROOT_BIAS, 0, 0))])


def _summary(chord: Chord) -> tuple[object, ...]:
    """Return what must change for a report to be due. A repr lets NaN equal itself."""
    return (
        chord.harmony.label,
        chord.key_tonic,
        chord.key_mode,
        chord.next_harmony,
        repr(chord.next_time),
    )
