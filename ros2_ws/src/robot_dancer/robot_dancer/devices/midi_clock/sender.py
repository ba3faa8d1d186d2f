"""Sends MIDI clock from a process of its own, where no listener can hold Python's lock.

It takes a port's name as its argument, and a line for each beat: its time on `perf_counter`, its
period, and 1 if a follower may start on it. It answers with a line whenever its state changes:
the port's name, or `!` and the trouble. It ends with its input.
"""

import queue
import sys
import threading
import time
from contextlib import suppress

from robot_dancer.devices.midi_clock.schedule import ClockSchedule
from robot_dancer.devices.midi_port import DRAIN, MidiPort
from robot_dancer.errors import RobotDancerError

_LONGEST_WAIT, _CHECK_PERIOD = 0.1, 0.5
"""Seconds: between two looks at the time, and between two looks for the port."""
_SLEPT_EXACTLY = 0.02
"""Seconds before a tick from which `sleep` is used, as Windows wakes from other waits late."""
_CHECK_SECONDS = 0.008
"""Seconds that must be free of ticks for a look for the port."""


def _say(line: str) -> None:
    with suppress(OSError):
        print(line, flush=True)


def _looked_after(port: MidiPort, trouble: str) -> str:
    try:
        port.reopen() if trouble else port.check()
    except RobotDancerError as error:
        if not trouble:
            _say(f"!{error}")
        return str(error)
    if trouble:
        _say(port.name)
    return ""


def _send(port: MidiPort, schedule: ClockSchedule, lines: "queue.SimpleQueue[str]") -> None:
    checked, trouble = time.perf_counter(), ""
    while True:
        wait = schedule.next_time - (now := time.perf_counter())
        if wait > _CHECK_SECONDS and now > checked + _CHECK_PERIOD:
            checked, trouble = now, _looked_after(port, trouble)
            continue
        try:
            line = lines.get(timeout=min(max(wait - _SLEPT_EXACTLY, 0), _LONGEST_WAIT))
        except queue.Empty:
            if wait <= _SLEPT_EXACTLY:
                time.sleep(max(schedule.next_time - time.perf_counter(), 0))
                for status in schedule.take():
                    port.send([status])
            continue
        if not line:
            return
        at, period, may_start = map(float, line.split())
        schedule.announce(at, period, may_start=bool(may_start))


def main(wanted: str) -> None:
    """Serve one port."""
    try:
        port, schedule = MidiPort(wanted, "clock"), ClockSchedule()
    except RobotDancerError as error:
        _say(f"!{error}")
        return
    lines: queue.SimpleQueue[str] = queue.SimpleQueue()

    def read() -> None:
        for line in sys.stdin:
            lines.put(line)
        lines.put("")

    threading.Thread(target=read, daemon=True).start()
    _say(port.name)
    _send(port, schedule, lines)
    for status in schedule.stop():
        port.send([status])
    time.sleep(DRAIN)
    port.close()


if __name__ == "__main__":
    main(sys.argv[1])
