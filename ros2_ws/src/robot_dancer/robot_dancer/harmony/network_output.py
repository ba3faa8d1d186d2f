"""What the chord network's frames and outputs mean."""

import numpy as np

from robot_dancer.audio.conditioner import RATE

HOP = 1280
"""Samples: 80 ms, a sixteenth note at 190 BPM."""
FRAME_PERIOD = HOP / RATE
KEYS = np.arange(24, 96)
"""The notes that the network reads: six octaves from a C."""

LAGS = (-1, 4, 16)
"""Frames by which each of three estimates lies before the newest sound. The first lies after it."""
MAJOR, MINOR, NONE, BASS = range(4)
"""The outputs of one estimate, each with a row for every pitch class."""
KEY = slice(4 * len(LAGS), 4 * len(LAGS) + 2)
OUTPUTS = KEY.stop
