"""The sound of audio_common's `audio_capture`, as MP3 or PCM, from a bag or live."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.audio import AudioBlock
from robot_dancer.audio.block import check_format
from robot_dancer.audio.clock_sync import SampleClock
from robot_dancer.errors import RobotDancerError
from robot_dancer.messages.codec import Message

STAMPED, UNSTAMPED, INFO = (
    f"audio_common_msgs/msg/Audio{name}" for name in ("DataStamped", "Data", "Info")
)
DEFINITIONS = {
    UNSTAMPED: "uint8[] data\n",
    STAMPED: "std_msgs/Header header\naudio_common_msgs/AudioData audio\n",
    INFO: "uint8 channels\nuint32 sample_rate\nstring sample_format\nuint32 bitrate\n"
    "string coding_format\n",
}
"""For bags from before Iron, which hold no message definitions."""
FRAMES_TO_TELL_MP3 = 5
"""Messages that must all start as MP3 does. PCM does so by chance once in a few hundred."""

_SAMPLE_TYPES = {
    "U8": "u1", "S8": "i1", "S16LE": "<i2", "S16BE": ">i2", "S32LE": "<i4", "S32BE": ">i4",
    "F32LE": "<f4", "F32BE": ">f4", "F64LE": "<f8", "F64BE": ">f8",
}  # fmt: skip
_MP3_DELAY = 1105
"""Samples by which decoded MP3 is late: 576 from LAME's encoder and 529 from any decoder."""
_MOST_STEP_BACK = 0.25
"""Seconds. A stamp that goes back by less is jitter; by more, a new start."""
_MOST_LATENESS = 1.0
"""Seconds. A message that is later than this follows lost sound, and was not merely delayed."""
_MOST_STAMP_JITTER = 0.1
"""Seconds. The same for a stamp, which has not been through the network."""


def sound_bytes(message: Message) -> bytes:
    """Return the sound of an AudioData or an AudioDataStamped."""
    return bytes((message.audio if hasattr(message, "header") else message).data)


def starts_mp3_frame(data: bytes) -> bool:
    """Tell whether bytes start with the header of an MPEG layer III frame."""
    return len(data) > 3 and data[0] == 0xFF and data[1] & 0xE6 == 0xE2 and 0 < data[2] >> 4 < 15


class _Pcm:
    delay = 0

    def __init__(self, info: Message) -> None:
        if info.sample_format not in _SAMPLE_TYPES:
            raise RobotDancerError(
                f"audio_common's samples are {info.sample_format:.20}; "
                "capture with sample_format:=S16LE"
            )
        check_format(info.sample_rate, info.channels)
        self._rate, self._channels = info.sample_rate, info.channels
        self._type, self._spare = np.dtype(_SAMPLE_TYPES[info.sample_format]), b""

    def decode(self, data: bytes) -> Iterator[tuple[int, Floats]]:
        data, size = self._spare + data, self._type.itemsize * self._channels
        frames = len(data) // size
        self._spare = data[frames * size :]
        samples = np.frombuffer(data, self._type, frames * self._channels).astype(np.float32)
        if self._type.kind != "f":
            samples = samples / 2 ** (8 * self._type.itemsize - 1) - (self._type.kind == "u")
        yield self._rate, samples.reshape(-1, self._channels)


class _Mp3:
    delay = _MP3_DELAY

    def __init__(self) -> None:
        import av

        self._codec: Any = av.CodecContext.create("mp3float", "r")
        self._damaged = av.FFmpegError

    def decode(self, data: bytes) -> Iterator[tuple[int, Floats]]:
        for packet in self._codec.parse(data) if data else ():
            try:
                frames = self._codec.decode(packet)
            except self._damaged:  # the stamps of the frames that follow will show the gap
                continue
            for frame in frames:
                yield frame.sample_rate, frame.to_ndarray().T.astype(np.float32)


class AudioCommonDecoder:
    """Turns one topic's bytes into blocks of sound. Its stamps jitter, so samples are counted.

    Args:
        info: The stream's AudioInfo. MP3 describes itself, and needs none.
    """

    def __init__(self, info: Message | None) -> None:
        coding = "mp3" if info is None else info.coding_format.lower()
        if coding not in ("mp3", "wave", "pcm", "raw"):
            raise RobotDancerError(
                f"audio_common's sound is {coding:.20}; capture with format:=mp3 or format:=wave"
            )
        self._coding = _Mp3() if coding == "mp3" else _Pcm(info)
        self._clock: SampleClock | None = None
        self._rate, self._previous = 0, -math.inf
        self._lead_in = self._coding.delay

    def decode(self, data: bytes, time: float, *, stamped: bool) -> list[AudioBlock]:
        """Return the sound that a message completes.

        Args:
            data: The message's bytes.
            time: In seconds: the message's stamp, or else when it arrived.
            stamped: Whether the time is a stamp, and so that of the first sample.
        """
        parts = [part for part in self._coding.decode(data) if len(part[1])]
        if not parts:
            return []
        rate, last = parts[-1]
        samples = np.concatenate([each for _, each in parts if each.shape[1] == last.shape[1]])
        duration = len(samples) / rate
        if self._clock is None or rate != self._rate:
            self._clock, self._rate = SampleClock(rate), rate
        complete = time + stamped * duration
        gap, self._previous = complete - duration - self._previous, complete
        lost = not -_MOST_STEP_BACK < gap < (_MOST_STAMP_JITTER if stamped else _MOST_LATENESS)
        start = self._clock.stamp(len(samples), complete, after_loss=lost)
        dropped = min(self._lead_in, len(samples))  # these come before any sound was captured
        self._lead_in -= dropped
        start += (dropped - self._coding.delay) / rate
        return [AudioBlock(start, rate, samples[dropped:])] if dropped < len(samples) else []
