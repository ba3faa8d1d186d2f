"""One dance, exported in many ways, must always be read as the same body."""

import numpy as np
import pytest

from robot_dancer.files import read_skeleton
from robot_dancer.files.motion.bvh import parse_bvh
from robot_dancer.settings import SkeletonFileSettings
from robot_dancer.skeleton import Take
from robot_dancer.skeleton.landmarks import HEAD, find_landmarks, landmarks_of
from tests.support.music import save_take

FRAMES = 60
SWING = np.sin(np.linspace(0, 3 * np.pi, FRAMES)) ** 2
# Collar, shoulder, twist, elbow, wrist and finger; then hip, knee, ankle and toe.
RIGS = {
    "plain": ("{S}*", "Collar Arm ArmRoll ForeArm Hand Index UpLeg Leg Foot Toe"),
    "CMU": ("{s}*", "clavicle humerus x radius wrist fingers femur tibia foot toes"),
    "run together": ("{s}*", "collar shoulder x elbow hand y hip knee ankle toe"),
    "MakeHuman": (
        "*.{L}",
        "shoulder01 upperarm01 upperarm02 lowerarm01 wrist f upperleg01 lowerleg01 foot toe1",
    ),
    "short": ("*_{L}", "Clav UpArm X LoArm Hand Y UpLeg LoLeg Foot Toe"),
    "Daz": ("{s}*", "Collar ShldrBend ShldrTwist ForearmBend Hand Mid1 ThighBend Shin Foot Toe"),
    "MMD": ("{J}*", "肩 腕 腕捩 ひじ 手首 中指 足 ひざ 足首 つま先"),
    "German": ("*_{L}", "a Oberarm b Unterarm c d Schenkel Knie Fuss Zeh"),
    "numbers": ("bone{n}*", "0 1 2 3 4 5 6 7 8 9"),
}
BY_SHAPE = ("German", "numbers")


def names(rig, side):
    words = {"S": ("Left", "Right"), "s": "lr", "L": "LR", "J": "左右", "n": "21"}
    form = RIGS[rig][0].format(**{key: pair[side] for key, pair in words.items()})
    return [form.replace("*", part) for part in RIGS[rig][1].split()]


def bvh(rig="plain", axes=None, toes=12, knees=40, arms=-90, pitch=0, height=90):
    """In centimetres. The arms rise in front, the left one higher, and the knees bend.

    `axes` turns or mirrors the whole file; `pitch` turns only the root, as does lying down.
    """
    axes, columns = np.eye(3) if axes is None else np.array(axes, float), []
    hinge = axes[0] * np.linalg.det(axes)

    def joint(name, offset, degrees=0, *children):
        columns.append(np.outer(degrees * np.ones(FRAMES), hinge))
        inside = " ".join(child() for child in children)
        where = " ".join(map(str, np.array(offset) @ axes))
        return (
            f"JOINT {name} {{ OFFSET {where} CHANNELS 3 Xrotation Yrotation Zrotation {inside} }}"
        )

    def chain(links):
        return lambda: joint(*links[0], *([chain(links[1:])] if links[1:] else []))

    limbs = []
    for side, x in enumerate((1, -1)):
        offsets = [
            (3 * x, 22, 0),
            (15 * x, 2, 0),
            (0, -14, 0),
            (0, -14, 0),
            (0, -25, 0),
            (0, -9, 0),
        ]
        offsets += [(9 * x, -5, 0), (0, -42, 0), (0, -39, 0), (0, -4, toes)]
        angles = [0, arms * SWING / (1 + side), 0, arms * SWING / 3, 0, 0]
        angles += [-knees * SWING / 2, knees * SWING, -knees * SWING / 2, 0]
        links = list(zip(names(rig, side), offsets, angles, strict=True))
        limbs.append((chain(links[:6]), chain(links[6:])))
    head = chain([("a", (0, 28, 0), 0), ("Head" if rig == "plain" else "b", (0, 10, 0), 0)])
    chest = lambda: joint("c", (0, 22, 0), 0, head, limbs[0][0], limbs[1][0])  # noqa: E731
    body = joint("d", (0, 0, 0), pitch, chest, limbs[0][1], limbs[1][1])
    body = body.replace("JOINT", "ROOT", 1).replace(
        "CHANNELS 3", "CHANNELS 6 Xposition Yposition Zposition", 1
    )
    root = np.outer(height - knees / 8 * SWING, axes[1])
    rows = "\n".join(" ".join(map(str, row)) for row in np.hstack([root, *columns]))
    return f"HIERARCHY\n{body}\nMOTION\nFrames: {FRAMES}\nFrame Time: 0.04\n{rows}\n"


@pytest.fixture
def limbs(tmp_path):
    def read(text, encoding="utf-8", **settings):
        (tmp_path / "take.bvh").write_text(text, encoding)
        take = read_skeleton(tmp_path / "take.bvh", SkeletonFileSettings(**settings))
        return landmarks_of(take.joints, take.positions)[:, :HEAD]

    return read


MIRROR = np.diag([-1, 1, 1])
Z_UP = [(1, 0, 0), (0, 0, 1), (0, -1, 0)]


def test_the_plain_dancer_raises_the_left_arm_in_front(limbs):
    shoulder, elbow = limbs(bvh())[10, :2]
    assert (shoulder, elbow - shoulder) == (
        pytest.approx((0.18, 1.31, 0), abs=0.01),
        pytest.approx((0, 0, 0.28), abs=0.01),
    )


@pytest.mark.parametrize("rig", RIGS)
def test_any_rig_gives_the_same_limbs(limbs, caplog, rig):
    assert (min(find_landmarks((*names(rig, 0), *names(rig, 1)))[:HEAD]) < 0) == (rig in BY_SHAPE)
    assert limbs(bvh(rig), "cp932") == pytest.approx(limbs(bvh()))
    assert not caplog.messages


@pytest.mark.parametrize("rig", ["plain", "German"])
@pytest.mark.parametrize("shown_by", [{"knees": 0}, {"toes": 0}], ids=["toes", "knees"])
def test_a_mirrored_take_is_turned_back(limbs, caplog, rig, shown_by):
    assert limbs(bvh(rig, MIRROR, **shown_by)) == pytest.approx(limbs(bvh(**shown_by)))
    assert not caplog.messages


def test_locked_knees_and_arms_held_behind_are_no_mirror(limbs, caplog):
    assert limbs(bvh(knees=-12, arms=40))[0, 0, 0] > 0
    assert limbs(bvh(knees=-12, toes=0))[0, 0, 0] > 0
    assert not caplog.messages


def test_a_body_with_no_front_says_so_and_takes_a_setting(limbs, caplog):
    flat = {"toes": 0, "knees": 0, "arms": 0}
    assert limbs(bvh(axes=MIRROR, **flat), unmirror="always") == pytest.approx(
        limbs(bvh(**flat), unmirror="never")
    )
    assert not caplog.messages
    limbs(bvh(**flat))
    assert "skeleton_file.unmirror=always" in caplog.text


POSTURES = {
    "standing": {},
    "lying": {"pitch": -90, "height": 14},
    "lying on nothing": {"pitch": 90},
    "lies down": {"pitch": -90 * (np.arange(FRAMES) > 9), "height": np.r_[[90] * 10, [14] * 50]},
    "on its head": {"pitch": 180, "height": 66},
}


@pytest.mark.parametrize("posture", POSTURES.values(), ids=POSTURES)
@pytest.mark.parametrize("axes", [None, Z_UP, np.diag([1, -1, -1])], ids=["y", "z", "-y"])
def test_up_is_found_however_the_dancer_lies(limbs, posture, axes):
    assert limbs(bvh(axes=axes, **posture)) == pytest.approx(limbs(bvh(**posture), up_axis="+y"))


def test_an_exporter_may_stand_a_y_up_rig_on_a_z_up_floor(limbs):
    hierarchy, _, motion = bvh(pitch=90).partition("0.04\n")
    rows = np.loadtxt(motion.splitlines())
    rows[:, [1, 2]] = rows[:, [2, 1]]
    text = hierarchy + "0.04\n" + "\n".join(" ".join(map(str, row)) for row in rows)
    assert limbs(text) == pytest.approx(limbs(bvh()))


def test_an_axis_in_doubt_is_named_with_its_setting(limbs, caplog):
    limbs(bvh(pitch=90, knees=0))
    assert (
        "+y is taken to be up, though +z may be; if so, set skeleton_file.up_axis=+z" in caplog.text
    )


@pytest.mark.parametrize(
    ("axes", "named"),
    [(MIRROR, True), (Z_UP, True), (np.eye(3), False)],
    ids=["mirror", "z", "bare"],
)
def test_an_npz_is_put_right_too(tmp_path, axes, named):
    take, _ = parse_bvh(bvh())
    kept = sorted({*find_landmarks(take.joints)[:HEAD], 0, 1, 2, 3})
    joints = tuple(take.joints[n] if named else str(n) for n in kept)
    saved = Take(take.times, take.positions[:, kept] @ axes, joints)
    read = read_skeleton(save_take(tmp_path / "a.npz", saved))
    assert landmarks_of(read.joints, read.positions)[:, :HEAD] == pytest.approx(
        landmarks_of(take.joints, take.positions)[:, :HEAD]
    )
