"""What the robot knows of the sound that it makes itself: when it sings, and how fast it moves."""

from collections import deque

import numpy as np

from robot_dancer.arrays import Floats

_KEPT_SECONDS = 20.0


class OwnSound:
    """Tell it the notes and the plans, which come ahead of their sound; listeners then ask it."""

    def __init__(self) -> None:
        self._notes: deque[tuple[float, float, int]] = deque(maxlen=64)
        self._times, self._speeds = np.zeros(0), np.zeros(0)

    def sings(self, start: float, duration: float, pitch: int) -> None:
        """Note a sung MIDI note."""
        self._notes.append((start, start + duration, pitch))

    def moves(self, times: Floats, poses: Floats) -> None:
        """Note a plan of poses [N, joints], which replaces any other from its first time on."""
        kept = (self._times < times[0]) & (self._times > times[0] - _KEPT_SECONDS)
        speeds = np.linalg.norm(np.diff(poses, axis=0), axis=1) / np.diff(times)
        self._times = np.concatenate([self._times[kept], (times[1:] + times[:-1]) / 2])
        self._speeds = np.concatenate([self._speeds[kept], speeds])

    def speeds(self, times: Floats) -> Floats:
        """Return the norm of the joints' speeds, in rad/s."""
        if not len(self._times):
            return np.zeros(len(times))
        return np.asarray(np.interp(times, self._times, self._speeds, 0, 0))

    def since_sung(self, times: Floats) -> Floats:
        """Return the seconds for which a note has been sounding at each time; -1 if none has."""
        since = np.full(len(times), -1.0)
        for start, end, _ in self._notes:
            if len(times) and end > times[0]:
                since = np.where((times >= start) & (times < end), times - start, since)
        return since

    def pitches(self, start: float, end: float) -> set[int]:
        """Return the notes that are sung at any time in a stretch."""
        return {pitch for first, last, pitch in self._notes if first < end and last > start}
