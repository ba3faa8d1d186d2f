"""What the pitch network's frames and outputs mean."""

from robot_dancer.audio.conditioner import RATE

HOP = 400
"""Samples: 25 ms."""
FRAME_PERIOD = HOP / RATE

LIVE, SETTLED, ONSET = range(3)
OUTPUTS = 3
LIVE_LAG = 1
"""Frames by which the LIVE output lies before the newest sound."""
SETTLED_LAG = 9
"""The same for SETTLED and ONSET, which have heard how the note goes on."""
