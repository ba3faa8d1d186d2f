"""Score the recognition of rehearsed clips in rooms, with every second clip rehearsed.

    python -m benchmarks.recognition CLEAN TRUTH --heard HALL DIN --crowds FOLDER -o WORK

The folders hold the same clips, by stem. The first of `--heard` is also played 5 % fast.
"""

import argparse
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.audio import AudioBlock
from robot_dancer.audio.conditioner import RATE
from robot_dancer.beat import BeatTracker
from robot_dancer.chain.beats import make_audio_tempo
from robot_dancer.evaluation import score_beats
from robot_dancer.evaluation.beat_task import as_rows
from robot_dancer.files import read_beats
from robot_dancer.files.routines.sets import read_rehearsed, read_routines
from robot_dancer.routine import Place, Routine
from robot_dancer.routine.beats import RoutineBeatTracker
from robot_dancer.routine.recognition.recogniser import Recogniser
from robot_dancer.settings import Settings

_FAST = 1.05


def decoded(path: Path, speed: float = 1.0, *, key_lock: bool = False) -> Floats:
    """Return a file in mono at RATE, with its speed changed by FFmpeg."""
    change = f"rubberband=tempo={speed}" if key_lock else f"asetrate={round(RATE * speed)}"
    filters = f"aresample={RATE},{change},aresample={RATE}"
    command = ["ffmpeg", "-v", "error", "-i", str(path), "-ac", "1", "-af", filters]
    output = subprocess.run([*command, "-f", "f32le", "-"], check=True, capture_output=True).stdout
    return np.frombuffer(output, np.float32).copy()


def rehearse(songs: Sequence[Path], folder: Path, *flags: str | Path) -> Path:
    """Rehearse songs as a user does. One in which no beat is heard is named, and left out."""
    program = Path(sys.executable).with_name("robot-dancer")
    command = [program, "rehearse", *songs, "-o", folder, *flags]
    subprocess.run(command, check=False, stdout=subprocess.DEVNULL)
    return folder


def places_in(samples: Floats, folder: Path) -> list[Place]:
    """Return what a new recogniser makes of a sound."""
    return Recogniser(read_rehearsed(folder)).process(AudioBlock(0, RATE, samples))


def beats_in(
    samples: Floats, places: list[Place], sets: Sequence[Sequence[Routine]]
) -> list[Floats]:
    """Return the beats with no routines, and then with each set of them."""
    settings = Settings()
    followers = [RoutineBeatTracker(settings.beat_tracker, routines) for routines in sets]
    for follower, routines in zip(followers, sets, strict=True):
        names = {routine.name for routine in routines}
        for place in places:
            follower.take_place(place if place.song in names else Place(place.time))
    (features,) = make_audio_tempo(settings.audio_tempo).process(AudioBlock(0, RATE, samples))
    trackers = (BeatTracker(settings.beat_tracker), *followers)
    return [as_rows(tracker.hear(features)) for tracker in trackers]


def _row(name: str, clips: list[Path], work: Path, truth: Path, speed: float, lock: bool) -> None:
    sets = [read_routines(work / each) for each in ("own", "true")]
    scores, waits, errors, wrong = [], [], [], 0
    for clip in clips:
        samples = decoded(clip, speed, key_lock=lock)
        places = places_in(samples, work / "true")
        right = [place for place in places if place.song == clip.stem]
        wrong += any(place.song not in ("", clip.stem) for place in places)
        waits.append(right[0].time if right else np.inf)
        errors += [place.start for place in right]
        beats = read_beats(truth / f"{clip.stem}.beats") / (speed, 1)
        found = beats_in(samples, places, sets)
        scores.append([score_beats(beats, each)["F 70 ms"] for each in found])
    live, own, true = np.mean(scores, axis=0)
    near = np.array([error for error in errors if abs(error) < 0.15])
    print(
        f"{name:<22} F live {live:.3f}, own beats {own:.3f}, true beats {true:.3f}; placed after "
        f"{np.median(waits):.1f} s, nine in ten by {np.sort(waits)[len(waits) * 9 // 10]:.1f} s, "
        f"{np.isinf(waits).sum()} never; {1000 * np.median(near):.0f} ms late; {wrong} mistaken",
        flush=True,
    )


def _mistaken(name: str, files: Sequence[Path], folder: Path) -> None:
    seconds, taken = 0.0, []
    for file in files:
        places = places_in(decoded(file), folder)
        seconds += places[-1].time
        taken += [f"{file.stem} for {song}" for song in {place.song for place in places} - {""}]
    print(f"{name:<22} {len(files)} files, {seconds:.0f} s; mistaken: {taken or 0}", flush=True)


def main() -> None:
    """Print a row for each condition."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("clean", type=Path)
    parser.add_argument("truth", type=Path)
    parser.add_argument("--heard", type=Path, nargs="+", required=True)
    parser.add_argument("--crowds", type=Path, required=True)
    parser.add_argument("-o", "--output", type=Path, required=True, help="keeps the routines")
    given = parser.parse_args()
    clips, work = sorted(given.clean.iterdir()), given.output
    rehearse(clips[1::2], work / "own")
    rehearse(clips[1::2], work / "true", "--beats", given.truth)
    conditions = [(folder.name, folder, 1.0, False) for folder in (*given.heard, given.clean)]
    first = given.heard[0]
    conditions += [(f"{first.name}, fast", first, _FAST, False)]
    conditions += [(f"{first.name}, fast, key lock", first, _FAST, True)]
    for name, folder, speed, lock in conditions:
        _row(name, [folder / clip.name for clip in clips[1::2]], work, given.truth, speed, lock)
    for folder in (given.clean, *given.heard):
        others = [folder / clip.name for clip in clips[::2]]
        _mistaken(f"others, {folder.name}", others, work / "true")
    _mistaken("crowds", sorted(given.crowds.iterdir()), work / "true")


if __name__ == "__main__":
    main()
