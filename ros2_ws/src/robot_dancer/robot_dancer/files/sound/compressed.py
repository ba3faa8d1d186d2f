"""Compressed sound and the sound of videos, through the FFmpeg libraries that PyAV ships."""

import os
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import suppress
from itertools import chain, groupby
from pathlib import Path
from typing import Any, BinaryIO, cast

import av
import numpy as np
from av.container import InputContainer
from av.stream import Disposition

from robot_dancer.arrays import Floats
from robot_dancer.files.containers import open_container
from robot_dancer.files.sound.joined import Part, find_parts, leading_zeros

# Never a playlist, which could make FFmpeg open other files or the network.
_CONTAINERS = (
    "aac,ac3,aiff,amr,ape,asf,au,avi,caf,dsf,dts,dv,eac3,flac,flv,loas,matroska,mov,mp3,mpc,mpc8,"
    "mpeg,mpegts,mxf,ogg,rm,tta,w64,wav,wv"
)
_BARE_FRAMES = ("mp3", "aac", "ac3", "eac3", "dts", "amr", "loas")
"""Formats with no index, whose length FFmpeg only guesses from the first frames' bit rate."""
_BROADCAST = ("mpeg", "mpegts")
"""Formats whose stamps may start again, on another clock, anywhere."""
_TAGS = (b"ID3", b"TAG", b"APE", b"LYR")

_SHORTEST_HOLE = 0.018
"""Seconds. One lost packet is 20 ms or more, and sound stamps wander by up to 14 ms."""
_CONFIRMING_FRAMES = 8
"""A hole makes all later stamps late, where a recorder's jitter makes only a few of them so."""
_CLOCK_RESET = 0.5
"""Seconds. Stamps that go back by more belong to a new recording, not to an overlap."""
_LONGEST_BROADCAST_HOLE = 10.0
"""Seconds. In an MPEG stream a longer leap is a new clock, unless the picture fills it."""
_PADDING = 0.05
"""Seconds that each further part may state and not hold."""
_SMALLEST_PART = 2**12
"""Bytes. Less than this between two parts is a tag or a broken frame, and not worth a warning."""

_Stamped = tuple[av.AudioFrame, float | None]
"""A frame, and the time at which it starts, if the file says."""
_Counted = tuple[av.AudioFrame, float, float | None]
"""A frame, the seconds of sound before it, and by how much its stamp is later than that."""
_Timed = tuple[float, av.AudioFrame]
"""Seconds of silence, and the frame that follows them."""


class NoSoundError(Exception):
    """FFmpeg finds nothing to decode. The message says whether it knew the container."""


def _open(path: Path, part: Part) -> InputContainer:
    # The prefix also keeps a name with a colon from being taken for a protocol.
    url = f"subfile,,start,{part.start},end,{part.end},,:file:{path.absolute()}"
    only = {"protocol_whitelist": "subfile,file", "format_whitelist": _CONTAINERS}
    return open_container(url, only)


def _kind(container: InputContainer) -> str:
    return str(container.format.name).partition(",")[0]


def _default_track(container: InputContainer) -> av.AudioStream:
    """Return the track that a player would: the first marked as the default, or else the first."""
    tracks = [track for track in container.streams.audio if track.codec_context]
    if not tracks:
        raise NoSoundError("has no sound track")
    return next((track for track in tracks if track.disposition & Disposition.default), tracks[0])


def _picture_start(container: InputContainer) -> float:
    """Return the first picture's stamp in seconds; infinity if there is none."""
    for video in container.streams.video:
        moving = not video.disposition & Disposition.attached_pic
        if moving and video.start_time is not None and video.time_base:
            return float(video.start_time * video.time_base)
    return np.inf


def _stated_seconds(container: InputContainer, part: Part) -> float | None:
    """Return the length of the sound track, if the file states it."""
    track = _default_track(container)
    if _kind(container) in _BARE_FRAMES and not part.has_xing_header:
        ticks = sum(packet.duration or 0 for packet in container.demux(track))
        return float(ticks * (track.time_base or 0))
    if _kind(container) in _BROADCAST:
        return None  # the difference of two stamps, which may be on different clocks
    if track.duration and track.time_base and _kind(container) != "asf":
        return float(track.duration * track.time_base)
    start: float = (container.start_time or 0) / av.time_base
    with suppress(ValueError):  # Matroska's
        hours, minutes, seconds = map(float, track.metadata.get("DURATION", "").split(":"))
        return 3600 * hours + 60 * minutes + seconds - start
    if container.duration and len(container.streams) == 1:
        return float(container.duration / av.time_base) - start
    return None


class CompressedDecoder:
    """Reads the default sound track of each part of a file, at the rate of the first.

    Sound that is missing or damaged becomes silence, so that what follows keeps its time.

    Attributes:
        duration: Seconds of sound, if that is known.
        stated_duration: The least that the headers promise, once encoders' padding is taken off.
    """

    def __init__(self, path: Path, file: BinaryIO, warn: Callable[[str], None]) -> None:
        self._path, self._warn = path, warn
        self._position = self._picture_position = 0.0
        self._faults: list[float] = []
        whole = Part(leading_zeros(file), os.fstat(file.fileno()).st_size)
        try:
            with _open(path, whole) as container:
                kind = _kind(container)
        except av.FFmpegError:
            raise NoSoundError("not a sound file") from None
        lengths = dict(self._measured(find_parts(file, kind)))
        known = [length for length in lengths.values() if length is not None]
        self.duration = sum(known) if len(known) == len(lengths) else None
        counted = kind in _BARE_FRAMES and not all(part.has_xing_header for part in lengths)
        padding = _PADDING * (len(known) - 1)
        self.stated_duration = self.duration - padding if self.duration and not counted else None
        self._frames = self._timed_frames(lengths)
        if (first := next(self._frames, None)) is None:
            raise NoSoundError("has no sound track")
        self._first = first
        self.rate: int = first[1].rate
        self.channels: int = first[1].layout.nb_channels
        self._unread, self._held = self._samples(), np.zeros((0, self.channels), np.float32)

    def _measured(self, parts: list[Part]) -> Iterator[tuple[Part, float | None]]:
        """Yield each part that can be opened, with its length."""
        for number, part in enumerate(parts, 1):
            try:
                with _open(self._path, part) as container:
                    yield part, _stated_seconds(container, part)
            except (av.FFmpegError, NoSoundError):
                if len(parts) > 1 and part.end - part.start >= _SMALLEST_PART:
                    self._warn(f"part {number} of {len(parts)} cannot be read, and is left out")

    def _timed_frames(self, parts: Iterable[Part]) -> Generator[_Timed, None, None]:
        for part in parts:
            with _open(self._path, part) as container:
                yield from self._with_holes(container)
        if self._faults:
            more = f" and in {len(self._faults) - 1} more places" * (len(self._faults) > 1)
            self._warn(
                f"sound is missing or damaged at {self._faults[0]:.1f} s{more}; "
                "silence stands in wherever the file tells how much"
            )

    def _note_fault(self, time: float) -> None:
        if not self._faults or abs(time - self._faults[-1]) > 1:
            self._faults.append(time)

    def _packets(self, container: InputContainer) -> Iterator["av.Packet[Any]"]:
        """Yield the sound's packets, and count how much of a broadcast's picture goes by."""
        track, self._picture_position = _default_track(container), self._position
        picture = container.streams.video[:1] if _kind(container) in _BROADCAST else ()
        for packet in container.demux(track, *picture):
            if packet.stream is not None and packet.stream.index == track.index:
                yield packet
            elif packet.duration:
                self._picture_position += float(packet.duration * packet.time_base)

    def _decoded(self, container: InputContainer) -> Iterator[_Stamped]:
        """Yield the frames that decode. Damage at either end is only where the file was cut."""
        bare, syncs = _kind(container) in _BARE_FRAMES, _kind(container) in ("mp3", "aac")
        counted, length, damaged = 0.0, 0.0, False
        try:
            for packet in self._packets(container):
                # FFmpeg puts whatever it had to skip at the head of the next frame.
                head = bytes(memoryview(packet)[:3]) if syncs and packet.size else b"\xff"
                damaged |= not head.startswith((b"\xff", *_TAGS))
                try:
                    frames = cast("list[av.AudioFrame]", packet.decode())
                except av.FFmpegError:
                    frames, damaged, counted = [], True, counted + length
                for frame in frames:
                    if damaged and length:
                        self._note_fault(self._position)
                    # FFmpeg makes up the stamps of bare frames, wrongly if their rate changes.
                    yield frame, counted if bare else None if frame.pts is None else frame.time
                    length, damaged = frame.samples / frame.rate, False
                    counted += length
        except av.FFmpegError:
            self._warn(f"is corrupt after {self._position:.1f} s; copy or encode it again")

    def _with_holes(self, container: InputContainer) -> Iterator[_Timed]:
        """Compare each frame's stamp with the count of samples, to find the sound that is lost."""
        stated = container.duration / av.time_base if container.duration else np.inf
        broadcast = _kind(container) in _BROADCAST
        origin: float | None = None
        for frame, waiting in _with_later_frames(self._decoded(container)):
            hole, (start, lead) = 0.0, waiting[0][1:]
            own = np.inf if lead is None or origin is None else start + lead - origin
            on_time = -_CLOCK_RESET < own - self._position < min(_SHORTEST_HOLE, stated)
            stamps = [] if on_time else [start + each for *_, each in waiting if each is not None]
            if stamps and origin is None:  # the sound may start after the picture
                lead = stamps[0] - min(stamps[0], _picture_start(container))
                hole = lead if lead > _SHORTEST_HOLE else 0.0
                origin = stamps[0] - hole - self._position
            elif stamps and origin is not None:
                late = sorted(stamp - origin - self._position for stamp in stamps)
                unheard = max(0.0, self._picture_position - self._position)
                if late[0] > _SHORTEST_HOLE:
                    self._note_fault(self._position)
                longest = _LONGEST_BROADCAST_HOLE + unheard if broadcast else stated
                if late[-1] < -_CLOCK_RESET or late[0] > longest:
                    origin = stamps[0] - self._position
                elif late[0] > _SHORTEST_HOLE:
                    hole = min(stamps[0] - origin - self._position, late[len(late) // 2])
            self._position += hole + frame.samples / frame.rate
            yield hole, frame

    def _samples(self) -> Iterator[Floats]:
        layout = self._first[1].layout
        runs = groupby(
            chain([self._first], self._frames),
            lambda timed: (timed[1].rate, timed[1].format.name, timed[1].layout.nb_channels),
        )
        for kind, run in runs:
            # Most codecs need only interleaving, which costs less without a filter graph.
            as_wanted = kind == (self.rate, "fltp", self.channels) and self.channels <= 2
            resampler = av.AudioResampler("flt", layout, self.rate)
            for hole, frame in chain(run, [(0.0, None)]):
                for left in range(round(hole * self.rate), 0, -self.rate):
                    yield np.zeros((min(left, self.rate), self.channels), np.float32)
                if frame is not None and as_wanted:
                    yield _interleaved(frame)
                    continue
                if frame is not None:
                    frame.pts = None
                for packed in resampler.resample(frame):
                    count = packed.samples * self.channels
                    samples = np.frombuffer(memoryview(packed.planes[0]), np.float32, count)
                    yield samples.reshape(-1, self.channels)

    def read(self, frames: int) -> Iterator[Floats]:
        """Yield samples [frames, channels], of which only the last may be fewer."""
        while True:
            pieces, count = [self._held], len(self._held)
            try:
                while count < frames and (samples := next(self._unread, None)) is not None:
                    pieces.append(samples)
                    count += len(samples)
            except (av.FFmpegError, ValueError):  # a damaged header can ask for any conversion
                self._warn(f"is corrupt after {self._position:.1f} s; copy or encode it again")
            if not count:
                return
            block, self._held = np.split(np.concatenate(pieces), [frames])
            yield block

    def close(self) -> None:
        """Release the part that is open."""
        self._frames.close()


def _interleaved(frame: av.AudioFrame) -> Floats:
    """Return a view if there is one channel; `read` copies it."""
    shape = (frame.samples, 1)
    planes: list[Floats] = [np.ndarray(shape, np.float32, memoryview(p)) for p in frame.planes]
    return planes[0] if len(planes) == 1 else np.concatenate(planes, axis=1)


def _with_later_frames(
    frames: Iterable[_Stamped],
) -> Iterator[tuple[av.AudioFrame, deque[_Counted]]]:
    """Yield each frame, and a queue of it and the next few, which holds until the next yield."""
    waiting: deque[_Counted] = deque()
    counted = 0.0
    for frame, stamp in frames:
        waiting.append((frame, counted, None if stamp is None else stamp - counted))
        counted += frame.samples / frame.rate
        if len(waiting) == _CONFIRMING_FRAMES:
            yield waiting[0][0], waiting
            waiting.popleft()
    while waiting:
        yield waiting[0][0], waiting
        waiting.popleft()
