"""A room in which the robot hears itself."""

import numpy as np

from robot_dancer.audio import AudioBlock
from robot_dancer.audio.conditioner import RATE
from robot_dancer.chain import perform
from robot_dancer.robot import STAND, Trajectory
from robot_dancer.song import Note
from robot_dancer.song.voice import LEVEL, Voice

BLOCK = 640
DANCING_SPEED = 5.0
"""The RMS norm of the joints' speeds in rad/s, at which the gears have their given level."""


def closed_loop(music, settings, gears, voice_level, gear_level):
    """Return every event, when the voice and the gears (looped) sound at these RMS levels."""
    voice, plans = Voice(RATE), [Trajectory(np.zeros(1), STAND[None])]
    gears = np.resize(gears / gears.std(), len(music))

    def microphone():
        for start in range(0, len(music) - BLOCK + 1, BLOCK):
            edges = (start + np.arange(0, BLOCK + 1, 160)) / RATE
            plan = next(plan for plan in reversed(plans) if plan.times[0] <= edges[0])
            speeds = np.linalg.norm(np.diff(plan.at(edges), axis=0), axis=1) * RATE / 160
            whirr = gears[start : start + BLOCK] * np.repeat(speeds, 160) / DANCING_SPEED
            own = gear_level * whirr + voice_level / LEVEL * voice.render(edges[0], BLOCK)
            yield AudioBlock(edges[0], RATE, (music[start : start + BLOCK] + own).astype("f"))

    events = []
    for event in perform(microphone(), (), settings):
        events.append(event)
        if isinstance(event, Note):
            voice.sing(event)
        elif isinstance(event, Trajectory):
            plans.append(event)
    return events
