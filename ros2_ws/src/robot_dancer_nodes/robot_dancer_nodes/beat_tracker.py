"""The `beat_tracker` node."""

import time
from typing import Any

from robot_dancer.beat import Beat
from robot_dancer.beat.fusion.feature_sync import FeatureSynchronizer
from robot_dancer.settings import BeatTrackerSettings, Settings
from robot_dancer_nodes.support.clock_monitor import ClockMonitor
from robot_dancer_nodes.support.executor import run_alone
from robot_dancer_nodes.support.heartbeat_monitor import HeartbeatMonitor
from robot_dancer_nodes.support.processor_node import ProcessorNode


class BeatTrackerNode(ProcessorNode[BeatTrackerSettings]):
    """Follows the beat and announces each one ahead."""

    def __init__(self, defaults: Settings) -> None:
        super().__init__("beat_tracker", defaults)
        patience = self.settings.vision_patience if self.settings.use_visual_tempo else 0
        self._synchronizer = FeatureSynchronizer(self.settings.vision_delay, patience)
        self.every(0.1, self._release)
        ClockMonitor(self)
        HeartbeatMonitor(self)

    def take(self, topic: str, event: Any) -> None:
        """Hold sound back for skeletons that are on their way."""
        if topic == "audio_features":
            self._synchronizer.hold(event, time.monotonic())
        else:
            super().take(topic, event)
            self._synchronizer.saw(event.time)
        self._release()

    def _release(self) -> None:
        for features in self._synchronizer.release(time.monotonic()):
            super().take("audio_features", features)

    def give(self, event: Beat) -> None:
        """Also report the tempo and the lead."""
        super().give(event)
        self.readings["tempo (BPM)"] = round(60 / event.period, 1)
        self.readings["announced ahead (s)"] = round(event.time - self.now(), 3)


def main() -> None:
    """Run this node alone."""
    run_alone(BeatTrackerNode)


if __name__ == "__main__":
    main()
