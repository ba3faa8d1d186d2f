"""What the beats say of the music's energy: how sure, how loud, and whether it has broken off."""

import math

from robot_dancer.beat import Beat
from robot_dancer.beat.fusion.confidence import at_the_level
from robot_dancer.beat.fusion.tracker import LEVEL_TIME

NEW_SONG_AFTER = 8.0
"""Seconds without a beat that end a song; a shorter gap is a break in it."""

_HYSTERESIS = 0.05
"""How far confidence may fall under the threshold before the robot goes back to nodding."""
_MEMORY = 40.0
"""Seconds over which the song's usual level is taken: a verse and a chorus."""
_FIRST_GUESS, _FIRST_GUESS_WORTH = -22.0, 1.0
"""The usual level in dBFS before any is heard, and for how many seconds of music it counts."""
_USUAL_SIZE, _SMALLEST = 0.92, 0.45
"""Shares of a move's full size. The usual one leaves a little for the chorus."""
_DB_FOR_FULL_SIZE = 24.0
"""The change of level that would change the size by all of it."""
_BREAK_DB = 17.0
"""How far under the usual level a beat's sound must be to be a break, and not a soft note."""
_FADE_DB = 9.0
"""Music that has faded counts as at most this far under its usual level, so a fade is no break."""
_LEVEL_LIMIT = 150.0
"""In dB: a level beyond this is no measurement."""


class Dynamics:
    """Loudness is taken against the song's own, so the microphone's gain does not matter.

    Attributes:
        new_song: Whether the last beat was the first of a song.
        sure: Whether the beat is trusted enough to dance to.
        level: The last beat's, in dBFS; 0 if unknown.
        loudness: In dB above the song's usual level.
        size: The share of a move's full size that suits the loudness.
        broken_off: Whether the sound since the last beat was nearly silent.
    """

    def __init__(self, confidence: float) -> None:
        self._needed = confidence
        self._last: Beat | None = None
        self.new_song, self.sure, self.broken_off = True, False, False
        self.level, self.loudness, self.size = 0.0, 0.0, 1.0

    def follow(self, beat: Beat) -> None:
        """Take the next beat. Unknown confidence counts as sure, and unknown level as loud."""
        last, self._last = self._last, beat
        self.new_song = last is None or not 0 < beat.decided_at - last.decided_at < NEW_SONG_AFTER
        if self.new_song:
            last, self.sure = None, False
            self._usual, self._heard = _FIRST_GUESS, _FIRST_GUESS_WORTH
        # To dance at another metrical level does no harm, so doubt of the level is left out.
        needed = (self._needed - _HYSTERESIS * self.sure) * at_the_level(60 / beat.period)
        self.sure = not beat.confidence < needed
        self.level, self.loudness, self.size, self.broken_off = 0.0, 0.0, 1.0, False
        if not abs(beat.level) < _LEVEL_LIMIT:
            return
        if last and abs(last.level) < _LEVEL_LIMIT:
            # A beat's level is a running mean, so take out what is left of the one before.
            kept = math.exp((last.decided_at - beat.decided_at) / LEVEL_TIME)
            fresh = (10 ** (beat.level / 10) - kept * 10 ** (last.level / 10)) / (1 - kept + 1e-9)
            usual = min(self._usual, last.level + _FADE_DB)
            self.broken_off = fresh < 10 ** ((usual - _BREAK_DB) / 10)
        self._heard = min(self._heard + beat.period, _MEMORY)
        self._usual += (beat.level - self._usual) * beat.period / self._heard
        self.level, self.loudness = beat.level, beat.level - self._usual
        self.size = min(1, max(_SMALLEST, _USUAL_SIZE + self.loudness / _DB_FOR_FULL_SIZE))
