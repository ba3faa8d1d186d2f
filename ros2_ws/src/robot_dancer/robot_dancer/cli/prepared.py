"""What `dance` does before it performs a routine: read or rehearse it, and find its bars."""

import math
import re
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import replace
from pathlib import Path

from robot_dancer.chain.beats import OFFLINE
from robot_dancer.chain.rehearsal import LONGEST, rehearse
from robot_dancer.cli.batch import blocks_with_progress
from robot_dancer.cli.console import Progress
from robot_dancer.cli.overwriting import refuse_overwriting
from robot_dancer.errors import RobotDancerError
from robot_dancer.files import AudioFile, read_beats
from robot_dancer.files.access import blaming, warn
from robot_dancer.files.routines.sets import read_routines
from robot_dancer.files.sound.audio import STANDARD_INPUT
from robot_dancer.files.sound.writing import SoundWriter
from robot_dancer.routes import names_routines
from robot_dancer.routine import Routine
from robot_dancer.settings import Settings

_BARS = re.compile(r"(\d{1,6})?\s*(?:(-|\N{EN DASH}|\.\.|:)\s*(\d{1,6})?)?")


def is_wanted(
    audio: Path, output: Path, method: str | None, bars: str | None, beats: Path | None
) -> bool:
    """Tell whether a routine is danced, and refuse the options that do not go with the answer."""
    if is_routine := names_routines(str(audio)):
        if beats or method not in (None, "default", OFFLINE):
            raise RobotDancerError(f"{audio}: a routine has its own beats; change them in its file")
    elif method not in (None, "default", "paper", OFFLINE):
        raise RobotDancerError(f"--method cannot be '{method:.40}'; use default, paper or offline")
    elif method != OFFLINE and (bars or beats or output.suffix.lower() == ".png"):
        wanted = "--bars" if bars else "--beats" if beats else f"{output}: a picture"
        raise RobotDancerError(f"{wanted} needs the whole song to be known; add --method offline")
    if bars is not None and not (re.search(r"\d", bars) and _BARS.fullmatch(bars.strip())):
        raise RobotDancerError(f"--bars cannot be '{bars:.40}'; write 9-16, 9- or 9")
    if bars and output.suffix.lower() in (".mid", ".mcap", ".xar", ".qianim"):
        raise RobotDancerError(f"{output}: holds a whole performance; leave out --bars")
    return is_routine or method == OFFLINE


def read(path: Path, output: Path, settings: Settings) -> tuple[Routine, ...]:
    """Read a routine or a folder of them, and say which of the settings they do not heed."""
    routines, own = read_routines(path), settings.choreographer
    folder = path if path.is_dir() else path.parent
    for routine in routines:
        named = (folder / name for name in routine.sources.values() if name)
        refuse_overwriting(output, [routine.song, *named])
        if own.footwork == "always" and not routine.footwork:
            warn(routine.name, "keeps its feet planted; set `footwork: true` in it to lift them")
    if own.style != "auto" or own.moves:
        warn(path, "a routine has its own styles and moves; change them in its file")
    return routines


@contextmanager
def rehearsed_now(audio: Path, settings: Settings, beats: Path | None) -> Iterator[Routine]:
    """Yield the routine of a sound file or a stream, whose song can be read meanwhile."""
    corrected = read_beats(beats) if beats else None
    with _read_twice(audio) as song:
        with AudioFile(song, LONGEST) as file, closing(Progress("Rehearsing", 1)) as progress:
            blocks = blocks_with_progress(file, progress)
            with blaming(audio):
                routine = rehearse(blocks, settings, name=song.stem, beats=corrected)
        yield replace(routine, song=song)


@contextmanager
def _read_twice(audio: Path) -> Iterator[Path]:
    """Yield a file, or the copy of a stream."""
    if audio != STANDARD_INPUT and not audio.is_fifo():
        yield audio
        return
    with tempfile.TemporaryDirectory() as folder:
        song = Path(folder, "stdin" if audio == STANDARD_INPUT else audio.name)
        with AudioFile(audio, LONGEST) as stream:
            writer = None
            for block in stream.blocks(1.0):
                writer = writer or SoundWriter(song, block.rate, block.channels, ("W64", "FLOAT"))
                writer.write(block.samples)
            if writer:
                writer.close()
        yield song


def span_of(routine: Routine, bars: str | None) -> tuple[float, float]:
    """Return the seconds that hold those bars. The first has the lead-in, and the last the bow."""
    if not (match := _BARS.fullmatch(bars.strip()) if bars else None):
        return -math.inf, math.inf
    grid = routine.grid
    first = int(match[1] or grid.bars[0])
    last = int(match[3] or grid.bars[-1]) if match[2] else first
    with blaming("--bars"):
        start, _ = grid.index(first), grid.index(last)
        if last < first:
            raise RobotDancerError(f"bar {last} is before bar {first}; write {last}-{first}")
    end = math.inf if last == grid.bars[-1] else float(grid.times[grid.index(last + 1)])
    return float(grid.times[start]) if start else -math.inf, end
