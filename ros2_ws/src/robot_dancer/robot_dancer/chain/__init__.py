"""The graph's work without ROS, faster than real time, and with the same results."""

from robot_dancer.chain.beats import annotate_beats
from robot_dancer.chain.chords import track_chords, track_key
from robot_dancer.chain.live import perform, track_beats
from robot_dancer.chain.pitches import track_pitches
from robot_dancer.chain.rehearsal import rehearse

__all__ = [
    "annotate_beats",
    "perform",
    "rehearse",
    "track_beats",
    "track_chords",
    "track_key",
    "track_pitches",
]
