"""Past a limit comes one line, from a process that may use little memory and processor time."""

import io
import resource
import struct
import zipfile

import numpy as np
import pytest
import soundfile

from robot_dancer import RobotDancerError
from robot_dancer.audio import AudioBlock
from robot_dancer.messages.bag_types import make_message
from robot_dancer.messages.codec import Codec
from tests.support.system import assert_one_line, robot_dancer


def wav(path, channels=1, rate=8000, size=8000):
    """Write a header, and leave a hole for the samples."""
    layout = struct.pack("<IHHIIHH", 16, 1, channels, rate, rate * channels, channels, 8)
    with path.open("wb") as file:
        file.write(
            b"RIFF"
            + struct.pack("<I", size + 36)
            + b"WAVEfmt "
            + layout
            + b"data"
            + struct.pack("<I", size)
        )
        file.truncate(44 + size)


def bvh(path, depth=1, frames=1):
    joints = "JOINT a { OFFSET 0 1 0 " * depth + "} " * depth
    head = f"HIERARCHY\nROOT r {{ CHANNELS 1 Xposition {joints} }}\n"
    path.write_text(head + "MOTION\nFrames: 1\nFrame Time: 0.1\n" + "0\n" * frames)


def npz(path):
    header = io.BytesIO()
    np.lib.format.write_array_header_1_0(
        header, {"descr": "<f8", "fortran_order": False, "shape": (10**10,)}
    )
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("times.npy", header.getvalue())


def aliases(path):
    rows = [f"a{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 9)}]" for n in range(1, 12)]
    path.write_text("\n".join(["a0: &a0 [1]", *rows, "singer: {ros__parameters: {port: *a11}}"]))


@pytest.mark.parametrize(
    ("write", "arguments", "cause"),
    [
        (lambda path: wav(path, size=25 * 3600 * 8000), "beats FILE", "24 h"),
        (lambda path: wav(path, size=7 * 3600 * 8000), "pitches FILE", "6 h"),
        (lambda path: wav(path, size=2 * 3600 * 8000), "pitches FILE --method oc-lha", "1 h"),
        (lambda path: wav(path, channels=500), "beats FILE", "channels"),
        (lambda path: wav(path, rate=1), "beats FILE", "sample rate"),
        (lambda path: bvh(path, depth=100_000), "beats SONG --skeleton FILE", "1024 joints"),
        (
            lambda path: bvh(path, depth=1000, frames=10**6),
            "beats SONG --skeleton FILE",
            "30 million",
        ),
        (npz, "beats SONG --skeleton FILE", "1 GB"),
        (aliases, "params --params FILE", "aliases"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_past_a_limit_is_refused(tmp_path, write, arguments, cause):
    def capped():
        resource.setrlimit(resource.RLIMIT_DATA, (2**30, 2**30))
        resource.setrlimit(resource.RLIMIT_CPU, (20, 20))

    write(tmp_path / "FILE")
    soundfile.write(tmp_path / "SONG", np.zeros(8000), 8000, format="WAV")
    assert_one_line(
        robot_dancer(*arguments.split(), cwd=tmp_path, preexec_fn=capped), "FILE", cause
    )


def test_a_message_past_a_limit_is_refused():
    codec = Codec(make_message, origin=0)
    _, message = codec.encode(AudioBlock(0, 16_000, np.zeros(2**24 + 1, np.float32)))
    with pytest.raises(RobotDancerError, match="over 16777216 samples"):
        codec.decode("audio", message)
