"""Follow a DJ's set of whole songs, and measure what listening for them costs.

    python -m benchmarks.recognition_set SONG... --room IR --crowd NOISE -o WORK

The first 30 songs are rehearsed, and the rest are other music. The set is stretches of 25 s from
anywhere in a song, up to 6 % off speed, joined by cuts, crossfades, pauses and skips.
"""

import argparse
import multiprocessing
import time
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks.recognition import decoded, places_in, rehearse
from robot_dancer.arrays import Floats
from robot_dancer.audio import AudioBlock
from robot_dancer.audio.conditioner import RATE
from robot_dancer.evaluation.degrade import in_room, read_response, with_noise
from robot_dancer.files import AudioFile
from robot_dancer.files.routines.sets import read_rehearsed, read_routines
from robot_dancer.routine import Place, Routine
from robot_dancer.routine.recognition.recogniser import Recogniser

_REHEARSED, _STRETCHES = 30, 48
_LENGTH, _FADE, _PAUSE = 25, 6, 5  # s
_JOINS = ("cut", "crossfade", "skip", "crossfade", "pause", "other music")
_NEAR = 0.07  # s


class Stretch(NamedTuple):
    """A song that is heard alone from `start` to `end`, and is at `position` at the start."""

    join: str
    song: str
    start: float
    end: float
    position: float
    speed: float


def _mixed(known: list[Path], others: list[Path]) -> tuple[Floats, list[Stretch]]:
    rng, stretches = np.random.default_rng(0), list[Stretch]()
    sound, start = np.zeros(_STRETCHES * (_LENGTH + _PAUSE) * RATE, np.float32), 0
    fade = np.sin(np.linspace(0, np.pi / 2, _FADE * RATE))
    songs, strangers = (
        iter(rng.permutation(2 * len(each)) % len(each)) for each in (known, others)
    )
    for index in range(_STRETCHES):
        join, coming = (_JOINS[(index + n) % len(_JOINS)] for n in (0, 1))
        if join not in ("skip", "pause"):
            path = others[next(strangers)] if join == "other music" else known[next(songs)]
            speed = round(rng.uniform(0.94, 1.06), 3) if rng.random() < 0.67 else 1.0
            song = decoded(path, speed, key_lock=speed != 1 and rng.random() < 0.5)
        if join != "pause":
            first = int(rng.integers(len(song) // RATE - 2 * _LENGTH))
        part = song[first * RATE :][: _LENGTH * RATE] / song.std() / 20
        fades = [_FADE * (each == "crossfade") for each in (join, coming)]
        part[: fades[0] * RATE] *= fade[: fades[0] * RATE]
        part[len(part) - fades[1] * RATE :] *= fade[: fades[1] * RATE][::-1]
        start += _PAUSE * (join == "pause") - fades[0]
        sound[start * RATE :][: len(part)] += part
        alone = (start + fades[0], start + _LENGTH - fades[1])
        stretches.append(Stretch(join, path.stem, *alone, (first + fades[0]) * speed, speed))
        start, first = start + _LENGTH, first + _LENGTH
    return sound[: start * RATE], stretches


def _verdict(place: Place, stretch: Stretch, routines: dict[str, Routine]) -> str:
    if place.song != stretch.song:
        return "another song" if place.song else "improvising"
    position = stretch.position + stretch.speed * (place.time - stretch.start)
    if abs(place.position - position) < _NEAR:
        return "right"
    beats = routines[place.song].grid.times
    coming = beats[min(len(beats) - 1, int(np.searchsorted(beats, place.position)))]
    on_beat = abs(beats - position - (coming - place.position)).min() < _NEAR
    return "elsewhere, on the beat" if on_beat else "off the beat"


def _follow(name: str, sound: Floats, stretches: list[Stretch], folder: Path) -> None:
    places, routines = places_in(sound, folder), {r.name: r for r in read_routines(folder)}
    waits, verdicts, mistaken = defaultdict[str, list[float]](list), list[str](), 0
    for before, stretch in zip([stretches[0], *stretches], stretches, strict=False):
        during = [place for place in places if stretch.start <= place.time < stretch.end]
        said = [_verdict(place, stretch, routines) for place in during]
        mistaken += any(place.song not in ("", stretch.song, before.song) for place in during)
        wanted = "right" if stretch.song in routines else "improvising"
        times = (p.time for p, word in zip(during, said, strict=True) if word == wanted)
        waits[stretch.join].append(next(times, np.inf) - stretch.start)
        late = (word for p, word in zip(during, said, strict=True) if p.time > stretch.start + 5)
        verdicts += late if stretch.song in routines else ()
    shares = (f"{word} {verdicts.count(word) / len(verdicts):.1%}" for word in sorted({*verdicts}))
    medians = (f"{join} {np.median(each):.1f} s" for join, each in waits.items())
    print(f"{name}: from 5 s on, {', '.join(shares)}; a song that was not playing in {mistaken}")
    print(f"  median time to follow: {', '.join(medians)}", flush=True)


def _megabytes() -> float:
    """Return the most memory that this process has held. Linux only."""
    lines = Path("/proc/self/status").read_text().splitlines()
    return next(int(line.split()[1]) for line in lines if line.startswith("VmHWM")) * 1024 / 1e6


def _cost(folder: Path, song: Path) -> None:
    """Listen for one song first, so that loading numba is not counted."""
    with AudioFile(song) as file:
        blocks: list[AudioBlock] = [block for block in file.blocks() if block.time < 60]
    list(map(Recogniser(read_rehearsed(min(folder.glob("*.yaml")))).process, blocks[:200]))
    before, started = _megabytes(), time.process_time()
    recogniser = Recogniser(songs := read_rehearsed(folder))
    recogniser.process(blocks[0])
    loaded = time.process_time()
    list(map(recogniser.process, blocks[1:]))
    load = (time.process_time() - loaded) / blocks[-1].end
    minutes = sum(routine.heard.seconds for routine, _ in songs) / 60
    print(
        f"{len(songs)} songs, {minutes:.0f} min, hearing {song.stem}: {load:.1%} of a core, "
        f"{_megabytes() - before:.0f} MB more than for one, {loaded - started:.1f} s to read",
        flush=True,
    )


def main() -> None:
    """Print the costs, and then how the set was followed in each condition."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("songs", type=Path, nargs="+", help="each of a minute or more")
    parser.add_argument("--room", type=Path, required=True)
    parser.add_argument("--crowd", type=Path, required=True)
    parser.add_argument("-o", "--output", type=Path, required=True, help="keeps the routines")
    given = parser.parse_args()
    known, others = given.songs[:_REHEARSED], given.songs[_REHEARSED:]
    folder = rehearse(known, given.output)
    for song in (known[0], others[0]):
        process = multiprocessing.get_context("spawn").Process(target=_cost, args=(folder, song))
        process.start()
        process.join()
    sound, stretches = _mixed(known, others)
    wet, crowd = in_room(sound, read_response(given.room)), decoded(given.crowd)
    for name, snr in (("hall", 5), ("din", -5)):
        _follow(name, with_noise(wet, crowd, snr, seed=0), stretches, folder)


if __name__ == "__main__":
    main()
