"""JAMS, the JSON format in which music researchers exchange annotations (Humphrey et al. 2014).

Its own library needs pandas and more, where these few fields are all that we use.
"""

import json
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from robot_dancer import __version__
from robot_dancer.errors import RobotDancerError
from robot_dancer.files.access import warn, write_text

_JAMS_VERSION = "0.3.4"
_LARGEST_NUMBER = 1e6


class Observation(NamedTuple):
    """A value that holds for `duration` from `time`, in seconds."""

    time: float
    duration: float
    value: Any


def is_jams(text: str) -> bool:
    """Tell JAMS from a table."""
    return text.lstrip().startswith("{")


def number_in(value: object) -> float:
    """Return a JSON value that must be a number."""
    if isinstance(value, int | float) and abs(value) < _LARGEST_NUMBER:
        return float(value)
    raise RobotDancerError(f"is not valid JAMS: {value!r:.20} is not a number; correct it")


def _observations(data: Any) -> list[Observation]:
    if isinstance(data, dict):  # the dense form has a list for each field
        rows = list(zip(data["time"], data["duration"], data["value"], strict=True))
    else:
        rows = [(each["time"], each.get("duration"), each.get("value")) for each in data]
    found = [
        Observation(number_in(time), number_in(span or 0), value) for time, span, value in rows
    ]
    return sorted(found, key=lambda each: each.time)


def annotations_in(text: str, namespaces: Sequence[str]) -> tuple[str, list[list[Observation]]]:
    """Return the first of the namespaces that a file has, and all its annotations of that kind."""
    try:
        annotations = json.loads(text)["annotations"]
        for namespace in namespaces:
            found = [_observations(a["data"]) for a in annotations if a["namespace"] == namespace]
            if found := [each for each in found if each]:
                return namespace, found
    except json.JSONDecodeError as error:
        raise RobotDancerError(f"is not valid JSON at line {error.lineno}; save it again") from None
    except (LookupError, TypeError, ValueError, AttributeError, RecursionError):
        raise RobotDancerError("is JSON, but not JAMS with times and values; check it") from None
    raise RobotDancerError(
        f"has no annotation of the kind {' or '.join(namespaces)}; check the path"
    )


def first_annotation(path: Path, text: str, namespaces: Sequence[str]) -> list[Observation]:
    """Return one annotation, with a warning if there are rivals."""
    namespace, found = annotations_in(text, namespaces)
    if any(other != found[0] for other in found):
        warn(path, f"holds {len(found)} {namespace} annotations, and the first is used")
    return found[0]


def write_jams(
    path: Path, namespace: str, observations: Iterable[Observation], duration: float
) -> None:
    """Write one annotation of a sound that lasts `duration` seconds."""
    data = [
        {"time": round(time, 6), "duration": round(span, 6), "value": value, "confidence": None}
        for time, span, value in observations
    ]
    annotation = {
        "namespace": namespace,
        "annotation_metadata": {
            "annotation_tools": f"robot-dancer {__version__}",
            "data_source": "program",
        },
        "time": 0.0,
        "duration": duration,
        "data": data,
        "sandbox": {},
    }
    content = {
        "file_metadata": {"duration": duration, "jams_version": _JAMS_VERSION},
        "annotations": [annotation],
        "sandbox": {},
    }
    write_text(path, json.dumps(content, indent=1) + "\n")
