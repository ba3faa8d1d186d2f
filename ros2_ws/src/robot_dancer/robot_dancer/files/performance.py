"""A performance, written as joint angles, as MIDI or as a bag."""

import math
from collections.abc import Iterable, Iterator
from contextlib import closing
from pathlib import Path

import mido

from robot_dancer.arrays import Floats
from robot_dancer.audio import AudioBlock
from robot_dancer.dance import JOINTS, Follower, Trajectory
from robot_dancer.dance.trajectory import TICK
from robot_dancer.files.access import replacing
from robot_dancer.files.messages import TOPICS, Codec, Event
from robot_dancer.files.urdf import read_body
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
        print("time", *JOINTS, sep=",", file=file)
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


def write_bag(path: Path, events: Iterable[Event]) -> None:
    """Write every event as one MCAP file, each at the time when it would have been published."""
    from robot_dancer.files.bag_types import make_message, typestore
    from robot_dancer.files.bag_writer import BagWriter

    codec, now = Codec(make_message, origin=0), -math.inf
    with replacing(path) as scratch, closing(BagWriter(scratch)) as bag:
        for event in events:
            now = event.end if isinstance(event, AudioBlock) else now
            topic, message = codec.encode(event)
            data = bytes(typestore().serialize_cdr(message, TOPICS[topic]))
            bag.write(f"/{topic}", TOPICS[topic], codec.nanoseconds(now), data)
