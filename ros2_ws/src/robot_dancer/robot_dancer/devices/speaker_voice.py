"""The built-in voice, on the default sound device."""

import threading
from collections.abc import Callable

from robot_dancer.devices.real_time import RealTime
from robot_dancer.devices.speaker import DEVICE_LOST, MOST_DRIFT, open_output
from robot_dancer.devices.supervised_thread import SupervisedThread
from robot_dancer.errors import RobotDancerError
from robot_dancer.song import Note
from robot_dancer.song.voice import Voice

_RATE = 22_050
_BLOCK = 441


class SpeakerVoice:
    """Sings each note at its time, less `latency`, from a thread of its own.

    It is silent while its clock does not keep real time.
    """

    def __init__(self, clock: Callable[[], float], latency: float) -> None:
        self._clock, self.latency = RealTime(clock), latency
        self._stream, self._failure = open_output(_RATE, 1, latency=0.1)
        self._voice, self._lock = Voice(_RATE), threading.Lock()
        self._thread = SupervisedThread("the voice", self._play, retry=None)
        self._thread.start()

    @property
    def trouble(self) -> str:
        """Why nothing is being sung; empty while all is well."""
        return self._thread.trouble

    def sing(self, note: Note) -> None:
        """Schedule a note."""
        with self._lock:
            if not self.trouble:
                self._voice.sing(note)

    def _play(self) -> None:
        time, _ = self._clock.now()
        try:
            self._stream.start()
            while not self._thread.closing.is_set():
                now, is_real = self._clock.now()
                # A write returns when the buffer is full, so the next sample is a buffer away.
                error = now + self._stream.latency + self.latency - time
                time += error if abs(error) > MOST_DRIFT else 0
                with self._lock:
                    samples = self._voice.render(time, _BLOCK)
                self._stream.write(samples * is_real)
                time += _BLOCK / _RATE
        except self._failure:
            raise RobotDancerError(DEVICE_LOST) from None

    def close(self) -> None:
        """Fall silent. A stream whose device has gone is left, since closing it can hang."""
        if self._thread.close(patience=1) and self.trouble != DEVICE_LOST:
            self._stream.close()
