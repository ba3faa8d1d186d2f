"""The listener that turns skeletons into beat features."""

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.beat.events import VisualFeatures
from robot_dancer.beat.papers import stops_and_turns
from robot_dancer.settings import VisualTempoSettings
from robot_dancer.skeleton import SkeletonFrame, motion
from robot_dancer.skeleton.resampling import FRAME_RATE, SkeletonResampler
from robot_dancer.skeleton.selection import DancerSelector


class VisualTempo:
    """Turns a stream of skeletons into the features that `BeatTracker` sees.

    It takes any frame rate, and needs no joint's name. Of several people it follows one.

    Args:
        settings: The method, and how many frames go into one message.

    Example:
        >>> from robot_dancer.synthetic import make_dancer
        >>> watcher, dancer = VisualTempo(VisualTempoSettings()), make_dancer(np.arange(0, 12, 0.5))
        >>> *_, last = (seen for frame in dancer.frames() for seen in watcher.process(frame))
        >>> round(float(last.tempos[last.tempo_likelihood.argmax()]), -1)
        120.0
    """

    def __init__(self, settings: VisualTempoSettings) -> None:
        self._settings = settings
        self._selector = DancerSelector()
        self._skeleton: SkeletonResampler | None = None

    def process(self, frame: SkeletonFrame) -> list[VisualFeatures]:
        """Take the next skeleton.

        Args:
            frame: Joints in metres. A new dancer, new joints or a leap in time starts it anew.

        Returns:
            One item if enough frames have passed since the last, else none.
        """
        if not self._selector.accepts(frame):
            return []
        if self._skeleton is None or not self._skeleton.continues_with(frame):
            self._skeleton = SkeletonResampler(frame)
            kind = (
                stops_and_turns.StopsAndTurns if self._settings.method == "paper" else motion.Motion
            )
            self._analysis = kind(len(frame.joints))
            self._waiting: list[Floats] = []
        self._waiting.extend(self._skeleton.process(frame))
        if len(self._waiting) < self._settings.frames_per_message:
            return []
        positions, self._waiting, analysis = np.array(self._waiting), [], self._analysis
        if isinstance(analysis, stops_and_turns.StopsAndTurns):
            analysis.process(positions)
            return [
                VisualFeatures(
                    frame.time, stops_and_turns.TEMPOS, analysis.likelihood(), body_id=frame.body_id
                )
            ]
        cues = analysis.process(positions)
        confidences = np.nan_to_num(frame.confidences).clip(0, 1) if len(frame.confidences) else 1
        features = VisualFeatures(
            time=frame.time,
            tempos=motion.TEMPOS,
            tempo_likelihood=analysis.likelihood(),
            frame_period=1 / FRAME_RATE,
            delay=round(frame.time - self._skeleton.time + motion.DELAY, 4),
            reliability=np.array(analysis.reliability * confidences, np.float32),
            motion=cues,
            cues=motion.CUES,
            body_id=frame.body_id,
        )
        return [features]
