"""Let the robot hear its own voice and gears, which together are as loud as the music."""

import argparse
from pathlib import Path

import numpy as np
from scipy.ndimage import uniform_filter1d

from robot_dancer.audio.conditioner import RATE
from robot_dancer.beat import Beat
from robot_dancer.evaluation import score_beats, score_chords
from robot_dancer.evaluation.degrade import read_mono
from robot_dancer.files import Span, read_beats, read_spans
from robot_dancer.harmony import Chord
from robot_dancer.settings import Settings
from tests.support.closed_loop import closed_loop

_AFTERWARDS = 10


def main() -> None:
    """Print beat F, live majmin, and for how long beats go on after the music."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("clips", type=Path)
    parser.add_argument("--truth", type=Path, required=True, help="has .beats, and some .lab")
    parser.add_argument("--gears", type=Path, nargs="+", required=True, help="recordings of NAO's")
    arguments = parser.parse_args()
    # Each recording is levelled, so that the noise follows our robot's speed and not its own.
    takes = [read_mono(path) for path in arguments.gears]
    gears = np.concatenate(
        [take / np.sqrt(uniform_filter1d(take**2, RATE // 10)) for take in takes]
    )
    conditions = {
        "the robot is silent": (0.0, Settings()),
        "its sound is ignored": (0.5**0.5, Settings()),
        "its sound is discounted": (0.5**0.5, Settings().hearing_itself()),
    }
    for name, (share, settings) in conditions.items():
        scores, rng = [], np.random.default_rng(0)
        for clip in sorted(arguments.clips.iterdir()):
            music, labels = read_mono(clip), arguments.truth / f"{clip.stem}.lab"
            end, level = len(music) / RATE, float(music.std())
            room = np.append(music, 0.01 * level * rng.standard_normal(_AFTERWARDS * RATE))
            noise = np.roll(gears, rng.integers(len(gears)))
            events = closed_loop(room, settings, noise, share * level, share * level)
            beats = np.array([(e.time, 0) for e in events if isinstance(e, Beat)]).reshape(-1, 2)
            chords = [
                Span(e.decided_at, 1e3, e.harmony.label) for e in events if isinstance(e, Chord)
            ]
            true_beats = read_beats(labels.with_suffix(".beats"))
            scores.append(
                (
                    score_beats(true_beats, beats[beats[:, 0] < end])["F 70 ms"],
                    score_chords(read_spans(labels), chords)["majmin"]
                    if labels.exists()
                    else np.nan,
                    beats[:, 0].max(initial=end) - end,
                )
            )
        beat, chord, overrun = np.array(scores).T
        print(
            f"{name}: beat F {beat.mean():.3f} ({beat[np.isfinite(chord)].mean():.3f} where chords",
            f"are labelled), majmin {np.nanmean(chord):.3f},",
            f"beats end after {np.median(overrun):.1f} s (median), {overrun.max():.1f} s (worst)",
            flush=True,
        )


if __name__ == "__main__":
    main()
