"""Inputs that once got a traceback or a warning, and others like them."""

import io

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from robot_dancer import RobotDancerError
from tests.support.parsers import BVH, PARSERS, feed


def parameter(value):
    return b"singer: {ros__parameters: {legato: " + value + b"}}"


def array(kind="<f4", shape=(1,)):
    header = {"descr": kind, "fortran_order": False, "shape": shape}
    np.lib.format.write_array_header_1_0(buffer := io.BytesIO(), header)
    return buffer.getvalue() + bytes(8)


FINDS = {
    "a word tagged as a bool": ("params", parameter(b"!!bool root")),
    "a word tagged as a time": ("params", parameter(b"!!timestamp x")),
    "nothing tagged as a number": ("params", parameter(b"!!int ''")),
    "a number too large for a float": ("params", parameter(b"9" * 400)),
    "a number too large to print": ("params", parameter(b"[0x" + b"f" * 5000 + b"]")),
    "an alias to itself": ("params", parameter(b"&a [*a]")),
    "a shape too large to count": ("npy", array(shape=(2**70, 0))),
    "a shape that is no number": ("npy", array(shape=(True,))),
    "an empty type": ("npy", array(())),
    "a list for a key": ("npy", array().replace(b"'shape'", b"[]     ")),
    "an offset that overflows": ("bvh", BVH.replace(b"0 9 0", b"0 1e308 0")),
}


@pytest.mark.parametrize(("name", "data"), FINDS.values(), ids=FINDS)
def test_it_is_refused(tmp_path, name, data):
    (tmp_path / "input.npz").write_bytes(data)
    with pytest.raises(RobotDancerError, match=r"input\.npz: "):
        PARSERS[name].read(tmp_path / "input.npz")


@pytest.mark.parametrize("name", PARSERS)
def test_each_seed_is_valid_and_any_damage_to_it_is_read_or_refused(tmp_path, name):
    seed = PARSERS[name].seed()
    (path := tmp_path / f"seed{PARSERS[name].suffix}").write_bytes(seed)
    PARSERS[name].read(path)

    @given(st.integers(0, len(seed)), st.integers(0, 4), st.binary(max_size=4))
    def damaged(start, length, patch):
        feed(name, seed[:start] + patch + seed[start + length :], tmp_path)

    damaged()
