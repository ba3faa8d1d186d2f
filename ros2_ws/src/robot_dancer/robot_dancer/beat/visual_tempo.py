"""The listener that turns skeletons into beat features."""

from robot_dancer.beat.events import VisualFeatures
from robot_dancer.settings import VisualTempoSettings
from robot_dancer.skeleton import SkeletonFrame
from robot_dancer.skeleton.regular import RegularSkeleton
from robot_dancer.skeleton.stops_and_turns import TEMPOS, StopsAndTurns


class VisualTempo:
    """Takes skeletons at any rate, whatever their joints are called.

    A new body, new joints or a leap in time starts it anew.
    """

    def __init__(self, settings: VisualTempoSettings) -> None:
        self._settings = settings
        self._skeleton: RegularSkeleton | None = None

    def process(self, frame: SkeletonFrame) -> list[VisualFeatures]:
        """Return features if enough frames have passed since the last ones."""
        if self._skeleton is None or not self._skeleton.continues_with(frame):
            self._skeleton = RegularSkeleton(frame)
            self._stops_and_turns = StopsAndTurns(len(frame.joints))
            self._unreported = 0
        positions = self._skeleton.process(frame)
        self._stops_and_turns.process(positions)
        self._unreported += len(positions)
        if self._unreported < self._settings.frames_per_message:
            return []
        self._unreported = 0
        likelihood = self._stops_and_turns.likelihood()
        return [VisualFeatures(frame.time, TEMPOS, likelihood, body_id=frame.body_id)]
