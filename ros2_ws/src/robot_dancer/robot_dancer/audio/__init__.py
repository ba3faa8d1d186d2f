"""Sound as it is captured, and its framing, resampling and spectra."""

from robot_dancer.audio.block import AudioBlock
from robot_dancer.audio.own_sound import OwnSound

__all__ = ["AudioBlock", "OwnSound"]
