import dataclasses

import numpy as np
import pytest

from robot_dancer import RobotDancerError
from robot_dancer.beat import VisualTempo
from robot_dancer.settings import VisualTempoSettings
from robot_dancer.skeleton import SkeletonFrame
from robot_dancer.synthetic.dancer import make_dancer


def dancer(tempo, seconds=22, frame_rate=30.0):
    return make_dancer(np.arange(0, seconds, 60 / tempo), frame_rate)


def last_features(frames, method="paper"):
    listener = VisualTempo(VisualTempoSettings(method=method))
    return [features for frame in frames for features in listener.process(frame)][-1]


def likeliest(features):
    return features.tempos[features.tempo_likelihood.argmax()]


@pytest.mark.parametrize(("tempo", "frame_rate"), [(96, 30), (125, 20), (140, 120), (170, 30)])
def test_the_likelihood_peaks_at_the_dancers_tempo(tempo, frame_rate):
    assert likeliest(last_features(dancer(tempo, frame_rate=frame_rate).frames())) == tempo


def test_the_window_forgets_an_old_tempo():
    later = [dataclasses.replace(frame, time=frame.time + 22) for frame in dancer(150).frames()]
    features = last_features([*dancer(100).frames(), *later])
    assert likeliest(features) == 150
    assert features.tempo_likelihood[features.tempos == 100] < 0.2


@pytest.mark.parametrize("value", [1.0, np.nan])
def test_a_still_or_unseen_dancer_says_nothing(value):
    frames = (SkeletonFrame(n / 30, ("a", "b"), np.full((2, 3), value)) for n in range(90))
    assert not last_features(frames).tempo_likelihood.any()


def test_gaps_frozen_joints_and_bad_stamps_leave_the_tempo():
    take = dancer(120)
    take.positions[:, 0] = 0
    take.positions[200:260, 1:8] = np.nan
    frames = list(take.frames())
    assert likeliest(last_features(frames[:100] + frames[95:300] + frames[330:])) == 120


def test_names_must_match_positions():
    with pytest.raises(RobotDancerError, match="names 1 joints but has 2"):
        SkeletonFrame(0, ("head",), np.zeros((2, 3)))


@pytest.mark.parametrize("tempo", [70, 118, 160])
def test_the_default_likelihood_peaks_at_the_dancers_tempo_too(tempo):
    assert likeliest(last_features(dancer(tempo).frames(), "default")) == pytest.approx(
        tempo, rel=0.02
    )


def test_joints_that_are_frozen_or_unseen_are_not_relied_on():
    take = dancer(120)
    take.positions[:, 0], take.positions[-60:, 1] = 0, np.nan
    reliability = last_features(take.frames(), "default").reliability
    assert reliability[:2].max() < 0.01
    assert reliability[2] > 0.5


def test_of_several_people_the_one_who_dances_is_followed():
    frames = []
    for frame in dancer(150).frames():
        frames += [
            dataclasses.replace(frame, positions=0 * frame.positions, body_id=1),
            dataclasses.replace(frame, body_id=2),
        ]
    features = last_features(frames)
    assert (features.body_id, likeliest(features)) == (2, 150)
