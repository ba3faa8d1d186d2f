"""What was heard and sung, for the lines at the end of a show."""

import statistics
from collections import Counter, deque

from robot_dancer.beat import Beat
from robot_dancer.events import Event
from robot_dancer.harmony import Chord, Key
from robot_dancer.routine.place import Place
from robot_dancer.song import Note

_PERIODS_KEPT, _CHORDS_NAMED = 10_000, 8


class Summary:
    """Counts events in constant memory."""

    def __init__(self) -> None:
        self._beats = self._notes = 0
        self._periods: deque[float] = deque(maxlen=_PERIODS_KEPT)
        self._milliseconds: Counter[str] = Counter()
        self._key = "none"
        self._songs: dict[str, None] = {}

    def add(self, event: Event) -> None:
        """Take an event of any kind."""
        match event:
            case Beat():
                self._beats += 1
                self._periods.append(event.period)
            case Chord():
                self._milliseconds[event.harmony.label] += round(1000 * (event.end - event.start))
                if event.key_mode:
                    self._key = Key(event.key_tonic, event.key_mode).label
            case Place() if event.song:
                self._songs[event.song] = None
            case Note():
                self._notes += 1

    def lines(self, topic: str) -> dict[str, object]:
        """Return what there is to say of one topic, by heading."""
        tempo = f" at {60 / statistics.median(self._periods):.0f} BPM" if self._periods else ""
        common = (label for label, _ in self._milliseconds.most_common(_CHORDS_NAMED))
        chords = " ".join(label for label in common if label != "N")
        lines: dict[str, dict[str, object]] = {
            "beat": {"Beats": f"{self._beats}{tempo}"},
            "chord": {"Chords": chords or "none", "Key": self._key},
            "place_in_song": {"Recognised": ", ".join(self._songs) or "nothing"},
            "note": {"Notes sung": self._notes},
        }
        return lines.get(topic, {})
