"""Decode the music that lies in unpacked Debian packages. It has no labels yet."""

import argparse
import re
import subprocess
from collections.abc import Iterator
from pathlib import Path

RATE = 16_000
SHORTEST = 35
"""Seconds. Anything shorter is a jingle or a sound effect."""
LONGEST = 100
"""Seconds kept of a track. Another track teaches more than the rest of this one."""

_SMALLEST_FILE = 250_000  # bytes; too few for SHORTEST seconds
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


def decode(track: Path, output: Path) -> None:
    """Write 16-bit mono samples at RATE with no header, or an empty file if there are too few."""
    options = f"-t {LONGEST} -vn -ac 1 -ar {RATE} -f s16le -".split()
    command = ["ffmpeg", "-nostdin", "-v", "quiet", "-i", str(track), *options]
    sound = subprocess.run(command, check=False, capture_output=True).stdout
    scratch = output.with_suffix(".part")
    scratch.write_bytes(sound if len(sound) >= 2 * SHORTEST * RATE else b"")
    scratch.rename(output)


def main() -> None:
    """Decode the tracks that the output folder lacks."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("packages", type=Path, nargs="+", help="each an unpacked package")
    parser.add_argument("-o", "--output", type=Path, required=True)
    arguments = parser.parse_args()
    arguments.output.mkdir(parents=True, exist_ok=True)
    for package in arguments.packages:
        for number, track in enumerate(tracks_in(package)):
            output = arguments.output / f"{package.name.replace('.', '')}-{number:03}.pcm"
            if not output.exists():
                decode(track, output)


if __name__ == "__main__":
    main()
