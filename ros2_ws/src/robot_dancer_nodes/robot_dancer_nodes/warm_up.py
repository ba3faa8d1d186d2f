"""Compile or load kernels before the music starts; a first run takes many seconds."""

from itertools import islice

from robot_dancer.audio import AudioBlock
from robot_dancer.skeleton import SkeletonFrame
from robot_dancer.synthetic.dancer import make_dancer
from robot_dancer.synthetic.song import make_song


def sample_sound() -> AudioBlock:
    """Return a few seconds of music."""
    return next(make_song(progression="CCC").blocks(10))


def sample_skeletons() -> list[SkeletonFrame]:
    """Return a few seconds of dancing to it."""
    return list(islice(make_dancer(make_song(progression="NNN").beats).frames(), 150))
