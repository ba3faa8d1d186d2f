import math

import numpy as np
import pytest
from scipy import stats

from robot_dancer.evaluation import uncertainty
from robot_dancer.evaluation.trials import Condition, comparisons
from robot_dancer.evaluation.uncertainty import estimate


def test_many_files_give_scipys_percentile_interval():
    scores = np.random.default_rng(1).beta(4, 1, 200)
    theirs = stats.bootstrap([scores], np.mean, method="percentile", random_state=0)
    assert estimate(scores)[:3] == pytest.approx(
        (scores.mean(), *theirs.confidence_interval), abs=0.002
    )


def test_six_files_still_hold_the_true_mean_nine_times_in_ten(monkeypatch):
    monkeypatch.setattr(uncertainty, "RESAMPLES", 1000)
    found = map(estimate, np.random.default_rng(2).normal(0.7, 0.1, (600, 6)))
    assert 0.9 < np.mean([each.low < 0.7 < each.high for each in found]) < 0.98


def test_pairing_finds_a_gain_that_the_spread_of_the_files_hides():
    rng = np.random.default_rng(3)
    before = rng.uniform(0.2, 0.9, 20)
    after = before + rng.normal(0.02, 0.005, 20)
    assert estimate(after).low < before.mean()
    assert 0.015 < estimate(after, before).low < 0.02 < estimate(after, before).high < 0.025


def test_unknown_scores_are_left_out_and_infinite_times_are_kept():
    assert estimate([0.5, math.nan, 1], [0.25, 0, math.nan]).files == 1
    assert math.isnan(estimate([0.5]).low)
    assert estimate([1, 2, math.inf], median=True)[:3] == (2, 1, math.inf)
    assert estimate([math.inf] * 3, [math.inf] * 3, median=True)[:3] == (0, 0, 0)


def test_conditions_are_compared_when_one_thing_differs():
    sweep = [Condition("paper", swept=(("node.x", value),)) for value in "123"]
    theirs = Condition("theirs")
    assert set(comparisons([*sweep, theirs])) == {
        *((each, sweep[0]) for each in sweep[1:]),
        *((theirs, each) for each in sweep),
    }
    grid = [Condition(method, snr=snr) for snr in (10, 0) for method in "ab"]
    pairs = {(grid.index(later), grid.index(earlier)) for later, earlier in comparisons(grid)}
    assert pairs == {(1, 0), (2, 0), (3, 1), (3, 2)}
