"""A model of NAOqi 2.8, as strict as its manual, which runs only when it is told the time.

ALMotion starts, kills and advances tasks every 24 ms. A task locks its joints, and a later one
waits for them. ALMemory's sensors are refreshed twice a second. Where the manual is silent, the
model takes the more dangerous reading: `goToPosture` turns the motors on,
and `killTasksUsingResources` ends the robot's own tasks too. The manual says that a move is smooth,
and starts at the present velocity, but names no curve. This one is a cubic spline, which overshoots
its keys, and is not clipped to a joint's range or speed.

`nao_robot.py` serves it over real qi, and `nao_bench.py` runs it on a made-up clock.
"""

# ruff: noqa: N802, N815 - the methods bear NAOqi's names

import heapq
import itertools
import threading
from dataclasses import dataclass, field

import numpy as np
from scipy.interpolate import CubicSpline

from robot_dancer.files import read_body

CYCLE, MEMORY_PERIOD = 0.024, 0.5
NAO = read_body()
WRISTS_AND_HANDS = [name for name in NAO.joints if name[1:] in ("WristYaw", "Hand")]
BODY_TYPES = {
    "H25": list(NAO.joints),
    "H21": [name for name in NAO.joints if name not in WRISTS_AND_HANDS],
    "T14": [name for name, leg in zip(NAO.joints, NAO.is_leg, strict=True) if not leg],
    "T2": ["HeadYaw", "HeadPitch"],
}
SERVICES = {
    "ALMotion": "angleInterpolation getTaskList killTask killTasksUsingResources wakeUp rest "
    "robotIsWakeUp getAngles getPosition getBodyNames getLimits setBreathEnabled "
    "setIdlePostureEnabled getFallManagerEnabled getStiffnesses",
    "ALDiagnosis": "getPassiveDiagnosis getActiveDiagnosis",
    "ALRobotPosture": "goToPosture stopMove setMaxTryNumber",
    "ALAutonomousLife": "getState setState",
    "ALMemory": "getListData",
    "ALBattery": "getBatteryCharge",
    "ALLeds": "fadeRGB",
    "ALSystem": "systemVersion",
}

# A V6's motors, in rad/s. For the head and the arms they are slower than the URDF says.
_V6_SPEEDS = {
    "HeadYaw": 7.5,
    "ElbowYaw": 7.5,
    "HeadPitch": 6.5,
    "ShoulderRoll": 6.5,
    "ElbowRoll": 6.5,
    "ShoulderPitch": 7.9,
    "WristYaw": 17.4,
}
_BENT = NAO.vector(LHipPitch=-0.25, LKneePitch=1.41, LAnklePitch=-0.83)
CROUCH = NAO.stand + _BENT + NAO.mirrored(_BENT)
_FALLING_SPEED, _LYING = 2.0, 1.5  # rad/s, and rad
_BEZIER = "angleInterpolationBezier"
_LATER = object()


class Reply:
    """The answer to one call, once there is one."""

    def __init__(self):
        self.done, self.result, self.failure = threading.Event(), None, ""

    def give(self, result=None, failure=""):
        self.result, self.failure = result, failure
        self.done.set()


@dataclass(eq=False)
class Task:
    name: str
    columns: list
    times: np.ndarray
    keys: np.ndarray
    reply: Reply
    finish: object = None
    killed_result: object = None
    id: int = field(default_factory=itertools.count(1).__next__)
    start: float | None = None
    path: np.ndarray | None = None
    killed: bool = False


def _smoothed(times, keys, velocity):
    """Return the angles on each cycle. A joint's key is NaN at a time for which it has none."""
    cycles = np.minimum(np.arange(np.ceil(times[-1] / CYCLE) + 1) * CYCLE, times[-1])
    path, known = np.empty((len(cycles), keys.shape[1])), ~np.isnan(keys)
    for own in {tuple(column) for column in known.T.tolist()}:
        rows, joints = np.array(own), (own == known.T).all(axis=1)
        ends = (1, velocity[joints]), (1, np.zeros(joints.sum()))
        curve = CubicSpline(times[rows], keys[rows][:, joints], bc_type=ends)
        path[:, joints] = curve(np.minimum(cycles, times[rows][-1]))
    return path


def _chain(joint):
    return (
        "Head" if "Head" in joint else joint[0] + ("Leg" if NAO.is_leg[NAO.index(joint)] else "Arm")
    )


class Naoqi:
    """The robot. Tests set its attributes, and call the methods under "What may happen to it".

    Attributes:
        calls: [time, method, detail] for each command, as it arrives; also each "refused" move.
        moves: The times and the keys of each angleInterpolation that started.
        first_keys: For each of those, the time of each joint's first key.
        passive, active: What each diagnosis has found, as [severity, devices].
        stiffness: What another program has set a joint's to, by name.
        track: [time, *pose] for each cycle.
        delays: Seconds that each method's calls take to arrive, beyond `lag`.
        odd: What a method answers in place of the truth. The word "raise" raises.
    """

    def __init__(self, now=0.0, lag=0.0, body_type="H25", posture_seconds=2.0):
        self.now, self.lag, self.posture_seconds = now, lag, posture_seconds
        self.joints = BODY_TYPES[body_type]
        self.limits = {
            name: np.float32(
                [least, most, _V6_SPEEDS.get(name.lstrip("LR"), speed), effort]
            ).tolist()
            for name, least, most, speed, effort in zip(
                NAO.joints, NAO.lower, NAO.upper, NAO.speeds, NAO.efforts, strict=True
            )
            if name in self.joints
        }
        self.pose = NAO.stand.copy()
        self.pose[NAO.columns(*self.joints)] = CROUCH[NAO.columns(*self.joints)]
        self.awake, self.life, self.wizard = False, "solitary", False
        self.battery, self.hot, self.heat_status = 80, "", 1
        self.degrees, self.fall_manager, self.stiffness = {}, True, {}
        self.passive, self.active = [0, []], [0, []]
        self.velocity = np.zeros_like(self.pose)
        self.tilt, self.lifted, self.motion_knows_tilt = 0.0, False, True
        self.refusals, self.failures_to_stand = 0, 0
        self.delays, self.odd = {}, {}
        self.calls, self.moves, self.track, self.tasks = [], [], [], []
        self.first_keys, self._falling = [], False
        self._events, self._order = [], itertools.count()
        self._every(CYCLE, self._cycle)
        self._every(MEMORY_PERIOD, self._refresh_memory)

    def call(self, method, *arguments):
        reply = Reply()
        lag = self.lag + self.delays.get(method, 0)
        self._at(self.now + lag, lambda: self._arrive(method, arguments, reply))
        return reply

    def advance(self, now):
        while self._events[0][0] <= now:
            self.now, _, action = heapq.heappop(self._events)
            action()
        self.now = max(self.now, now)

    # What may happen to it

    def fall(self):
        """The fall manager overrides every task, takes a protective pose, and cuts the motors."""
        self._falling = True
        if self.awake:
            self._abort("the fall manager has taken over")
            arms_out = self.pose - NAO.vector(LShoulderPitch=0.5, RShoulderPitch=0.5)
            self._posture("fallManager", arms_out, 0.4, Reply(), self.cut_motors)

    def cut_motors(self):
        """As when someone has caught it: it stays upright, with its feet on the floor."""
        self.awake = False
        self._abort("the motors are off")

    def chest_button(self):
        """Two presses rest a robot that is awake, and bring one at rest to life."""
        if self.awake:
            self.life = "disabled"
            self._rest_by_itself()
        else:
            self.life = "solitary"
            self._wakeUp(Reply())

    def put_on_feet(self):
        self.tilt, self.lifted, self._falling = 0.0, False, False

    def lock_joints(self, seconds):
        """Another program takes the joints, when they are next free."""
        self._posture(_BEZIER, self.pose, seconds, Reply())

    # Time

    def _at(self, time, action):
        heapq.heappush(self._events, (time, next(self._order), action))

    def _every(self, period, action):
        action()
        self._at(self.now + period, lambda: self._every(period, action))

    def _arrive(self, method, arguments, reply):
        if not method.startswith(("get", "robotIs", "system")):
            self.calls.append([self.now, method, arguments[1] if method == "fadeRGB" else ""])
        try:
            if method in self.odd:
                if (result := self.odd[method]) == "raise":
                    raise ValueError("an internal error")
            else:
                result = getattr(self, f"_{method}")(reply, *arguments)
            if result is not _LATER:
                reply.give(result)
        except ValueError as error:
            if method == "angleInterpolation":
                self.calls.append([self.now, "refused", str(error)])
            reply.give(failure=str(error))

    def _cycle(self):
        if self._falling:
            self.tilt = min(self.tilt + _FALLING_SPEED * CYCLE, _LYING)
        before = self.pose.copy()
        for task in [each for each in self.tasks if each.start is not None]:
            if task.path is None:
                share = min((self.now - task.start) / task.times[-1], 1)
                self.pose[task.columns] = task.keys[0] + share * (task.keys[1] - task.keys[0])
            else:
                cycle = min(round((self.now - task.start) / CYCLE), len(task.path) - 1)
                self.pose[task.columns] = task.path[cycle]
            if self.now - task.start >= task.times[-1] and task in self.tasks:
                self.tasks.remove(task)
                task.reply.give(task.finish() if task.finish else None)
        self.pose[NAO.index("RHipYawPitch")] = self.pose[NAO.index("LHipYawPitch")]
        self.velocity = (self.pose - before) / CYCLE
        locked = set()
        for task in list(self.tasks):
            if task.killed:
                self.tasks.remove(task)
                task.reply.give(task.killed_result)
            elif task.start is not None or not locked.isdisjoint(task.columns) or self._start(task):
                locked.update(task.columns)
        self.track.append([self.now, *self.pose.tolist()])

    def _start(self, task):
        task.times = np.append(0, task.times)
        task.keys = np.vstack([self.pose[task.columns], task.keys])
        if task.name == "angleInterpolation":
            firsts = task.times[1 + np.isfinite(task.keys[1:]).argmax(axis=0)]
            task.path = _smoothed(task.times, task.keys, self.velocity[task.columns])
        for column in task.keys.T:
            known = ~np.isnan(column)
            column[:] = np.interp(task.times, task.times[known], column[known])
        if task.name == "angleInterpolation":
            tops = [self.limits[NAO.joints[column]][2] for column in task.columns]
            too_fast = (abs(np.diff(task.keys, axis=0)) > np.outer(np.diff(task.times), tops)).any()
            if too_fast or self.refusals:
                self.refusals = max(0, self.refusals - 1)
                self.tasks.remove(task)
                self.calls.append([self.now, "refused", "too fast"])
                task.reply.give(failure="body max velocity not respected")
                return False
            self.moves.append((self.now + task.times, task.keys))
            self.first_keys.append(self.now + firsts)
        elif task.name != "rest":
            self.awake = True
        task.start = self.now
        return True

    def _refresh_memory(self):
        devices = "Device/SubDeviceList"
        motors = [name for name in self.joints if name != "RHipYawPitch"]
        self._memory = {
            f"{devices}/InertialSensor/AngleX/Sensor/Value": 0.0,
            f"{devices}/InertialSensor/AngleY/Sensor/Value": self.tilt,
            "footContactChanged": "LKneePitch" in self.joints and not self.lifted,
        }
        for name in motors:
            heat = f"{devices}/{name}/Temperature/Sensor"
            self._memory[f"{heat}/Status"] = self.heat_status * (name == self.hot)
            self._memory[f"{heat}/Value"] = self.degrees.get(name, 38.0)
        if self._must_rest() and self.awake and all(task.name != "rest" for task in self.tasks):
            self._rest_by_itself()

    def _failed(self):
        """Return the devices that the diagnosis reflex acts on."""
        found = [
            each for level, devices in (self.passive, self.active) if level for each in devices
        ]
        return found + [self.hot] * (bool(self.hot) and self.heat_status >= 2)

    def _limp_chains(self):
        return {_chain(name) for name in self._failed() if name in self.joints}

    def _must_rest(self):
        critical = max(self.passive[0], self.active[0]) >= 2
        return critical or bool(self._limp_chains() & {"LLeg", "RLeg"})

    def _rest_by_itself(self):
        self._kill(self.tasks)
        self._rest(Reply())

    def _abort(self, why):
        tasks, self.tasks = self.tasks, []
        for task in tasks:
            task.reply.give(failure=why)

    def _posture(self, name, pose, seconds, reply, finish=None):
        columns = NAO.columns(*self.joints)
        keys = pose[None, columns].copy()
        self.tasks.append(Task(name, columns, np.array([seconds]), keys, reply, finish, False))
        return _LATER

    def _columns(self, names):
        for name in set(names) - set(self.joints):
            raise ValueError(f"joint {name} not found")
        return NAO.columns(*names)

    # NAOqi's methods

    def _angleInterpolation(self, reply, names, angles, times, absolute):
        columns, pairs = self._columns(names), list(zip(times, angles, strict=True))
        if not (absolute and all((np.diff(each, prepend=0) > 0).all() for each in times)):
            raise ValueError("times must be positive and strictly increasing")
        # Each joint has times of its own. At the others, it is NaN until the move starts.
        times = np.unique(np.concatenate(times))
        keys = np.full((len(names), len(times)), np.nan)
        for row, (own_times, own_angles) in zip(keys, pairs, strict=True):
            row[times.searchsorted(own_times)] = own_angles
        least, most = np.array([self.limits[name][:2] for name in names]).T
        if (least - 1e-6 > keys.T).any() or (most + 1e-6 < keys.T).any():
            raise ValueError("an angle is out of range")
        if not self.awake:
            raise ValueError("the motors are off")
        self.tasks.append(Task("angleInterpolation", columns, times, keys.T, reply))
        return _LATER

    def _getTaskList(self, reply):
        return [[task.name, task.id] for task in self.tasks]

    def _kill(self, tasks):
        for task in tasks:
            task.killed = True
        return bool(tasks)

    def _killTask(self, reply, number):
        return self._kill([task for task in self.tasks if task.id == number])

    def _killTasksUsingResources(self, reply, names):
        columns = set(self._columns(names))
        self._kill([task for task in self.tasks if not columns.isdisjoint(task.columns)])

    def _wakeUp(self, reply):
        if self.awake or self._must_rest():
            return self.awake
        return self._posture("wakeUp", NAO.stand, self.posture_seconds, reply, lambda: True)

    def _rest(self, reply):
        if not self.awake:
            return None
        return self._posture("rest", CROUCH, self.posture_seconds, reply, self.cut_motors)

    def _goToPosture(self, reply, name, speed):
        def finish():
            failed = self.failures_to_stand
            self.failures_to_stand = max(0, failed - 1)
            return not failed

        assert name == "StandInit"
        return self._posture(_BEZIER, NAO.stand, self.posture_seconds, reply, finish)

    def _stopMove(self, reply):
        self._kill([task for task in self.tasks if task.finish and task.name == _BEZIER])

    def _setState(self, reply, state):
        if self.wizard:
            raise ValueError("cannot change state while the setup wizard is running")
        self.life = state
        return self._rest(reply)

    def _getState(self, reply):
        return self.life

    def _robotIsWakeUp(self, reply):
        return self.awake

    def _getFallManagerEnabled(self, reply):
        return self.fall_manager and "InertialSensor" not in self._failed()

    def _getStiffnesses(self, reply, names):
        self._columns(names)
        limp, most = self._limp_chains(), 1.0 if self.tasks else 0.1  # its "smart stiffness"
        return [
            min(self.stiffness.get(name, 1.0), most)
            * (self.awake and not (limp and _chain(name) in limp))
            for name in names
        ]

    def _getPassiveDiagnosis(self, reply):
        return self.passive

    def _getActiveDiagnosis(self, reply):
        return self.active

    def _getAngles(self, reply, names, sensors):
        return self.pose[self._columns(names)].tolist()

    def _getPosition(self, reply, name, frame, sensors):
        return [0.0, 0.0, 0.3, 0.0, self.tilt * self.motion_knows_tilt, 0.0]

    def _getBodyNames(self, reply, chain):
        return list(self.limits)

    def _getLimits(self, reply, chain):
        return list(self.limits.values())

    def _getListData(self, reply, keys):
        return [self._memory.get(key) for key in keys]

    def _getBatteryCharge(self, reply):
        return self.battery

    def _fadeRGB(self, reply, group, rgb, seconds):
        self._at(self.now + seconds, reply.give)
        return _LATER

    def _systemVersion(self, reply):
        return "2.8.7.4"

    def _ignore(self, reply, *arguments):
        return None

    _setBreathEnabled = _setIdlePostureEnabled = _setMaxTryNumber = _ignore
