import contextlib

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from robot_dancer import RobotDancerError
from robot_dancer.files import read_skeleton
from robot_dancer.files.motion.bvh import parse_bvh
from robot_dancer.synthetic.dancer import make_dancer
from tests.support.music import save_take


def bvh(order="ZXY", unit=100, up="y", angles=(0, 0, 0)):
    """A pole 1.6 m tall on a root, with an arm of 0.4 m along x."""
    up, out = {"x": ("{} 0 0", "0 -{} 0"), "y": ("0 {} 0", "{} 0 0"), "z": ("0 0 {}", "{} 0 0")}[up]
    rotations = " ".join(f"{axis}rotation" for axis in order)
    turned = " ".join(str(angles["XYZ".index(axis)]) for axis in order)
    return f"""HIERARCHY
ROOT rig:Hips {{ OFFSET 0 0 0 CHANNELS 3 Xposition Yposition Zposition
  JOINT Foot {{ OFFSET 0 0 0 CHANNELS 0 }}
  JOINT Left Arm
  {{ OFFSET {up.format(1.6 * unit)} CHANNELS 3 {rotations}
    End Site {{ OFFSET {out.format(0.4 * unit)} }}
  }}
}}
MOTION
Frames: 2
Frame Time: 0.04
0 0 0 0 0 0
{out.format(unit)} {turned}
"""


@pytest.mark.parametrize("unit", [1, 100, 1000, 1 / 0.0254, 1 / 0.3048, 1e5])
@pytest.mark.parametrize("up", "xyz")
def test_any_unit_and_up_axis_gives_metres_with_y_up(tmp_path, unit, up):
    (tmp_path / "a").write_text(bvh(unit=unit, up=up))
    take = read_skeleton(tmp_path / "a")
    assert take.joints == ("rig:Hips", "Foot", "Left Arm", "Left Arm_end")
    assert take.times == pytest.approx([0, 0.04])
    assert take.positions[:, 3] == pytest.approx(np.array([[0.4, 1.6, 0], [1.4, 1.6, 0]]))


@pytest.mark.parametrize(("order", "hand"), [("ZXY", (1, 2, 0)), ("XZY", (1, 1.6, 0.4))])
def test_rotations_apply_in_the_order_of_the_channels(order, hand):
    assert parse_bvh(bvh(order, angles=(90, 0, 90)))[0].positions[1, 3] == pytest.approx(hand)


@pytest.mark.parametrize(("encoding", "ending"), [("utf-8-sig", "\r\n"), ("utf-16", "\r")])
def test_encodings_line_ends_and_a_cut_last_frame(tmp_path, encoding, ending):
    path = tmp_path / "take.txt"
    path.write_bytes((bvh() + "1 2").replace("\n", ending).encode(encoding))
    assert read_skeleton(path).positions == pytest.approx(parse_bvh(bvh())[0].positions)


@given(st.integers(0, 330), st.integers(0, 12), st.text("{}0e9-. \nJOINT:#", max_size=6))
def test_damaged_bvh_is_read_or_refused_but_never_crashes(start, length, patch):
    with contextlib.suppress(RobotDancerError):
        take, _ = parse_bvh(bvh()[:start] + patch + bvh()[start + length :])
        assert take.positions.shape == (len(take.times), len(take.joints), 3)


def test_npz_comes_back_as_saved(tmp_path):
    take = make_dancer(np.arange(3.0))
    again = read_skeleton(save_take(tmp_path / "take.npz", take))
    assert again.joints == take.joints
    assert again.positions == pytest.approx(take.positions)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"joints": np.array(["a", None], dtype=object)}, "pickled"),
        ({"positions": np.zeros((2, 3))}, r"\[T, J, 3\]"),
        ({"times": np.array([0, np.nan])}, "seconds"),
    ],
)
def test_bad_npz_is_refused(tmp_path, change, cause):
    good = {"times": np.arange(2), "positions": np.zeros((2, 2, 3)), "joints": np.array(["a", "b"])}
    np.savez(tmp_path / "take.npz", **good | change)
    with pytest.raises(RobotDancerError, match=f"take.npz: .*{cause}"):
        read_skeleton(tmp_path / "take.npz")
