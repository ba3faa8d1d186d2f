"""Dance given moves to a synthesised band whose beats and chords are known."""

from collections.abc import Iterator, Sequence

from robot_dancer.beat import Beat
from robot_dancer.dance import Choreographer
from robot_dancer.dance.move import Move
from robot_dancer.dance.phrasing.choosers import SetList
from robot_dancer.events import Event
from robot_dancer.files import read_body, read_moves
from robot_dancer.harmony import Chord
from robot_dancer.settings import ChoreographerSettings
from robot_dancer.synthetic.song import make_song

_LEAD = 0.25
"""Seconds by which a beat is announced, as the tracker does."""
_PROGRESSION = ("C", "Am", "F", "G")


def preview_moves(moves: Sequence[Move], tempo: float) -> Iterator[Event]:
    """Yield the sound, beats, chords and trajectories of two bars or more of each move."""
    settings = ChoreographerSettings(bow=False, hold=0, footwork="always", style="groove")
    choreographer, set_list = Choreographer(read_body(), read_moves(), settings), SetList(moves)
    choreographer.director.phrasing = set_list
    labels = [cue.move.chord or _PROGRESSION[bar % 4] for bar, cue in enumerate(set_list.bars)]
    song, period, count = make_song(tempo, labels), 60 / tempo, 0
    for block in song.blocks():
        while count < len(song.beats) and (time := float(song.beats[count])) - _LEAD < block.end:
            beat = Beat(time, time - _LEAD, count, period, count % 4 + 1, 4)
            chord = Chord(time, time, time, song.chords[count // 4])
            yield from (beat, chord, choreographer.process(beat))
            count += 1
        yield block
