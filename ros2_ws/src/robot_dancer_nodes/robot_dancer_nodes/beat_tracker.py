"""audio_features, visual_features -> beat."""

import statistics
import time
from collections import deque

from robot_dancer.beat import AudioFeatures, BeatTracker, VisualFeatures
from robot_dancer.beat.feature_sync import FeatureSynchronizer
from robot_dancer.chain import track_beats
from robot_dancer.settings import BeatTrackerSettings, Settings
from robot_dancer_nodes.support.clock_monitor import ClockMonitor
from robot_dancer_nodes.support.executor import run_alone
from robot_dancer_nodes.support.heartbeat_monitor import HeartbeatMonitor
from robot_dancer_nodes.support.node import DancerNode
from robot_dancer_nodes.support.warm_up import sample_skeletons, sample_sound


class BeatTrackerNode(DancerNode[BeatTrackerSettings]):
    """Follows the beat and announces each one ahead."""

    def __init__(self, defaults: Settings) -> None:
        super().__init__("beat_tracker", defaults)
        rehearsal = Settings().with_beat_method(self.settings.method)
        list(track_beats([sample_sound()], sample_skeletons(), rehearsal))
        self._tracker = BeatTracker(self.settings)
        patience = self.settings.vision_patience if self.settings.use_visual_tempo else 0
        self._wait = FeatureSynchronizer(self.settings.vision_delay, patience)
        self._periods: deque[float] = deque(maxlen=10_000)
        self.offer("beat")
        self.listen("visual_features", self._see)
        self.listen("audio_features", self._hear, steady=True)
        self.every(0.1, self._decide)
        ClockMonitor(self)
        HeartbeatMonitor(self)

    def _see(self, features: VisualFeatures) -> None:
        self._tracker.see(features)
        self._wait.saw(features.time)
        self._decide()

    def _hear(self, features: AudioFeatures) -> None:
        self._wait.hold(features, time.monotonic())
        self._decide()

    def _decide(self) -> None:
        for features in self._wait.release(time.monotonic()):
            for beat in self._tracker.hear(features):
                self.emit([beat])
                self._periods.append(beat.period)
                self.readings["tempo (BPM)"] = round(60 / beat.period, 1)
                self.readings["announced ahead (s)"] = round(beat.time - self.now(), 3)

    def summary(self) -> dict[str, object]:
        """Say how many beats there were, and their tempo."""
        tempo = f" at {60 / statistics.median(self._periods):.0f} BPM" if self._periods else ""
        return {"Beats": f"{self.counts['beat']}{tempo}"}


def main() -> None:
    """Run this node alone."""
    run_alone(BeatTrackerNode)


if __name__ == "__main__":
    main()
