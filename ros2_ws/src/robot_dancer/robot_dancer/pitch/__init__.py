"""Which pitches are sounding."""

from robot_dancer.audio.note_network import NoteNetwork
from robot_dancer.pitch.events import HeardNote, PianoRoll, Pitches
from robot_dancer.pitch.tracker import PitchTracker

__all__ = ["HeardNote", "NoteNetwork", "PianoRoll", "PitchTracker", "Pitches"]
