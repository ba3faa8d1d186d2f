import numpy as np
import pytest

from robot_dancer.beat.papers import onsets
from robot_dancer.beat.resampling import systematic_resample
from robot_dancer.synthetic.dancer import make_dancer
from robot_dancer.synthetic.song import make_song
from tests.support.music import beats_of, f_measure, times


def test_fast_ncc_equals_the_plain_correlation():
    vectors = np.random.default_rng(0).random((700, 8)).astype(np.float32) ** 4
    columns = len(onsets.LAGS) + 2
    state = np.zeros((68, 8)), np.zeros((onsets.NCC_WINDOW, columns)), np.zeros((68, columns))
    fast = onsets.fast_ncc(vectors, 0, *state)[-1]
    now = vectors[-onsets.NCC_WINDOW :].ravel()
    plain = [
        np.corrcoef(now, vectors[-onsets.NCC_WINDOW - lag : -lag].ravel())[0, 1]
        for lag in onsets.LAGS
    ]
    assert fast == pytest.approx(plain, abs=1e-6)


def test_clicks_give_onsets_at_their_times_and_a_peak_at_their_tempo():
    clicks = np.zeros(16000 * 8, np.float32)
    clicks[4000::8000] = 1
    features = onsets.SobelOnsets().process(clicks, 0.0, 0.0)
    strongest = features.time + (300 + features.onset[300:350].argmax()) * features.frame_period
    assert strongest == pytest.approx(3.25, abs=0.021)
    assert features.tempos[features.tempo_likelihood[-1].argmax()] == 120


def test_resampling_gives_children_in_proportion_to_weight():
    assert systematic_resample(np.array([0.5, 0, 0.25, 0.25]), 0.5).tolist() == [0, 0, 2, 3]


@pytest.mark.parametrize("tempo", [95, 126, 172])
def test_it_follows_a_groove(tempo):
    song = make_song(tempo, "CFGC" * 3)
    assert f_measure(song.beats, beats_of(song.blocks(5), method="paper")) > 0.93


def test_vision_alone_sets_the_tempo_and_can_be_switched_off(song):
    """Without onsets or audio tempo, only a dancer at another tempo is left to follow."""
    frames = list(make_dancer(np.arange(0, 17, 60 / 150)).frames())
    deaf = {"method": "paper", "use_onsets": False, "use_audio_tempo": False}
    assert 60 / beats_of(song.blocks(5), frames, **deaf)[-1].period == pytest.approx(150, abs=4)
    blind = beats_of(song.blocks(5), frames, use_visual_tempo=False, **deaf)
    assert times(blind).tolist() == times(beats_of(song.blocks(5), **deaf)).tolist()
    assert 60 / blind[-1].period == pytest.approx(135, abs=12)


def test_audio_tempo_alone_finds_the_tempo(song):
    beats = beats_of(song.blocks(5), method="paper", use_onsets=False)
    assert 60 / beats[-1].period == pytest.approx(112, abs=4)
