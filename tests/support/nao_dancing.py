"""Give a NAO's driver the plans that a show would, for known beats and chords."""

import time
from dataclasses import replace

import numpy as np
from scipy.interpolate import make_interp_spline
from scipy.ndimage import gaussian_filter1d

from robot_dancer.harmony import Harmony
from robot_dancer.harmony.chord import TRIADS
from robot_dancer.settings import Settings
from robot_dancer.show import ShowConfig
from tests.support.dancing import key_times, plans


def chord_each_bar(count):
    """Return a label for each beat."""
    return [TRIADS[beat // 4 * 7 % 24].label for beat in range(count)]


def show_plans(beats, labels, period, latency):
    """Yield (beat, trajectory), with the notice that a show gives a NAO of this latency."""
    lagging = Settings().changed("nao", latency=latency)
    _, settings = ShowConfig(audio="built-in", robot="tcp://127.0.0.1").arrange(lagging)
    lead, reaction = settings.beat_tracker.lead, settings.choreographer.reaction
    return plans(beats, labels, period, lead=lead, reaction=reaction)


def dance_live(nao, labels, period=0.5, latency=0.0):
    """Give a driver each plan at the moment that it is announced; return the beats' times."""
    beats = 1 + period * np.arange(len(labels))
    planned = list(show_plans(beats, labels, period, latency))
    start = time.monotonic()
    for beat, trajectory in planned:
        time.sleep(max(0, start + beat.decided_at - time.monotonic()))
        nao.follow(replace(trajectory, times=trajectory.times + start))
        nao.show(replace(beat, time=beat.time + start), Harmony.from_label(labels[beat.count]))
    return start + beats


def beat_errors(times, poses, beats):
    """Return the seconds by which the key pose nearest each beat is late."""
    # The track has a point each cycle; smoothing lets a minimum of speed fall between two.
    grid = np.arange(times[0], times[-1], 0.002)
    keys = key_times(grid, gaussian_filter1d(make_interp_spline(times, poses, 1)(grid), 6, axis=0))
    return keys[abs(keys[:, None] - beats).argmin(axis=0)] - beats
