"""Run an analysis over many files, where one bad file stops nothing."""

import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import closing
from functools import partial
from pathlib import Path

import typer

from robot_dancer.audio import AudioBlock
from robot_dancer.cli.console import OUT_OF_MEMORY, Progress, complain
from robot_dancer.cli.overwriting import dancer_files, refuse_overwriting
from robot_dancer.errors import RobotDancerError
from robot_dancer.files.access import write_text
from robot_dancer.files.annotations.labels import JAMS_NAMESPACES, write_as_jams
from robot_dancer.files.sound.audio import LIVE_BLOCK, LONGEST, AudioFile, sound_files_in

_FILE_BLOCK = 1.0  # longer ones spend more on page faults than they save on calls
_KNOWN_SUFFIXES = {
    ".beats", ".lab", ".key", ".f0", ".csv", ".mid", ".mcap", ".mp4", ".gif", ".png", ".wav",
    ".json", ".jams",
}  # fmt: skip

Analysis = Callable[[Path, Iterator[AudioBlock]], Iterable[str]]
Writer = Callable[[Path, Iterator[AudioBlock], Path], None]


def longest_for(method: str, streaming: bool) -> float:
    """Return the most seconds that a method takes, so that more is refused before any work."""
    from robot_dancer.audio import recording

    return (
        LONGEST
        if streaming
        else recording.LONGEST
        if method == "default"
        else recording.LONGEST_FOR_PAPERS
    )


def _destinations(inputs: Sequence[Path], output: Path, suffixes: Sequence[str]) -> list[Path]:
    suffix = suffixes[0]
    if output.suffix.lower() in _KNOWN_SUFFIXES and not output.is_dir():
        if output.suffix.lower() not in suffixes:
            kinds = " or ".join(suffixes)
            raise RobotDancerError(f"{output}: this command writes {kinds}; give that or a folder")
        if len(inputs) > 1:
            raise RobotDancerError(
                f"{output}: is one file, for {len(inputs)} inputs; give a folder"
            )
        return [output]
    if output.is_file():
        raise RobotDancerError(f"{output}: is a file; give a folder, or a name ending in {suffix}")
    stems = ["stdin" if str(path) == "-" else path.stem for path in inputs]
    taken, destinations = {stem.casefold(): False for stem in stems}, []
    for path, stem in zip(inputs, stems, strict=True):
        name, copy = stem, 1
        while taken.get(name.casefold(), False) or (copy > 1 and name.casefold() in taken):
            copy += 1
            name = f"{stem}-{copy}"
        if copy > 1:
            complain(f"{path}: shares its stem with another input, so it goes to {name}{suffix}")
        taken[name.casefold()] = True
        destinations.append(output / f"{name}{suffix}")
    return destinations


def _with_folders_opened(inputs: Sequence[Path]) -> Iterator[Path]:
    for path in inputs:
        if not path.is_dir():
            yield path
        elif found := sound_files_in(path):
            yield from found
        else:
            complain(f"{path}: is a folder with no sound files in it; name the one that has them")


def blocks_with_progress(
    file: AudioFile, progress: Progress, done: int = 0, seconds: float = _FILE_BLOCK
) -> Iterator[AudioBlock]:
    """Yield a file's blocks, or a stream's as they come, counting it as one unit of work."""
    for block in file.blocks(seconds if file.path.is_file() else LIVE_BLOCK):
        yield block
        progress.reach(done + block.end / (file.duration or float("inf")))


def _write_jams(
    suffix: str, analyse: Analysis, path: Path, blocks: Iterator[AudioBlock], destination: Path
) -> None:
    duration = 0.0

    def timed() -> Iterator[AudioBlock]:
        nonlocal duration
        for block in blocks:
            duration = block.end
            yield block

    text = "".join(analyse(path, timed()))
    write_as_jams(destination, suffix, text, duration)


def analyse_all(
    inputs: Sequence[Path],
    output: Path | None,
    suffix: str,
    analyse: Analysis,
    writers: Mapping[str, Writer] | None = None,
    *,
    other_inputs: Sequence[Path | None],
    skeleton: Path | None = None,
    longest: float = LONGEST,
) -> None:
    """Print or write each input's lines, and exit with 1 if any input failed.

    A folder stands for the sound files in it. Beats, chords and keys may also be written as JAMS.
    `writers` make the other kinds of file, by suffix, from (input, its blocks, output).
    No output takes the place of an input, its dancer in `skeleton`, or one of `other_inputs`.
    """
    writers, folders = dict(writers or {}), [path for path in inputs if path.is_dir()]
    if suffix in JAMS_NAMESPACES:
        writers[".jams"] = partial(_write_jams, suffix, analyse)
    inputs = list(_with_folders_opened(inputs))
    failed = not all(map(sound_files_in, folders))
    destinations = _destinations(inputs, output, [suffix, *writers]) if output else None
    given = [*inputs, *other_inputs, *dancer_files(inputs if output else (), skeleton)]
    quiet = output is None and sys.stdout.isatty()
    with closing(Progress("Listening", len(inputs), wanted=not quiet)) as progress:
        for index, path in enumerate(inputs):
            try:
                if destinations:
                    refuse_overwriting(destinations[index], given)
                with AudioFile(path, longest) as file:
                    blocks = blocks_with_progress(file, progress, index)
                    if not destinations:
                        if len(inputs) > 1:
                            print(f"# {path}")
                        for line in analyse(path, blocks):
                            print(line, end="", flush=True)
                    elif write := writers.get(destinations[index].suffix.lower()):
                        write(path, blocks, destinations[index])
                    else:
                        write_text(destinations[index], "".join(analyse(path, blocks)))
            except RobotDancerError as error:
                complain(error)
                failed = True
            except MemoryError:
                complain(f"{path}: {OUT_OF_MEMORY}")
                failed = True
    if failed:
        raise typer.Exit(1)
