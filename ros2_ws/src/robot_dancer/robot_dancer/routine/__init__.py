"""Rehearsed songs: what a routine is, how one is made, and how its song is recognised."""

from robot_dancer.routine.editing import with_moves, with_sections, with_timing
from robot_dancer.routine.grid import BeatGrid, Timing
from robot_dancer.routine.place import Place
from robot_dancer.routine.plan import Placement, Section
from robot_dancer.routine.routine import Routine

__all__ = [
    "BeatGrid",
    "Place",
    "Placement",
    "Routine",
    "Section",
    "Timing",
    "with_moves",
    "with_sections",
    "with_timing",
]
