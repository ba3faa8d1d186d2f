"""What the listeners do in a live show, besides listening."""

import math
import time
from collections import deque
from dataclasses import replace
from functools import partial
from typing import Any

from robot_dancer.audio import AudioBlock
from robot_dancer.beat import AudioFeatures, Beat, BeatHint
from robot_dancer.beat.events import OPERATORS_HINTS, BeatEvidence
from robot_dancer.beat.fusion.feature_sync import FeatureSynchronizer
from robot_dancer.beat.network import hmm
from robot_dancer.events import Event
from robot_dancer.harmony import Chord, Key
from robot_dancer.pitch import Pitches
from robot_dancer.playback import PLAYING, Playback
from robot_dancer.processors.processor_part import ProcessorPart
from robot_dancer.routes import (
    AUDIO,
    AUDIO_FEATURES,
    BEAT_EVIDENCE,
    BEAT_HINT,
    PLACE,
    STREAM_DEPTH,
    Route,
)
from robot_dancer.routine.beats import PLACE_DELAY
from robot_dancer.routine.place import PLACE_PERIOD, Place
from robot_dancer.runtime.clock_monitor import ClockMonitor
from robot_dancer.runtime.heartbeat_monitor import HeartbeatMonitor
from robot_dancer.runtime.host import Host
from robot_dancer.settings import (
    AudioTempoSettings,
    BeatTrackerSettings,
    ChordClassifierSettings,
    PitchTrackerSettings,
    RecogniserSettings,
)

_LEAST_GAP = 0.008
"""Seconds. A smaller gap between blocks is the stamps following a clock's drift."""
_SAME_STAMP = 1e-3
"""Seconds within which two stamps are the same."""
_LEAST_STEP_BACK = 0.25
"""Seconds. A smaller step back is a corrected stamp, and not a new start."""


class AudioTempoPart(ProcessorPart[AudioTempoSettings]):
    """Says what is wrong with the stream of sound."""

    def __init__(self, host: Host) -> None:
        super().__init__(host)
        self._expected, self._lost = math.nan, 0.0
        self._lull_at = -math.inf

    def take(self, route: Route, content: Any) -> list[Event]:
        """Check a block's stamp. The evidence has a topic of its own, and goes first."""
        if route.topic == AUDIO:
            self._check(content)
        given = super().take(route, content)
        features = (each for each in given if isinstance(each, AudioFeatures))
        return [*(BeatEvidence(f.time, f.evidence) for f in features if f.evidence.size), *given]

    def take_playback(self, playback: Playback) -> None:
        """Note a time at which no song was playing, since no sound is lost in such a gap."""
        super().take_playback(playback)
        if playback.state != PLAYING:
            self._lull_at = playback.time

    def _check(self, block: AudioBlock) -> None:
        was_a_lull = self._lull_at > self._expected - _SAME_STAMP
        gap, self._expected = block.time - self._expected, block.end
        if gap > _LEAST_GAP and not was_a_lull:
            self._lost += gap
            self.status.readings["sound lost (s)"] = round(self._lost, 2)
            self.status.warn(f"{gap:.2f} s of audio was lost; check the network and the load")
        elif gap < -_LEAST_STEP_BACK:
            self.status.warn(f"audio's time went back by {-gap:.1f} s; listening starts anew")


class RecogniserPart(ProcessorPart[RecogniserSettings]):
    """Reports the song and the bar."""

    def note(self, event: Place) -> None:
        """Keep the newest."""
        self.status.readings["place"] = f"{event.song}, bar {event.bar}" if event.song else "none"


class BeatTrackerPart(ProcessorPart[BeatTrackerSettings]):
    """Holds sound back for what is on its way, serves the operator, and watches the others."""

    period = 0.1

    def __init__(self, host: Host) -> None:
        super().__init__(host)
        patience = self.settings.vision_patience if self.settings.use_visual_tempo else 0
        self._synchronizer = FeatureSynchronizer(self.settings.vision_delay, patience)
        patience = self.settings.vision_patience if self.settings.routines else 0
        self._places = FeatureSynchronizer(PLACE_DELAY + PLACE_PERIOD, patience)
        self._evidence: deque[BeatEvidence] = deque(maxlen=STREAM_DEPTH)
        patience = self.settings.vision_patience if self.settings.method == "default" else 0
        self._weighed = FeatureSynchronizer(_SAME_STAMP, patience)
        for kind in OPERATORS_HINTS:
            host.serve(f"beat_tracker/{kind}", partial(self._hint, kind))
        ClockMonitor(host)
        HeartbeatMonitor(host)

    def take(self, route: Route, content: Any) -> list[Event]:
        """Give the beats that this input lets through."""
        if route.topic == AUDIO_FEATURES:
            self._weighed.hold(content, time.monotonic())
        elif route.topic == BEAT_EVIDENCE:
            self._evidence.append(content)
            self._weighed.saw(content.time + len(content.likelihoods) * hmm.STEP)
        elif route.topic == BEAT_HINT and not self.host.codec.nanoseconds(content.given_at):
            return [replace(content, given_at=self.host.now())]  # as from `ros2 topic pub`
        elif route.topic == BEAT_HINT:
            super().take(route, content)
        else:
            super().take(route, content)
            (self._places if route.topic == PLACE else self._synchronizer).saw(content.time)
        return self.tick()

    def tick(self) -> list[Event]:
        """Give the beats of the sound that need wait no longer."""
        beats: list[Event] = []
        for features in self._weighed.release(time.monotonic()):
            self._places.hold(self._with_evidence(features), time.monotonic())
        for features in self._places.release(time.monotonic()):
            self._synchronizer.hold(features, time.monotonic())
        for features in self._synchronizer.release(time.monotonic()):
            beats += super().take(Route(AUDIO_FEATURES), features)
        correction = self.processor.worker.correction
        if correction != self.status.readings.get("correction"):
            self.status.readings["correction"] = correction
            self.host.publish_status()
        return beats

    def _with_evidence(self, features: AudioFeatures) -> AudioFeatures:
        for count, evidence in enumerate(self._evidence, 1):
            if abs(evidence.time - features.time) < _SAME_STAMP:
                for _ in range(count):
                    self._evidence.popleft()
                fits = len(evidence.likelihoods) == len(features.level)
                return replace(features, evidence=evidence.likelihoods) if fits else features
        return features

    def _hint(self, kind: str) -> None:
        """It goes round by its topic, so that it is recorded."""
        self.host.give(BeatHint(self.host.now(), kind))

    def note(self, event: Beat) -> None:
        """Report the tempo and the lead."""
        self.status.readings["tempo (BPM)"] = round(60 / event.period, 1)
        self.status.readings["announced ahead (s)"] = round(event.time - self.host.now(), 3)


class ChordClassifierPart(ProcessorPart[ChordClassifierSettings]):
    """Reports the chord and the key."""

    def note(self, event: Chord) -> None:
        """Keep the newest of each."""
        if event.key_mode:
            self.status.readings["key"] = Key(event.key_tonic, event.key_mode).label
        self.status.readings["chord"] = event.harmony.label


class PitchTrackerPart(ProcessorPart[PitchTrackerSettings]):
    """Reports the tuning."""

    def note(self, event: Pitches) -> None:
        """Keep the newest."""
        self.status.readings["tuning, cents"] = round(float(event.tuning[-1]))
