"""What differs between beats, chords, keys and pitches: how each is found, read and scored."""

# ruff: noqa: D102 (`Task` documents each method)

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, ClassVar, Generic, TypeVar

import numpy as np

from robot_dancer.audio import AudioBlock
from robot_dancer.chain import track_chords, track_key, track_pitches
from robot_dancer.chain.chords import check_chord_method
from robot_dancer.chain.factories import check_rehearsed
from robot_dancer.chain.pitches import pitch_method
from robot_dancer.errors import RobotDancerError
from robot_dancer.evaluation.hearing import Hearing
from robot_dancer.evaluation.scores import score_chords, score_key, score_pitches
from robot_dancer.evaluation.trials import Condition, Scores, Trial
from robot_dancer.files import PitchFrames, Span, read_key, read_pitches, read_spans
from robot_dancer.harmony import Key
from robot_dancer.settings import Settings

Result = TypeVar("Result")


class Task(ABC, Generic[Result]):
    """One kind of result.

    Attributes:
        name: As in `evaluate NAME`.
        suffix: Of a file of results.
        nodes: Those whose parameters bear on the result.
        returns: What a Python tracker gives, in words.
        seeds: How many each method that takes one is run with.
    """

    name: ClassVar[str]
    suffix: ClassVar[str]
    nodes: ClassVar[tuple[str, ...]]
    returns: ClassVar[str]
    seeds = 1

    @property
    @abstractmethod
    def measures(self) -> Sequence[str]:
        """The names of the scores, the main one first."""

    @abstractmethod
    def trials(self, method: str | None, settings: Settings, *, dancer: bool) -> list[Trial]:
        """Return the runs of one of our methods, or of the one that the settings choose."""

    @abstractmethod
    def find(self, hearing: Hearing, trials: Sequence[Trial]) -> Iterable[Result]:
        """Give each trial's result, in order."""

    @abstractmethod
    def read(self, path: Path) -> Result:
        """Read a result or an annotation."""

    @abstractmethod
    def take(self, returned: Any) -> Result:
        """Convert what a Python tracker gave, or raise a TypeError or a ValueError."""

    @abstractmethod
    def score(self, truth: Result, found: Result) -> Scores:
        """Return each of the measures."""

    def is_empty(self, truth: Result) -> bool:
        """Tell whether an annotation has nothing to score against."""
        return False

    def within(self, truth: Result, blocks: Iterable[AudioBlock]) -> Result:
        """Return the part of an annotation that counts for a sound."""
        return truth


@dataclass(frozen=True)
class ChordTask(Task[list[Span]]):
    """Chords, from the whole sound or as they were believed at each time."""

    live: bool = False

    name, suffix, returns = "chords", ".lab", "(intervals, labels)"
    nodes = ("chord_classifier", "audio_tempo", "beat_tracker")
    measures = ("majmin", "root")

    def trials(self, method: str | None, settings: Settings, *, dancer: bool) -> list[Trial]:
        settings = settings.changed("chord_classifier", method=method)
        check_chord_method(settings.chord_classifier, live=self.live)
        check_rehearsed(settings)
        return [Trial(Condition(settings.chord_classifier.method, "live" * self.live), settings)]

    def find(self, hearing: Hearing, trials: Sequence[Trial]) -> Iterator[list[Span]]:
        for trial in trials:
            yield list(track_chords(hearing.blocks, trial.settings, live=self.live))

    def read(self, path: Path) -> list[Span]:
        return read_spans(path)

    def take(self, returned: Any) -> list[Span]:
        intervals, labels = returned
        rows = zip(intervals, labels, strict=True)
        return sorted(Span(float(start), float(end), str(label)) for (start, end), label in rows)

    def score(self, truth: list[Span], found: list[Span]) -> Scores:
        return score_chords(truth, found)

    def is_empty(self, truth: list[Span]) -> bool:
        return not truth


@dataclass(frozen=True)
class KeyTask(Task[Key]):
    """The key that holds longest."""

    name, suffix, returns = "key", ".key", "a key such as 'C# minor'"
    nodes = ChordTask.nodes
    measures = ("right", "MIREX")

    def trials(self, method: str | None, settings: Settings, *, dancer: bool) -> list[Trial]:
        settings = settings.changed("chord_classifier", method=method)
        return [Trial(Condition(settings.chord_classifier.method), settings)]

    def find(self, hearing: Hearing, trials: Sequence[Trial]) -> Iterator[Key]:
        return (track_key(hearing.blocks, trial.settings) for trial in trials)

    def read(self, path: Path) -> Key:
        return read_key(path)

    def take(self, returned: Any) -> Key:
        try:
            return Key.from_label(str(returned))
        except RobotDancerError as error:
            raise ValueError(error) from None

    def score(self, truth: Key, found: Key) -> Scores:
        return score_key(truth, found)


@dataclass(frozen=True)
class PitchTask(Task[PitchFrames]):
    """Pitches, frame by frame, as far as the sound goes."""

    live: bool = False

    name, suffix, returns = "pitches", ".f0", "(times, frequencies)"
    nodes = ("pitch_tracker",)
    measures = ("F", "precision", "recall", "accuracy")

    def trials(self, method: str | None, settings: Settings, *, dancer: bool) -> list[Trial]:
        pitch_method(method := method or "default", settings.pitch_tracker, live=self.live)
        return [Trial(Condition(method, "live" * self.live), settings)]

    def find(self, hearing: Hearing, trials: Sequence[Trial]) -> Iterator[PitchFrames]:
        for condition, settings, _ in trials:
            roll = track_pitches(hearing.blocks, settings, method=condition.method, live=self.live)
            yield PitchFrames(roll.times, roll.frequencies())

    def read(self, path: Path) -> PitchFrames:
        return read_pitches(path)

    def take(self, returned: Any) -> PitchFrames:
        times, frequencies = returned
        rows = [np.array(row, float, ndmin=1) for _, row in zip(times, frequencies, strict=True)]
        return PitchFrames(np.array(times, float), [row[row > 0] for row in rows])

    def score(self, truth: PitchFrames, found: PitchFrames) -> Scores:
        return score_pitches(truth, found)

    def is_empty(self, truth: PitchFrames) -> bool:
        return not any(map(len, truth.frequencies))

    def within(self, truth: PitchFrames, blocks: Iterable[AudioBlock]) -> PitchFrames:
        return truth.until(max(block.end for block in blocks))
