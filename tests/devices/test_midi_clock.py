import math
from contextlib import closing

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from robot_dancer import RobotDancerError
from robot_dancer.beat import Beat
from robot_dancer.devices.midi_clock.clock import MidiClock
from robot_dancer.devices.midi_clock.schedule import CLOCK, START, STOP, ClockSchedule
from tests.support.jack import Jack, Synthesiser
from tests.support.system import wait_until

LEAD = 0.25


def sent(times, periods, positions=None):
    """Return the time of each message, by its status, when beats are announced LEAD ahead."""
    schedule, messages = ClockSchedule(), {CLOCK: [], START: [], STOP: []}
    beats = zip(times, periods, positions or [0] * len(times), strict=True)
    for time, period, position in [*beats, (math.inf, 0, 0)]:
        while (due := schedule.next_time) < time - LEAD:
            for status in schedule.take():
                messages[status].append(due)
        if period:
            schedule.announce(time, period, may_start=position <= 1)
    return messages


def test_a_steady_beat_gets_even_ticks_a_start_on_the_downbeat_and_a_stop():
    messages = sent(1 + 0.5 * np.arange(6), [0.5] * 6, [3, 4, 1, 2, 3, 4])
    assert messages[CLOCK] == pytest.approx(1 + np.arange(7 * 24) / 48)
    assert messages[START] + messages[STOP] == pytest.approx([2, 4.5])


@given(st.lists(st.floats(0.85, 1.2), min_size=2, max_size=30), st.floats(0.3, 1))
def test_every_beat_is_a_24th_tick_however_the_tempo_wanders(errors, period):
    times = np.cumsum(period * np.array(errors))
    ticks = np.array(sent(times, [period] * len(times))[CLOCK])
    assert ticks[::24][: len(times)] == pytest.approx(times)
    assert np.diff(ticks).min() > period / 24 / 2.01


@given(st.lists(st.tuples(st.floats(0.01, 3), st.floats(0.25, 1.5)), min_size=1, max_size=20))
def test_whatever_is_announced_the_ticks_make_whole_beats_in_order(beats):
    gaps, periods = zip(*beats, strict=True)
    messages = sent(np.cumsum(gaps), periods)
    assert len(messages[CLOCK]) % 24 == 0
    assert np.diff(messages[CLOCK]).min() > 0
    assert len(messages[START]) == len(messages[STOP]) > 0


def test_a_beat_that_is_left_out_keeps_its_ticks():
    assert sent([1, 1.5, 2.5], [0.5] * 3)[CLOCK] == pytest.approx(1 + np.arange(5 * 24) / 48)


def test_a_real_port_gets_start_whole_beats_and_stop_and_an_unplug_is_said():
    with Jack(), closing(Synthesiser("Drums")) as drums:
        drums.hear_the_clock()
        with pytest.raises(RobotDancerError, match="'organ': not found; use one of Drums"):
            MidiClock("organ")
        with closing(MidiClock("drum")) as clock:
            clock.announce(Beat(0, 0, 0, 0.3, 1, 4), 0.3)
            wait_until(lambda: "stop" in drums.kinds(), "Stop")
            assert drums.kinds() == ["start", *["clock"] * 48, "stop"]
            clock.announce(Beat(0, 0, 1, 10.0, 1, 4), 0.1)
            wait_until(lambda: drums.kinds()[-1] == "clock", "more ticks")
        wait_until(lambda: drums.kinds()[-1] == "stop", "Stop at the end")
        with closing(MidiClock("drum")) as clock:
            drums.close()
            assert "has gone" in wait_until(lambda: clock.trouble, "the unplug to be noticed")
