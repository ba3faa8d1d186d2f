"""Sound files and WAV streams, read a block at a time."""

import re
import sys
from collections.abc import Iterator
from contextlib import ExitStack, closing, suppress
from functools import partial
from pathlib import Path
from types import TracebackType
from typing import TYPE_CHECKING, BinaryIO, Self

from robot_dancer.audio import AudioBlock
from robot_dancer.audio.block import check_format
from robot_dancer.errors import RobotDancerError
from robot_dancer.files.access import AnyPath, as_path, blaming, warn
from robot_dancer.files.sound.joined import find_parts

if TYPE_CHECKING:
    from robot_dancer.files.sound.compressed import CompressedDecoder
    from robot_dancer.files.sound.pcm import PcmDecoder

STANDARD_INPUT = Path("-")
LIVE_BLOCK = 0.04
"""Seconds in a block of live sound: 25 messages a second."""
LONGEST = 24 * 3600.0
"""Seconds in the longest file that any command takes."""
AUDIO_SUFFIXES = (
    ".wav", ".wave", ".w64", ".rf64", ".aif", ".aiff", ".aifc", ".au", ".caf", ".flac", ".ape",
    ".wv", ".tta", ".ogg", ".oga", ".opus", ".spx", ".mp3", ".mp2", ".mpc", ".m4a", ".m4b", ".aac",
    ".ac3", ".amr", ".wma", ".mka", ".weba", ".mp4", ".m4v", ".mov", ".3gp", ".mkv", ".webm",
    ".ogv", ".avi", ".wmv", ".flv", ".mpg", ".mpeg", ".ts", ".mts", ".m2ts",
)  # fmt: skip
"""The files that are taken from a folder. One that is named is known by its content."""

_FORMATS = "use WAV, FLAC, Ogg, Opus, MP3, AIFF, M4A or a video"
_UNCOMPRESSED = re.compile(rb"(RIFF|RIFX|RF64)....WAVE|riff|FORM|\.snd|caff", re.DOTALL)
_MOST_SAMPLES_IN_A_BLOCK = 2**24
_LENGTH_TOLERANCE = 0.25
"""Seconds by which a header may overstate a length, since it may count an encoder's padding."""


def sound_files_in(folder: Path) -> list[Path]:
    """List a folder's sound files by name, without hidden ones or those of folders inside it."""
    with blaming(folder):
        return sorted(
            path
            for path in folder.iterdir()
            if path.suffix.lower() in AUDIO_SUFFIXES and path.name[0] != "." and not path.is_dir()
        )


def _pcm_decoder(path: Path, file: BinaryIO, *, whole: bool) -> "PcmDecoder | None":
    from soundfile import LibsndfileError

    from robot_dancer.files.sound.pcm import PcmDecoder

    with suppress(LibsndfileError):
        return PcmDecoder(file, partial(warn, path), whole=whole)
    return None


def _decoder(path: Path, file: BinaryIO) -> "PcmDecoder | CompressedDecoder":
    """Choose by content. Each library takes a while to load, so only one is, if it will do."""
    cause = "not a sound file"
    if path == STANDARD_INPUT or not path.is_file():
        decoder = _pcm_decoder(path, file, whole=False)
    elif not (head := file.read(12)):
        raise RobotDancerError(f"the file is empty; {_FORMATS}")
    else:
        plain = _UNCOMPRESSED.match(head) and len(find_parts(file, "wav")) == 1
        if plain and (decoder := _pcm_decoder(path, file, whole=True)):
            return decoder
        from robot_dancer.files.sound.compressed import CompressedDecoder, NoSoundError

        try:
            return CompressedDecoder(path, file, partial(warn, path))
        except NoSoundError as error:
            # libsndfile knows some old formats that FFmpeg is not allowed to try.
            cause, decoder = str(error), _pcm_decoder(path, file, whole=True)
    if decoder is None:
        raise RobotDancerError(f"is corrupt, or {cause}; {_FORMATS}")
    return decoder


class AudioFile:
    """A sound file or a video's sound, known by its content and not by its name.

    Files that were joined end to end are read through. Sound that is missing or damaged becomes
    silence, so that nothing after it shifts. Whenever sound is lost, a warning goes to the
    `robot_dancer` logger.

    Args:
        path: The file, or `-` for WAV on standard input.
        longest: The most seconds to accept. By default, a stream may go on for ever.

    Attributes:
        path: As given, as a `Path`.
        rate: Samples a second, in Hz.
        duration: Seconds, or None if that is not known before the end.

    Raises:
        RobotDancerError: If the file is missing, is not sound, or is too long.

    Example:
        >>> import numpy as np, soundfile
        >>> soundfile.write("quiet.flac", np.zeros((12_000, 2)), 8000)
        >>> with AudioFile("quiet.flac") as file:
        ...     [(block.time, block.samples.shape) for block in file.blocks(1.0)]
        [(0.0, (8000, 2)), (1.0, (4000, 2))]
    """

    def __init__(self, path: AnyPath, longest: float = LONGEST) -> None:
        path = as_path(path)
        self.path, streamed = path, path == STANDARD_INPUT
        self._longest = float("inf") if streamed and longest >= LONGEST else longest
        with blaming(path), ExitStack() as opened:
            # Unbuffered, since libsndfile shares the file's position.
            file = opened.enter_context(sys.stdin.buffer if streamed else path.open("rb", 0))
            self._decoder = opened.enter_context(closing(_decoder(path, file)))
            self.rate, self.duration = self._decoder.rate, self._decoder.duration
            check_format(self.rate, self._decoder.channels)
            if self.duration is not None:
                self._check_length(self.duration)
            self._opened = opened.pop_all()

    def _check_length(self, seconds: float) -> None:
        if not seconds:
            raise RobotDancerError(f"{self.path}: holds no sound; check how it was recorded")
        if seconds > self._longest:
            hours = f"{self._longest / 3600:g} h"
            raise RobotDancerError(f"{self.path}: is over the {hours} that this takes; split it")

    def blocks(self, seconds: float = LIVE_BLOCK) -> Iterator[AudioBlock]:
        """Read the sound, once.

        Args:
            seconds: The length of a block; the last may be shorter.

        Yields:
            Blocks of float32 samples [frames, channels], timed from the start of the file.

        Raises:
            RobotDancerError: If the sound turns out to be empty or too long.
        """
        size = int(min(seconds * self.rate, _MOST_SAMPLES_IN_A_BLOCK / self._decoder.channels))
        position = 0
        for samples in self._decoder.read(max(1, size)):
            self._check_length((position + len(samples)) / self.rate)
            yield AudioBlock(position / self.rate, self.rate, samples)
            position += len(samples)
        self._check_length(end := position / self.rate)
        if (stated := self._decoder.stated_duration or 0) > end + _LENGTH_TOLERANCE:
            warn(self.path, f"ends at {end:.1f} s of the {stated:.1f} s it states; copy it again")

    def close(self) -> None:
        """Release the file."""
        self._opened.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: type | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        self.close()
