"""The sound and the skeletons in a rosbag2 recording, MCAP or sqlite3."""

import heapq
import itertools
import math
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
from rosbags.highlevel import AnyReader

from robot_dancer.audio import AudioBlock
from robot_dancer.audio.block import check_format
from robot_dancer.audio.clock_sync import SampleClock
from robot_dancer.errors import RobotDancerError
from robot_dancer.files.access import blaming
from robot_dancer.messages.bag_types import make_message, typestore
from robot_dancer.messages.codec import Codec, Message
from robot_dancer.routes import TOPICS
from robot_dancer.skeleton import SkeletonFrame
from robot_dancer.skeleton.azure import bodies_in_markers

Capture = AudioBlock | SkeletonFrame

_STAMPED_PCM, _PCM, _PCM_FORMAT = (
    f"audio_common_msgs/msg/Audio{name}" for name in ("DataStamped", "Data", "Info")
)
_MARKERS = "visualization_msgs/msg/MarkerArray"
_SAMPLE_TYPES = {
    "U8": "u1", "S16LE": "<i2", "S16BE": ">i2", "S32LE": "<i4", "F32LE": "<f4", "F64LE": "<f8",
}  # fmt: skip
_REORDERING = 5.0


class _PcmDecoder:
    """Reads audio_common's bytes. Its stamps jitter, so the samples are counted."""

    def __init__(self, info: Message | None) -> None:
        if info is None:
            raise RobotDancerError("has audio_common sound but no AudioInfo; record audio_info too")
        if (
            info.coding_format.lower() not in ("wave", "pcm", "raw")
            or info.sample_format not in _SAMPLE_TYPES
        ):
            found = f"{info.coding_format} {info.sample_format}"
            raise RobotDancerError(
                f"its sound is {found}; record with audio_capture's format:=wave"
            )
        check_format(info.sample_rate, info.channels)
        self._rate, self._channels = info.sample_rate, info.channels
        self._type = np.dtype(_SAMPLE_TYPES[info.sample_format])
        self._clock, self._spare = SampleClock(self._rate), b""
        self._last = -math.inf

    def decode(self, data: bytes, time: float, *, at_start: bool) -> list[AudioBlock]:
        data, size = self._spare + data, self._type.itemsize * self._channels
        frames = len(data) // size
        self._spare = data[frames * size :]
        samples = np.frombuffer(data, self._type, frames * self._channels).astype(np.float32)
        if self._type.kind != "f":
            samples = samples / 2 ** (8 * self._type.itemsize - 1) - (self._type.kind == "u")
        gap, self._last = time - self._last, time
        complete = time + at_start * frames / self._rate
        start = self._clock.stamp(
            frames, complete, after_loss=not -0.25 < gap < 1 + frames / self._rate
        )
        return (
            [AudioBlock(start, self._rate, samples.reshape(-1, self._channels))] if frames else []
        )


def moment_of(capture: Capture) -> float:
    """Return the time at which a capture was complete."""
    return capture.end if isinstance(capture, AudioBlock) else capture.time


class BagReader:
    """Finds its topics by type, in whatever namespace they were recorded.

    Attributes:
        codec: Relates the captures' times to the bag's stamps.
        has_skeletons: Whether a dancer was recorded.
    """

    def __init__(self, path: Path) -> None:
        self._path = path
        self.codec = Codec(make_message)
        with self._opened() as reader:
            self._audio = self._topic(reader, (TOPICS["audio"].type, _STAMPED_PCM, _PCM))
            self._skeleton = self._topic(reader, (TOPICS["skeleton"].type, _MARKERS))
            self._formats = [each for each in reader.connections if each.msgtype == _PCM_FORMAT]
            if not self._audio:
                raise RobotDancerError("holds no sound; record audio, or audio_common's PCM")
            formats = reader.messages(self._formats) if self._formats else ()
            self._format = next(
                (reader.deserialize(data, _PCM_FORMAT) for *_, data in formats), None
            )
        self.has_skeletons = bool(self._skeleton)

    @contextmanager
    def _opened(self) -> Iterator[AnyReader]:
        with blaming(self._path):
            self._path.stat()
            try:
                with AnyReader([self._path], default_typestore=typestore()) as reader:
                    yield reader
            except RobotDancerError:
                raise
            except Exception as error:  # each storage format and its parsers have their own
                cause = " ".join(str(error).split())[:120]
                raise RobotDancerError(
                    f"is corrupt, or not a ROS 2 bag ({cause}); try `ros2 bag reindex`"
                ) from None

    @staticmethod
    def _topic(reader: AnyReader, kinds: tuple[str, ...]) -> str:
        for kind in kinds:
            names = {each.topic for each in reader.connections if each.msgtype == kind}
            if kind == _MARKERS:
                names = {name for name in names if name.endswith("body_tracking_data")}
            if len(names) > 1:
                raise RobotDancerError(
                    f"has both {' and '.join(sorted(names))}; keep one with `ros2 bag convert`"
                )
            if names:
                return names.pop()
        return ""

    def _recorded(self) -> Iterator[Capture]:
        codec, pcm = self.codec, None
        with self._opened() as reader:
            wanted = [
                each for each in reader.connections if each.topic in (self._audio, self._skeleton)
            ]
            for connection, logged, data in reader.messages(wanted):
                kind = connection.msgtype
                message: Any = reader.deserialize(data, kind)
                if kind in (TOPICS["audio"].type, TOPICS["skeleton"].type):
                    yield codec.decode(
                        "audio" if kind == TOPICS["audio"].type else "skeleton", message
                    )
                elif kind == _MARKERS and message.markers:
                    yield from bodies_in_markers(
                        codec.seconds(message.markers[0].header.stamp), message.markers
                    )
                elif kind == _STAMPED_PCM:
                    pcm = pcm or _PcmDecoder(self._format)
                    yield from pcm.decode(
                        message.audio.data.tobytes(),
                        codec.seconds(message.header.stamp),
                        at_start=True,
                    )
                elif kind == _PCM:
                    pcm = pcm or _PcmDecoder(self._format)
                    stamp = make_message(
                        "builtin_interfaces/msg/Time", sec=logged // 10**9, nanosec=logged % 10**9
                    )
                    yield from pcm.decode(
                        message.data.tobytes(), codec.seconds(stamp), at_start=False
                    )

    def captures(self) -> Iterator[Capture]:
        """Yield both kinds in order of stamp, not of arrival, but for where the sound loops."""
        waiting: list[tuple[float, int, Capture]] = []
        order, latest = itertools.count(), {AudioBlock: -math.inf, SkeletonFrame: -math.inf}
        for capture in self._recorded():
            moment = moment_of(capture)
            looped = moment < latest[type(capture)] - 1
            if looped:
                latest = dict.fromkeys(latest, -math.inf)
            latest[type(capture)] = moment
            while waiting and (looped or waiting[0][0] < moment - _REORDERING):
                yield heapq.heappop(waiting)[2]
            heapq.heappush(waiting, (moment, next(order), capture))
        while waiting:
            yield heapq.heappop(waiting)[2]
