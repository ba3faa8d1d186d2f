"""Everything that is read from or written to disk."""

from robot_dancer.files.annotations import Span, read_beats, read_key, read_spans
from robot_dancer.files.audio import AudioFile
from robot_dancer.files.chord_models import read_chord_model, read_chord_network
from robot_dancer.files.lyrics import Phrase, read_lyrics
from robot_dancer.files.models import read_beat_network, read_pitch_network
from robot_dancer.files.moves import read_moves
from robot_dancer.files.parameters import read_settings
from robot_dancer.files.pitches import PitchFrames, read_pitches
from robot_dancer.files.skeleton import read_skeleton
from robot_dancer.files.urdf import read_body

__all__ = [
    "AudioFile",
    "Phrase",
    "PitchFrames",
    "Span",
    "read_beat_network",
    "read_beats",
    "read_body",
    "read_chord_model",
    "read_chord_network",
    "read_key",
    "read_lyrics",
    "read_moves",
    "read_pitch_network",
    "read_pitches",
    "read_settings",
    "read_skeleton",
    "read_spans",
]
