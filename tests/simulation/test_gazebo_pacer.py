import math

import pytest

from robot_dancer.simulation.gazebo.pacer import Pacer


def simulated_after(seconds, pace, *, stalled=(0, 0), paused=(0, 0), show_stops_at=math.inf):
    """Run a Gazebo that at once goes as far as it may, unless it is stalled or paused."""
    pacer, reached = Pacer(pace), 0.0
    for tick in range(100 * seconds + 1):
        now = tick / 100
        is_paused = paused[0] <= now < paused[1]
        limit = pacer.limit(now, reached, min(reached, show_stops_at), paused=is_paused)
        if not (is_paused or stalled[0] <= now < stalled[1]):
            reached = max(reached, limit)
    return reached, pacer.factor


@pytest.mark.parametrize("pace", [0.2, 1, 2])
def test_it_keeps_the_real_time_factor(pace):
    assert simulated_after(10, pace) == pytest.approx((10 * pace, pace))


def test_a_short_stall_is_made_up_and_a_pause_is_not():
    assert simulated_after(10, 1, stalled=(2, 2.5))[0] == pytest.approx(10)
    assert simulated_after(10, 1, paused=(2, 5))[0] == pytest.approx(7, abs=0.02)


def test_gazebo_waits_for_a_show_that_has_fallen_behind():
    assert simulated_after(10, math.inf, show_stops_at=3)[0] == pytest.approx(3.04)
