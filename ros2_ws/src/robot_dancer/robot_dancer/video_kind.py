"""Tell a video from a skeleton file or a Kinect recording, with the standard library alone."""

import re
from contextlib import suppress
from pathlib import Path

VIDEO_SUFFIXES = (".mp4", ".mov", ".m4v", ".webm", ".avi", ".mts", ".mpg", ".wmv", ".ogv", ".3gp")
"""Not `.mkv`, which may be a Kinect recording."""

_HEAD_BYTES = 2**15  # a Kinect recording names its tracks and tags in its first 6 kB
_MATROSKA, _KINECT_TAG = b"\x1a\x45\xdf\xa3", b"K4A_"
# MP4 and QuickTime, AVI, Ogg, Flash, GIF, Windows Media, and MPEG's program and transport streams.
_OTHER_VIDEO = re.compile(
    rb"\0...(ftyp|moov|wide|free)|....mdat|RIFF....AVI |OggS|FLV\1|GIF8|0&\xb2u|\0\0\1\xba"
    rb"|(G.{187}){4}|(....G.{187}){4}",
    re.DOTALL,
)


def is_video(path: Path) -> bool:
    """Judge by the file's first bytes or, if they say nothing, by its name."""
    head = b""
    with suppress(OSError, ValueError):
        if path.is_file():  # reading a pipe would use up its start
            with path.open("rb") as file:
                head = file.read(_HEAD_BYTES)
    if head.startswith(_MATROSKA):
        return _KINECT_TAG not in head
    return bool(_OTHER_VIDEO.match(head)) or path.suffix.lower() in VIDEO_SUFFIXES
