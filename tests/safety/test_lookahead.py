"""Whole plans through the gate, and fewer keys for them."""

import numpy as np
import pytest

from robot_dancer.robot import Trajectory
from robot_dancer.robot.trajectory import TICK
from robot_dancer.safety import SafetyGate
from robot_dancer.safety.lookahead import Lookahead
from robot_dancer.safety.thinning import Thinner
from tests.support.nao_dancing import as_played, chord_each_bar, show_plans


def test_whatever_is_sent_ends_standing_in_case_the_link_is_lost(body):
    lookahead, turned = Lookahead(body), body.stand + body.vector(HeadYaw=1)
    lookahead.follower.follow(
        Trajectory(np.array([0, 1, 60]), np.array([body.stand, turned, turned]))
    )
    first = lookahead.plan(0)
    second = lookahead.plan(lookahead.renew_at)
    assert first.poses[-1] == pytest.approx(body.stand)
    assert second.poses[[0, -1], 0] == pytest.approx([1, 0])


def test_thinning_cuts_a_corner_only_where_the_gate_allows(body):
    bend = body.vector(LHipPitch=-0.15, LKneePitch=0.3, LAnklePitch=-0.15)
    times = np.arange(0, 1, TICK)
    bounce = np.outer(np.sin(2 * np.pi * times) ** 2, bend + body.mirrored(bend))
    lookahead, thinner, gate = Lookahead(body), Thinner(body), SafetyGate(body)
    lookahead.follower.follow(Trajectory(times, body.stand + 2.2 * bounce))
    plan = lookahead.plan(0)
    for start in range(1, 25):
        rest, before = Trajectory(plan.times[start:], plan.poses[start:]), plan.poses[start - 1]
        thinned, firsts = thinner.thin(rest, before, np.ones(26, int))
        sent = [0, *range(firsts[0], len(thinned.times))]
        keys = Trajectory(thinned.times[sent], thinned.poses[sent])
        assert keys.times[1] - keys.times[0] == pytest.approx(4 * TICK)
        assert len(keys.times) < len(rest.times)
        gate.restart(rest.poses[0], before)
        speeds = (rest.poses[0] - before) / TICK
        for pose in as_played(keys.times, keys.poses, speeds, rest.times[1:]):
            gate.step(pose)
            assert gate.objection == ""


def test_a_fast_joint_gets_its_far_first_key_and_the_legs_go_with_it(body):
    bend = body.vector(LHipPitch=-0.15, LKneePitch=0.3, LAnklePitch=-0.15)
    times = np.arange(0, 1, TICK)
    bounce = np.outer(np.sin(2 * np.pi * times) ** 2, bend + body.mirrored(bend))
    lookahead, wanted = Lookahead(body), np.where(body.vector(HeadYaw=1), 8, 1)
    lookahead.follower.follow(Trajectory(times, body.stand + 2.2 * bounce))
    plan = lookahead.plan(0)
    keys, firsts = Thinner(body).thin(
        Trajectory(plan.times[9:], plan.poses[9:]), plan.poses[8], wanted
    )
    ticks = np.round((keys.times[firsts] - keys.times[0]) / TICK)
    assert (ticks[0], ticks[body.is_leg].min()) == (8, 8)


@pytest.mark.parametrize(("due", "arrives"), [(2.0, 2.0), (7.0, 7.0), (0.0, 1.5), (-0.9, 1.5)])
def test_a_single_point_is_reached_when_it_is_due_or_as_soon_as_is_comfortable(body, due, arrives):
    lookahead, goal = Lookahead(body), body.stand + body.vector(HeadYaw=1.5)
    lookahead.follower.follow(Trajectory(np.array([due]), goal[None]))
    plan = lookahead.plan(0)
    head = plan.poses[:, 0]
    assert plan.times[np.argmax(head > 1.5 - 1e-6)] == pytest.approx(arrives, abs=1.5 * TICK)
    assert (abs(np.diff(head)).max() / TICK < 1.51, lookahead.follower.objections) == (True, 0)
    assert plan.poses[-1] == pytest.approx(body.stand)


@pytest.mark.parametrize("early", [0.005, 0.015, 0.03])
def test_a_trajectory_that_starts_just_after_a_rewind_carries_on_at_speed(body, early):
    def sweep(start):
        times = np.array([start, 1.0])
        return Trajectory(times, body.stand + np.outer(times, body.vector(HeadYaw=2)))

    lookahead = Lookahead(body)
    lookahead.follower.follow(sweep(0.0))
    lookahead.plan(0.0)
    lookahead.follower.follow(sweep(0.4 + early))
    plan = lookahead.plan(0.4)
    assert plan.poses[:25, 0] == pytest.approx(2 * plan.times[:25], abs=1e-3)


@pytest.mark.parametrize("flaw", [0.0, 3.0], ids=["safe", "out of range near its end"])
def test_judging_a_trajectory_at_once_gives_what_stepping_through_it_does(body, flaw):
    at_once, stepping = Lookahead(body), Lookahead(body)
    for _, trajectory in show_plans(1 + 0.5 * np.arange(12), chord_each_bar(12), 0.5, 0.0):
        trajectory.poses[-10, 0] += flaw
        at_once.follow(trajectory)
        stepping.follower.follow(trajectory)
        start = trajectory.times[0] - 0.03
        ours, theirs = at_once.plan(start), stepping.plan(start)
        assert ours.at(theirs.times) == pytest.approx(theirs.poses, abs=1e-3)
    assert bool(at_once.follower.objections) == bool(flaw)
