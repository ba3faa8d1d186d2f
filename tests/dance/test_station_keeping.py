"""The dance stays where it began."""

from dataclasses import replace

import numpy as np
import pytest

from robot_dancer.simulation.simulator import Simulator
from tests.support.dancing import danced, in_the_simulator, phrased
from tests.support.physics import Physics, play


class Nudged(Simulator):
    """A robot that is slid over the floor once, five seconds in."""

    def __init__(self, body, shift):
        super().__init__(body)
        self._shift = shift

    def advance_to(self, time):
        if self.time < 5 <= time:
            self.data.qpos[:2] += self._shift
        super().advance_to(time)


def ends_at(robot):
    places = in_the_simulator(robot, *phrased(112, 45))
    assert (robot.fallen, robot.follower.objections) == (False, 0)
    return places[-24:, :2].mean(axis=0) - places[0, :2]


def test_told_where_it_is_it_steps_back_from_a_slip(body):
    assert abs(ends_at(Nudged(body, (0.1, 0.08)))).max() < 0.035


def test_carried_elsewhere_it_dances_there(body):
    assert ends_at(Nudged(body, (1.0, 0.5))) == pytest.approx([1, 0.5], abs=0.04)


def test_a_sensor_that_is_stuck_does_not_lead_it_away(body):
    class Stuck(Nudged):
        @property
        def torso_pose(self):
            if self.time < 8:
                self._last = super().torso_pose
            return replace(self._last, time=self.time)

    robot = Stuck(body, (-0.1, 0))
    in_the_simulator(robot, *phrased(112, 45))
    assert abs(robot.torso[:2]).max() < 0.1


def test_untold_it_makes_up_for_the_ground_that_worn_gears_lose(body):
    choreographer, heard = phrased(112, 60)
    planned = [(b, choreographer.hear(chord) or choreographer.process(b)) for chord, b in heard]
    outcome = play(body, danced(planned, 62, footwork=True)[1], Physics(backlash=np.radians(1)))
    assert len(outcome.landings()) > 30
    assert abs(outcome.torso[-1, 0] - outcome.torso[0, 0]) < 0.08
