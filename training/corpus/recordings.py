"""The music that lies in unpacked Debian packages."""

import hashlib
import re
import subprocess
from collections.abc import Iterator
from pathlib import Path

from robot_dancer.audio.conditioner import RATE
from robot_dancer.files.access import replacing

_LONGEST = 100  # s kept of a track; another track teaches more than the rest of this one
_SMALLEST_FILE = 250_000  # bytes; anything less is a jingle or a sound effect
_NOT_MUSIC = re.compile(
    r"ambien|/sounds?/(?!.*(music|tracks))|/sfx/|/voices?/|/speech/", re.IGNORECASE
)


def tracks_in(package: Path) -> Iterator[Path]:
    """Yield the files that may be music, leaving out folders of ambience and speech."""
    for path in sorted(package.rglob("*")):
        if (
            path.suffix in (".ogg", ".opus", ".mp3")
            and not path.is_symlink()
            and path.stat().st_size > _SMALLEST_FILE
            and not _NOT_MUSIC.search(path.relative_to(package).as_posix())
        ):
            yield path


def digest_of(track: Path) -> str:
    """Return the first 64 bits of the file's SHA-256, in hexadecimal."""
    return hashlib.sha256(track.read_bytes()).hexdigest()[:16]


def decode(track: Path, output: Path) -> None:
    """Write 16-bit mono samples at RATE with no header, unless they are there already."""
    if not output.exists():
        options = f"-t {_LONGEST} -vn -ac 1 -ar {RATE} -f s16le -".split()
        command = ["ffmpeg", "-nostdin", "-v", "error", "-threads", "1", "-i", str(track), *options]
        sound = subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout
        with replacing(output) as scratch:
            scratch.write_bytes(sound)
