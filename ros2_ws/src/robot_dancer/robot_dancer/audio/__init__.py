"""Sound as it is captured, and its framing, resampling and spectra."""

from robot_dancer.audio.block import AudioBlock

__all__ = ["AudioBlock"]
