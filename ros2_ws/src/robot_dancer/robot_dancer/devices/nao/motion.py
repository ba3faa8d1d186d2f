"""ALMotion's tasks: replacing one timed move with the next, changing posture, and cancelling.

What takes time is a generator that yields while it waits, so that the robot stays watched.
"""

import math
from collections import deque
from collections.abc import Callable, Generator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np

from robot_dancer.arrays import Floats, Ints
from robot_dancer.devices.nao.link import DEADLINE, NaoLink, Refused
from robot_dancer.robot import Body, Trajectory
from robot_dancer.robot.limits import JointRanges
from robot_dancer.robot.trajectory import TICK
from robot_dancer.safety.lookahead import Lookahead
from robot_dancer.safety.smoothing import drawn_in, with_margins
from robot_dancer.safety.thinning import Thinner

_Result = TypeVar("_Result")
Steps = Generator[None, None, _Result]

CYCLE = 0.024
"""Seconds in ALMotion's cycle on NAOqi 2.8, and about that before."""
TAKING_EFFECT = CYCLE / 2 + 0.003
"""Mean seconds until a call takes effect with no network: the wait for a cycle, and qi's own."""
POSTURE_DEADLINE = 20.0
"""Seconds for waking, standing up or resting: several times what they take."""

_MOVE = "angleInterpolation"
_POSTURE = "ALRobotPosture.goToPosture"
_UNPACKING = 0.03
"""Seconds given qi to pass a move on, and the robot to queue it, before the old one is killed."""
_LEAST_PREPARATION, _PREPARATIONS = 0.03, 8
"""Seconds allowed for gating and thinning a move, unless the last few moves have taken longer."""
_MOST_SLACK = 1.0
"""Seconds by which a move is put off at most, on a machine so busy that plans come out late."""
_JITTER = 0.08
"""Seconds by which a robot may be behind its plan, and still be able to reach the first key."""
_CUT_SHORT = 0.3
"""Seconds before its end at which a move's return shows that something else has killed it."""
_CANCEL_PERIOD = 0.05
"""Seconds between tries at cancelling. One may overtake the call that it is meant for."""


@dataclass
class _Move:
    """A call of angleInterpolation. Its times are on the driver's clock, less the latency."""

    future: Any
    start: float
    end: float
    task: int | None = None


class NaoMotion:
    """Gives the robot gated moves, in such a way that lateness cannot build up.

    A second timed move would wait for the first. So, as the NAOqi manual advises, the new one is
    queued, and the old one killed a little later, by its id. That kill is the handover: the new
    move is planned from where the old one has the robot then. Should the kill still arrive
    first, it cannot take the new move, and the robot pauses at that move's first pose.

    Attributes:
        lookahead: Gates the trajectories, with room for NAOqi's smoothing.
        due_at: When the handover that is under way is due.
    """

    def __init__(
        self, link: NaoLink, body: Body, clock: Callable[[], float], *, footwork: bool
    ) -> None:
        self._link, self._body, self._clock = link, body, clock
        cautious = with_margins(body)
        self.lookahead, self._ranges = Lookahead(cautious, footwork=footwork), JointRanges(cautious)
        self._thinner = Thinner(cautious, footwork=footwork, real_body=body)
        standing = self.lookahead.plan(0.0)  # these load their kernels before anything moves
        self._thinner.thin(standing, body.stand, self._ticks_to_reach(standing.poses))
        self.due_at = math.inf
        self._preparations = deque([0.0] * 2, maxlen=_PREPARATIONS)
        self._move: _Move | None = None
        self._unfinished: list[tuple[str, Any]] = []

    def follow(self, trajectory: Trajectory) -> None:
        """Replace the plan from the trajectory's first time on. `play` sends it."""
        self.lookahead.follow(
            Trajectory(trajectory.times, drawn_in(trajectory.poses, self._ranges))
        )

    def call(self, method: str, *arguments: object, deadline: float = DEADLINE) -> Steps[Any]:
        """Call `Service.method`, and return its result."""
        future, overdue = self._start(method, *arguments), self._clock() + deadline
        while not future.isFinished():
            if self._clock() > overdue and deadline == DEADLINE:
                raise self._link.silence(method)
            if self._clock() > overdue:  # the link is good, or the polls would have said so
                raise self._refusal(f"did not finish {method} in {deadline:g} s")
            yield
        return self._link.result(future, method)

    def try_to_call(self, method: str, *arguments: object) -> Steps[None]:
        """Make a call that some versions of NAOqi lack, and that safety does not depend on."""
        with suppress(Refused):
            yield from self.call(method, *arguments)

    def go_to_stand(self) -> Steps[bool]:
        """Let NAOqi's own planner stand the robot up, in one try; return whether it did."""
        return bool((yield from self.call(_POSTURE, "StandInit", 0.5, deadline=POSTURE_DEADLINE)))

    def moving(self) -> bool:
        """Tell whether the last move has yet to end.

        Raises:
            Refused: If the robot refused it, cut it short or has not finished it in time.
        """
        if not (move := self._move):
            return False
        if not move.future.isFinished():
            if self._clock() > move.end + DEADLINE:
                raise self._refusal("did not finish a move in time")
            return True
        self._move = None
        self._link.result(move.future, "a move")
        if self._clock() < move.end - _CUT_SHORT:
            raise self._refusal("cut a move short")
        return False

    def play(self, latency: float) -> Steps[None]:
        """Replace the move by the look-ahead's plan, which is sent `latency` seconds early."""
        delay, slack = latency + TAKING_EFFECT, 0.0
        while True:
            old = self._move if self.moving() else None
            unpacking = _UNPACKING if old else 0.0  # with nothing ahead, a move starts as it comes
            keys, firsts = self._keys(slack + unpacking + delay)
            handover = keys.times[0] - delay
            yield from self._wait_until(handover - unpacking)
            if self._clock() < handover - unpacking + TICK:
                break
            # The robot will be past where this plan starts, so make another.
            slack = min(2 * slack + TICK, _MOST_SLACK)
            yield
        motors, times = list(self._body.motors), keys.times - keys.times[0]
        columns = self._body.columns(*motors)
        angle_lists = [keys.poses[firsts[column] :, column].tolist() for column in columns]
        time_lists = [times[firsts[column] :].tolist() for column in columns]
        future = self._start(f"ALMotion.{_MOVE}", motors, angle_lists, time_lists, True)
        if old:
            yield from self._wait_until(handover)
            self._link.start("ALMotion.killTask", old.task)
        start = self._clock()
        self._move = _Move(future, start, start + times[-1])
        self.lookahead.sent = Trajectory(keys.times + (start - handover), keys.poses)
        yield from self._learn_task(self._move, old)

    def cancel(self) -> Steps[None]:
        """End our moves and any standing up where they are, and outwait calls that cannot be ended.

        Tasks are killed by id if possible, which spares the fall manager's and the chest button's.
        """
        self._move, self.due_at = None, math.inf
        self.lookahead.restart()
        started = self._clock()
        while (running := self._running()) and self._clock() < started + POSTURE_DEADLINE:
            if _POSTURE in running:
                yield from self.try_to_call("ALRobotPosture.stopMove")
            if f"ALMotion.{_MOVE}" in running:
                yield from self._kill_moves(by_id=self._clock() < started + DEADLINE)
            yield from self._wait_until(self._clock() + _CANCEL_PERIOD)
        self._unfinished.clear()

    def _keys(self, notice: float) -> tuple[Trajectory, Ints]:
        """Gate and thin a plan that starts about `notice` seconds after it is ready."""
        started, sent = self._clock(), self.lookahead.sent
        longest_but_one = sorted(self._preparations)[-2]  # one stall says little about the next
        preparation = max(longest_but_one, _LEAST_PREPARATION)
        # A plan starts on the tick before, which is half a tick earlier on average.
        plan = self.lookahead.plan(started + preparation + notice + TICK / 2)
        self.lookahead.sent = sent  # until this one is
        before = sent.at(plan.times[:1] - TICK)[0] if sent else plan.poses[0]
        keys = self._thinner.thin(plan, before, self._ticks_to_reach(plan.poses))
        self._preparations.append(self._clock() - started)
        return keys

    def _ticks_to_reach(self, poses: Floats) -> Ints:
        """Find each joint's first key that even a late robot can reach, or it would be refused."""
        behind = poses[0] - (poses[1] - poses[0]) * _JITTER / TICK
        ticks = np.arange(1, len(poses))[:, None]
        in_reach = abs(poses[1:] - behind) <= self._body.speeds * TICK * ticks
        return np.asarray(1 + in_reach.argmax(axis=0))

    def _learn_task(self, move: _Move, old: _Move | None) -> Steps[None]:
        """Find a move's id, which the next handover needs, and see that it is the only move."""
        yield from self._wait_until(move.start + CYCLE)
        while self.moving():
            tasks = yield from self._move_tasks()
            if len(tasks) == 1 and not (old and tasks[0] == old.task):
                move.task = tasks[0]
                return
            if self._clock() > move.start + DEADLINE:
                raise self._refusal("did not start a move")

    def _move_tasks(self) -> Steps[list[int]]:
        """Return the ids of the timed moves, oldest first. Postures are made of Bezier moves."""
        tasks = yield from self.call("ALMotion.getTaskList")
        try:
            return sorted(
                int(number) for name, number in tasks if _MOVE in name and "Bezier" not in name
            )
        except (TypeError, ValueError):
            raise self._refusal(f"gave {tasks!r:.40} for its tasks") from None

    def _kill_moves(self, *, by_id: bool) -> Steps[None]:
        if by_id:
            with suppress(Refused):
                # The newest first, or a queued move would start when the one ahead of it ended.
                for task in reversed((yield from self._move_tasks())):
                    yield from self.call("ALMotion.killTask", task)
                return
        yield from self.try_to_call("ALMotion.killTasksUsingResources", list(self._body.motors))

    def _start(self, method: str, *arguments: object) -> Any:
        future = self._link.start(method, *arguments)
        self._running()
        self._unfinished.append((method, future))
        return future

    def _running(self) -> set[str]:
        self._unfinished = [each for each in self._unfinished if not each[1].isFinished()]
        return {method for method, _ in self._unfinished}

    def _wait_until(self, time: float) -> Steps[None]:
        self.due_at = time
        while self._clock() < time:
            yield
        self.due_at = math.inf

    def _refusal(self, what: str) -> Refused:
        return Refused(f"{self._link.name}: {what}; check that no other program moves it")
