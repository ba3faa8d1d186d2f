"""A stand-in NAO: NAOqi's services over real qi, on loopback.

As ALMotion does, it queues a timed move behind the running one, refuses moves that are too fast
or ill-formed, and lets a killed move's successor carry on from where the joints are.
Run it as `python -m tests.support.nao_robot [LAG] [PORT]`; `StandIn` does that.
"""

import functools
import gc
import itertools
import os
import signal
import sys
import threading
import time
from contextlib import ExitStack

import numpy as np
import qi

from robot_dancer.files import read_body
from robot_dancer.robot import JOINTS, STAND
from tests.support.poses import INDEX
from tests.support.system import process, wait_until

CROUCH = np.where([name.endswith("KneePitch") for name in JOINTS], 2.11, STAND)


class Robot:
    def __init__(self, lag):
        self.lag, self.speeds = lag, read_body().speeds
        self.lock = threading.Condition()
        self.pose, self.running, self.tasks, self.ids = CROUCH.copy(), None, [], itertools.count(1)
        self.state = {
            "awake": False,
            "life": "solitary",
            "battery": 80,
            "tilt": 0.0,
            "hot": "",
            "refusals": 0,
        }
        self.calls, self.track = [], []

    def angles(self):
        with self.lock:
            if self.running:
                start, columns, times, keys = self.running
                self.pose[columns] = [
                    np.interp(time.monotonic() - start, times, key) for key in keys
                ]
            return self.pose.copy()

    def keep_track(self):
        while True:
            time.sleep(0.01)
            with self.lock:
                self.track.append([time.monotonic(), *self.angles().tolist()])

    def move(self, names, angles, times, absolute):
        columns, times, angles = [INDEX[name] for name in names], np.array(times), np.array(angles)
        if not (absolute and times.shape == angles.shape and (np.diff(times, prepend=0) > 0).all()):
            raise ValueError("times must be positive and strictly increasing")
        with self.lock:
            self.tasks.append(task := next(self.ids))
            self.lock.wait_for(
                lambda: task not in self.tasks or (self.tasks[0] == task and not self.running)
            )
            if task not in self.tasks:
                return
            try:
                keys, times = (
                    np.column_stack([self.angles()[columns], angles]),
                    np.append(0, times[0]),
                )
                too_fast = (
                    abs(np.diff(keys)) / np.diff(times) > 1.001 * self.speeds[columns, None]
                ).any()
                if too_fast or self.state["refusals"]:
                    self.state["refusals"] = max(0, self.state["refusals"] - 1)
                    self.calls.append([time.monotonic(), "refused", ""])
                    raise ValueError("body max velocity not respected")
                if self.state["awake"]:
                    self.running = (time.monotonic(), columns, times, keys)
                self.lock.wait_for(lambda: task not in self.tasks, times[-1])
            finally:
                self.angles()
                self.running, self.tasks = None, [other for other in self.tasks if other != task]
                self.lock.notify_all()

    def kill(self, task=None):
        with self.lock:
            self.tasks = [other for other in self.tasks if task not in (None, other)]
            self.lock.notify_all()

    def posture(self, pose, awake=True):
        with self.lock:
            self.lock.wait_for(lambda: not self.tasks and not self.running)
            self.state["awake"], self.pose = awake, pose.copy()
        return True

    def read(self, key):
        if "Temperature" in key:
            return 2 * (key.split("/")[2] == self.state["hot"])
        return self.state["tilt"] if "AngleY" in key else 0.0

    def stream(self, bus, name):
        """Send a 440 Hz tone in 170 ms buffers, on an exact schedule."""
        client, start, size = bus.service(name), time.monotonic(), 2720
        for count in itertools.count(1):
            time.sleep(max(0, start + count * size / 16000 - time.monotonic()))
            tone = 16384 * np.sin(2 * np.pi * 440 * (np.arange(size) + count * size) / 16000)
            try:
                client.processRemote(1, size, [0, 0], bytearray(tone.astype("<i2").tobytes()))
            except RuntimeError:
                return

    def services(self, bus):
        state = self.state
        return {
            "ALMotion": {
                "angleInterpolation": self.move,
                "getTaskList": lambda: [["angleInterpolation", task] for task in self.tasks],
                "killTask": self.kill,
                "killTasksUsingResources": lambda names: self.kill(),
                "wakeUp": lambda: self.posture(STAND if state["life"] == "disabled" else CROUCH),
                "rest": lambda: self.posture(CROUCH, awake=False),
                "robotIsWakeUp": lambda: state["awake"],
                "getAngles": lambda names, sensors: self.angles()[
                    [INDEX[n] for n in names]
                ].tolist(),
                "setBreathEnabled": lambda chain, enabled: None,
                "setIdlePostureEnabled": lambda chain, enabled: None,
            },
            "ALRobotPosture": {
                "goToPosture": lambda name, speed: state["awake"] and self.posture(STAND)
            },
            "ALAutonomousLife": {
                "getState": lambda: state["life"],
                "setState": lambda life: state.update(life=life),
            },
            "ALMemory": {"getListData": lambda keys: [self.read(key) for key in keys]},
            "ALBattery": {"getBatteryCharge": lambda: state["battery"]},
            "ALLeds": {"fadeRGB": lambda group, rgb, seconds: time.sleep(seconds)},
            "ALAudioDevice": {
                "setClientPreferences": lambda name, rate, channel, deinterleaved: None,
                "subscribe": lambda name: threading.Thread(
                    target=self.stream, args=(bus, name), daemon=True
                ).start(),
                "unsubscribe": lambda name: None,
            },
        }

    def lagging(self, name, action, *arguments):
        time.sleep(self.lag)
        if not name.startswith(("get", "robotIs")):
            self.calls.append([time.monotonic(), name, arguments[1] if name == "fadeRGB" else ""])
        return action(*arguments)


def _service(actions):
    def method(action):
        return lambda self, *arguments: action(*arguments)

    return qi.multiThreaded()(
        type("Service", (), {name: method(a) for name, a in actions.items()})
    )()


def _serve(lag=0, port=0):
    gc.disable()  # NAOqi does not pause to collect garbage
    robot, bus = Robot(float(lag)), qi.Session()
    bus.listenStandalone(f"tcp://127.0.0.1:{port}")
    services = {
        name: _service(
            {key: functools.partial(robot.lagging, key, a) for key, a in actions.items()}
        )
        for name, actions in robot.services(bus).items()
    }
    services["StandIn"] = _service(
        {
            "put": robot.state.__setitem__,
            "calls": lambda: list(robot.calls),
            "track": lambda: list(robot.track),
            "angles": lambda: robot.angles().tolist(),
        }
    )
    for name, service in services.items():
        bus.registerService(name, service)
    threading.Thread(target=robot.keep_track, daemon=True).start()
    print("URL", bus.endpoints()[0], flush=True)
    signal.pause()


class StandIn(ExitStack):
    """The stand-in's process, and a back door into it."""

    def __init__(self, lag=0.0, port=0):
        super().__init__()
        qi.logging.setLevel(qi.logging.SILENT)
        # Lag is a sleep in each call, which must not starve the other calls of threads.
        env = os.environ | {"QI_EVENTLOOP_THREAD_COUNT": "32"}
        self.process = self.enter_context(
            process(sys.executable, "-m", __name__, lag, port, stderr=None, env=env)
        )
        self.url = next(line for line in self.process.stdout if line.startswith("URL")).split()[1]
        self.port = int(self.url.rsplit(":", 1)[1])
        self._session = qi.Session()
        self._session.connect(self.url)
        self.callback(self._session.close)
        self.door = self._session.service("StandIn")

    def calls(self):
        return [name for _, name, _ in self.door.calls()]

    def track(self):
        """Return times and poses, every 10 ms."""
        rows = np.array(self.door.track())
        return rows[:, 0], rows[:, 1:]

    def is_standing(self):
        return abs(np.array(self.door.angles()) - STAND).max() < 1e-3

    def wait_for_dancing(self):
        wait_until(lambda: abs(np.array(self.door.angles()) - STAND)[:8].max() > 0.4, "dancing")


if __name__ == "__main__":
    _serve(*sys.argv[1:])
