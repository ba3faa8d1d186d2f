"""Score beats in noise with mir_eval: `python examples/score_an_array.py song.wav song.beats`."""

import sys

import mir_eval
import numpy as np
import soundfile

import robot_dancer
from robot_dancer.files import read_beats

samples, rate = soundfile.read(sys.argv[1])
truth = read_beats(sys.argv[2])[:, 0]
hiss = np.random.default_rng(0).normal(0, samples.std(), samples.shape)
for snr in (20, 0, -40):
    beats = robot_dancer.beats(samples + hiss * 10 ** (-snr / 20), rate)
    print(f"{snr:4} dB  F = {mir_eval.beat.f_measure(truth, beats):.2f}")
