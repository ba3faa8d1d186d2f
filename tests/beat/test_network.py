"""The compiled layers against plain readings of them, and the model file."""

import numpy as np
import pytest
from scipy.special import expit, softmax

from robot_dancer.beat.legacy.accents import counted_places
from robot_dancer.beat.legacy.level_drop import level_drop_penalty
from robot_dancer.beat.legacy.lstm_network import RunningLstms, lstm_input
from robot_dancer.beat.network import hmm, layers
from robot_dancer.beat.network.network_input import BANDS, INPUTS, OWN_INPUTS, band_spectra
from robot_dancer.errors import RobotDancerError
from robot_dancer.files import read_beat_network
from robot_dancer.files.models.networks import write_beat_network
from tests.released.models import FILES
from tests.support.rhythms import metronome

FORMAT_3 = FILES / "beat_network_format_3.npz"


def dense(rows, weights):
    return rows @ weights[:-1] + weights[-1]


def delayed(rows, steps):
    return np.pad(rows, ((steps, 0), (0, 0)))[: len(rows)]


def test_the_lstm_kernels_equal_a_plain_reading(song):
    network = read_beat_network(FORMAT_3).recurrent
    powers = band_spectra().process(song.samples[:32_000])
    own = np.zeros((len(powers), OWN_INPUTS), np.float32)
    inputs = np.hstack([lstm_input(powers, np.zeros((3, BANDS), np.float32)), own])
    hidden = np.maximum(dense(inputs, network.entry[0].T), 0)
    for number, block in enumerate(network.blocks[0]):
        change = dense(np.hstack([delayed(hidden, tap * 2**number) for tap in range(3)]), block.T)
        hidden = hidden + np.maximum(change, 0.1 * change)
    output = cell = np.zeros(network.gates.shape[1] // 4)
    for frame in hidden / 2:
        enter, keep, news, show = np.split(dense(np.append(frame, output), network.gates[0].T), 4)
        cell = expit(keep) * cell + expit(enter) * np.tanh(news)
        output = expit(show) * np.tanh(cell)
    assert RunningLstms(network).process(powers, own)[0][1][-1] == pytest.approx(output, abs=5e-3)


def test_a_stack_fed_in_pieces_equals_a_plain_reading():
    stack = read_beat_network().live
    given = hidden = np.random.default_rng(0).standard_normal((150, 96), np.float32)
    ages = np.subtract.outer(np.arange(150), np.arange(150))
    average = np.tril(layers.FORGETTING * (1.0 - layers.FORGETTING) ** abs(ages))
    for block, dilation in enumerate(stack.dilations.astype(int)):
        if block == len(stack.dilations) // 2:
            keys, values = np.split(dense(hidden, stack.probe), [layers.KEY], axis=1)
            keys = keys - average @ keys
            keys /= np.sqrt(np.sum(keys**2, axis=1, keepdims=True) + 1e-3)
            lags = range(1, layers.LAGS + 1)
            cosines = np.column_stack([np.sum(keys * delayed(keys, lag), axis=1) for lag in lags])
            likeness = layers.LIKENESS_GAIN * average @ cosines
            weights = softmax(stack.attention[0] * likeness + stack.attention[1], axis=1)
            recalled = sum(weights[:, [lag - 1]] * delayed(values, lag) for lag in lags)
            hidden = hidden + dense(np.hstack([likeness, recalled]), stack.recall)
        taps = np.hstack([delayed(hidden, tap * dilation) for tap in range(3)])
        wide = np.maximum(dense(taps, stack.expand[block]), 0)
        hidden = hidden + dense(wide, stack.project[block])
    running = layers.RunningStack(stack, layers.stepwise_dense)
    outputs = np.vstack([running.process(piece)[1] for piece in np.split(given, [1, 8, 140])])
    assert outputs == pytest.approx(dense(np.hstack([hidden, likeness]), stack.head), abs=2e-3)


@pytest.mark.parametrize("tempo", [52, 117, 215])
def test_the_markov_model_finds_a_tempo_from_phases_alone_and_coasts_on_it(tempo):
    phases = np.arange(300) * hmm.STEP * tempo / 60 % 1
    angles = 2 * np.pi * (phases[:, None] - np.arange(hmm.PHASES) / hmm.PHASES)
    by_phase = np.tile(np.exp(np.cos(angles)), hmm.KNOTS).astype(np.float32)
    by_phase[275:] = 1
    given = by_phase, np.ones((300, hmm.ROWS), np.float32), hmm.advances(0, 300)
    found, tempos, _ = hmm.forward(*given, hmm.first_belief(), np.empty((1, hmm.STATES), "f"))
    assert hmm.TEMPOS[tempos[-1].argmax()] == pytest.approx(tempo, rel=0.02)
    assert np.cos(angles[-1, found[-1].argmax()]) > 0.9
    assert 0.95 < found[-1].sum() <= 1


def test_a_model_file_comes_back_the_same_unless_its_shapes_disagree(tmp_path):
    network, path = read_beat_network(), tmp_path / "model.npz"
    write_beat_network(path, network)
    assert np.array_equal(read_beat_network(path).whole.head, network.whole.head)
    for broken in (
        network._replace(entry=network.entry[1:]),
        network._replace(live=network.live._replace(dilations=0 * network.live.dilations)),
        network._replace(whole=network.whole._replace(probe=network.whole.probe[0])),
    ):
        write_beat_network(path, broken)
        with pytest.raises(RobotDancerError, match="wrong shapes"):
            read_beat_network(path)


def test_the_network_that_ships_has_no_recurrent_stage_and_one_that_has_stays_whole(tmp_path):
    path, older = tmp_path / "model.npz", read_beat_network(FORMAT_3)
    write_beat_network(path, read_beat_network())
    assert (np.load(path)["format"], read_beat_network(path).recurrent) == (4, None)
    write_beat_network(path, older)
    assert np.load(path)["format"] == 3
    assert np.array_equal(read_beat_network(path).recurrent.gates, older.recurrent.gates)
    for wrong in (older.entry, older.entry[: INPUTS + 1]):
        write_beat_network(path, older._replace(recurrent=None, entry=wrong))
        with pytest.raises(RobotDancerError, match="wrong shapes"):
            read_beat_network(path)


@pytest.mark.parametrize("metre", [3, 4])
def test_for_an_older_network_a_rule_counts_a_metronomes_bar(metre):
    sound, truth = metronome(100, metre)
    powers = band_spectra().process(sound)
    steps = (truth / hmm.STEP - 0.5).astype(int)
    places = counted_places(powers[:-1:2] + powers[1::2], steps)
    assert places == [count % metre + 4 * (metre == 3) for count in range(len(truth))]


def test_for_an_older_network_a_sudden_quiet_casts_doubt_on_the_music():
    levels, state = np.repeat([-20.0, -30.0, -20.0, -60.0], 50), np.array([-20, 0.01])
    doubts = level_drop_penalty(levels, hmm.STEP, state)
    assert not doubts[:150].any()
    assert doubts[165] > 3
