"""A BVH or npz file, song_start -> skeleton."""

import dataclasses
import math
from pathlib import Path

from robot_dancer.files import read_skeleton
from robot_dancer.files.messages import Message
from robot_dancer.settings import Settings, SkeletonFileSettings
from robot_dancer.synthetic.dancer import make_dancer
from robot_dancer.synthetic.song import make_song
from robot_dancer_nodes.base import DancerNode
from robot_dancer_nodes.running import run_alone

_POLL = 1 / 30
_LINGER = 1.0


class SkeletonFileNode(DancerNode[SkeletonFileSettings]):
    """Publishes each frame at its time, counted from the start of the song."""

    def __init__(self, defaults: Settings) -> None:
        super().__init__("skeleton_file", defaults)
        path = self.settings.path
        take = read_skeleton(Path(path)) if path else make_dancer(make_song().beats)
        self._length = float(take.times.max())
        self._frames = take.frames()
        self._next = next(self._frames, None)
        self._start = math.inf if self.settings.follow_audio else self.now() + _LINGER
        self.offer("skeleton")
        if self.settings.follow_audio:
            self.subscribe("song_start", self._begin)
        self.every(_POLL, self._publish_due)

    def _begin(self, stamp: Message) -> None:
        self._start = self.codec.seconds(stamp)

    def _publish_due(self) -> None:
        elapsed = (self.now() - self._start) * self.settings.rate
        while self._next and self._next.time <= elapsed:
            self.emit([dataclasses.replace(self._next, time=self._start + self._next.time)])
            self._next = next(self._frames, None)
        self.finished = elapsed > self._length + _LINGER * self.settings.rate


def main() -> None:
    """Run this node alone."""
    run_alone(SkeletonFileNode)


if __name__ == "__main__":
    main()
