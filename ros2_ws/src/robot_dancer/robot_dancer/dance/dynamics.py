"""What the beats say of the music's energy: how sure, how loud, and whether it has broken off."""

import math

from robot_dancer.beat import Beat
from robot_dancer.beat.tracker import LEVEL_TIME

_HYSTERESIS = 0.05
_USUAL_LEVEL = -22.0
_MEMORY, _FIRST_GUESS_WORTH = 40.0, 1.0
_USUAL_SIZE, _SMALLEST, _DB_FOR_ALL = 0.92, 0.45, 24.0
_BREAK_DB = 17.0
_NEW_SONG_AFTER = 8.0


class Dynamics:
    """Loudness is taken against the song's own, so the microphone's gain does not matter.

    Attributes:
        sure: Whether the beat is trusted enough to dance to.
        size: The share of a move's full size that suits the loudness.
        broken_off: Whether the sound since the last beat was nearly silent.
    """

    def __init__(self, confidence: float) -> None:
        self._needed = confidence
        self._last: Beat | None = None
        self.sure, self.size, self.broken_off = False, 1.0, False

    def follow(self, beat: Beat) -> None:
        """Take the next beat. Unknown confidence counts as sure, and unknown level as loud."""
        last, self._last = self._last, beat
        if last is None or not 0 < beat.decided_at - last.decided_at < _NEW_SONG_AFTER:
            last, self.sure = None, False
            self._usual, self._heard = _USUAL_LEVEL, _FIRST_GUESS_WORTH
        self.sure = not beat.confidence < self._needed - _HYSTERESIS * self.sure
        self.size, self.broken_off = 1.0, False
        if not -150 < beat.level < 150:
            return
        if last and -150 < last.level < 150:
            # A beat's level is a running mean, so take out what is left of the one before.
            kept = math.exp((last.decided_at - beat.decided_at) / LEVEL_TIME)
            fresh = (10 ** (beat.level / 10) - kept * 10 ** (last.level / 10)) / (1 - kept + 1e-9)
            self.broken_off = fresh < 10 ** ((min(self._usual, last.level + 9) - _BREAK_DB) / 10)
        self._heard = min(self._heard + beat.period, _MEMORY)
        self._usual += (beat.level - self._usual) * beat.period / self._heard
        self.size = min(1, max(_SMALLEST, _USUAL_SIZE + (beat.level - self._usual) / _DB_FOR_ALL))
