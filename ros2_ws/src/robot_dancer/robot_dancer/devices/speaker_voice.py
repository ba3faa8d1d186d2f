"""The built-in voice, on the default sound device."""

import threading
from collections.abc import Callable
from contextlib import suppress

from robot_dancer.devices.speaker import open_output
from robot_dancer.song import Note
from robot_dancer.song.voice import Voice

_RATE = 22_050
_BLOCK = 441
_MOST_DRIFT = 0.06


class SpeakerVoice:
    """Sings each note at its time, less `latency`, from a thread of its own."""

    def __init__(self, clock: Callable[[], float], latency: float) -> None:
        self._clock, self.latency = clock, latency
        self._stream, self._failure = open_output(_RATE, 1, latency=0.1)
        self._voice, self._lock, self._stopping = Voice(_RATE), threading.Lock(), threading.Event()
        self._thread = threading.Thread(target=self._play, name="voice", daemon=True)
        self._thread.start()

    def sing(self, note: Note) -> None:
        """Schedule a note."""
        with self._lock:
            if self._thread.is_alive():
                self._voice.sing(note)

    def _play(self) -> None:
        time = self._clock()
        with suppress(self._failure):
            self._stream.start()
            while not self._stopping.is_set():
                # A write returns when the buffer is full, so the next sample is a buffer away.
                error = self._clock() + self._stream.latency + self.latency - time
                time += error if abs(error) > _MOST_DRIFT else 0
                with self._lock:
                    samples = self._voice.render(time, _BLOCK)
                self._stream.write(samples)
                time += _BLOCK / _RATE

    def close(self) -> None:
        """Fall silent."""
        self._stopping.set()
        self._thread.join(timeout=1)
        if not self._thread.is_alive():
            self._stream.close()
