"""The experiments behind Figures 6, 7 and 8 of Ohkita et al. 2017."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, fields
from itertools import chain, cycle
from pathlib import Path
from string import ascii_lowercase

from robot_dancer.chain.live import beat_events
from robot_dancer.evaluation.beat_task import FROM_AUDIO, FROM_BOTH, FROM_VISION
from robot_dancer.evaluation.experiment import Experiment
from robot_dancer.evaluation.figures import draw_files, draw_noise, published
from robot_dancer.evaluation.report import Report
from robot_dancer.evaluation.tables import printable
from robot_dancer.evaluation.trials import Clip, Condition, Trial
from robot_dancer.pictures.beats import BeatTrace, draw_against_truth

SNRS = (20.0, 10.0, 0.0, -10.0, -20.0)
EXAMPLES = 4
"""Clips in Figure 7."""

_NO_SMOOTHING = (("beat_tracker.visual_floor", "0"),)
_NAMES = {FROM_AUDIO: "Audio-based", FROM_VISION: "Visual-based", FROM_BOTH: "Audio-visual"}


@dataclass(frozen=True)
class PaperExperiment(Experiment):
    """The ablation in each level of noise; and, with no noise, both senses with ε = 0."""

    @classmethod
    def like(cls, other: Experiment) -> "PaperExperiment":
        """Take an ablation's choices, and run them with no noise too."""
        choices = {each.name: getattr(other, each.name) for each in fields(other)}
        choices["snrs"] = list(dict.fromkeys([None, *other.snrs]))
        return cls(**choices)

    def planned(self, *, dancer: bool) -> list[Trial]:
        """Add ε = 0 after the other trials of ours that have no noise."""
        trials = super().planned(dancer=dancer)
        unsmoothed = [
            Trial(
                condition._replace(swept=_NO_SMOOTHING),
                settings.changed("beat_tracker", visual_floor=0.0),
                seed,
            )
            for condition, settings, seed in trials
            if condition == Condition("paper", FROM_BOTH)
        ]
        ours = sum(each.condition.snr is None and bool(each.condition.variant) for each in trials)
        return [*trials[:ours], *unsmoothed, *trials[ours:]]

    def _name(self, condition: Condition) -> str:
        name = _NAMES.get(condition.variant, condition.method)
        if (condition.method, condition.variant) == ("paper", FROM_BOTH):
            floor = 0 if condition.swept else self.settings.beat_tracker.visual_floor
            return f"{name}, ε = {floor:g}"
        return name

    def draw_figure_6(self, paths: Sequence[Path], report: Report) -> None:
        """Draw each method's score on each clip."""
        quiet = {each: self._name(each) for each in report.summary if each.snr is None}
        with published(paths, report.provenance) as figure:
            draw_files(figure, report, quiet)

    def draw_figure_7(
        self, paths: Sequence[Path], report: Report, clips: Sequence[Clip], window: float
    ) -> None:
        """Draw the likelihoods and the beats' error on these clips, with the first seed."""
        both = (each for each in self.trials(dancer=True) if each.condition.variant == FROM_BOTH)
        settings, columns = next(both).settings, min(2, len(clips))
        rows = math.ceil(len(clips) / columns)
        with published(paths, report.provenance) as figure:
            figure.set_size_inches(5 * columns, 4 * rows + 0.3)
            places = figure.subfigures(rows, columns, squeeze=False).flat
            for clip, place, letter in zip(clips, places, cycle(ascii_lowercase)):
                (hearing,) = self.hearings(clip, [None])
                events = beat_events(hearing.blocks, hearing.eyes.frames(settings), settings)
                trace = BeatTrace(chain.from_iterable(events))
                draw_against_truth(place, trace, self.task.read(clip.truth)[:, 0], window)
                place.axes[0].set_title(f"({letter}) {printable(clip.name)}")
            handles = [*place.axes[0].get_lines(), *place.axes[-1].patches]
            figure.legend(handles=handles, loc="outside upper center", ncols=len(handles))

    def draw_figure_8(self, paths: Sequence[Path], report: Report) -> None:
        """Draw each method's score against the noise."""
        noisy = {each: self._name(each) for each in report.summary if each.snr is not None}
        with published(paths, report.provenance) as figure:
            draw_noise(figure, report, noisy)
