"""The performer that sings: the chord's root, a harmony line, or the tune that it hears."""

import math
from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.beat import Beat
from robot_dancer.harmony import Chord
from robot_dancer.harmony.chord_buffer import ChordBuffer
from robot_dancer.pitch import Pitches
from robot_dancer.settings import SingerSettings
from robot_dancer.song import lines
from robot_dancer.song.kana import syllables_of

# A black key takes the name of its usual spelling.
_SOLFEGE = syllables_of("do do re mi mi fa fa so la la shi shi")
_NEW_SONG_AFTER = 8.0
_FRAMES_OF_TUNE = 3
_ECHO = 0.2
# How long before it sounds a note of the tune is decided, beyond the latency.
_TUNE_NOTICE = 0.04


@dataclass(frozen=True)
class Note:
    """A MIDI `pitch` to be heard from `time` for `duration` seconds, as in Note.msg."""

    time: float
    decided_at: float
    duration: float
    pitch: int
    velocity: int
    phonemes: str = ""
    upcoming: tuple[str, ...] = ()


class Singer:
    """Sings one syllable to a note, or each note to its own name. Without a chord it is silent.

    Args:
        lyrics: Phrases of syllables in eVY1 symbols. Each new song starts them from the top.
    """

    def __init__(self, settings: SingerSettings, lyrics: Sequence[Sequence[str]] = ()) -> None:
        self._settings, self._chords = settings, ChordBuffer()
        self._words = [
            (index, phrase[at:]) for index, phrase in enumerate(lyrics) for at in range(len(phrase))
        ]
        self._last: Note | None = None
        self._sung, self._shift = 0, 0
        self._eighths: deque[tuple[float, Beat]] = deque(maxlen=1000)
        self._heard: deque[Floats] = deque(maxlen=_FRAMES_OF_TUNE)
        self.phrase = -1

    def hear(self, chord: Chord) -> None:
        """Note a chord and its prediction."""
        self._chords.add(chord)

    def process(self, beat: Beat) -> list[Note]:
        """Return the note for this beat, if any. The tune's notes come from `listen`."""
        settings, harmony = self._settings, self._chords.expected(beat.time, beat.decided_at)
        if settings.line == "melody":
            while self._eighths and self._eighths[-1][0] > beat.time - beat.period / 4:
                self._eighths.pop()
            self._eighths += [(beat.time, beat), (beat.time + beat.period / 2, beat)]
            return []
        if not harmony.tones:
            return []
        if settings.line == "root":
            pitch = lines.root_note(harmony, settings.lowest_note)
        else:
            pitch = lines.harmony_note(
                harmony, settings.lowest_note, self._last.pitch if self._last else None
            )
        return [self._note(beat.time, beat.decided_at, beat.period, pitch)]

    def listen(self, pitches: Pitches) -> list[Note]:
        """Sing the top line on the first eighth note after it is heard."""
        if self._settings.line != "melody":
            return []
        notes, notice = [], _TUNE_NOTICE + self._settings.latency + pitches.frame_period
        for index, salience in enumerate(pitches.salience):
            self._heard.append(salience)
            now = pitches.time + index * pitches.frame_period + pitches.delay
            while self._eighths and self._eighths[0][0] < now + notice:
                time, beat = self._eighths.popleft()
                if time > now and (pitch := self._tune(time)) is not None:
                    notes.append(self._note(time, now, beat.period, pitch))
        return notes

    def _tune(self, time: float) -> int | None:
        heard, last, lowest = (
            lines.top_line(np.array(self._heard)),
            self._last,
            self._settings.lowest_note,
        )
        singing = last.pitch if last and 0 < time - last.time < last.duration + _ECHO else None
        if heard and heard[0] == singing:
            # This may be its own voice, so only a step down from it is news.
            heard = [key for key in heard[1:] if key >= heard[0] - 2]
        if not heard:
            return None
        pitch = lines.in_range(heard[0], lowest, self._shift)
        self._shift = pitch - heard[0]
        return None if pitch == singing else pitch

    def _note(self, time: float, decided_at: float, period: float, pitch: int) -> Note:
        if not 0 < time - (self._last.time if self._last else -math.inf) < _NEW_SONG_AFTER:
            self._sung = 0
        words: Sequence[str] = [_SOLFEGE[pitch % 12]]
        if self._words:
            self.phrase, words = self._words[self._sung % len(self._words)]
        duration, velocity = self._settings.legato * period, self._settings.velocity
        self._last = Note(time, decided_at, duration, pitch, velocity, words[0], tuple(words[1:]))
        self._sung += 1
        return self._last
