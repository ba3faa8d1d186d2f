"""The one error that users are meant to see."""

import difflib
from collections.abc import Iterable


class RobotDancerError(Exception):
    """Bad input or a failed device. The message is one line: what, why, and how to mend it."""


def nearest_name(name: object, valid: Iterable[str]) -> str:
    """Word a hint that names the closest valid name, or all of them if none is close."""
    names = list(valid)
    if close := difflib.get_close_matches(str(name), names, n=1):
        return f"did you mean '{close[0]}'?"
    return f"use one of {', '.join(names)}"
