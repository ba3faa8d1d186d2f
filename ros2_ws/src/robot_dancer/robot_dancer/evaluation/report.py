"""Scores gathered by condition, with their intervals and their paired differences."""

import math
import statistics
from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from robot_dancer.evaluation.provenance import Provenance
from robot_dancer.evaluation.trials import Clip, Condition, Run, Scores, comparisons
from robot_dancer.evaluation.uncertainty import CONFIDENCE, FEW_FILES, Estimate, estimate

Estimates = dict[str, Estimate]


class Difference(NamedTuple):
    """One condition's scores less another's, on the files that both have."""

    condition: Condition
    less: Condition
    files: int
    estimates: Estimates


def is_time(measure: str) -> bool:
    """Tell whether a measure is in seconds. It may then be infinite, so its median is taken."""
    return measure.endswith(" s")


def _over_seeds(runs: list[Scores], measure: str) -> float:
    values = [run[measure] for run in runs if not math.isnan(run[measure])]
    average = statistics.median if is_time(measure) else statistics.fmean
    return float(average(values)) if values else math.nan


class Report:
    """The file is the unit: its seeds are averaged first, since they are no new evidence.

    Attributes:
        runs: In the order of the table.
        measures: Those that are wanted, the main one first.
        provenance: What made them.
        by_file: Each condition's scores on each of its clips.
    """

    def __init__(
        self, runs: Sequence[Run], measures: Sequence[str], provenance: Provenance
    ) -> None:
        self.runs, self.measures, self.provenance = runs, measures, provenance
        gathered = defaultdict[Condition, dict[Clip, list[Scores]]](lambda: defaultdict(list))
        for clip, trial, scores in runs:
            gathered[trial.condition][clip].append(scores)
        self.by_file = {
            condition: {
                clip: {measure: _over_seeds(seeds, measure) for measure in measures}
                for clip, seeds in clips.items()
            }
            for condition, clips in gathered.items()
        }

    @cached_property
    def summary(self) -> dict[Condition, Estimates]:
        """Each condition's scores over all its files."""
        return {
            condition: {
                measure: estimate(
                    [each[measure] for each in clips.values()], median=is_time(measure)
                )
                for measure in self.measures
            }
            for condition, clips in self.by_file.items()
        }

    @cached_property
    def known_measures(self) -> list[str]:
        """The measures that some annotation could give, or else the first."""
        known = [m for m in self.measures if any(each[m].files for each in self.summary.values())]
        return known or list(self.measures[:1])

    @cached_property
    def differences(self) -> list[Difference]:
        """Every comparison, of conditions that have a file in common."""
        pairs = comparisons(list(self.by_file))
        return [each for pair in pairs if (each := self.difference(*pair)).files]

    def difference(self, condition: Condition, less: Condition) -> Difference:
        """Compare two conditions, file by file."""
        first, second = self.by_recording(condition), self.by_recording(less)
        common = [name for name in first if name in second]
        estimates = {
            measure: estimate(
                [first[name][measure] for name in common],
                [second[name][measure] for name in common],
                median=is_time(measure),
            )
            for measure in self.measures
        }
        return Difference(condition, less, len(common), estimates)

    def by_recording(self, condition: Condition) -> dict[tuple[str, int], Scores]:
        """Key scores so that a sound meets another tracker's result for it; namesakes in turn."""
        seen, keyed = Counter[str](), {}
        for clip, scores in self.by_file[condition].items():
            keyed[clip.name, seen[clip.name]] = scores
            seen[clip.name] += 1
        return keyed

    @property
    def note(self) -> str:
        """Say what the intervals are, if there are any."""
        if (files := max(map(len, self.by_file.values()))) < 2:
            return ""
        few = f" With only {files} files they are too narrow." if files < FEW_FILES else ""
        return f"Intervals are {100 * CONFIDENCE:g} % bootstrap intervals over files.{few}"
