"""How a setting is described and checked."""

import dataclasses
import os.path
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar

from robot_dancer.errors import RobotDancerError, nearest_name

_Value = TypeVar("_Value", bool, int, float, str)
_KINDS = {bool: "true or false", int: "a whole number", float: "a number", str: "text"}


class Parameter(NamedTuple):
    """What one setting means and which values it takes."""

    default: Any
    description: str
    limits: tuple[float, float] | None
    choices: tuple[str, ...]

    def check(self, name: str, value: object) -> object:
        """Return the value in the parameter's type, or raise an error that names it."""
        kind = type(self.default)
        if kind is float and isinstance(value, int | float) and not isinstance(value, bool):
            value = float(value)
        if isinstance(value, os.PathLike):
            value = os.fspath(value)
        if type(value) is not kind:
            raise RobotDancerError(f"parameter {name} must be {_KINDS[kind]}, not {value!r:.60}")
        if self.choices and value not in self.choices:
            hint = nearest_name(value, self.choices)
            raise RobotDancerError(f"parameter {name} cannot be '{value}'; {hint}")
        if self.limits and isinstance(value, int | float):
            low, high = self.limits
            if not low <= value <= high:
                raise RobotDancerError(f"parameter {name} must be {low} to {high}, not {value}")
        # No shell sees the `~` of `record:=~/take`, or one in a parameter file.
        return os.path.expanduser(value) if isinstance(value, str) else value  # noqa: PTH111


def setting(
    default: _Value,
    description: str,
    limits: tuple[float, float] | None = None,
    choices: tuple[str, ...] = (),
) -> _Value:
    """Declare a field of a `Section`."""
    return field(default=default, metadata={"is": Parameter(default, description, limits, choices)})


@dataclass(frozen=True, kw_only=True)
class Section:
    """One node's settings, checked on construction."""

    @classmethod
    def parameters(cls) -> dict[str, Parameter]:
        """Describe each setting, by name."""
        return {entry.name: entry.metadata["is"] for entry in dataclasses.fields(cls)}

    def __post_init__(self) -> None:
        for name, parameter in self.parameters().items():
            object.__setattr__(self, name, parameter.check(name, getattr(self, name)))
