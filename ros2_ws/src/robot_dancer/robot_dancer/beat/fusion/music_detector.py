"""Whether there is music to dance to."""

import math

# Time constants, in seconds.
_QUICK, _SLOW = 0.5, 2.5
# The rest are log odds of music. Clear music starts beats at once, this far over the threshold.
_CLEARLY = 1.8
# Beats stop this far under the threshold, or this far under the recent best: faint music may
# fade and return, but clear music that turns faint has ended.
_HYSTERESIS, _FALL = 1.5, 4.5
_FORGETTING = 0.1  # for each second, from the recent best
# Most training scenes hold music, so the network starts out too ready to hear it.
_FIRST_DOUBT, _DOUBT_TIME = 0.5, 2.5
_WITHOUT_PULSE = 2.5  # s that music with no clear beat must last; a new noise misleads for less
_DANCER_ODDS = 4.0  # what a dancer in step adds: people seldom keep time to nothing
# A dancer counts until the room is this much quieter than the music was, which fades each second.
_QUIETER_DB, _FADING_DB = 8.0, 1.0


class MusicDetector:
    """Decides from the network's log odds of music, with hysteresis.

    Attributes:
        playing: Whether beats should be announced.
    """

    def __init__(self, threshold: float) -> None:
        self.playing = False
        self._threshold, self._doubt = threshold, _FIRST_DOUBT
        self._quick = self._slow = self._best = self._likely_for = 0.0
        self._level, self._music_level = math.nan, -math.inf

    def update(
        self, seconds: float, music: float, level: float, *, pulse: bool, danced: bool
    ) -> None:
        """Take the latest evidence.

        Args:
            seconds: Since the last update.
            music: The network's probability that the sound is music.
            level: Of the sound, in dB.
            pulse: Whether the network is sure where the beat is.
            danced: Whether a dancer is keeping to the tracked beat.
        """
        music = min(max(music, 0.002), 0.998)
        self._doubt *= 1 - seconds / _DOUBT_TIME
        odds = math.log(music / (1 - music)) - self._doubt
        self._quick += (odds - self._quick) * seconds / _QUICK
        self._slow += (odds - self._slow) * seconds / _SLOW
        self._best = max(self._slow, self._best - _FORGETTING * seconds)
        self._level = level if math.isnan(self._level) else self._level
        self._level += (level - self._level) * seconds / _QUICK
        sustained = min(self._quick, self._slow)
        stop = max(self._threshold - _HYSTERESIS, self._best - _FALL)
        if self._quick > self._threshold + _CLEARLY or sustained > self._threshold:
            self._likely_for += seconds
            self.playing = self.playing or pulse or self._likely_for > _WITHOUT_PULSE
            self._music_level = max(self._level, self._music_level - _FADING_DB * seconds)
        elif danced and self._level > self._music_level - _QUIETER_DB:
            # The room is as loud as ever, so the music may only be drowned.
            self.playing = self.playing or sustained + _DANCER_ODDS > self._threshold
        elif self._slow < stop or self._quick < stop - 1.5:
            self.playing, self._likely_for = False, 0.0
