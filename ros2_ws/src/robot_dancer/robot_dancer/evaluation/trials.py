"""What an experiment is made of: clips, the conditions that they are tried in, and scores."""

import itertools
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from robot_dancer.errors import RobotDancerError
from robot_dancer.files.parameters import assigned
from robot_dancer.settings import Settings

Scores = dict[str, float]
Swept = tuple[tuple[str, str], ...]
"""Each swept parameter's full name, and its value as it was typed."""


class Clip(NamedTuple):
    """One input, with what goes with it.

    Attributes:
        path: A sound file or a bag; or a result, which is only scored.
        name: The recording's, which its results share.
        truth: Its annotation.
        dancer: The take, video or camera that goes with it.
        result_of: For a result, the name of the method that made it.
    """

    path: Path
    name: str
    truth: Path
    dancer: Path | None = None
    result_of: str = ""


class Condition(NamedTuple):
    """One row of a table.

    Attributes:
        method: Ours, or the name of the user's own tracker.
        variant: Which senses it had, or that it ran live.
        swept: The values that a sweep gave it.
        snr: The signal-to-noise ratio in dB, if noise was added.
    """

    method: str
    variant: str = ""
    swept: Swept = ()
    snr: float | None = None

    @property
    def name(self) -> str:
        """All but the noise."""
        short = [name.partition(".")[2] for name, _ in self.swept]
        names = short if len(set(short)) == len(short) else [name for name, _ in self.swept]
        values = [f"{name}={value}" for name, (_, value) in zip(names, self.swept, strict=True)]
        return ", ".join(filter(None, [self.method, self.variant, *values]))

    @property
    def label(self) -> str:
        """The name and the noise."""
        return self.name if self.snr is None else f"{self.name}, {self.snr:g} dB"


class Trial(NamedTuple):
    """One run on a clip. It has no seed if nothing in it is random."""

    condition: Condition
    settings: Settings
    seed: int | None = None


class Run(NamedTuple):
    """A trial that has been scored."""

    clip: Clip
    trial: Trial
    scores: Scores


def swept_settings(
    settings: Settings, sweeps: Sequence[str], nodes: Sequence[str]
) -> list[tuple[Swept, Settings]]:
    """Return every combination of sweeps, each `node.parameter=value,value`, over these nodes."""
    axes: dict[str, list[str]] = {}
    for sweep in sweeps:
        name, equals, text = sweep.partition("=")
        node, dot, parameter = name.partition(".")
        if not (dot and equals and text):
            raise RobotDancerError(f"--sweep {sweep}: write NODE.PARAMETER=VALUE,VALUE")
        values = [value.strip() for value in text.split(",")]
        for value in values:
            assigned(settings, f"{name}={value}")
        if parameter == "method":
            raise RobotDancerError(f"--sweep {name}: repeat --method to compare methods")
        if node not in nodes:
            raise RobotDancerError(
                f"--sweep {name}: {node} has no part in these scores; use {', '.join(nodes)}"
            )
        axes[name] = list(dict.fromkeys([*axes.get(name, ()), *values]))
    combinations = []
    for chosen in itertools.product(*axes.values()):
        swept, changed = tuple(zip(axes, chosen, strict=True)), settings
        for name, value in swept:
            changed = assigned(changed, f"{name}={value}")
        combinations.append((swept, changed))
    return combinations


def comparisons(conditions: Sequence[Condition]) -> Iterator[tuple[Condition, Condition]]:
    """Yield (later, earlier) for each two conditions that differ in one thing.

    A level of noise, or a swept value, is compared only with the first of its kind. What one
    method lacks, as the user's tracker lacks our senses, is no further difference.
    """
    levels = {each: dict(each.swept) | {"snr": each.snr} for each in conditions}
    first = {name: value for each in reversed(conditions) for name, value in levels[each].items()}
    for index, later in enumerate(conditions):
        for earlier in conditions[:index]:
            shared = levels[later].keys() & levels[earlier].keys()
            moved = [name for name in shared if levels[later][name] != levels[earlier][name]]
            variants = {later.variant, earlier.variant} - {""}
            apart = later.method != earlier.method or levels[later].keys() != levels[earlier].keys()
            differences = len(moved) + (len(variants) > 1) + apart
            if differences <= 1 and all(levels[earlier][name] == first[name] for name in moved):
                yield later, earlier
