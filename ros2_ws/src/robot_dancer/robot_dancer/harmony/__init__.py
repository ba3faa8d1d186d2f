"""Chords and key from sound. The default method is here, and the papers' are in `papers`."""

from robot_dancer.harmony.chord import Chord, Harmony
from robot_dancer.harmony.key import Key
from robot_dancer.harmony.network import ChordModel
from robot_dancer.harmony.papers.classifier import ChordClassifier
from robot_dancer.harmony.papers.vmf import Mixture
from robot_dancer.harmony.tracker import ChordTracker

__all__ = ["Chord", "ChordClassifier", "ChordModel", "ChordTracker", "Harmony", "Key", "Mixture"]
