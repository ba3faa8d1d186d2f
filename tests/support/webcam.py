"""A stand-in webcam, which FFmpeg's own V4L2 driver opens. See v4l2.c."""

import os
import subprocess
from pathlib import Path

import av
from platformdirs import user_cache_path

from tests.support.system import require


class Webcam:
    """Programs run with `env` find it as `source`, once it is plugged in, and see no real one.

    At 30 pictures a second, the one taken at `time.monotonic` t is number round(30 t) of the loop.
    """

    def __init__(self, folder, number=0):
        self._device, library = folder / f"video{number}", folder / "v4l2.so"
        self._metadata = folder / f"video{number + 1}"
        self.source, self.busy = f"camera:/dev/video{number}", self._device.with_suffix(".busy")
        if not library.exists():
            code, compiler = Path(__file__).with_name("v4l2.c"), require("cc", "build-essential")
            subprocess.run([compiler, "-shared", "-fPIC", code, "-o", library], check=True)
        # The cache is named, so that a program with another HOME still finds the pose models.
        self.variables = {
            "LD_PRELOAD": str(library),
            "WEBCAMS": str(folder),
            "XDG_CACHE_HOME": str(user_cache_path()),
        }
        self.env = os.environ | self.variables

    def show(self, pictures):
        """Loop RGB pictures [480, 640, 3]."""
        scratch = self._device.with_name("scene")
        with scratch.open("wb") as file:
            for picture in pictures:
                file.write(av.VideoFrame.from_ndarray(picture).reformat(format="yuyv422").planes[0])
        scratch.replace(self._device.with_suffix(".yuyv"))

    def plug(self):
        self._metadata.touch()
        self._device.touch()

    def unplug(self):
        self._device.unlink()
        self._metadata.unlink()

    def forbid(self):
        """Make it as it is for a user outside the `video` group, even for root."""
        for node in (self._device, self._metadata):
            node.with_suffix(".forbidden").touch()
