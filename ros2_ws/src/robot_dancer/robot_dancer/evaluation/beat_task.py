"""Beats, with each choice of senses and each seed."""

# ruff: noqa: D102 (`Task` documents each method)

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.beat import AudioFeatures, Beat, BeatTracker, VisualFeatures
from robot_dancer.chain.beats import OFFLINE, annotate_beats, check_beat_method, make_audio_tempo
from robot_dancer.chain.factories import check_rehearsed
from robot_dancer.chain.live import track_beats
from robot_dancer.errors import RobotDancerError
from robot_dancer.evaluation.hearing import Hearing
from robot_dancer.evaluation.scores import WINDOW, beat_rows, f_measures, score_beats
from robot_dancer.evaluation.tasks import Task
from robot_dancer.evaluation.trials import Condition, Scores, Trial
from robot_dancer.files import read_beats
from robot_dancer.settings import AudioTempoSettings, Settings

FROM_AUDIO, FROM_VISION, FROM_BOTH = (f"tempo from {each}" for each in ("audio", "vision", "both"))

_WITH_DANCER = {"audio only": {"use_visual_tempo": False}, "with dancer": {}}
_ABLATION = {
    FROM_AUDIO: {"use_visual_tempo": False},
    FROM_VISION: {"use_audio_tempo": False},
    FROM_BOTH: {},
}


@dataclass(frozen=True)
class BeatTask(Task[Floats]):
    """Beats [N, (seconds, position in the bar)].

    Attributes:
        seeds: How many to run, counting up from `beat_tracker.seed`.
        ablation: Take the tempo from each sense and from both, as Ohkita et al. 2017 do.
        window: Seconds within which a beat is a hit.
    """

    seeds: int = 1
    ablation: bool = False
    window: float = WINDOW

    name, suffix, returns = "beats", ".beats", "the beats' times in seconds"
    nodes = ("audio_tempo", "visual_tempo", "beat_tracker", "skeleton_file", "camera", "recogniser")

    @property
    def measures(self) -> Sequence[str]:
        return (*f_measures(self.window), "CMLt", "AMLt", "downbeat F", "lock s")

    def trials(self, method: str | None, settings: Settings, *, dancer: bool) -> list[Trial]:
        check_beat_method(method)
        if self.ablation and not dancer:
            raise RobotDancerError("--ablation needs the dancer; give --skeleton")
        if method == OFFLINE:
            return [Trial(Condition(OFFLINE), settings)]
        check_rehearsed(settings)
        method, first = method or settings.beat_tracker.method, settings.beat_tracker.seed
        settings = settings.with_beat_method(method)
        senses = _ABLATION if self.ablation else _WITH_DANCER if dancer else {"": {}}
        return [
            Trial(
                Condition(method, label),
                settings.changed("beat_tracker", **switches, seed=seed),
                seed,
            )
            for label, switches in senses.items()
            for seed in range(first, first + self.seeds)
        ]

    def find(self, hearing: Hearing, trials: Sequence[Trial]) -> list[Floats]:
        """Run the trackers that hear alike side by side, so that no feature is made twice."""
        found: list[list[Beat]] = []
        by_ear = defaultdict[AudioTempoSettings, list[_Follower]](list)
        for condition, settings, _ in trials:
            if condition.method == OFFLINE:
                found.append(annotate_beats(hearing.blocks, settings))
            elif settings.recogniser.rehearsed:
                frames = hearing.eyes.frames(settings)
                found.append(list(track_beats(hearing.blocks, frames, settings)))
            else:
                follower = _Follower(
                    BeatTracker(settings.beat_tracker), hearing.eyes.seen(settings)
                )
                by_ear[settings.audio_tempo].append(follower)
                found.append(follower.beats)
        for audio_tempo, followers in by_ear.items():
            ear = make_audio_tempo(audio_tempo)
            for features in (each for block in hearing.blocks for each in ear.process(block)):
                for follower in followers:
                    follower.hear(features)
        return [as_rows(beats) for beats in found]

    def read(self, path: Path) -> Floats:
        return read_beats(path)

    def take(self, returned: Any) -> Floats:
        rows = beat_rows(returned)
        if rows.shape[1:] != (2,) or not np.isfinite(rows).all():
            raise ValueError
        return rows.take(rows[:, 0].argsort(), axis=0)

    def score(self, truth: Floats, found: Floats) -> Scores:
        return score_beats(truth, found, window=self.window)

    def is_empty(self, truth: Floats) -> bool:
        return not len(truth)


def as_rows(beats: Iterable[Beat]) -> Floats:
    """Return [N, (seconds, position in the bar)]."""
    return np.array([(beat.time, beat.bar_position) for beat in beats], float).reshape(-1, 2)


class _Follower:
    """A tracker that is shown the dancer as far as the sound has come."""

    def __init__(self, tracker: BeatTracker, seen: list[VisualFeatures]) -> None:
        self._tracker, self._seen, self._shown = tracker, seen, 0
        self.beats: list[Beat] = []

    def hear(self, features: AudioFeatures) -> None:
        while self._shown < len(self._seen) and self._seen[self._shown].time <= features.end:
            self._tracker.see(self._seen[self._shown])
            self._shown += 1
        self.beats += self._tracker.hear(features)
