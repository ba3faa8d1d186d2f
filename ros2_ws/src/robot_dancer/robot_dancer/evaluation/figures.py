"""A report as a figure with error bars, whose metadata say what made it."""

import math
import warnings
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

import matplotlib
import numpy as np
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from robot_dancer.arrays import Floats
from robot_dancer.evaluation.provenance import Provenance
from robot_dancer.evaluation.report import Report, is_time
from robot_dancer.evaluation.tables import printable
from robot_dancer.evaluation.trials import Condition
from robot_dancer.evaluation.uncertainty import Estimate
from robot_dancer.files.access import replacing, warn

_STYLE: dict[Any, Any] = {
    "text.parse_math": False,  # a `$` in a file's name is no formula
    "text.usetex": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "robot-dancer",
    "pdf.fonttype": 42,  # publishers refuse Type 3
    "font.size": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.frameon": False,
}
_WIDE_FONTS = ("Noto Sans CJK JP", "IPAexGothic", "Hiragino Sans", "Yu Gothic", "Microsoft YaHei")
"""For the names that matplotlib's own font cannot spell."""
_COLOURS = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#000000")
"""Told apart with any kind of colour blindness. The markers do the same in grey."""
_MARKERS = "os^Dv<>Ph"
_FILES_IN_A_ROW = 14
_TALLEST = 200.0
"""Inches, which is the most that a PDF may be."""

Curves = dict[str, list[tuple[float, Estimate]]]


@contextmanager
def published(paths: Sequence[Path], made_by: Provenance) -> Iterator[Figure]:
    """Yield a figure, and then write it to each .svg, .pdf or .png."""
    installed = {font.name for font in font_manager.fontManager.ttflist}
    fonts = ["DejaVu Sans", *(name for name in _WIDE_FONTS if name in installed), "sans-serif"]
    about = "\n".join(map(printable, made_by.lines()))
    metadata: dict[str, dict[str, str | None]] = {
        "svg": {"Description": about, "Date": None},
        "pdf": {"Subject": about, "CreationDate": None},
        "png": {"Description": about},
    }
    with matplotlib.rc_context(_STYLE | {"font.family": fonts}):
        yield (figure := Figure(layout="constrained"))
        for path in paths:
            kind = path.suffix.lower()[1:]
            with replacing(path) as scratch, warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always")
                figure.savefig(scratch, dpi=150, format=kind, metadata=metadata[kind])
            if kind != "svg" and any("Glyph" in str(each.message) for each in caught):
                warn(path, "no installed font has some letters of its names; the .svg keeps them")


def _bars(estimates: Sequence[Estimate]) -> tuple[Floats, Floats]:
    """Return the values, and [(below, above), N] for their error bars. Infinities are left out."""
    value, low, high = np.array([each[:3] for each in estimates], float).reshape(-1, 3).T
    with np.errstate(invalid="ignore"):
        errors = np.maximum([value - low, high - value], 0)
    return np.where(np.isfinite(value), value, np.nan), np.where(
        np.isfinite(errors), errors, np.nan
    )


def _limits(measure: str) -> tuple[float, float | None]:
    return 0, None if is_time(measure) else 1.02


def _legend(figure: Figure, handles: Mapping[str, Any]) -> None:
    """Write the names in afterwards, since matplotlib hides one that starts with `_`."""
    columns = max(
        1, min(len(handles), int(13 * figure.get_figwidth()) // (max(map(len, handles)) + 8))
    )
    legend = figure.legend(
        handles.values(), ["-"] * len(handles), loc="outside upper center", ncols=columns
    )
    for text, name in zip(legend.get_texts(), handles, strict=True):
        text.set_text(printable(name))


def draw_curves(figure: Figure, curves: Curves, along: str, measure: str) -> Axes:
    """Draw each named curve. One with a single point, at NaN, is a level line."""
    figure.set_size_inches(6.5, 4 + 0.1 * len(curves))
    axes, handles = figure.subplots(), dict[str, Any]()
    levels = sorted({x for points in curves.values() for x, _ in points if not math.isnan(x)})
    apart = (levels[-1] - levels[0]) / 120  # so that no error bar hides another
    for index, (name, points) in enumerate(curves.items()):
        places, estimates = zip(*sorted(points, key=lambda point: point[0]), strict=True)
        colour, marker = _COLOURS[index % len(_COLOURS)], _MARKERS[index % len(_MARKERS)]
        values, errors = _bars(estimates)
        if math.isnan(places[0]):
            handles[name] = axes.axhline(values[0], color=colour, linestyle="--")
            if np.isfinite(errors).all():
                axes.axhspan(estimates[0].low, estimates[0].high, color=colour, alpha=0.1, lw=0)
        else:
            shifted = np.array(places) + apart * (index - (len(curves) - 1) / 2)
            handles[name] = axes.errorbar(
                shifted, values, errors, color=colour, marker=marker, markersize=4, capsize=2
            )
    axes.set(xlabel=along, ylabel=measure, ylim=_limits(measure))
    if len(levels) < 12 and min(np.diff(levels), default=math.inf) > 8 * apart:
        axes.set_xticks(levels, [f"{level:g}" for level in levels])
    axes.grid(alpha=0.3)
    _legend(figure, handles)
    return axes


def draw_noise(figure: Figure, report: Report, names: Mapping[Condition, str]) -> None:
    """Draw these conditions against the signal-to-noise ratio, as Ohkita et al.'s Figure 8."""
    curves, measure = defaultdict(list), report.known_measures[0]
    for condition, name in names.items():
        curves[name].append((condition.snr or 0.0, report.summary[condition][measure]))
    draw_curves(figure, curves, "Signal-to-noise ratio (dB)", measure).invert_xaxis()


def draw_files(figure: Figure, report: Report, names: Mapping[Condition, str]) -> None:
    """Draw these conditions for each file and on average, as Ohkita et al.'s Figure 6."""
    measure = report.known_measures[0]
    scores = {condition: report.by_recording(condition) for condition in names}
    files = list(dict.fromkeys(file for each in scores.values() for file in each))
    labels = [*(printable(name) for name, _ in files), "Median" if is_time(measure) else "Mean"]
    rows = math.ceil(len(labels) / _FILES_IN_A_ROW)
    in_a_row, width = math.ceil(len(labels) / rows), 0.8 / len(names)
    tall = 1.3 + 0.035 * max(map(len, labels))
    figure.set_size_inches(max(6.5, 0.65 * in_a_row), min(_TALLEST, 1.5 + tall * rows))
    handles = {}
    for row, axes in enumerate(figure.subplots(rows, squeeze=False, sharey=True)[:, 0]):
        shown = slice(row * in_a_row, (row + 1) * in_a_row)
        places = np.arange(len(labels[shown]))
        for index, (condition, name) in enumerate(names.items()):
            alone = (scores[condition].get(file, {}).get(measure, math.nan) for file in files)
            values, errors = _bars(
                [*map(Estimate, alone), report.summary[condition][measure]][shown]
            )
            handles[name] = axes.bar(
                places + width * (index - (len(names) - 1) / 2),
                values,
                width,
                yerr=errors if row == rows - 1 else None,
                color=_COLOURS[index % len(_COLOURS)],
                hatch="/" * 3 * (index // len(_COLOURS)),
                error_kw={"linewidth": 0.8, "capsize": 1.5},
            )
        axes.set_xticks(places, labels[shown], rotation=30, ha="right", rotation_mode="anchor")
        axes.set(ylabel=measure, xlim=(-0.6, in_a_row - 0.4))
    axes.set_ylim(*_limits(measure))
    _legend(figure, handles)


def _draw_rows(axes: Axes, rows: Mapping[str, Estimate], form: str) -> None:
    values, errors = _bars(list(rows.values()))
    axes.errorbar(values, range(len(rows)), xerr=errors, fmt="o", color=_COLOURS[0], capsize=3)
    axes.set_yticks(range(len(rows)), list(rows))
    axes.set_ylim(len(rows) - 0.5, -0.5)
    numbers = axes.secondary_yaxis("right")
    numbers.set_yticks(range(len(rows)), [f"{each.value:{form}}" for each in rows.values()])
    numbers.tick_params(length=0)
    numbers.spines["right"].set_visible(False)
    axes.grid(axis="x", alpha=0.3)


def _draw_means(figure: Figure, report: Report) -> None:
    """Draw each condition, and under them the differences, which overlapping bars do not show."""
    measure = report.known_measures[0]
    means = {printable(each.label): row[measure] for each, row in report.summary.items()}
    differences = {
        f"{printable(condition.label)}\nminus {printable(less.label)}": estimates[measure]
        for condition, less, _, estimates in report.differences
    }
    heights = [0.3 * len(means), *[0.42 * len(differences)] * bool(differences)]
    width = 4.5 + 0.07 * max(map(len, means))
    figure.set_size_inches(width, min(_TALLEST, sum(heights) + 0.65 * len(heights)))
    top, *below = figure.subplots(len(heights), squeeze=False, height_ratios=heights)[:, 0]
    _draw_rows(top, means, ".3f")
    top.set(xlabel=measure, xlim=_limits(measure))
    for axes in below:
        _draw_rows(axes, differences, "+z.3f")
        axes.axvline(0, color="black", linewidth=0.8)
        axes.set_xlabel(f"Paired difference in {measure}")


def _sweep_curves(report: Report) -> tuple[Curves, str] | None:
    """Return curves along the first swept parameter, if it has three numbers or more."""
    curves, values, along = defaultdict(list), set(), ""
    with suppress(ValueError):
        for condition, estimates in report.summary.items():
            place = math.nan
            if condition.swept:
                along, text = condition.swept[0]
                values.add(place := float(text))
            name = condition._replace(swept=condition.swept[1:]).label
            curves[name].append((place, estimates[report.known_measures[0]]))
        if len(values) > 2:
            return curves, along
    return None


def draw_report(paths: Sequence[Path], report: Report, *, each_file: bool = False) -> None:
    """Draw the main measure: for each file, against the noise or a sweep, or else as it is."""
    with published(paths, report.provenance) as figure:
        if each_file:
            draw_files(figure, report, {each: each.label for each in report.summary})
        elif len({condition.snr for condition in report.summary}) > 1:
            draw_noise(figure, report, {each: each.name for each in report.summary})
        elif sweep := _sweep_curves(report):
            draw_curves(figure, *sweep, report.known_measures[0])
        else:
            _draw_means(figure, report)
