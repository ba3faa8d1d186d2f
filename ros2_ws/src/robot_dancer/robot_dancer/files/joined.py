"""Find the parts of a sound file that was made by putting files end to end.

Each part has its own header, sample rate and encoder delay. Decoders either stop after the first
part or run the others through its settings, so each is opened by itself.
"""

import mmap
import re
from collections.abc import Iterator
from itertools import islice, pairwise
from typing import BinaryIO, NamedTuple

from robot_dancer.errors import RobotDancerError

MOST_PARTS = 10_000

_OGG_FIRST_PAGE = b"OggS\0\2"
_FLAC_HEADER = re.compile(rb"fLaC[\0\x80]\0\0\x22")
_MP3_FRAME_WITH_LENGTH = re.compile(
    rb"\xff[\xe2\xe3\xf2\xf3\xfa\xfb]..(?:..)?(?:\0{9}|\0{17}|\0{32})(?:Xing|Info)\0\0\0", re.DOTALL
)
_ID3_HEADER = re.compile(rb"ID3[\2-\4]\0.([\0-\x7f]{4})", re.DOTALL)
_PADDING = re.compile(rb"\0{16,}")


class Part(NamedTuple):
    """A range of bytes, and whether it is MP3 with a Xing header, which states its length."""

    start: int
    end: int
    has_xing_header: bool = False


def _ogg_starts(data: mmap.mmap) -> Iterator[int]:
    """A link of a chain opens with one first page for each of its tracks."""
    page, end_of_last = data.find(_OGG_FIRST_PAGE, 0), -1
    while 0 <= page < len(data) - 27:
        if page != end_of_last:
            yield page
        lacing = data[page + 27 : page + 27 + data[page + 26]]
        end_of_last = page + 27 + len(lacing) + sum(lacing)
        page = data.find(_OGG_FIRST_PAGE, end_of_last)


def _riff_starts(data: mmap.mmap) -> Iterator[int]:
    start = 0
    while data[start : start + 4] == b"RIFF" and data[start + 8 : start + 12] == b"WAVE":
        yield start
        start += 8 + int.from_bytes(data[start + 4 : start + 8], "little")


def _mp4_starts(data: mmap.mmap) -> Iterator[int]:
    start, size = 0, 8
    while size >= 8 and start < len(data):
        if data[start + 4 : start + 8] == b"ftyp":
            yield start
        size = int.from_bytes(data[start : start + 4])
        if size == 1:  # a box of over 4 GB
            size = int.from_bytes(data[start + 8 : start + 16])
        start += size


def _with_tag(data: mmap.mmap, earliest: int, start: int) -> int:
    """Move a part's start back over the ID3 tag that ends there, whose picture is not sound."""
    tag = start
    while (tag := data.rfind(b"ID3", earliest, tag)) >= 0:
        if header := _ID3_HEADER.match(data, tag):
            size = sum(byte << 7 * place for place, byte in enumerate(header[1][::-1]))
            if header.end() + size == start:
                return tag
    return start


def find_parts(file: BinaryIO, container: str) -> list[Part]:
    """Return the parts of a file in order, given FFmpeg's name for its container."""
    with mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
        if pattern := {"mp3": _MP3_FRAME_WITH_LENGTH, "flac": _FLAC_HEADER}.get(container):
            headers = [match.start() for match in islice(pattern.finditer(data), MOST_PARTS + 1)]
            starts = [_with_tag(data, *pair) for pair in pairwise([0, *headers])]
        else:
            search = {"ogg": _ogg_starts, "wav": _riff_starts, "mov": _mp4_starts}.get(container)
            starts = list(islice(search(data), MOST_PARTS + 1)) if search else []
        if len(starts) > MOST_PARTS:
            raise RobotDancerError(f"is over {MOST_PARTS} files joined together; split it")
        with_xing = set(starts) if container == "mp3" else set()
        edges = sorted({_padding(data), *starts, len(data)})
    return [Part(start, end, start in with_xing) for start, end in pairwise(edges)]


def _padding(data: mmap.mmap) -> int:
    return match.end() if (match := _PADDING.match(data)) else 0


def leading_zeros(file: BinaryIO) -> int:
    """Count the bytes of padding before a file's content."""
    with mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
        return _padding(data)
