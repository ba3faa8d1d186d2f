"""The files in a `.crg`: an `ar` archive, whose `data.tar.gz` holds a project."""

import gzip
import io
import tarfile
import zlib
from collections.abc import Iterator

from robot_dancer.errors import RobotDancerError

MAGIC = b"!<arch>\n"
MOST_UNPACKED = 256 * 2**20
"""Bytes, with the project's sounds and pictures."""
_MOST_FILES = 10_000
_HEADER, _NAME, _SIZE = 60, slice(0, 16), slice(48, 58)
_DAMAGED = "is a damaged package; export it from Choregraphe again"


def _project(archive: bytes) -> bytes:
    at = len(MAGIC)
    for _ in range(_MOST_FILES):
        header = archive[at : at + _HEADER]
        if not header[_SIZE].strip().isdigit():
            break
        at, size = at + _HEADER, int(header[_SIZE])
        if header[_NAME].rstrip(b" /") == b"data.tar.gz":
            return archive[at : at + size]
        at += size + size % 2
    raise RobotDancerError("holds no data.tar.gz; export it from Choregraphe again")


def files_in(archive: bytes, suffixes: tuple[str, ...]) -> Iterator[tuple[str, bytes]]:
    """Yield the name and the content of each file of those kinds. Nothing is written to disk."""
    try:
        with gzip.open(io.BytesIO(_project(archive))) as packed:
            unpacked = packed.read(MOST_UNPACKED + 1)
        if len(unpacked) > MOST_UNPACKED:
            raise RobotDancerError(f"unpacks to over {MOST_UNPACKED >> 20} MB; give its .xar file")
        with tarfile.open(fileobj=io.BytesIO(unpacked), mode="r:") as project:
            for count, member in enumerate(project):
                if count >= _MOST_FILES:
                    raise RobotDancerError(f"holds over {_MOST_FILES} files; give its .xar file")
                name = member.name.rpartition("/")[2]
                wanted = name.lower().endswith(suffixes) and not name.startswith("._")
                if wanted and member.isfile() and not member.issparse():
                    yield name, unpacked[member.offset_data : member.offset_data + member.size]
    except (OSError, EOFError, ValueError, RecursionError, zlib.error, tarfile.TarError):
        raise RobotDancerError(_DAMAGED) from None
