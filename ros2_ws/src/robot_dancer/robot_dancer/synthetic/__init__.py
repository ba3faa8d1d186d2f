"""The built-in song and its dancer."""

from robot_dancer.synthetic.dancer import make_dancer
from robot_dancer.synthetic.song import Song, make_song

__all__ = ["Song", "make_dancer", "make_song"]
