"""The curves in Choregraphe's files. The scripts in them are never looked at."""

import math
from collections.abc import Iterator
from pathlib import Path
from xml.etree.ElementTree import Element

import numpy as np

from robot_dancer.dance.animation import Animation, Curve
from robot_dancer.errors import RobotDancerError
from robot_dancer.files.access import blaming, decoded, read_bytes
from robot_dancer.files.motion.choregraphe import package
from robot_dancer.files.xml_file import parse_xml

_WANTED = "a .xar, .qianim or .crg file from Choregraphe"
_MOST_XML = 32 * 2**20
"""Bytes, over all the files of a package."""
_MOST_ANIMATIONS = 500
_LONGEST = 3600.0
"""Seconds."""
_USUAL_RATE = "25"
"""Frames a second."""


def _number(element: Element, name: str, default: str = "") -> float:
    text = element.get(name, default)
    try:
        value = float(text.replace(",", "."))  # as some locales have made Choregraphe write it
    except ValueError:
        value = math.nan
    if not abs(value) < 1e9:
        raise RobotDancerError(f"a {element.tag}'s {name} is '{text:.40}'; give a number")
    return value


def _curve(element: Element, timeline: Element) -> Curve:
    rate = _number(element, "fps", timeline.get("fps", _USUAL_RATE))
    keys = {_number(key, "frame"): _number(key, "value") for key in element.findall("Key")}
    frames, values = np.array(sorted(keys.items())).T
    if not (1 <= rate <= 1000 and 0 <= frames[0] <= frames[-1] <= _LONGEST * rate):
        raise RobotDancerError(f"needs 1 to 1000 fps, and frames within {_LONGEST:.0f} s of zero")
    is_opening = element.get("actuator", "").endswith("Hand")
    in_degrees = not is_opening and element.get("unit") != "radian"
    return Curve(frames / rate, np.radians(values) if in_degrees else values)


def _animation(name: str, timeline: Element, curves: list[Element]) -> Animation:
    audible = (each for each in curves if each.get("mute") not in ("1", "true"))
    with blaming(f"animation '{name:.60}'"):
        keyed = (each for each in audible if each.find("Key") is not None)
        return Animation(name, {each.get("actuator", ""): _curve(each, timeline) for each in keyed})


def _animations(file_name: str, data: bytes) -> Iterator[Animation]:
    root = parse_xml(decoded(data, "utf-8-sig", "latin-1"), _WANTED)
    if root.tag == "Animation":
        yield _animation(Path(file_name).stem, root, root.findall("ActuatorCurve"))
    elif root.tag != "ChoregrapheProject":
        raise RobotDancerError(f"starts with <{root.tag:.40}>; give {_WANTED}")
    for box in root.iter("Box"):
        for timeline in box.findall("Timeline"):
            curves = timeline.findall("ActuatorList/ActuatorCurve")
            yield _animation(box.get("name", ""), timeline, curves)


def read_animations(path: Path) -> list[Animation]:
    """Return each timeline that has a curve which is not muted, under a name of its own.

    The kind of file is known by its content.
    """
    found: dict[str, Animation] = {}
    with blaming(path):
        data, read = read_bytes(path, package.MOST_UNPACKED), 0
        is_package = data.startswith(package.MAGIC)
        files = package.files_in(data, (".xar", ".qianim")) if is_package else [(path.name, data)]
        for file_name, content in files:
            if (read := read + len(content)) > _MOST_XML:
                raise RobotDancerError(f"holds over {_MOST_XML >> 20} MB of XML; split the project")
            for animation in (each for each in _animations(file_name, content) if each.curves):
                printable = "".join(c if c.isprintable() else " " for c in animation.name[:100])
                stem = " ".join(printable.split()) or "unnamed"
                names = (f"{stem} ({n})" if n > 1 else stem for n in range(1, len(found) + 2))
                name = next(each for each in names if each not in found)
                found[name] = animation._replace(name=name)
                if len(found) > _MOST_ANIMATIONS:
                    raise RobotDancerError(f"has over {_MOST_ANIMATIONS} animations; split it")
        if not found:
            raise RobotDancerError("has no timeline with keys that are not muted; give another")
    return list(found.values())
