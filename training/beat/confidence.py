"""Fit the two lines of the beat's confidence on annotated clips, and print them."""

import argparse
import math
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from scipy.optimize import minimize

from robot_dancer.arrays import Floats
from robot_dancer.audio import AudioBlock
from robot_dancer.audio.conditioner import RATE
from robot_dancer.beat.fusion.confidence import log_odds, remoteness
from robot_dancer.beat.fusion.forecast import Announcer
from robot_dancer.beat.fusion.levels import nearest_level
from robot_dancer.beat.fusion.markov_filter import MarkovFilter
from robot_dancer.chain.beats import make_audio_tempo
from robot_dancer.evaluation.degrade import read_mono
from robot_dancer.evaluation.scores import WINDOW
from robot_dancer.files import read_beats
from robot_dancer.settings import Settings

_SAME_TEMPO = 0.06  # as the log of a ratio
_SETTLED = 1.0  # log odds of a reading, under which its level is no choice yet


def _judged(path: Path, truth: Floats, settings: Settings) -> Iterator[tuple[float, ...]]:
    """Yield each beat's signs, whether it is right, and whether it is at another level."""
    (heard,) = make_audio_tempo(settings.audio_tempo).process(AudioBlock(0, RATE, read_mono(path)))
    follower, announcer = MarkovFilter(settings.beat_tracker), Announcer(settings.beat_tracker.lead)
    for index in range(len(heard.level)):
        forecast, time = follower.hear(heard, index), heard.time + index * heard.frame_period
        beat = announcer.consider(forecast, time, heard, 1.0) if forecast else None
        if beat and truth[0] < beat.time < truth[-1]:
            nearest = int(abs(truth - beat.time).argmin())
            ratio = np.median(np.diff(truth[max(0, nearest - 2) : nearest + 3])) / beat.period
            level, error = nearest_level(float(ratio))
            hits = abs(truth[nearest] - beat.time) <= WINDOW
            is_right = hits and abs(math.log(ratio)) < 2 * _SAME_TEMPO
            signs = log_odds(follower.confidence.chance), remoteness(60 / beat.period)
            yield *signs, is_right, level != 1 and error < _SAME_TEMPO


def _line(signs: Floats, outcomes: Floats) -> list[float]:
    """Return the offset and the slope of a logistic regression."""

    def loss(line: Floats) -> float:
        odds = line[0] + line[1] * signs
        return float(np.mean(np.logaddexp(0, odds) - outcomes * odds) + 1e-3 * line[1] ** 2)

    return [round(float(each), 2) for each in minimize(loss, np.zeros(2)).x]


def main() -> None:
    """Print `_ON_THE_BEAT` and `_AT_THE_LEVEL`."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("clips", type=Path, nargs="+", help="leave out those that you will score")
    parser.add_argument("--truth", type=Path, required=True, help="a folder; files match by stem")
    parser.add_argument("--model", default="", help="a beat network, if not the one that ships")
    arguments = parser.parse_args()
    settings = Settings().changed("audio_tempo", model=arguments.model)
    rows: list[tuple[float, ...]] = []
    for path in arguments.clips:
        rows += _judged(path, read_beats(arguments.truth / f"{path.stem}.beats")[:, 0], settings)
    odds, distances, right, other_level = np.array(rows, float).T
    settled = odds > _SETTLED
    at_the_level = ~settled | (other_level == 0)
    print(_line(odds[at_the_level], right[at_the_level]))
    print(_line(distances[settled], 1 - other_level[settled]))


if __name__ == "__main__":
    main()
