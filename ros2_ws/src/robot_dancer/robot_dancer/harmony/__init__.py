"""Chords from sound."""

from robot_dancer.harmony.chord import Chord, Harmony
from robot_dancer.harmony.classifier import ChordClassifier

__all__ = ["Chord", "ChordClassifier", "Harmony"]
