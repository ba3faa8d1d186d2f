"""Whether there is music to dance to."""

import math

# Time constants, in seconds.
_QUICK, _SLOW = 0.5, 2.5
# Log odds of music at which beats start and stop.
_START, _STOP, _SURELY_NOT = 4.5, 1.0, -1.0
_PULSE_WEIGHT = 8.0
_CHANCE_SUPPORT = 0.33
_QUIETER = 6.0


class Presence:
    """Decides with hysteresis. A crowd can sound like faint music, but it keeps no pulse.

    Attributes:
        playing: Whether beats should be announced.
    """

    def __init__(self) -> None:
        self.playing = False
        self._quick = self._slow = 0.0
        self._level, self._music_level = math.nan, math.inf

    def update(
        self, seconds: float, music: float, support: float, level: float, *, danced: bool
    ) -> None:
        """Take the latest evidence.

        Args:
            seconds: Since the last update.
            music: The network's probability that the sound is music.
            support: The network's probability that the tracked phase is about right.
            level: Of the sound, in dB.
            danced: Whether a dancer is keeping to the tracked beat.
        """
        music = min(max(music, 0.005), 0.995)
        odds = math.log(music / (1 - music)) + _PULSE_WEIGHT * (support - _CHANCE_SUPPORT)
        self._quick += (odds - self._quick) * seconds / _QUICK
        self._slow += (odds - self._slow) * seconds / _SLOW
        self._level = (
            level
            if math.isnan(self._level)
            else self._level + (level - self._level) * seconds / _QUICK
        )
        if self._quick > _START + 1 or min(self._quick, self._slow) > _START - 1:
            self.playing, self._music_level = True, self._level
        elif self._slow < _STOP or self._quick < _SURELY_NOT:
            # If the room is as loud as ever, the music may only be drowned; the dancer knows.
            self.playing = self.playing and danced and self._level > self._music_level - _QUIETER
