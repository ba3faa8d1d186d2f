"""Compile or load kernels before the music starts; a first run takes many seconds."""

from itertools import islice

from robot_dancer.audio import AudioBlock
from robot_dancer.beat import Beat
from robot_dancer.skeleton import SkeletonFrame
from robot_dancer.synthetic.dancer import make_dancer
from robot_dancer.synthetic.song import make_song

SAMPLE_BEAT = Beat(time=1.0, decided_at=0.75, count=0, period=0.5)


def sample_sound() -> AudioBlock:
    """Return a few seconds of music."""
    return next(make_song(progression="CCC").blocks(10))


def sample_skeletons() -> list[SkeletonFrame]:
    """Return a few seconds of dancing to it."""
    return list(islice(make_dancer(make_song(progression="NNN").beats).frames(), 150))
