"""The `audio_file` node."""

import dataclasses
import math
from collections.abc import Iterator
from pathlib import Path

from robot_dancer.audio import AudioBlock
from robot_dancer.devices.speaker import Speaker
from robot_dancer.errors import RobotDancerError
from robot_dancer.files.audio import LIVE_BLOCK, STANDARD_INPUT, AudioFile
from robot_dancer.settings import AudioFileSettings, Settings
from robot_dancer.synthetic.song import make_song
from robot_dancer_nodes.support.executor import run_alone
from robot_dancer_nodes.support.node import DancerNode

_DISCOVERY_GRACE = 0.5
"""Seconds for the subscribers to meet the publisher too, once it has met them."""


class AudioFileNode(DancerNode[AudioFileSettings]):
    """Publishes each block when a microphone would have finished capturing it."""

    def __init__(self, defaults: Settings) -> None:
        super().__init__("audio_file", defaults)
        self._blocks = self._read()
        first = next(self._blocks)
        self._next: AudioBlock | None = first
        self._speaker = self._open_speaker(first) if self.settings.play else None
        self._start = math.inf
        self._ready = math.inf
        self._played = 0.0
        name = Path(self.settings.path).name.encode(errors="replace").decode()
        self.readings["song"] = name or "the built-in song"
        self.every(LIVE_BLOCK / 4, self._publish_due)

    def _read(self) -> Iterator[AudioBlock]:
        if self.settings.path:
            with AudioFile(Path(self.settings.path)) as file:
                yield from file.blocks()
        else:
            yield from make_song().blocks()

    def _open_speaker(self, first: AudioBlock) -> Speaker | None:
        try:
            if Path(self.settings.path) == STANDARD_INPUT or self.settings.rate != 1:
                raise RobotDancerError("only a file at its own speed can be played")
            return Speaker(first.rate, first.channels)
        except RobotDancerError as error:
            self.get_logger().info(f"the song will not be heard: {error}")
            return None

    def _begin_when_heard(self, now: float) -> None:
        if not self.held and self.subscribers("audio") >= self.settings.subscribers:
            self._ready = min(self._ready, now + _DISCOVERY_GRACE)
        if now >= self._ready:
            self._start = now + (self._speaker.play(self._read()) if self._speaker else 0)
            self.publish("song_start", self.codec.stamp(self._start))

    def _publish_due(self) -> None:
        now = self.now()
        if math.isinf(self._start):
            self._begin_when_heard(now)
        elapsed = (now - self._start) * self.settings.rate
        try:
            while self._next and self._next.end <= elapsed:
                self.emit([dataclasses.replace(self._next, time=self._start + self._next.time)])
                self._played = self._next.end
                enough = 0 < self.settings.seconds <= self._played + 1e-6
                self._next = None if enough else next(self._blocks, None)
        except RobotDancerError as error:
            self._next, self.failure = None, error
        end = self._played + self.settings.linger * self.settings.rate
        self.finished = not self._next and elapsed > end

    def summary(self) -> dict[str, object]:
        """Say how much was played."""
        return {"Played": f"{self._played:.1f} s"}

    def close(self) -> None:
        """Stop the sound."""
        if self._speaker:
            self._speaker.close()


def main() -> None:
    """Run this node alone."""
    run_alone(AudioFileNode)


if __name__ == "__main__":
    main()
