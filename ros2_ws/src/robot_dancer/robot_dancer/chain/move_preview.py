"""Dance given moves to a synthesised band whose beats and chords are known."""

import math
from collections.abc import Iterator, Mapping

from robot_dancer.beat import Beat
from robot_dancer.dance import Choreographer
from robot_dancer.dance.move import Move, Repertoire
from robot_dancer.events import Event
from robot_dancer.files import read_body, read_moves
from robot_dancer.harmony import Chord
from robot_dancer.settings import ChoreographerSettings
from robot_dancer.synthetic.song import make_song

_LEAD = 0.25


def preview_moves(moves: Mapping[str, Move], tempo: float) -> Iterator[Event]:
    """Yield the sound, beats, chords and trajectories of two bars or more of each move."""
    shipped = read_moves()
    by_chord = {"N" if use in ("nod", "bow") else use: move for use, move in moves.items()}
    repertoire = Repertoire({**shipped.moves, **by_chord}, shipped.nod, shipped.bow)
    bars = [
        use for use, move in by_chord.items() for _ in range(max(2, math.ceil(len(move.keys) / 4)))
    ]
    song, period = make_song(tempo, bars), 60 / tempo
    choreographer, count = (
        Choreographer(read_body(), repertoire, ChoreographerSettings(bow=False, hold=0)),
        0,
    )
    for block in song.blocks():
        while count < len(song.beats) and (time := float(song.beats[count])) - _LEAD < block.end:
            now, then = (song.chords[min(n // 4, len(bars) - 1)] for n in (count, count + 1))
            known = time - _LEAD - 0.1
            choreographer.hear(
                Chord(known, known, known, now, next_time=time + period, next_harmony=then)
            )
            beat = Beat(time, time - _LEAD, count, period, count % 4 + 1, 4)
            yield from (beat, Chord(time, time, time, now), choreographer.process(beat))
            count += 1
        yield block
