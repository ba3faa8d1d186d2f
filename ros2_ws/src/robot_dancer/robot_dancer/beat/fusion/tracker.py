"""The listener that fuses both senses, by stamp, into announced beats."""

import math
from bisect import insort
from collections import deque
from collections.abc import Callable

from robot_dancer.beat.events import AudioFeatures, Beat, BeatHint, VisualFeatures
from robot_dancer.beat.fusion.forecast import Announcer, BeatFilter, Forecast
from robot_dancer.beat.fusion.guide import Guide
from robot_dancer.beat.fusion.markov_filter import MarkovFilter
from robot_dancer.beat.papers.particle_filter import PaperFilter
from robot_dancer.settings import BeatTrackerSettings

LEVEL_TIME = 0.5
"""The time constant, in seconds, of the level that a beat reports."""

_FILTERS: dict[str, Callable[[BeatTrackerSettings], BeatFilter]] = {
    "default": MarkovFilter,
    "paper": PaperFilter,
}
_MAX_SLIP = 0.3  # s by which features may miss their expected time; more loses half a beat
_QUIET_TO_STOP = 1.3  # s; just over a beat at the slowest tempo, so that a metronome goes on
_QUIET_TO_FORGET = 4.0  # s; after a longer pause it is another song
_TIE_BREAK = 1.234e-5  # s; an odd amount, so that rounding never decides which frame is due
_BACKLOG = 6000  # messages: ten minutes, for a file whose skeletons are all given first
_HINT_DELAY = 0.1  # s after its stamp from which a hint counts; by then it has arrived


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
        self._visual: deque[VisualFeatures] = deque(maxlen=_BACKLOG)
        self._hints: list[BeatHint] = []
        self._guide = Guide(settings.tempo)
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

    def take_hint(self, hint: BeatHint) -> None:
        """Keep an operator's or a clock's hint until the audio reaches it.

        Args:
            hint: On the sound's clock. It holds until the song changes.
        """
        insort(self._hints, hint, key=lambda each: each.given_at)
        del self._hints[:-_BACKLOG]

    @property
    def correction(self) -> str:
        """What hints now hold, in words: `none`, `85 BPM` or `MIDI clock, 120 BPM`."""
        source = "MIDI clock, " if self._guide.is_clocked else ""
        return f"{source}{self._guide.tempo:.0f} BPM" if self._guide.tempo else "none"

    def hear(self, features: AudioFeatures) -> list[Beat]:
        """Take the next frames of sound.

        Args:
            features: From `AudioTempo`. A leap in their time starts tracking anew.

        Returns:
            The beats that are now decided, each at least `lead` seconds before it falls.

        Raises:
            RobotDancerError: If the features are another method's.
        """
        if not abs(leap := features.time - self._expected) < _MAX_SLIP:
            self._start_anew(has_gone_back=leap < 0)
        self._expected, beats = features.end, []
        for index, level in enumerate(features.level.tolist()):
            time, period = features.time + index * features.frame_period, features.frame_period
            loud = level > self._settings.silence_level
            self._quiet_for = 0.0 if loud else self._quiet_for + period
            self._power += (10 ** (level / 10) - self._power) * period / LEVEL_TIME
            while self._hints and self._hints[0].given_at + _HINT_DELAY < time + _TIE_BREAK:
                if (hint := self._hints.pop(0)).given_at > time - _QUIET_TO_FORGET:
                    self._guide.take(hint)
            forecast = self._guide.steer(self._listen(features, index), time)
            sounds = self._quiet_for < _QUIET_TO_STOP or self._guide.is_clocked
            if forecast and sounds:
                beats.append(self._announcer.consider(forecast, time, features, self._power))
        return [beat for beat in beats if beat]

    def _start_anew(self, *, has_gone_back: bool) -> None:
        self._filter, self._quiet_for = None, math.inf
        self._announcer.restart()
        self._guide.song_ends()
        if has_gone_back:
            self._guide = Guide(self._settings.tempo)

    def _listen(self, features: AudioFeatures, index: int) -> Forecast | None:
        """Give the filter a frame, after the vision that is due; return what it then expects."""
        if self._quiet_for > _QUIET_TO_FORGET:
            self._filter = None
        else:
            self._filter = self._filter or _FILTERS[self._settings.method](self._settings)
        time = features.time + index * features.frame_period
        due = time - self._settings.vision_delay + _TIE_BREAK
        while self._visual and self._visual[0].time <= due:
            visual = self._visual.popleft()
            if self._filter:
                self._filter.see(visual, round(time - visual.time, 5))
        if not self._filter:
            return None
        forecast = self._filter.hear(features, index, self._guide.tempo)
        return forecast if self._quiet_for < _QUIET_TO_STOP else None
