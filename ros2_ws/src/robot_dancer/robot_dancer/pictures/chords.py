"""Chords and keys as a timeline."""

from collections.abc import Sequence
from pathlib import Path

from matplotlib.colors import hsv_to_rgb

from robot_dancer.files import Span
from robot_dancer.harmony import Harmony
from robot_dancer.pictures.figure import timeline


def _fifths(label: str) -> int:
    """Count fifths from F, so that related chords lie together."""
    return (Harmony.from_label(label.partition(":")[0]).root * 7 + 1) % 12


def draw_chords(path: Path, chords: Sequence[Span], keys: Sequence[Span]) -> None:
    """Write a PNG with a lane for each chord, and the keys above if they are known."""
    lanes = sorted({span.label for span in chords} - {"N"}, key=lambda name: (_fifths(name), name))
    lanes = [*lanes, "N"]
    heights = [0.35] * bool(keys) + [0.28 * len(lanes) + 0.2]
    with timeline(path, chords[-1].end if chords else 0, heights) as (*above, panel):
        for start, end, label in chords:
            shade = (
                (_fifths(label) / 12, 0.6, 0.9 - 0.25 * ("min" in label)) if label != "N" else None
            )
            colour = hsv_to_rgb(shade or (0, 0, 0.8))
            panel.barh(lanes.index(label), end - start, 0.8, start, color=colour)
        panel.set_yticks(range(len(lanes)), lanes)
        panel.set(ylim=(len(lanes) - 0.5, -0.5), axisbelow=True)
        panel.grid(color="0.92")
        for strip in above:
            for start, end, label in keys:
                strip.barh(0, end - start, 1, start, color="0.92", edgecolor="w")
                strip.text((start + end) / 2, 0, label, ha="center", va="center")
            strip.set_yticks([0], ["Key"])
