import numpy as np
import pytest

from robot_dancer.audio.clock_sync import SampleClock


@pytest.mark.parametrize("drift", [-300e-6, 0, 300e-6])
def test_stamps_follow_drift_and_ignore_jitter(drift):
    rng, clock = np.random.default_rng(0), SampleClock(48_000)
    starts = 100 + 0.04 * np.arange(15_000) * (1 + drift)
    arrivals = np.maximum.accumulate(starts + 0.04 + rng.exponential(0.01, len(starts)))
    stamps = np.array([clock.stamp(1920, arrival) for arrival in arrivals])
    assert abs(stamps - starts)[300:].max() < 0.002
    assert abs(np.diff(stamps)[300:] - 0.04).max() < 1e-4


@pytest.mark.parametrize("lost", [False, True])
def test_a_stall_moves_the_stamps_only_if_samples_were_lost(lost):
    clock = SampleClock(1000)
    for block in range(1, 101):
        clock.stamp(40, 0.04 * block)
    assert clock.stamp(40, 5.54, after_loss=lost) == pytest.approx(5.5 if lost else 4.0)
