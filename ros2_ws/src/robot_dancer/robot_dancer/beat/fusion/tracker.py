"""The listener that fuses both senses, by stamp, into announced beats."""

import math
from collections import deque
from collections.abc import Callable

from robot_dancer.beat.events import AudioFeatures, Beat, VisualFeatures
from robot_dancer.beat.fusion.bar_filter import BarFilter
from robot_dancer.beat.fusion.forecast import Announcer, BeatFilter
from robot_dancer.beat.papers.particle_filter import PaperFilter
from robot_dancer.settings import BeatTrackerSettings

LEVEL_TIME = 0.5
"""The time constant, in seconds, of the level that a beat reports."""

_FILTERS: dict[str, Callable[[BeatTrackerSettings], BeatFilter]] = {
    "default": BarFilter,
    "paper": PaperFilter,
}
_MAX_SLIP = 0.3  # s by which features may miss their expected time; more loses half a beat
_QUIET_TO_STOP = 1.3  # s; just over a beat at the slowest tempo, so that a metronome goes on
_QUIET_TO_FORGET = 4.0  # s; after a longer pause it is another song
_STAMP_NOISE = 1.234e-5  # s; an odd amount, so that rounding never decides which frame is due
_VISUAL_BACKLOG = 6000  # messages: ten minutes, for a file whose skeletons are all given first


class BeatTracker:
    """Fuses what is heard and seen into beats, which it announces ahead of time.

    Features of both kinds may come in any interleaving. The frame at audio time t uses the visual
    features stamped up to t - `vision_delay` that have been given by then. Those given later
    count toward later frames.

    Args:
        settings: The method, which must be that of the features, the lead and the seed.

    Example:
        >>> from robot_dancer.beat import AudioTempo
        >>> from robot_dancer.settings import Settings
        >>> from robot_dancer.synthetic import make_song
        >>> settings = Settings().with_beat_method("paper")
        >>> listener, tracker = AudioTempo(settings.audio_tempo), BeatTracker(settings.beat_tracker)
        >>> heard = (f for b in make_song(120, "CFGC").blocks() for f in listener.process(b))
        >>> *_, last = (beat for features in heard for beat in tracker.hear(features))
        >>> round(last.period, 1)
        0.5
    """

    def __init__(self, settings: BeatTrackerSettings) -> None:
        self._settings = settings
        self._announcer = Announcer(settings.lead)
        self._visual: deque[VisualFeatures] = deque(maxlen=_VISUAL_BACKLOG)
        self._filter: BeatFilter | None = None
        self._expected = math.nan
        self._quiet_for = math.inf
        self._power = 0.0

    def see(self, features: VisualFeatures) -> None:
        """Keep visual features until the audio reaches them.

        Args:
            features: From `VisualTempo`, on the sound's clock.
        """
        while self._visual and self._visual[-1].time > features.time:
            self._visual.pop()
        self._visual.append(features)

    def hear(self, features: AudioFeatures) -> list[Beat]:
        """Take the next frames of sound.

        Args:
            features: From `AudioTempo`. A leap in their time starts tracking anew.

        Returns:
            The beats that are now decided, each at least `lead` seconds before it falls.

        Raises:
            RobotDancerError: If the features are another method's.
        """
        if not abs(features.time - self._expected) < _MAX_SLIP:
            self._filter, self._quiet_for = None, math.inf
            self._announcer.restart()
        self._expected = features.end
        levels, powers, audible = features.level.tolist(), [], []
        for level in levels:
            loud = level > self._settings.silence_level
            self._quiet_for = 0.0 if loud else self._quiet_for + features.frame_period
            self._power += (10 ** (level / 10) - self._power) * features.frame_period / LEVEL_TIME
            powers.append(self._power)
            audible.append(self._quiet_for)
        beats, start = [], 0
        while start < len(levels):
            if audible[start] > _QUIET_TO_FORGET:
                self._filter = None
                self._show_due(features, start)
                start += 1
                continue
            self._filter = self._filter or _FILTERS[self._settings.method](self._settings)
            stop = self._show_due(features, start)
            stop = next((i for i in range(start, stop) if audible[i] > _QUIET_TO_FORGET), stop)
            frames = range(start, stop)
            for index, forecast in zip(frames, self._filter.hear(features, frames), strict=True):
                if forecast and audible[index] < _QUIET_TO_STOP:
                    time = features.time + index * features.frame_period
                    if beat := self._announcer.consider(forecast, time, features, powers[index]):
                        beats.append(beat)
            start = stop
        return beats

    def _show_due(self, features: AudioFeatures, index: int) -> int:
        """Give the filter the vision due at a frame; return the frame at which more is due."""
        while self._visual:
            wait = self._visual[0].time + self._settings.vision_delay - features.time
            due = math.ceil((wait - _STAMP_NOISE) / features.frame_period)
            if due > index:
                return min(due, len(features.level))
            visual = self._visual.popleft()
            if self._filter:
                age = features.time + index * features.frame_period - visual.time
                self._filter.see(visual, round(age, 5))
        return len(features.level)
