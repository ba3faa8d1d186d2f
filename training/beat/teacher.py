"""Have the offline method label recordings, keeping what survives a change of speed and start.

A change of speed moves pitch and tempo together. The result is model-labelled, and a run resumes.
"""

import argparse
import subprocess
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import soxr

from robot_dancer.arrays import Floats
from robot_dancer.audio import AudioBlock
from robot_dancer.audio.conditioner import RATE
from robot_dancer.beat.fusion.confidence import at_the_level
from robot_dancer.chain.beats import annotate_beats
from robot_dancer.files.access import replacing
from training.beat.labels import Labels, Stretch, write_labels
from training.corpus.recordings import decode, digest_of, tracks_in

_VIEWS = ((1.0, 0.0), (1.13, 0.71), (0.89, 1.37))  # speed, and seconds left out at the start
_SHORTEST_TRACK = 35  # s; anything shorter is a jingle or a sound effect
_TOLERANCE = 0.045  # s within which two views agree
_SHORTEST = 18.0  # s; a scene's length
_LEAST_CONFIDENCE = 0.8  # in the mean over a stretch
_MOST_UNEVEN = 0.12  # share by which a beat may outlast the one before
_BARS_AGREE = 0.9  # share of a stretch's beats
_SMOOTHED_BEATS = 3  # on each side; the views' jitter is greater than a band's


def _view(sound: Floats, speed: float, start: float) -> Floats:
    """Return [N, (seconds in the file, bar position, confidence in all but the level)]."""
    played = soxr.resample(sound[int(start * RATE) :], RATE * speed, RATE, "LQ")
    beats = annotate_beats([AudioBlock(0.0, RATE, played)])
    table = [
        (start + b.time * speed, b.bar_position, b.confidence / at_the_level(60 / b.period))
        for b in beats
    ]
    return np.array(table).reshape(-1, 3)


def _smoothed(times: Floats) -> Floats:
    """Fit a line through each beat and its neighbours."""
    kernel = np.ones(2 * _SMOOTHED_BEATS + 1) / (2 * _SMOOTHED_BEATS + 1)
    padded = np.pad(times, _SMOOTHED_BEATS, "reflect", reflect_type="odd")
    return np.convolve(padded, kernel, "valid")


def trusted(views: list[Floats]) -> Iterator[Floats]:
    """Yield each stretch [N, (seconds, bar position)] of the first view that the others bear out.

    One must give the same beats. The other may give twice or half as many, on the same grid.
    """
    if min(map(len, views)) < 10:
        return
    times, positions, confidence = views[0].T
    nearest = [abs(view[:, 0] - times[:, None]).argmin(axis=1) for view in views[1:]]
    others = np.stack([view[index] for view, index in zip(views[1:], nearest, strict=True)])
    hit = abs(others[..., 0] - times) < _TOLERANCE
    same = hit[:, 1:] & hit[:, :-1] & (np.diff(nearest) == 1)
    gaps = np.diff(times)
    even = abs(np.log(gaps / np.append(gaps[0], gaps[:-1]))) < _MOST_UNEVEN
    good = same.any(axis=0) & (hit[:, 1:] | hit[:, :-1]).all(axis=0) & even
    means = (times + (others[..., 0] * hit).sum(axis=0)) / (1 + hit.sum(axis=0))
    for first, last in np.flatnonzero(np.diff(good, prepend=False, append=False)).reshape(-1, 2):
        run = slice(first, last + 1)
        if times[last] - times[first] < _SHORTEST or confidence[run].mean() < _LEAST_CONFIDENCE:
            continue
        alike = same[:, first:last].mean(axis=1) > 0.5
        agreed = (others[alike, run, 1] == positions[run]).all(axis=0).mean() > _BARS_AGREE
        in_order = (positions[first:last] % positions[run].max() + 1 == positions[run][1:]).mean()
        yield np.column_stack(
            [_smoothed(means[run]), positions[run] * (agreed and in_order > 0.97)]
        )


def label(sound: Floats) -> list[Floats]:
    """Return the `trusted` stretches of a sound at RATE."""
    if len(sound) < _SHORTEST_TRACK * RATE:
        return []
    return list(trusted([_view(sound, *view) for view in _VIEWS]))


def _labels_of(package: Path, track: Path, work: Path) -> Labels:
    """Label a track, unless the work folder has it already; a copy keeps its first name."""
    digest = digest_of(track)
    kept, decoded = work / f"{digest}.json", work / f"{digest}.pcm"
    if not kept.exists():
        decode(track, decoded)
        found = label(np.fromfile(decoded, "<i2").astype(np.float32) / 2**15)
        name = package.name, track.relative_to(package).as_posix()
        with replacing(kept) as scratch:
            scratch.write_text(Labels(*name, digest, list(map(Stretch.of, found))).to_json())
        if not found:
            decoded.unlink()
    return Labels.from_json(kept.read_text())


def main() -> None:
    """Write the file of labels, once every track has been heard."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("packages", type=Path, nargs="+", help="each an unpacked package")
    parser.add_argument("--work", type=Path, required=True, help="keeps each track's result")
    parser.add_argument("-o", "--output", type=Path, required=True)
    arguments = parser.parse_args()
    arguments.work.mkdir(parents=True, exist_ok=True)
    found: dict[str, Labels] = {}
    for package in arguments.packages:
        for track in tracks_in(package):
            try:
                labels = _labels_of(package, track, arguments.work)
            except subprocess.CalledProcessError:
                print(f"{track} cannot be decoded, and is left out")
            else:
                found[labels.digest] = labels
        print(f"{len(found)} tracks heard, up to {package.name}", flush=True)
    write_labels(arguments.output, found.values())


if __name__ == "__main__":
    main()
