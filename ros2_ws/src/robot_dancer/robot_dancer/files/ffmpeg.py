"""Video and unusual sound formats, through the ffmpeg program."""

import shutil
import subprocess
import tempfile
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path

from robot_dancer.errors import RobotDancerError
from robot_dancer.files.access import replacing

VIDEO_SUFFIXES = (".mp4", ".gif")

_QUIETLY = ("-nostdin", "-v", "error", "-y")
_PALETTE = "split[a][b];[a]palettegen=96[p];[b][p]paletteuse=dither=none:diff_mode=rectangle"
_H264 = "-c:v libx264 -preset veryfast -crf 20 -pix_fmt yuv420p -movflags +faststart"


def ffmpeg(purpose: str) -> list[str]:
    """Return the start of a command, or say that the program is needed for this purpose."""
    if not (program := shutil.which("ffmpeg")):
        raise RobotDancerError(f"{purpose} needs ffmpeg, which is missing; install that package")
    return [program, *_QUIETLY]


def as_url(path: Path) -> str:
    """Keep a name with a dash or a colon from being taken for an option or a protocol."""
    return f"file:{path.absolute()}"


def _run(command: Sequence[str], feed: Iterable[bytes] = ()) -> None:
    with (
        tempfile.TemporaryFile() as log,
        subprocess.Popen(command, bufsize=0, stdin=subprocess.PIPE, stderr=log) as child,
    ):
        assert child.stdin
        with suppress(BrokenPipeError), child.stdin:
            for data in feed:
                child.stdin.write(data)
        if child.wait():
            log.seek(0)
            cause = (log.read().decode(errors="replace").splitlines() or ["no reason given"])[0]
            raise RobotDancerError(f"ffmpeg failed ({cause}); check the disk, and that it has x264")


def write_video(
    path: Path, frames: Iterable[bytes], size: tuple[int, int], rate: int, sound: Path | None = None
) -> None:
    """Encode RGB frames as .mp4 or .gif. `sound` need not be complete until the frames end."""
    start = ffmpeg(f"{path}: writing video")
    raw = f"-f rawvideo -pix_fmt rgb24 -s {size[0]}x{size[1]} -r {rate} -i pipe:0".split()
    gif = path.suffix.lower() == ".gif"
    with replacing(path) as scratch, tempfile.TemporaryDirectory() as folder:
        scratch.touch()  # a folder that cannot be written to is better known now
        silent = Path(folder, "silent.mp4") if sound and not gif else scratch
        _run([*start, *raw, *(["-vf", _PALETTE] if gif else _H264.split()), as_url(silent)], frames)
        if sound and not gif:
            joined = [
                "-c:v",
                "copy",
                "-c:a",
                "aac",
                "-b:a",
                "192k",
                "-ar",
                "48000",
                "-movflags",
                "+faststart",
            ]
            _run([*start, "-i", as_url(silent), "-i", as_url(sound), *joined, as_url(scratch)])
