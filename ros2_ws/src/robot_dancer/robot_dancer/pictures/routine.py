"""A routine against its song: sections, loudness, chords and moves, in rows as a score is."""

import math
import warnings
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox, TransformedBbox

from robot_dancer.dance.ending import HOLD, STANDING
from robot_dancer.files.access import replacing
from robot_dancer.routine import Routine
from robot_dancer.routine.plan import with_ends

_BEATS_IN_A_ROW, _MOST_ROWS = 64, 24
_WIDTH, _ROW_HEIGHT = 15.0, 1.9
"""Inches."""
_RANGE = 30.0
"""The dB that are drawn, down from the loudest."""
# The bottom and the top of each lane.
_MOVES, _CHORDS, _SOUND, _SECTIONS = (0.0, 1.0), (1.0, 1.6), (1.6, 3.7), (3.7, 4.5)
_ROLE_COLOURS = {"": "#dfe9f3", "ending": "#fde2b8", "hit": "#f7b7ae", HOLD: "white"}


def draw_routine(path: Path, routine: Routine, span: tuple[float, float]) -> None:
    """Write a PNG of the bars that lie between two times."""
    grid = routine.grid
    lines = grid.bar_starts[
        (grid.times[grid.bar_starts] >= span[0]) & (grid.times[grid.bar_starts] < span[1])
    ]
    bars = 4 * max(1, _BEATS_IN_A_ROW // grid.metre // 4, math.ceil(len(lines) / _MOST_ROWS / 4))
    pickup = int(grid.positions[lines[0]] > 1)
    starts = [int(lines[0]), *lines[pickup + bars :: bars].tolist()]
    ends = [*starts[1:], int(np.searchsorted(grid.times, span[1]))]
    widest = max(
        grid.edges[end] - grid.edges[start] for start, end in zip(starts, ends, strict=True)
    )
    figure = Figure(figsize=(_WIDTH, _ROW_HEIGHT * len(starts) + 0.6), layout="constrained")
    for panel, start, end in zip(
        figure.subplots(len(starts), squeeze=False)[:, 0], starts, ends, strict=True
    ):
        _draw_row(panel, routine, start, end)
        panel.set_xlim(grid.times[start] - 0.004 * widest, grid.times[start] + 1.004 * widest)
    key = f", in {routine.heard.key.label}" * bool(routine.heard.key.mode)
    title = f"{routine.name}: {grid.tempo:.0f} BPM, {grid.metre} beats to the bar{key}"
    legend = "Endings are orange, hits red, and your own moves bold."
    figure.suptitle(f"{title}.  {legend}", x=0.01, ha="left", parse_math=False)
    with replacing(path) as scratch, warnings.catch_warnings(action="ignore"):  # a missing glyph
        figure.savefig(scratch, dpi=110, format="png")


def _box(
    panel: Axes, times: tuple[float, float], lane: tuple[float, float], text: str, **style: Any
) -> None:
    face = style.pop("face", "none")
    panel.fill_between(
        times, *lane, facecolor=face, edgecolor="white" if face != "white" else "0.7"
    )
    label = panel.annotate(
        text, (times[0], sum(lane) / 2), (3, 0), textcoords="offset points",
        va="center", fontsize=8.5, parse_math=False, **style,
    )  # fmt: skip
    label.set_in_layout(False)
    label.set_clip_on(True)
    label.set_clip_box(TransformedBbox(Bbox(np.array([times, lane]).T), panel.transData))


def _draw_row(panel: Axes, routine: Routine, start: int, end: int) -> None:
    grid, heard = routine.grid, routine.heard

    def times(first: int, last: int) -> tuple[float, float]:
        return float(grid.edges[max(first, start)]), float(grid.edges[min(last, end)])

    names = list(dict.fromkeys(section.name for section in routine.sections))
    for section, last in with_ends(routine.sections, len(grid)):
        if section.beat < end and last > start:
            words = [section.style, f"energy {section.energy}", section.mode]
            text = f"{section.name}:  " + ", ".join(word for word in words if word != "auto")
            colour = _section_colour(names.index(section.name))
            _box(panel, times(section.beat, last), _SECTIONS, text, face=colour, weight="bold")
    for placed, last in with_ends(routine.moves, len(grid)):
        if placed.beat < end and last > start:
            rests = placed.move in (HOLD, STANDING)
            role = HOLD if rests else routine.repertoire.by_name[placed.move].role
            text = placed.move + "\n(mirrored)" * placed.mirrored
            face, weight = (
                _ROLE_COLOURS.get(role, _ROLE_COLOURS[""]),
                "bold" if placed.chosen else "normal",
            )
            _box(panel, times(placed.beat, last), _MOVES, text, face=face, weight=weight)
    left, right = times(start, end)
    for (time, chord), (until, _) in zip(
        heard.chords, [*heard.chords[1:], (right, None)], strict=True
    ):
        if chord.tones and time < right and until > left:
            text = chord.label.replace(":maj", "").replace(":min", "m")
            _box(panel, (max(time, left), min(until, right)), _CHORDS, text, color="0.35")
    shown = (heard.times >= left) & (heard.times <= right)
    heights = (1 + (heard.levels[shown] - heard.levels.max()) / _RANGE).clip(0)
    bottom, top = _SOUND
    panel.fill_between(
        heard.times[shown], bottom, bottom + (top - bottom) * heights, color="0.78", linewidth=0
    )
    downbeats = grid.positions[start:end] == 1
    panel.vlines(
        grid.times[start:end], bottom, np.where(downbeats, top, bottom + 0.35), "0.3", linewidth=0.6
    )
    for beat in start + np.flatnonzero(downbeats):
        panel.annotate(
            f"{grid.bars[beat]}",
            (grid.times[beat], top),
            (2, -2),
            textcoords="offset points",
            va="top",
            fontsize=8,
        )
    if sung := [note for note in routine.notes if left <= note.time < right]:
        pitches = [note.pitch for note in routine.notes]
        levels = np.interp(
            [note.pitch for note in sung], (min(pitches) - 1, max(pitches) + 3), _SOUND
        )
        onsets, lengths = np.array([(note.time, note.duration) for note in sung]).T
        panel.hlines(levels, onsets, np.minimum(onsets + lengths, right), "C3", linewidth=2)
    panel.set(ylim=(_MOVES[0] - 0.05, _SECTIONS[1]))
    lanes = {"moves": _MOVES, "chords": _CHORDS, "level, bars": _SOUND, "section": _SECTIONS}
    panel.set_yticks([sum(lane) / 2 for lane in lanes.values()], list(lanes))
    panel.xaxis.set_major_formatter(lambda time, _: f"{time // 60:.0f}:{time % 60:02g}")
    panel.tick_params(labelsize=8, left=False, labelcolor="0.35")
    panel.spines[:].set_visible(False)


def _section_colour(index: int) -> str:
    return to_hex(colormaps["Set3"](index % 12))
