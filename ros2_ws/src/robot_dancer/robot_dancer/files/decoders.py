"""Turn an open sound file into samples: by libsndfile, or by ffmpeg for what that cannot read."""

import io
import os
import re
import subprocess
from contextlib import ExitStack, nullcontext
from pathlib import Path
from typing import BinaryIO, cast

import soundfile

from robot_dancer.arrays import Floats
from robot_dancer.errors import RobotDancerError
from robot_dancer.files.access import muted_stderr
from robot_dancer.files.ffmpeg import as_url, ffmpeg

FORMATS = "use WAV, FLAC, Ogg, Opus, MP3, AIFF, M4A or a video"

# MP4 and QuickTime, Matroska and WebM, Windows Media, AVI, Flash, MPEG streams, and raw AAC.
_NEEDS_FFMPEG = re.compile(
    rb"....(ftyp|moov|mdat|wide)|\x1aE\xdf\xa3|0&\xb2u|RIFF....AVI |FLV"
    rb"|\0\0\1\xba|G@|\xff[\xf0\xf1\xf8\xf9]",
    re.DOTALL,
)
# Never a playlist, which could make ffmpeg open other files or the network.
_CONTAINERS = "mov,matroska,asf,avi,flv,mpeg,mpegts,aac"
_SAMPLE_BYTES = {"PCM_U8": 1, "PCM_16": 2, "PCM_24": 3, "PCM_32": 4, "FLOAT": 4, "DOUBLE": 8}
_UNKNOWN_LENGTH = 2**50


class CorruptError(Exception):
    """The sound cannot be read any further."""


class _ForwardOnly(soundfile.SoundFile):  # type: ignore[misc]
    """soundfile seeks after every read if it can, which makes the MP3 decoder lose its state."""

    def seekable(self) -> bool:
        return False


class Decoder(ExitStack):
    """Reads `file`, which is at `path` unless it is a stream.

    Attributes:
        frames: How many samples each channel has, if that is known.
    """

    def __init__(self, file: BinaryIO, path: Path | None) -> None:
        super().__init__()
        self._child: subprocess.Popen[bytes] | None = None
        head = os.pread(file.fileno(), 2**16, 0) if path and file.seekable() else b""
        if path and file.seekable() and not head:
            raise RobotDancerError(f"the file is empty; {FORMATS}")
        with ExitStack() as failure:
            failure.push(self)
            converted = path and _NEEDS_FFMPEG.match(head)
            self._source = self._convert(path) if path and converted else file
            self._sound = self.enter_context(self._open())
            failure.pop_all()
        sound = self._sound
        self.rate: int = sound.samplerate
        self.channels: int = sound.channels
        # A recorder that was cut off, or that wrote to a pipe, leaves zero for the length.
        self._raw = not sound.frames and "WAV" in sound.format and sound.subtype in _SAMPLE_BYTES
        if self._raw and head:
            file.seek(
                head.find(b"data\0\0\0\0") + 8
                if b"data\0\0\0\0" in head
                else os.fstat(file.fileno()).st_size
            )
        known = head and not converted and not self._raw and sound.frames < _UNKNOWN_LENGTH
        self.frames: int | None = sound.frames if known else None

    def _convert(self, path: Path) -> BinaryIO:
        only = ["-protocol_whitelist", "file", "-format_whitelist", _CONTAINERS]
        wanted = ["-map", "0:a:0", "-c:a", "pcm_f32be", "-f", "au", "pipe:1"]
        command = [*ffmpeg("reading this kind of file"), *only, "-i", as_url(path), *wanted]
        self._child = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        self.enter_context(self._child)
        self.callback(self._child.kill)
        return cast("BinaryIO", self._child.stdout)

    def _open(self) -> soundfile.SoundFile:
        try:
            with muted_stderr():  # libmpg123 prints its own complaints
                # libsndfile closes what it is given when it fails, so it gets a copy.
                return _ForwardOnly(os.dup(self._source.fileno()))
        except soundfile.LibsndfileError:
            cause = "has no sound track" if self._child else "not a sound file"
            raise RobotDancerError(f"is corrupt, or {cause}; {FORMATS}") from None

    def read(self, frames: int) -> Floats:
        """Return up to [frames, channels]; none at the end."""
        try:
            if self._raw:
                return self._read_raw(frames)
            with muted_stderr() if self._sound.format == "MP3" else nullcontext():
                samples: Floats = self._sound.read(frames, "float32", always_2d=True)
        except soundfile.LibsndfileError:
            raise CorruptError from None
        if not len(samples) and self._child and self._child.wait():
            raise CorruptError
        return samples

    def _read_raw(self, frames: int) -> Floats:
        data = self._source.read(frames * self.channels * _SAMPLE_BYTES[self._sound.subtype])
        layout = {
            "samplerate": self.rate,
            "channels": self.channels,
            "subtype": self._sound.subtype,
        }
        samples, _ = soundfile.read(
            io.BytesIO(data), dtype="float32", always_2d=True, format="RAW", **layout
        )
        return cast("Floats", samples)
