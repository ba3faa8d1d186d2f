"""Scores gathered by condition, as a table, JSON or a plot."""

import json
import math
import statistics
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

from robot_dancer.files.access import replacing

Scores = dict[str, float]


class Condition(NamedTuple):
    """What was run and, if noise was added, at what signal-to-noise ratio in dB."""

    name: str
    snr: float | None = None


def _summary(runs: list[Scores]) -> Scores:
    """Take each measure's mean, or the median of a time, over the runs that have it."""
    summary = {}
    for name in runs[0]:
        values = [run[name] for run in runs if not math.isnan(run[name])]
        average = statistics.median if name.endswith(" s") else statistics.fmean
        summary[name] = float(average(values)) if values else math.nan
    return summary


class Report:
    """Holds every run's scores."""

    def __init__(self) -> None:
        self._runs: dict[Condition, dict[str, list[Scores]]] = defaultdict(
            lambda: defaultdict(list)
        )

    def __bool__(self) -> bool:
        return bool(self._runs)

    def add(self, condition: Condition, file: Path, scores: Scores) -> None:
        """Add one run."""
        self._runs[condition][str(file)].append(scores)

    def summary(self) -> dict[Condition, Scores]:
        """Return each condition's scores over all its files and seeds."""
        return {
            condition: _summary([run for runs in files.values() for run in runs])
            for condition, files in self._runs.items()
        }

    def table(self, *, each_file: bool = False) -> str:
        """Return aligned text, without the measures that no annotation could give."""
        summary, rows = self.summary(), []
        for condition, files in self._runs.items():
            name = condition.name + ("" if condition.snr is None else f", {condition.snr:g} dB")
            if each_file:
                rows += [
                    (f"{name}: {Path(file).name}", 1, _summary(runs))
                    for file, runs in files.items()
                ]
            rows.append((name, len(files), summary[condition]))
        measures = [m for m in rows[0][2] if not all(math.isnan(row[2][m]) for row in rows)]
        width = max(len(row[0]) for row in rows)
        lines = [" " * width + "  files" + "".join(f"{measure:>12}" for measure in measures)]
        for name, count, scores in rows:
            lines.append(
                f"{name:<{width}}{count:>7}" + "".join(f"{scores[m]:>12.3f}" for m in measures)
            )
        return "\n".join(lines) + "\n"

    def json(self) -> str:
        """Return each condition's summary and files; what is unknown or infinite is null."""

        def plain(scores: Scores) -> dict[str, float | None]:
            return {name: round(v, 5) if math.isfinite(v) else None for name, v in scores.items()}

        content = [
            {
                "condition": condition.name,
                "snr": condition.snr,
                "scores": plain(scores),
                "files": {
                    file: plain(_summary(runs)) for file, runs in self._runs[condition].items()
                },
            }
            for condition, scores in self.summary().items()
        ]
        return json.dumps(content, indent=2, ensure_ascii=False) + "\n"

    def plot(self, path: Path) -> None:
        """Draw the first measure: against SNR if there are several, or else as bars."""
        from matplotlib.figure import Figure

        summary = self.summary()
        measure = next(iter(next(iter(summary.values()))))
        figure = Figure(figsize=(7, 4), layout="constrained")
        axes = figure.subplots()
        if len({condition.snr for condition in summary}) > 1:
            curves = defaultdict(list)
            for condition, scores in summary.items():
                if condition.snr is not None:
                    curves[condition.name].append((condition.snr, scores[measure]))
            for name, points in curves.items():
                axes.plot(*zip(*sorted(points), strict=True), marker="o", label=name)
            axes.set(xlabel="Signal-to-noise ratio (dB)", ylabel=measure, ylim=(0, 1))
            axes.invert_xaxis()
            axes.legend(frameon=False)
            axes.grid(alpha=0.3)
        else:
            values = [scores[measure] for scores in summary.values()]
            axes.bar_label(axes.barh([condition.name for condition in summary], values), fmt="%.3f")
            axes.set(xlabel=measure, xlim=(0, 1))
            axes.invert_yaxis()
        axes.spines[["top", "right"]].set_visible(False)
        with replacing(path) as scratch:
            figure.savefig(scratch, dpi=120)
