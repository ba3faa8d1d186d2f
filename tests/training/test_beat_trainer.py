"""The beat network's trainer. It needs PyTorch: run `make -f training/Makefile test`."""

import sys

import numpy as np
import pytest
import soundfile
import torch

from robot_dancer.audio import AudioBlock
from robot_dancer.beat import AudioTempo
from robot_dancer.beat.network import hmm, layers
from robot_dancer.beat.network import network_output as out
from robot_dancer.beat.network.front_end import StepInputs
from robot_dancer.files import read_beat_network
from robot_dancer.settings import AudioTempoSettings
from training import fitting
from training.beat import scenes, train
from training.beat.clips import Clip, write_clip
from training.beat.filtering import Filtered
from training.beat.metronomes import metronome
from training.beat.model import GUESSES, Network
from training.beat.trust import Trust

RATE = 16_000


def shaken(module):
    """Move every weight, since the last layers start at zero."""
    torch.manual_seed(0)
    with torch.no_grad():
        for weights in module.parameters():
            weights += 0.03 * torch.randn_like(weights)
    return module


def test_pytorch_and_numba_give_the_same_outputs():
    network = shaken(Network())
    weights = network.arrays()
    inputs = StepInputs(weights).process(metronome(np.random.default_rng(0))[0].astype("f"))[1][
        :300
    ]
    with torch.no_grad():
        theirs = network(torch.from_numpy(inputs)[:, None], 1, True).numpy()[..., sum(GUESSES) :]
    theirs = np.roll(theirs, out.BY_TEMPO.stop, axis=2)  # the evidence comes last there
    dense = layers.stepwise_dense
    hidden, early = layers.RunningStack(weights.live, dense).process(dense(inputs, weights.entry))
    late = layers.RunningStack(weights.whole, dense).process(hidden[::-1].copy())[1][::-1]
    for ours, expected in ((early, theirs[:, 0]), (late, theirs[:, 1])):
        assert ours.std(axis=0).min() > 1e-3
        np.testing.assert_allclose(ours, expected, rtol=1e-3, atol=1e-4)


def test_a_scenes_band_powers_are_the_products_but_for_their_gain():
    sound = np.random.default_rng(0).standard_normal(RATE, np.float32)
    powers = StepInputs(Network().arrays()).process(sound)[0]
    frames = np.lib.stride_tricks.sliding_window_view(np.pad(sound, 512), 1024)[::320]
    ratios = scenes.band_powers(frames * scenes.HANN)[: len(powers)] / powers
    np.testing.assert_allclose(ratios, ratios.mean(), rtol=1e-3)


@pytest.mark.parametrize("moved", [0, 1], ids=["by phase", "by tempo"])
def test_the_gradient_through_the_markov_model_equals_finite_differences(moved):
    torch.manual_seed(0)
    logs = [0.5 * torch.randn(1, 40, size) for size in (hmm.KNOTS * hmm.PHASES, hmm.ROWS)]
    weights = [torch.randn(1, 40, size) for size in (hmm.PHASES, hmm.ROWS)]

    def loss(change):
        given = [(each + (change if n == moved else 0)).exp() for n, each in enumerate(logs)]
        found = zip(Filtered.apply(*given), weights, strict=True)
        return sum((chances.double() * weight).sum() for chances, weight in found)

    change = torch.zeros_like(logs[moved], requires_grad=True)
    (slope,) = torch.autograd.grad(loss(change), change)
    tolerance = 0.002 * slope.norm().item()  # of the usual slope along a random way
    for _ in range(5):
        way = torch.randn_like(slope)
        measured = (loss(0.01 * way) - loss(-0.01 * way)).item() / 0.02
        assert (slope * way).sum().item() == pytest.approx(measured, abs=tolerance)


def test_trust_in_the_last_layer_weighs_as_it_did_while_it_was_fitted():
    stack, trust = shaken(Network()).arrays().live, Trust()
    trust.load_state_dict({"log_gains": torch.tensor([-1, 0.5, 1]), "bias": torch.tensor(2.0)})
    hidden = np.random.default_rng(0).standard_normal((20, 96), np.float32)
    plain, folded = (
        layers.RunningStack(each, layers.bulk_dense).process(hidden)[1]
        for each in (stack, trust.folded_into(stack))
    )
    evidence, rest = np.split(plain, [out.BY_TEMPO.stop], axis=1)
    weighed = trust(torch.from_numpy(evidence)).detach().numpy()
    assert abs(weighed - evidence).max() > 0.05
    np.testing.assert_allclose(folded, np.hstack([weighed, rest]), atol=1e-5)


def test_no_sound_file_is_both_learnt_from_and_held_out(tmp_path):
    clips = [Clip(tmp_path / f"{number // 3}.pcm", None) for number in range(99)]
    learnt, held = (train.split(clips, held_out=each) for each in (False, True))
    assert (len(learnt), len(held)) == (90, 9)
    assert not {clip.path for clip in learnt} & {clip.path for clip in held}


def test_a_few_steps_lower_the_loss_resume_and_give_a_model_file(tmp_path, monkeypatch, capsys):
    rng = np.random.default_rng(0)
    for name in train.SHARES:
        (tmp_path / name).mkdir()
        for number in range(3):
            write_clip(tmp_path / name / f"{number}.pcm", *metronome(rng))
    np.save(tmp_path / "audiences.npy", rng.normal(0, 2000, (2, 20 * RATE)).astype(np.int16))
    soundfile.write(tmp_path / "room.wav", [0.9, 0, 0.3, 0.1] * 100, RATE)
    monkeypatch.setattr(fitting, "REPORT_EVERY", 8)
    monkeypatch.setattr("training.muon._WARM_UP", 1)
    monkeypatch.setattr("training.beat.batches._FIRST_SCENES", 10)
    paths = {"--rooms": "room.wav", "--checkpoint": "run.pt", "-o": "model.npz"}
    options = [f"{flag}={tmp_path / name}" for flag, name in paths.items()]
    for steps in (8, 24):
        arguments = [str(tmp_path), *options, f"--steps={steps}", "--trust-steps=2"]
        monkeypatch.setattr(sys, "argv", ["train", *arguments])
        train.main()

    reports = [line.split() for line in capsys.readouterr().out.splitlines() if "step" in line]
    assert [int(words[1]) for words in reports] == [8, 16, 24]
    first, _, last = (float(words[words.index("phase") + 1]) for words in reports)
    assert last < first
    network = read_beat_network(tmp_path / "model.npz")
    assert network.recurrent is None
    block = AudioBlock(0.0, RATE, metronome(rng)[0].astype(np.float32))
    (features,) = AudioTempo(AudioTempoSettings(), network).process(block)
    assert 0 < features.beat.min() < features.beat.max() < 1
