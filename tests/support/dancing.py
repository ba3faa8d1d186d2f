"""Drive the choreographer with known beats and chords."""

import time

import numpy as np
from scipy.signal import find_peaks

from robot_dancer.chain.factories import make_choreographer
from robot_dancer.files import read_body
from robot_dancer.harmony import Harmony
from robot_dancer.robot.trajectory import TICK
from robot_dancer.safety import Follower
from robot_dancer.settings import ChoreographerSettings, Settings
from robot_dancer.show import ShowConfig
from tests.support.music import announced, chord_before


def plans(beat_times, labels, period, *, foreseen=False, lead=0.25, **settings):
    """Yield (beat, trajectory), with one chord label for each beat, which picks its move."""
    choreographer = make_choreographer(ChoreographerSettings(**{"phrasing": "chord", **settings}))
    for count, (falls, label) in enumerate(zip(beat_times, labels, strict=True)):
        beat = announced(float(falls), period, count, lead)
        following = labels[min(count + 1, len(labels) - 1)] if foreseen else None
        choreographer.hear(chord_before(beat, label, following))
        yield beat, choreographer.process(beat)


def danced(planned, seconds):
    """Return times, poses through the gate, and the follower."""
    follower, times, poses = Follower(read_body()), np.arange(0, seconds, TICK), []
    planned = list(planned)
    for now in times:
        while planned and planned[0][0].decided_at <= now:
            follower.follow(planned.pop(0)[1])
        poses.append(follower.step(now))
    return times, np.array(poses), follower


def key_times(times, poses):
    """Find the minima of joint speed that lie between real segments."""
    speed = np.linalg.norm(np.gradient(poses, times, axis=0), axis=1)
    return times[find_peaks(-speed, prominence=0.3)[0]]


def dance_live(nao, labels, period=0.5, latency=0.0):
    """Give a driver each plan at the moment that it is announced; return the beats' times."""
    beats = time.monotonic() + 1 + period * np.arange(len(labels))
    lagging = Settings().changed("nao", latency=latency)
    _, settings = ShowConfig(audio="built-in", robot="tcp://127.0.0.1").arrange(lagging)
    timing = {"lead": settings.beat_tracker.lead, "reaction": settings.choreographer.reaction}
    for beat, trajectory in plans(beats, labels, period, **timing):
        time.sleep(max(0, beat.decided_at - time.monotonic()))
        nao.follow(trajectory)
        nao.show(beat, Harmony.from_label(labels[beat.count]))
    return beats
