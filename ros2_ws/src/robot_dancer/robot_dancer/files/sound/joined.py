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
# The first frame that an encoder writes borrows no bits from frames before it.
_MP3_FIRST_FRAME = re.compile(rb"\xff(?:[\xe3\xf3\xfb]|[\xe2\xf2\xfa]..)..\0", re.DOTALL)
_WAV_OR_AIFF = re.compile(rb"RIFF....WAVE|FORM....AIF", re.DOTALL)
_ZEROS = re.compile(rb"\0+")
_LEAST_PADDING = 16
"""Bytes. Fewer zeros may be the start of a header, as in MP4."""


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


def _chunk_starts(data: mmap.mmap) -> Iterator[int]:
    """A WAV or AIFF file is one chunk, which states its length."""
    start = 0
    while _WAV_OR_AIFF.match(data, start):
        yield start
        size = data[start + 4 : start + 8]
        start += 8 + int.from_bytes(size, "little" if data[start] == ord("R") else "big")


def _mp4_starts(data: mmap.mmap) -> Iterator[int]:
    start, size = 0, 8
    while size >= 8 and start < len(data):
        if data[start + 4 : start + 8] == b"ftyp":
            yield start
        size = int.from_bytes(data[start : start + 4])
        if size == 1:  # a box of over 4 GB
            size = int.from_bytes(data[start + 8 : start + 16])
        start += size


def _past_tag(data: mmap.mmap, start: int) -> int:
    """Return where an ID3 tag and any zeros after it end; `start` if there is no tag."""
    if not (header := _ID3_HEADER.match(data, start)):
        return start
    end = header.end() + sum(byte << 7 * place for place, byte in enumerate(header[1][::-1]))
    return zeros.end() if (zeros := _ZEROS.match(data, end)) else end


def _with_tags(data: mmap.mmap, earliest: int, start: int) -> int:
    """Move a part's start back over the ID3 tags that end there, whose pictures are not sound."""
    tag = start
    while (tag := data.rfind(b"ID3", earliest, tag)) >= 0:
        if _past_tag(data, tag) == start:
            start = tag
    return start


def _mp3_starts(data: mmap.mmap) -> Iterator[int]:
    """Find the parts that have no Xing header by their tags."""
    for tag in _ID3_HEADER.finditer(data):
        if _MP3_FIRST_FRAME.match(data, frame := _past_tag(data, tag.start())):
            yield frame


def _xing_starts(data: mmap.mmap) -> Iterator[int]:
    return (match.start() for match in _MP3_FRAME_WITH_LENGTH.finditer(data))


def _flac_starts(data: mmap.mmap) -> Iterator[int]:
    return (match.start() for match in _FLAC_HEADER.finditer(data))


_SEARCHES = {
    "ogg": _ogg_starts, "mp3": _mp3_starts, "flac": _flac_starts, "wav": _chunk_starts,
    "aiff": _chunk_starts, "mov": _mp4_starts,
}  # fmt: skip


def _at_most(starts: Iterator[int]) -> list[int]:
    """Stop one past the limit."""
    return list(islice(starts, MOST_PARTS + 1))


def _padding(data: mmap.mmap) -> int:
    zeros = _ZEROS.match(data, 0)
    return zeros.end() if zeros and zeros.end() >= _LEAST_PADDING else 0


def leading_zeros(file: BinaryIO) -> int:
    """Count the bytes of padding before a file's content."""
    with mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
        return _padding(data)


def find_parts(file: BinaryIO, container: str) -> list[Part]:
    """Return the parts of a file in order, given FFmpeg's name for its container."""
    with mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
        with_xing = set(_at_most(_xing_starts(data))) if container == "mp3" else set()
        search = _SEARCHES.get(container)
        headers = sorted({*with_xing, *(_at_most(search(data)) if search else ())})
        if len(headers) > MOST_PARTS:
            raise RobotDancerError(f"is over {MOST_PARTS} files joined together; split it")
        tagged = container in ("mp3", "flac")
        starts = {_padding(data): False} | {
            _with_tags(data, before, header) if tagged else header: header in with_xing
            for before, header in pairwise([0, *headers])
        }
        edges = sorted({*starts, len(data)})
    return [Part(start, end, starts[start]) for start, end in pairwise(edges)]
