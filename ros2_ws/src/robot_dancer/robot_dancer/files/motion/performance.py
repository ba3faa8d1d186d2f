"""A performance, written as joint angles, as a timeline of moves or as MIDI."""

import math
from collections.abc import Iterable, Iterator
from itertools import chain, islice, takewhile
from pathlib import Path

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.audio import AudioBlock
from robot_dancer.beat import Beat
from robot_dancer.dance.timeline import Timeline
from robot_dancer.errors import RobotDancerError
from robot_dancer.events import Event
from robot_dancer.files.access import replacing, write_text
from robot_dancer.files.annotations.labels import Span, format_spans
from robot_dancer.files.midi.writing import write_midi_file
from robot_dancer.files.motion.urdf import read_body
from robot_dancer.robot import Trajectory
from robot_dancer.robot.trajectory import TICK
from robot_dancer.safety import Follower
from robot_dancer.song import Evy1, Note

WHOLE = (-math.inf, math.inf)
"""The span, in seconds, that leaves nothing out."""
_STANDING, _LONGEST_SETTLING = 1e-6, 20.0
"""Radians and seconds."""


def with_lead_in(events: Iterable[Event]) -> tuple[float, Iterator[Event]]:
    """Return when a performance starts, on a tick, and its events.

    That is time zero, unless a routine's first beat is announced before its song starts.
    """
    events = iter(events)
    opening = list(islice(events, 1))
    announced = min([0.0, *(each.decided_at for each in opening if isinstance(each, Beat))])
    return math.floor(announced / TICK) * TICK, chain(opening, events)


def intended_poses(
    events: Iterable[Event], *, until_standing: bool = False
) -> Iterator[tuple[float, Floats]]:
    """Yield (time, pose) each TICK of any lead-in and the sound, through the safety gate.

    With `until_standing`, they go on through the bow.
    """
    start, events = with_lead_in(events)
    follower, tick, end = Follower(read_body(), footwork=True), round(start / TICK), 0.0

    def until(time: float) -> Iterator[tuple[float, Floats]]:
        nonlocal tick
        while tick * TICK < time:
            yield tick * TICK, follower.step(tick * TICK)
            tick += 1

    for event in events:
        if isinstance(event, AudioBlock):
            end = event.end
        elif isinstance(event, Trajectory):
            yield from until(min(event.times[0], end))
            follower.follow(event)
    yield from until(max(end, follower.end) if until_standing else end)
    while until_standing and abs(follower.gate.pose - read_body().stand).max() > _STANDING:
        if tick * TICK > max(end, follower.end) + _LONGEST_SETTLING:
            raise RobotDancerError(
                "the dance found no safe way back to standing; use smaller moves"
            )
        yield from until((tick + 1) * TICK)


def write_choregraphe(path: Path, events: Iterable[Event]) -> None:
    """Write a `.xar` or a `.qianim` that starts and ends standing."""
    from robot_dancer.files.motion.choregraphe.writing import write_animation

    times, poses = zip(*intended_poses(events, until_standing=True), strict=True)
    body = read_body()
    write_animation(path, body, times[0] - TICK, np.array([body.stand, *poses]))


def write_joint_angles(
    path: Path, events: Iterable[Event], span: tuple[float, float] = WHOLE
) -> None:
    """Write CSV: `time` from zero or within a span, then each joint in radians, at 50 Hz."""
    with replacing(path) as scratch, scratch.open("w") as file:
        print("time", *read_body().joints, sep=",", file=file)
        for time, pose in takewhile(lambda row: row[0] < span[1], intended_poses(events)):
            if time >= max(0, span[0]):
                angles = (f"{angle:.5f}" for angle in pose.tolist())
                print(f"{time:.2f}", *angles, sep=",", file=file)


def write_timeline(path: Path, events: Iterable[Event], span: tuple[float, float] = WHOLE) -> None:
    """Write `start`, `end` and `move` rows, from the sound's start to its end, or in a span."""
    timeline, end = Timeline(), 0.0
    for event in events:
        if isinstance(event, AudioBlock):
            end = event.end
        elif isinstance(event, Trajectory):
            timeline.follow(event)
    rows = timeline.rows(min(end, span[1]), max(0, span[0]))
    write_text(path, "".join(format_spans(map(Span._make, rows))))


def write_midi(path: Path, events: Iterable[Event]) -> None:
    """Write the voice as eVY1 MIDI on the sound's clock, with the tracked tempo and metre."""
    voice, messages, beats = Evy1(), [], []
    for event in events:
        if isinstance(event, Note):
            messages += voice.due(event.decided_at)
            voice.sing(event)
        elif isinstance(event, Beat):
            beats.append(event)
    write_midi_file(path, messages + voice.due(), beats)
