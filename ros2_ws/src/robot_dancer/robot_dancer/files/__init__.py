"""Everything that is read from or written to disk."""

from robot_dancer.files.annotations.labels import Span, read_beats, read_key, read_spans
from robot_dancer.files.annotations.pitches import PitchFrames, read_pitches
from robot_dancer.files.lyrics import Phrase, read_lyrics
from robot_dancer.files.models.chord_models import read_chord_model, read_chord_network
from robot_dancer.files.models.networks import read_beat_network, read_pitch_network
from robot_dancer.files.motion.moves import read_moves
from robot_dancer.files.motion.skeleton import read_skeleton
from robot_dancer.files.motion.urdf import read_body
from robot_dancer.files.parameters import read_settings
from robot_dancer.files.routines.reading import read_routine
from robot_dancer.files.routines.writing import write_routine
from robot_dancer.files.sound.audio import AudioFile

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
    "read_routine",
    "read_settings",
    "read_skeleton",
    "read_spans",
    "write_routine",
]
