"""A performance, written as joint angles or as MIDI."""

from collections.abc import Iterable, Iterator
from pathlib import Path

import mido

from robot_dancer.arrays import Floats
from robot_dancer.audio import AudioBlock
from robot_dancer.events import Event
from robot_dancer.files.access import replacing
from robot_dancer.files.urdf import read_body
from robot_dancer.robot import Trajectory
from robot_dancer.robot.trajectory import TICK
from robot_dancer.safety import Follower
from robot_dancer.song import Evy1, Note


def intended_poses(events: Iterable[Event]) -> Iterator[tuple[float, Floats]]:
    """Yield (time, pose) each TICK of the sound, through the safety gate."""
    follower, tick, end = Follower(read_body()), 0, 0.0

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
    yield from until(end)


def write_joint_angles(path: Path, events: Iterable[Event]) -> None:
    """Write CSV: `time`, then each joint in radians, at 50 Hz."""
    with replacing(path) as scratch, scratch.open("w") as file:
        print("time", *read_body().joints, sep=",", file=file)
        for time, pose in intended_poses(events):
            print(f"{time:.2f}", *(f"{angle:.5f}" for angle in pose.tolist()), sep=",", file=file)


def write_midi(path: Path, events: Iterable[Event]) -> None:
    """Write the voice as eVY1 MIDI on the sound's clock; a tick is half a millisecond."""
    voice, track, now = Evy1(), mido.MidiTrack([mido.MetaMessage("set_tempo", tempo=500_000)]), 0
    messages = []
    for event in events:
        if isinstance(event, Note):
            messages += voice.due(event.decided_at)
            voice.sing(event)
    for time, message in messages + voice.due():
        tick = max(now, round(max(time, 0) * 2000))
        track.append(message.copy(time=tick - now))
        now = tick
    with replacing(path) as scratch:
        mido.MidiFile(type=0, ticks_per_beat=1000, tracks=[track]).save(scratch)
