import numpy as np
import pytest
from scipy.integrate import quad

from robot_dancer.audio.scale import LOWEST
from robot_dancer.pitch.papers import filterbanks
from robot_dancer.pitch.papers.narrowband import band_window, narrowband_spectra
from robot_dancer.pitch.papers.nmf import Factorisation, comb_pitches
from robot_dancer.settings import PitchTrackerSettings


def problem(beta, frames=300):
    rng = np.random.default_rng(0)
    shapes = (frames, 12), (4, 3, 12), (4, 3), (frames, 4)
    return Factorisation(*(0.05 + rng.random(shape) ** 3 for shape in shapes), beta)


@pytest.mark.parametrize("beta", [1, 1.25, 1.5, 2])
def test_the_divergence_never_rises(beta):
    model, divergences = problem(beta), []
    for _ in range(40):
        divergences.append(model.divergence())
        model.step()
    assert (np.diff(divergences) < 1e-9).all()
    assert divergences[-1] < 0.7 * divergences[0]


@pytest.mark.parametrize("beta", [0, 0.5, 1, 2])
def test_a_step_equals_a_plain_reading_of_equations_11_and_12(beta):
    model = problem(beta)
    x, n, e, a = model.observed, model.narrowband, model.envelopes.copy(), model.amplitudes.copy()
    s = np.einsum("pk,pkf->pf", e, n)
    y = np.einsum("tp,pf->tf", a, s)
    a *= np.einsum("pf,tf,tf->tp", s, y ** (beta - 2), x) / np.einsum(
        "pf,tf->tp", s, y ** (beta - 1)
    )
    y = np.einsum("tp,pf->tf", a, s)
    e *= np.einsum("tp,pkf,tf,tf->pk", a, n, y ** (beta - 2), x)
    e /= np.einsum("tp,pkf,tf->pk", a, n, y ** (beta - 1))
    model.step()
    assert model.amplitudes == pytest.approx(a)
    assert model.envelopes == pytest.approx(e)


def test_the_filterbank_equals_hann_filters_applied_directly():
    rate, hop = filterbanks.ERB_RATE, filterbanks.ERB_HOP
    noise = np.random.default_rng(0).standard_normal(23 * rate).astype(np.float32)
    fast = filterbanks.erb_spectrogram(noise)
    for band in (40, 130, 220):
        length = rate / filterbanks.ERB_SPACINGS[band]
        taps = np.arange(-int(length / 2), int(length / 2) + 1)
        wave = np.exp(2j * np.pi * filterbanks.ERB_CENTRES[band] * taps / rate)
        kernel = 2 / length * (1 + np.cos(2 * np.pi * taps / length)) * wave
        # These frames lie on both sides of a join between two of the long FFTs.
        frames = slice(880 * hop - hop // 2, 920 * hop - hop // 2)
        filtered = np.convolve(noise[frames.start - 9999 : frames.stop + 9999], kernel, "same")
        plain = np.sqrt(np.mean(abs(filtered[9999:-9999].reshape(40, hop)) ** 2, axis=1))
        assert abs(fast[880:920, band] - plain).mean() < 0.06 * plain.mean()


@pytest.mark.parametrize("name", ["gammatone", "hann", "triangular", "rectangular"])
def test_each_window_has_unit_bandwidth(name):
    area, _ = quad(lambda u: band_window(name, 4, np.array(u)), -9, 9, points=(-1, -0.5, 0.5, 1))
    assert area == pytest.approx(1, abs=1e-3)


@pytest.mark.parametrize("scale", ["erb", "octave", "partial"])
def test_every_scale_starts_each_key_at_its_own_pitch(scale):
    spectra, envelopes = narrowband_spectra(PitchTrackerSettings(nmf_scale=scale))
    keys = np.arange(48, 90)
    mixed = np.einsum("pk,pkf->pf", envelopes, spectra)[keys - LOWEST]
    assert comb_pitches(mixed) == pytest.approx(keys, abs=0.3)
