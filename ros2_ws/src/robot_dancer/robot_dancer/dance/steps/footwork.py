"""Put steps under a dance that was planned with the feet planted."""

from dataclasses import dataclass, replace
from itertools import zip_longest

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.dance.segment_fitter import planning_rules
from robot_dancer.dance.steps.footfalls import Footfall, Footfalls
from robot_dancer.robot import Body, gait, preview
from robot_dancer.robot.legs import CENTRE, FEET, HEIGHT, PITCH, ROLL, Legs, turned
from robot_dancer.robot.limits import JointRanges
from robot_dancer.robot.trajectory import TICK

SETTLING_TIME = 2.0
"""Seconds from the last landing until the weight is at rest in the middle again."""

_STAYS, _CROSSING, _ARRIVES = 0.05, 0.56, 0.02
"""Seconds: that the ZMP stays after a landing, takes to cross at most, and is early for a lift."""
_TIME_TO_REST = _STAYS + 2 * _CROSSING
"""Seconds between steps from which the weight goes back to the middle."""
_KEPT_CROUCH, _KEPT_LEAN, _KEPT_TILT = 0.05, 0.05, 0.1
"""What is left of a move's stance while it steps. The legs have no range for more."""
_LEAN, _LEAN_PER_ARM, _LEAN_PER_FOOT = 0.01, -5.0, -2.5
"""Radians forward while stepping, and for each metre that the upper body's mass or the feet are.

On one leg the hips must stay under the weight. If they shift back to offset a limb, the hip's motor
gives way, and if they shift forward the knee's does. So the torso leans against the limbs instead.
"""
_TILT_PER_ARM, _HIP_ASIDE = -4.0, 0.05
"""The same to the left, for the hip's roll; and metres from the torso's middle to a hip."""
_SAG = 0.0058
"""Metres by which the standing hip gives, and the free foot would land early if not held up.

With soft servos and backlash, an early foot pushes the robot into rocking from side to side.
"""
_SPARE_ROLL = 0.04
"""The share of an ankle's roll that a new step must leave unused."""
_TOGETHER = 1e-4
"""Metres or radians."""
_CHANGEOVER = 0.2
"""Seconds in which solved legs give way to unchanged ones, or the other way: under a beat."""
_AT_REST = 0.02
"""How far into stepping the robot must be for its swinging limbs to be allowed for."""


@dataclass(frozen=True)
class SteppingPlan:
    """Poses [N, J] on successive ticks, with what is needed to plan on from any of them.

    Attributes:
        first_tick: The first pose's time, in ticks.
        poses: In radians.
        before: The pose a tick before the first.
        states: The preview controller's [N, 7, 3]: the shift of the centre of mass in x and y, how
            far the robot is stepping (0 to 1), the torso's tilt to the left,
            how far the hips are lowered, which foot has the weight (1 for the left), and the lean.
        footfalls: The steps in it.
        unchanged: Whether the legs are as they were planned with the feet planted.
    """

    first_tick: int
    poses: Floats
    before: Floats
    states: Floats
    footfalls: Footfalls
    unchanged: bool = False

    def from_tick(self, tick: int) -> "SteppingPlan":
        """Return the rest of the plan; after its end, its last pose."""
        past = min(tick - self.first_tick, len(self.poses) - 1)
        before = self.poses[past - 1] if past else self.before
        return replace(
            self, first_tick=tick, poses=self.poses[past:], before=before, states=self.states[past:]
        )


class Footwork:
    """Moves the centre of mass ahead of each step, and solves the legs for it."""

    def __init__(self, body: Body, speed_share: float) -> None:
        self._body, self._legs = body, Legs(body)
        self._rules = planning_rules(body, speed_share, footwork=True)
        self._ranges, self._ankles = JointRanges(body), body.columns("LAnkleRoll", "RAnkleRoll")
        self._spare = 1 + body.vector(LAnkleRoll=_SPARE_ROLL, RAnkleRoll=_SPARE_ROLL)

    def standing(self, tick: int) -> SteppingPlan:
        """Return the plan of a robot that has not moved yet."""
        home, stand = np.array([self._legs.standing[part] for part in FEET]), self._body.stand
        return SteppingPlan(tick, stand[None], stand, np.zeros((1, 7, 3)), Footfalls(home))

    def fault(self, plan: SteppingPlan, new_from: float) -> str:
        """Say why the gate might not pass a plan unchanged; empty if it would.

        A step after `new_from` must also leave the ankles some range, since it cannot be taken
        back when a later plan changes the arms.
        """
        poses = np.where(
            self._body.is_present, np.vstack([plan.before, plan.poses]), self._body.stand
        )
        times = (plan.first_tick + np.arange(len(plan.poses))) * TICK
        if self._ranges.nearest(poses[1:][times > new_from] * self._spare)[1] in self._ankles:
            return "an ankle has no range to spare"
        return self._rules.moving(poses, self._rules.placed(plan.poses[0]))

    def plan(
        self, last: SteppingPlan, planted: Floats, footfalls: Footfalls, *, unchanged: bool = False
    ) -> SteppingPlan:
        """Return a plan that goes on from the first tick of the last.

        Args:
            last: The plan so far.
            planted: The dance [N, J] from that tick on, with the feet planted. It must last
                SETTLING_TIME longer than the steps.
            footfalls: The steps to take.
            unchanged: While there have been none, leave the legs as a robot that never steps has
                them. Solving them holds the feet more exactly, and differs by a few degrees.
        """
        if unchanged and not footfalls.steps:
            states = np.zeros((len(planted), *last.states.shape[1:]))
            plan = replace(last, poses=planted, states=states, footfalls=footfalls, unchanged=True)
        else:
            plan = self._solved(last, planted, footfalls)
        if plan.unchanged == last.unchanged:
            return plan
        share = (np.arange(len(planted)) * TICK / _CHANGEOVER).clip(max=1)[:, None]
        left = (last.poses[0] - plan.poses[0]) * (1 - share) ** 2 * (1 + 2 * share)
        return replace(plan, poses=plan.poses + left)

    def _solved(self, last: SteppingPlan, planted: Floats, footfalls: Footfalls) -> SteppingPlan:
        times = (last.first_tick + np.arange(len(planted))) * TICK
        feet, danced = footfalls.at(times), self._legs.measure(planted)
        targets = self._leaning(self._targets(footfalls, times), planted, feet)
        states = preview.track(last.states[0], targets)
        # The cart knows nothing of swinging arms and legs. So find where the whole body's ZMP
        # would be, and aim off by its error: Kajita's dynamic filter.
        if (busy := np.flatnonzero(abs(states[:, 2, 0]) > _AT_REST).max(initial=0)) > 2:
            draft = self._placements(danced[:busy], feet[:busy], states[:busy])
            points = self._legs.mass_points(self._legs.solve(planted[:busy], draft), draft)
            error = preview.whole_body_zmp(points, self._body.masses)
            error -= states[:busy, :2] @ preview.ZMP_OF_STATE + self._legs.standing[CENTRE]
            targets[:busy, :2] -= states[:busy, 2, :1] * error
            states = preview.track(last.states[0], targets)
        poses = self._legs.solve(planted, self._placements(danced, feet, states))
        return SteppingPlan(last.first_tick, poses, last.before, states, footfalls)

    def _leaning(self, targets: Floats, planted: Floats, feet: Floats) -> Floats:
        """Add the torso's lean to the targets, and tilt it against an arm that is held out."""
        upper = self._legs.upper_centre(np.vstack([self._body.stand, planted]))
        forward, left, _ = (upper[1:] - upper[0]).T
        ahead = turned(feet[..., :2].mean(axis=1) - targets[:, :2], -feet[..., 3].mean(axis=1))
        lean = _LEAN + _LEAN_PER_ARM * forward + _LEAN_PER_FOOT * ahead[:, 0]
        tilt, load = _TILT_PER_ARM * left, targets[:, 5]
        targets[:, 3] += abs(load) * tilt
        targets[:, 4] += _HIP_ASIDE * load * tilt  # the free hip rises, and its foot must reach
        return np.column_stack([targets, targets[:, 2] * lean])

    def _placements(self, danced: Floats, feet: Floats, states: Floats) -> Floats:
        stepping, stand = states[:, 2, 0], self._legs.standing
        heading = feet[..., 3].mean(axis=1)
        placements = np.column_stack([danced[:, : FEET[0].start], feet.reshape(-1, 8)])
        sway = (1 - stepping)[:, None] * turned((danced - stand)[:, CENTRE], heading)
        placements[:, CENTRE] = states[:, :2, 0] + stand[CENTRE] + sway
        for part, kept in ((HEIGHT, _KEPT_CROUCH), (PITCH, _KEPT_LEAN), (ROLL, _KEPT_TILT)):
            placements[:, part] -= stepping * (1 - kept) * (danced - stand)[:, part]
        placements[:, PITCH] += states[:, 6, 0]
        placements[:, HEIGHT] -= states[:, 4, 0]
        placements[:, ROLL] -= states[:, 3, 0]
        load = states[:, 5] @ preview.ZMP_OF_STATE
        for foot, unloaded in zip(FEET, (load.clip(None, 0) ** 2, load.clip(0) ** 2), strict=True):
            placements[:, foot.start + 2] += _SAG * unloaded
        return placements

    def _targets(self, footfalls: Footfalls, times: Floats) -> Floats:
        """Return what the preview controller should follow [N, 6], as straight lines in time."""
        if not footfalls.steps:
            return np.zeros((len(times), 6))
        first, knots = footfalls.steps[0], list[tuple[float, Floats]]()
        knots.append(
            (first.lifts_at - _ARRIVES - _CROSSING, self._between(first.origin, first.standing))
        )
        for step, following in zip_longest(footfalls.steps, footfalls.steps[1:]):
            poised, due = (
                self._on_one_foot(step),
                following.lifts_at - _ARRIVES if following else np.inf,
            )
            knots.append((step.lifts_at - _ARRIVES, poised))
            if due - step.lands_at >= _TIME_TO_REST:
                rest, leaves = self._between(step.target, step.standing), step.lands_at + _STAYS
                knots += [
                    (leaves, poised),
                    (leaves + _CROSSING, rest),
                    (min(due, times[-1] + 9) - _CROSSING, rest),
                ]
            elif following.foot != step.foot:
                knots.append((max(step.lands_at + _STAYS, due - _CROSSING), poised))
            else:
                knots.append((step.lands_at, poised))
        moments = np.maximum.accumulate([time for time, _ in knots])
        values = np.array([value for _, value in knots])
        return np.column_stack([np.interp(times, moments, channel) for channel in values.T])

    def _on_one_foot(self, step: Footfall) -> Floats:
        stand = self._legs.standing
        centre = gait.balance_point(step.standing, 1 - step.foot) - stand[CENTRE]
        dip = max(self._dip(place, step.standing) for place in (step.origin, step.target))
        aside = max(self._apart(place, step.standing)[1] for place in (step.origin, step.target))
        return np.array(
            [*centre, 1, (2 * step.foot - 1) * gait.tilt(aside), dip, 2 * step.foot - 1]
        )

    def _between(self, first: Floats, second: Floats) -> Floats:
        """Feet that are apart leave the legs no more range than stepping does."""
        middle, stand = (first + second) / 2, self._legs.standing
        centre = middle[:2] + turned(stand[CENTRE], middle[3]) - stand[CENTRE]
        apart = np.append(self._apart(first, second), first[3] - second[3])
        stepping = float(abs(apart).max() > _TOGETHER)
        return np.array([*centre, stepping, 0, stepping * self._dip(first, second), 0])

    def _apart(self, place: Floats, standing: Floats) -> Floats:
        """Return how far forward and aside a foot is from being beside the other."""
        left, right = (self._legs.standing[part][:2] for part in FEET)
        return np.asarray(abs(turned((place - standing)[:2], -standing[3])) - abs(left - right))

    def _dip(self, place: Floats, standing: Floats) -> float:
        return float(self._legs.standing[HEIGHT] - gait.hip_height(*self._apart(place, standing)))
