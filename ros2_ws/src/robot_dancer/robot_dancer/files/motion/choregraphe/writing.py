"""A gated dance as curves that Choregraphe plays by itself."""

from collections.abc import Iterator
from pathlib import Path
from xml.etree.ElementTree import Element, SubElement, indent, tostring

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.files.access import write_text
from robot_dancer.robot import Body
from robot_dancer.robot.trajectory import TICK
from robot_dancer.safety.bezier import BezierKeys, bezier_keys

SUFFIXES = (".xar", ".qianim")
SONG_STARTS = 3.0
"""Seconds into the timeline. Before that, the robot comes to its stance from wherever it was."""
_RATE = str(round(1 / TICK))
_PROJECT = "http://www.ald.softbankrobotics.com/schema/choregraphe/project.xsd"
_EDITOR = "http://www.aldebaran.com/animation/editor"
_PORTS = (("Input", "onLoad", 0), ("Input", "onStart", 2), ("Input", "onStop", 3),
          ("Output", "onStopped", 1))  # fmt: skip
"""The tag, the name and the `nature` of each of a box's ports, whose ids count from 1."""


def _add_keys(curve: Element, keys: BezierKeys, first_frame: int, kind: str) -> None:
    scale = 1 if curve.attrib["actuator"].endswith("Hand") else np.degrees(1)
    spans = np.diff(keys.ticks, prepend=keys.ticks[0], append=keys.ticks[-1])
    for at, (tick, value, slope) in enumerate(zip(*keys, strict=True)):
        key = SubElement(curve, "Key", frame=str(first_frame + tick), value=f"{scale * value:.5f}")
        for side, frames in (("left", -spans[at] / 3), ("right", spans[at + 1] / 3)):
            if frames:
                handle = {"abscissaParam": frames, "ordinateParam": scale * slope * frames}
                numbers = {name: f"{number:.5f}" for name, number in handle.items()}
                SubElement(key, "Tangent", {"side": side, kind: "bezier", **numbers})


def _box(parent: Element, name: str, number: int) -> Element:
    box = SubElement(parent, "Box", name=name, id=str(number), localization="8", tooltip="")
    box.attrib |= {"x": "200", "y": "50"}
    picture = "root" if number < 0 else "movement/move"
    SubElement(box, "bitmap").text = f"media/images/box/{picture}.png"
    SubElement(SubElement(box, "script", language="4"), "content")
    for index, (tag, port, nature) in enumerate(_PORTS, 1):
        details = {"nature": str(nature), "inner": str(int(not nature)), "id": str(index)}
        SubElement(box, tag, details, name=port, type="1", type_size="1", tooltip="")
    return box


def _diagram(layer: Element, name: str, frame: int) -> Element:
    return SubElement(SubElement(layer, "BehaviorKeyframe", name=name, index=str(frame)), "Diagram")


def _behaviour(name: str, last_frame: int) -> tuple[Element, Element]:
    """Return a project that plays one Timeline box, and where that box's curves go."""
    project = Element("ChoregrapheProject", xmlns=_PROJECT, xar_version="3")
    flow = SubElement(_box(project, "root", -1), "Timeline", enable="0")
    diagram = _diagram(SubElement(flow, "BehaviorLayer", name="behavior_layer1"), "keyframe1", 1)
    box = _box(diagram, name, 1)
    for to, of, port in ((1, 0, 2), (0, 1, 4)):  # onStart inward, and onStopped outward
        ends = {"inputowner": to, "indexofinput": port, "outputowner": of, "indexofoutput": port}
        SubElement(diagram, "Link", {key: str(value) for key, value in ends.items()})
    frames = {"start_frame": "1", "end_frame": "-1", "size": str(last_frame)}
    timeline = SubElement(box, "Timeline", frames, enable="1", fps=_RATE)
    music = SubElement(timeline, "BehaviorLayer", name="music")
    _diagram(music, "silence", 1)
    _diagram(music, "play the song here", round(SONG_STARTS / TICK))
    SubElement(box, "Resource", name="All motors", type="Lock", timeout="0")
    return project, SubElement(timeline, "ActuatorList", model="nao")


def _curves(parent: Element, body: Body, *, in_a_project: bool) -> Iterator[tuple[int, Element]]:
    for joint in body.motors:
        is_hand = joint.endswith("Hand")
        details = (
            {"name": "value", "recordable": "0", "unit": str(int(is_hand))}
            if in_a_project
            else {"fps": _RATE, "unit": "dimensionless" if is_hand else "degree"}
        )
        yield (
            body.index(joint),
            SubElement(parent, "ActuatorCurve", details, actuator=joint, mute="0"),
        )


def write_animation(path: Path, body: Body, start: float, poses: Floats) -> None:
    """Write `.xar` or `.qianim`, from the gate's poses [N, 26] a TICK apart.

    Args:
        path: Its stem names the box.
        body: The robot.
        start: The first pose's time in the song, in seconds; not under -2.
        poses: In radians.
    """
    first_frame, keys = round((SONG_STARTS + start) / TICK), bezier_keys(body, poses)
    if in_a_project := path.suffix.lower() == ".xar":
        name = "".join(filter(str.isprintable, path.stem))
        root, parent = _behaviour(name, first_frame + len(poses) - 1)
    else:
        root = parent = Element("Animation", {"typeVersion": "2.0", "xmlns:editor": _EDITOR})
    kind = "interpType" if in_a_project else "editor:interpType"
    for column, curve in _curves(parent, body, in_a_project=in_a_project):
        _add_keys(curve, keys[column], first_frame, kind)
    indent(root)
    write_text(path, f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, "unicode")}\n')
