import numpy as np
import pytest

from robot_dancer import RobotDancerError
from robot_dancer.audio import AudioBlock
from robot_dancer.audio.conditioner import RATE, Conditioner
from robot_dancer.audio.spectra import BandSpectra, level, mel_edges, triangles
from tests.support.music import blocks_of


def tone(rate, frequency=440, seconds=1.0):
    return np.sin(2 * np.pi * frequency * np.arange(int(rate * seconds)) / rate).astype(np.float32)


def conditioned(blocks):
    blocks = list(blocks)
    conditioner = Conditioner(blocks[0])
    return np.concatenate([conditioner.process(block) for block in blocks])


@pytest.mark.parametrize("rate", [8000, 11025, 16000, 22050, 32000, 44100, 48000, 96000, 192000])
def test_resampling_keeps_time_and_is_never_later_than_it_says(rate):
    samples = np.zeros(2 * rate, np.float32)
    samples[rate] = 1
    blocks = list(blocks_of(samples, rate, [rate // 500]))
    conditioner, output = Conditioner(blocks[0]), []
    for block in blocks:
        output.extend(conditioner.process(block))
        assert block.end - len(output) / RATE <= conditioner.delay
    assert abs(np.argmax(output) - RATE) <= 1


@pytest.mark.parametrize("gains", [(1, 1), (1, -1), (0, 2), (0, 1.5, -1.5)])
def test_channels_never_cancel(gains):
    mono = conditioned(blocks_of(tone(RATE)[:, None] * np.float32(gains), RATE))
    assert mono[RATE // 10 :].std() == pytest.approx(np.sqrt(0.5), rel=0.02)


def test_dc_and_nan_are_removed():
    samples = tone(RATE) + 0.5
    samples[[100, 9000]] = np.nan, np.inf
    assert abs(conditioned(blocks_of(samples, RATE)) - tone(RATE))[RATE // 2 :].max() < 0.25


def test_a_lost_block_is_bridged_so_that_nothing_after_it_moves():
    blocks = list(blocks_of(tone(RATE), RATE, [1600]))
    mono = conditioned(blocks[:3] + blocks[4:])
    assert len(mono) == RATE
    assert mono[4800:6400] == pytest.approx(mono[4799:3199:-1])


def test_the_origin_follows_drift_but_not_a_leap():
    first, second = blocks_of(tone(RATE), RATE, [8000], start=10.0)
    conditioner = Conditioner(first)
    conditioner.process(first)
    assert not conditioner.continues_with(first)
    conditioner.process(AudioBlock(second.time + 0.002, RATE, second.samples))
    assert conditioner.origin == pytest.approx(10.002)


def test_an_impossible_rate_is_refused():
    with pytest.raises(RobotDancerError, match="sample rate of 0 Hz"):
        AudioBlock(0, 0, np.zeros(4))


def test_a_tone_lands_in_its_band_at_its_level():
    edges = mel_edges(40, 30, 8000)
    powers = BandSpectra(triangles(edges, 512), 160).process(0.1 * tone(RATE, edges[21]))
    assert set(powers[5:].argmax(axis=1)) == {20}
    assert level(powers[5:]) == pytest.approx(-23.01, abs=0.05)
