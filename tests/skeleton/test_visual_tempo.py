import dataclasses

import numpy as np
import pytest

from robot_dancer import RobotDancerError
from robot_dancer.chain import make_visual_tempo
from robot_dancer.settings import VisualTempoSettings
from robot_dancer.skeleton import SkeletonFrame
from robot_dancer.synthetic.dancer import make_dancer


def dancer(tempo, seconds=22, frame_rate=30.0):
    return make_dancer(np.arange(0, seconds, 60 / tempo), frame_rate)


def last_features(frames):
    listener = make_visual_tempo(VisualTempoSettings())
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
