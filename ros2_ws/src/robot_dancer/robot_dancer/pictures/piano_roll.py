"""Notes as a piano roll."""

from pathlib import Path

from matplotlib.collections import PolyCollection

from robot_dancer.pictures.figure import timeline
from robot_dancer.pitch import PianoRoll
from robot_dancer.pitch.events import ROW_PERIOD

_BLACK_KEYS = (1, 3, 6, 8, 10)


def draw_piano_roll(path: Path, roll: PianoRoll) -> None:
    """Write a PNG."""
    notes = roll.notes()
    keys = [note.key for note in notes] or [60]
    low, high = min(*keys, 57) - 3, max(*keys, 69) + 3
    with timeline(path, len(roll.times) * ROW_PERIOD, [0.085 * (high - low)]) as (panel,):
        for key in range(low, high + 1):
            if key % 12 in _BLACK_KEYS:
                panel.axhspan(key - 0.5, key + 0.5, color="0.95", linewidth=0, zorder=0)
        boxes = [
            [(start, key - 0.5), (end, key - 0.5), (end, key + 0.5), (start, key + 0.5)]
            for start, end, key in notes
        ]
        panel.add_collection(PolyCollection(boxes, facecolor="C0", edgecolor="w", linewidth=0.5))
        octaves = range(low + -low % 12, high + 1, 12)
        panel.set_yticks(octaves, [f"C{key // 12 - 1}" for key in octaves])
        panel.set_ylim(low - 0.5, high + 0.5)
