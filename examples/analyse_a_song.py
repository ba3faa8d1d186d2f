"""Print a song's tempo, key and chords: `python examples/analyse_a_song.py song.mp3`."""

import sys

import numpy as np

import robot_dancer

song = sys.argv[1]
print(f"{60 / np.median(np.diff(robot_dancer.beats(song))):.0f} BPM, in {robot_dancer.key(song)}")
for (start, _), label in zip(*robot_dancer.chords(song), strict=True):
    print(f"{start:6.1f} s  {label}")
