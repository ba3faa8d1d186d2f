"""Uncompressed sound and streams, through libsndfile."""

import io
import os
import re
import struct
from collections.abc import Callable, Iterator
from contextlib import nullcontext
from typing import BinaryIO, cast

import soundfile

from robot_dancer.arrays import Floats
from robot_dancer.files.access import muted_stderr

_SAMPLE_BYTES = {"PCM_U8": 1, "PCM_16": 2, "PCM_24": 3, "PCM_32": 4, "FLOAT": 4, "DOUBLE": 8}
_UNKNOWN_LENGTH = 2**50
"""Frames. libsndfile gives more than this when it cannot tell."""
_PLACEHOLDER = 0x7FF00000
"""Bytes. Programs that write WAV to a pipe state a length at least this large."""
_MOST_CHUNKS = 100
_HEAD_BYTES = 2**16
_CHUNK_OR_TAG = re.compile(rb"ID3|TAG|APETAGEX|LIST|id3 ")


class _ForwardOnly(soundfile.SoundFile):  # type: ignore[misc]
    """soundfile seeks after every read if it can, which makes the MP3 decoder lose its state."""

    def seekable(self) -> bool:
        return False


def _wav_data(file: BinaryIO) -> tuple[int, int] | None:
    """Return where a WAV file's samples start, and how many bytes its header gives them."""
    file.seek(0)
    if file.read(12)[:4] != b"RIFF":
        return None
    for _ in range(_MOST_CHUNKS):
        if len(header := file.read(8)) < 8:
            break
        name, size = struct.unpack("<4sI", header)
        if name == b"data":
            return file.tell(), size
        file.seek(size + size % 2, os.SEEK_CUR)
    return None


def _header_is_stale(file: BinaryIO, data_end: int) -> bool:
    """Tell whether samples go on past the end that a WAV header states, as after a crash."""
    file.seek(4)
    if int.from_bytes(file.read(4), "little") + 8 > data_end + 1:
        return False  # the header knows of chunks after the samples
    file.seek(data_end + data_end % 2)
    rest = file.read(_HEAD_BYTES)
    return len(rest) >= 2**12 and not _CHUNK_OR_TAG.match(rest)


class PcmDecoder:
    """Reads an open file, which is a stream unless it is `whole`.

    Attributes:
        duration: Seconds of sound, if that is known.
        stated_duration: Seconds that the header promises, if it does.
    """

    def __init__(self, file: BinaryIO, warn: Callable[[str], None], *, whole: bool) -> None:
        self._file, self._warn = file, warn
        data = _wav_data(file) if whole else None
        stale = data is not None and _header_is_stale(file, sum(data))
        if whole:
            file.seek(0)
        with muted_stderr():  # libmpg123 prints its own complaints
            # libsndfile closes what it is given when it fails, so it gets a copy.
            sound = self._sound = _ForwardOnly(os.dup(file.fileno()))
        self.rate: int = sound.samplerate
        self.channels: int = sound.channels
        self._frame_bytes = self.channels * _SAMPLE_BYTES.get(sound.subtype, 0)
        # A recorder that was cut off, or that wrote to a pipe, leaves zero for the length.
        self._raw = (
            bool(self._frame_bytes) and "WAV" in sound.format and (stale or not sound.frames)
        )
        known = whole and not self._raw and sound.frames < _UNKNOWN_LENGTH
        self.duration: float | None = sound.frames / self.rate if known else None
        self.stated_duration: float | None = None
        if data and self._raw:
            file.seek(data[0])
            if data[1]:
                warn("holds more sound than its header says, and all of it is used")
        elif data and self._frame_bytes and data[1] < _PLACEHOLDER:
            self.stated_duration = data[1] / self._frame_bytes / self.rate

    def read(self, frames: int) -> Iterator[Floats]:
        """Yield samples [frames, channels], of which only the last may be fewer."""
        try:
            while len(samples := self._read_raw(frames) if self._raw else self._read(frames)):
                yield samples
        except soundfile.LibsndfileError:
            self._warn("is corrupt, so its end is left out; copy or encode it again")
        else:
            if self._sound.format in ("OGG", "MP3") and self._file.read(1):
                self._warn("only the first part of a joined stream is used; give it as a file")

    def _read(self, frames: int) -> Floats:
        with muted_stderr() if self._sound.format == "MP3" else nullcontext():
            return cast("Floats", self._sound.read(frames, "float32", always_2d=True))

    def _read_raw(self, frames: int) -> Floats:
        data, wanted = b"", frames * self._frame_bytes
        while len(data) < wanted and (more := self._file.read(wanted - len(data))):
            data += more
        samples, _ = soundfile.read(
            io.BytesIO(data),
            dtype="float32",
            always_2d=True,
            format="RAW",
            samplerate=self.rate,
            channels=self.channels,
            subtype=self._sound.subtype,
        )
        return cast("Floats", samples)

    def close(self) -> None:
        """Release libsndfile's copy of the file."""
        self._sound.close()
