"""Have the offline method label recordings, keeping what survives a change of speed and start.

A change of speed moves pitch and tempo together. The result is model-labelled, and a run resumes.
"""

import argparse
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import soxr

from robot_dancer.arrays import Floats
from robot_dancer.audio.conditioner import RATE
from robot_dancer.beat.network.front_end import BeatNetwork
from robot_dancer.beat.network.network_input import HOP, OWN_INPUTS, WINDOW
from robot_dancer.beat.network.partials import Partials
from robot_dancer.beat.offline import decode_beats
from robot_dancer.files import read_beat_network
from training.beat.recurrent import Recurrent
from training.beat.scenes import HANN, band_powers
from training.fitting import has_bfloat16

_VIEWS = ((1.0, 0.0), (1.13, 0.71), (0.89, 1.37))  # speed, and seconds left out at the start
_LONGEST = 100  # s of each track
_GROUP = 12  # tracks that go through the LSTMs together
_TOLERANCE = 0.045  # s within which two views agree
_SHORTEST = 18.0  # s; a scene's length
_LEAST_CONFIDENCE = 0.7  # in the mean over a stretch
_MOST_UNEVEN = 0.12  # share by which a beat may outlast the one before
_BARS_AGREE = 0.9  # share of a stretch's beats
_SMOOTHED_BEATS = 3  # on each side; the views' jitter is greater than a band's


def _powers_and_partials(sound: Floats, network: BeatNetwork) -> tuple[Floats, Floats]:
    frames = np.lib.stride_tricks.sliding_window_view(np.pad(sound, WINDOW // 2), WINDOW)[::HOP]
    powers = band_powers(frames * HANN)
    if not network.takes_partials:
        return powers, np.zeros((len(powers) // 2, 0), np.float32)
    return powers, Partials().process(np.pad(sound, (0, WINDOW)))[: len(powers) // 2]


def _views(paths: list[Path], network: BeatNetwork) -> list[list[Floats]]:
    """Return, for each view of each file, [N, (seconds in the file, bar position, confidence)]."""
    sounds = [np.fromfile(path, "<i2", _LONGEST * RATE).astype(np.float32) for path in paths]
    found: list[list[Floats]] = [[] for _ in paths]
    recurrent = Recurrent(network.recurrent, half=has_bfloat16())
    for speed, start in _VIEWS:
        played = (soxr.resample(s[int(start * RATE) :], RATE * speed, RATE, "LQ") for s in sounds)
        powers, partials = zip(*(_powers_and_partials(s, network) for s in played), strict=True)
        silent = [np.zeros((len(each), OWN_INPUTS), np.float32) for each in powers]
        inputs = recurrent.inputs(list(powers), silent)
        for views, bands, rows, more in zip(found, powers, inputs, partials, strict=True):
            frames = bands[: 2 * len(rows)], np.hstack([rows.float().numpy(), more])
            beats = decode_beats([frames], network)
            table = [(start + b.time * speed, b.bar_position, b.confidence) for b in beats]
            views.append(np.array(table).reshape(-1, 3))
    return found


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


def main() -> None:
    """Write NAME.PART.beats for each trusted stretch of each NAME.pcm, beside it."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("recordings", type=Path, help="from corpus.recordings")
    parser.add_argument("--model", type=Path, required=True)
    arguments = parser.parse_args()
    if not isinstance(network := read_beat_network(arguments.model), BeatNetwork):
        parser.error("a format-1 model cannot label")
    waiting = [
        path
        for path in sorted(arguments.recordings.glob("*.pcm"), key=lambda p: -p.stat().st_size)
        if path.stat().st_size and not path.with_suffix(".done").exists()
    ]
    for at in range(0, len(waiting), _GROUP):
        paths = waiting[at : at + _GROUP]
        for path, views in zip(paths, _views(paths, network), strict=True):
            for part, beats in enumerate(trusted(views)):
                np.savetxt(path.with_suffix(f".{part}.beats"), beats, fmt="%.3f\t%d")
            path.with_suffix(".done").touch()


if __name__ == "__main__":
    main()
