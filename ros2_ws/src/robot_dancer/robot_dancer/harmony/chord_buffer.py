"""What a performer knows of the chord, by stamp and not by arrival."""

from collections import deque

from robot_dancer.harmony.chord import NO_CHORD, Chord, Harmony

_EXPIRY = 4.0
"""Seconds without a report after which there is no chord. A listener reports far more often."""
_DELIVERY_TIME = 0.08
"""Seconds after its stamp by which a chord has surely arrived, in any order of messages."""
_SAME_BEAT = 0.14
"""Seconds by which a predicted change may follow a beat and still belong to it."""


class ChordBuffer:
    """The last few chords."""

    def __init__(self) -> None:
        self._chords: deque[Chord] = deque(maxlen=4096)

    def add(self, chord: Chord) -> None:
        """Remember a chord, and forget the rest if time has gone back."""
        if self._chords and self._chords[-1].decided_at > chord.decided_at:
            self._chords.clear()
        self._chords.append(chord)

    def expected(self, time: float, asked_at: float) -> Harmony:
        """Return the chord to expect at `time`, going by what had been decided when asked.

        There is no chord if the last report was long before.
        """
        for chord in reversed(self._chords):
            if chord.decided_at + _DELIVERY_TIME <= asked_at:
                if asked_at - chord.decided_at > _EXPIRY:
                    break
                return chord.next_harmony if chord.next_time < time + _SAME_BEAT else chord.harmony
        return NO_CHORD
