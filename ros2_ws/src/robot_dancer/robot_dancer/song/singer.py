"""The performer that sings the chord's root on each beat (Ohkita et al. 2017, section 5.3)."""

from dataclasses import dataclass

from robot_dancer.beat import Beat
from robot_dancer.harmony import Chord
from robot_dancer.harmony.chord import NO_PITCH
from robot_dancer.harmony.memory import ChordMemory
from robot_dancer.settings import SingerSettings

# Do, re, mi for each pitch class, in eVY1 symbols; a black key takes its usual spelling's name.
_SOLFEGE = (
    "d o",
    "d o",
    "4 e",
    "m' i",
    "m' i",
    "p\\ a",
    "p\\ a",
    "s o",
    "4 a",
    "4 a",
    "S i",
    "S i",
)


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
    """Sings each root to its own name, and is silent where there is no chord."""

    def __init__(self, settings: SingerSettings) -> None:
        self._settings = settings
        self._chords = ChordMemory()

    def hear(self, chord: Chord) -> None:
        """Note a chord."""
        self._chords.add(chord)

    def process(self, beat: Beat) -> list[Note]:
        """Return the note for this beat, if any."""
        root, settings = self._chords.expected(beat.time, beat.decided_at).root, self._settings
        if root == NO_PITCH:
            return []
        pitch = settings.lowest_note + (root - settings.lowest_note) % 12
        duration = settings.legato * beat.period
        return [
            Note(
                beat.time, beat.decided_at, duration, pitch, settings.velocity, _SOLFEGE[root % 12]
            )
        ]
