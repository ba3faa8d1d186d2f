"""Chords from sound."""

from robot_dancer.harmony.chord import Chord, Harmony
from robot_dancer.harmony.key import Key
from robot_dancer.harmony.papers.classifier import ChordClassifier
from robot_dancer.harmony.tracker import ChordTracker

__all__ = ["Chord", "ChordClassifier", "ChordTracker", "Harmony", "Key"]
