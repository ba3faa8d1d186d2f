"""What the robot knows of the sound that it makes itself: when it sings, and how fast it moves."""

from collections import deque

import numpy as np

from robot_dancer.arrays import Floats

_KEPT_SECONDS = 20.0  # of past motion; longer than any listener lags
_KEPT_NOTES = 64  # about as many as are sung in that time


class OwnSound:
    """The notes and the motion that the robot has planned, so that listeners can discount them.

    Plans come ahead of their sound. All times are seconds on the capture clock.

    Example:
        >>> own = OwnSound()
        >>> own.sings(start=1.0, duration=0.5, pitch=60)
        >>> own.pitches(1.2, 1.3), own.pitches(2.0, 3.0)
        ({60}, set())
    """

    def __init__(self) -> None:
        self._notes: deque[tuple[float, float, int]] = deque(maxlen=_KEPT_NOTES)
        self._times, self._speeds = np.zeros(0), np.zeros(0)

    def sings(self, start: float, duration: float, pitch: int) -> None:
        """Record a MIDI note that is sung from `start`, for `duration` seconds."""
        self._notes.append((start, start + duration, pitch))

    def moves(self, times: Floats, poses: Floats) -> None:
        """Record poses [N, joints] in radians, which replace any plan from `times[0]` on."""
        kept = (self._times < times[0]) & (self._times > times[0] - _KEPT_SECONDS)
        speeds = np.linalg.norm(np.diff(poses, axis=0), axis=1) / np.diff(times)
        self._times = np.concatenate([self._times[kept], (times[1:] + times[:-1]) / 2])
        self._speeds = np.concatenate([self._speeds[kept], speeds])

    def speeds(self, times: Floats) -> Floats:
        """Return the norm of the joints' speeds at each time, in rad/s; 0 outside the plans."""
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
