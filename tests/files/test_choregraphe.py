import io
import subprocess
import tarfile
from xml.etree import ElementTree

import numpy as np
import pytest

from robot_dancer.files.motion.choregraphe import package
from robot_dancer.files.motion.moves import moves_in
from robot_dancer.safety.rules import Rules
from tests.support.system import assert_one_line, require

SCRIPT = "<script><content><![CDATA[open('ran', 'w') # --> <!-- ]]></content></script>"


def curve(joint, keys, **attributes):
    details = " ".join(f'{name}="{value}"' for name, value in attributes.items())
    inner = "".join(f'<Key frame="{frame}" value="{value}"/>' for frame, value in keys.items())
    return f'<ActuatorCurve actuator="{joint}" {details}>{inner}</ActuatorCurve>'


def box(name, *curves, inside=""):
    timeline = (
        f'<Timeline fps="25"><ActuatorList>{"".join(curves)}</ActuatorList>{inside}</Timeline>'
    )
    return f'<Box name="{name}">{SCRIPT}{timeline}</Box>'


def project(*boxes):
    root = box("root", inside=f"<BehaviorLayer><Diagram>{''.join(boxes)}</Diagram></BehaviorLayer>")
    return f'<ChoregrapheProject xmlns="http://example.org/project.xsd">{root}</ChoregrapheProject>'


def packaged(folder, **files):
    """Pack as Choregraphe does, with the real `ar`."""
    with tarfile.open(folder / "data.tar.gz", "w:gz") as archive:
        for name, text in files.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(text.encode())
            archive.addfile(entry, io.BytesIO(text.encode()))
    (folder / "debian-binary").write_text("2.0")  # of an odd length, so that it is padded
    words = ["rc", "show.crg", "debian-binary", "data.tar.gz"]
    subprocess.run([require("ar", "binutils"), *words], cwd=folder, check=True)
    return folder / "show.crg"


@pytest.fixture
def converted(command, tmp_path):
    """Return what converts a file's text, and gives its moves and what was said on stderr."""

    def convert(text, *flags, name="in.xar"):
        (tmp_path / name).write_text(text)
        output = tmp_path / "moves.yaml"
        status, _, said = command(
            "moves", "from-choregraphe", tmp_path / name, "-o", output, *flags
        )
        assert status == 0, said
        return moves_in(output), said

    return convert


LOOK = curve("HeadYaw", {10: 30, 22: -30, 36: 20, 47: -10})


def test_nested_animations_are_listed_under_names_of_their_own(command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    muted = box("silent", curve("HeadYaw", {5: 1}, mute=1))
    text = project(
        box("Look&#9;é", LOOK, inside=box("Look é", LOOK, curve("LHand", {50: 1}))), muted
    )
    path = packaged(tmp_path, **{"../b/behavior.xar": text, "b/._behavior.xar": "\0"})
    status, listed, _ = command("moves", "from-choregraphe", path)
    assert (status, listed) == (0, "Look é\t1.9 s\t1 joints\nLook é (2)\t2.0 s\t2 joints\n")
    assert not [*tmp_path.rglob("ran"), *tmp_path.parent.glob("b")]


def test_each_rest_gets_a_beat_with_the_wrists_and_the_hands(converted, body):
    wrist, hand = curve("RWristYaw", {10: 40}), curve("LHand", {10: "0,75"}, unit=1)
    moves, said = converted(project(box("look: #1", LOOK, wrist, hand)), "--style", "ballad")
    move = moves["look: #1"]
    assert np.degrees(move.keys[:, 0]) == pytest.approx([30, -30, 20, -10], abs=1)
    assert move.keys[0, body.columns("RWristYaw", "LHand")] == pytest.approx([0.7, 0.75], abs=0.01)
    assert (move.styles, said) == (("ballad",), "")


def test_a_loop_within_each_beat_is_not_sampled_as_stillness(converted):
    nods = curve("HeadPitch", {6 * n: 15 * (n % 2) for n in range(17)})
    moves, _ = converted(project(box("nod", nods)), "--tempo", 125)
    pitches = np.degrees(np.concatenate([moves[f"nod {n}"].keys[:, 1] for n in (1, 2)]))
    assert abs(np.diff(pitches[:15])) == pytest.approx(15, abs=1)


def test_what_is_unsafe_or_another_robots_is_changed_and_said(converted, body):
    into_the_chest = {"ShoulderPitch": 60, "ShoulderRoll": -18, "ElbowYaw": 0, "ElbowRoll": -88}
    curves = [curve(f"L{joint}", {9: angle}, fps=25) for joint, angle in into_the_chest.items()]
    curves += [curve("HipRoll", {9: 5}), curve("LAnkleRoll", {9: 40})]
    moves, said = converted(f"<Animation>{''.join(curves)}</Animation>", name="hug.qianim")
    assert not Rules(body).holding(moves["hug"].keys[0])
    for words in ("NAO has no 'HipRoll'", "planted feet", "stance is smaller", "LShoulderRoll by"):
        assert words in said


@pytest.mark.parametrize("pitch", [-40, 30])
def test_a_head_that_is_turned_and_bowed_stays_in_its_coupled_range(converted, pitch):
    turns = curve("HeadYaw", {10 * n: (-1) ** n * 4.3 * n for n in range(16)})
    moves, said = converted(project(box("a", turns, curve("HeadPitch", {1: pitch}))))
    assert "HeadPitch by" in said
    assert min(move.keys[:, 1].max() * np.sign(pitch) for move in moves.values()) > 0.2


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("<robot/>", "starts with <robot>"),
        (project(), "has no timeline"),
        (project(box("a", curve("HeadYaw", {1: "nan"}))), "value is 'nan'"),
        (project(box("a", curve("HeadYaw", {1: 0, 10**8: 0}))), "frames within 3600 s"),
        (project(box("a", curve("HeadYaw", {1: 0, 20_000: 0}))), "over 10 minutes"),
        (project(*[box("a", LOOK)] * 501), "over 500 animations"),
        ("!<arch>\ndata.tar.gz", "holds no data.tar.gz"),
        ("!<arch>\n" + "data.tar.gz".ljust(48) + "4".ljust(12) + "junk", "damaged package"),
    ],
    ids=lambda text: text[:15],
)
def test_a_bad_file_gets_one_line_and_no_output(command, tmp_path, text, cause):
    (tmp_path / "in.xar").write_text(text)
    result = command("moves", "from-choregraphe", tmp_path / "in.xar", "-o", tmp_path / "out.yaml")
    assert_one_line(result, "in.xar", cause)
    assert not (tmp_path / "out.yaml").exists()


def test_a_package_that_unpacks_to_too_much_is_refused(command, tmp_path, monkeypatch):
    monkeypatch.setattr(package, "MOST_UNPACKED", 2**20)
    path = packaged(tmp_path, **{"song.wav": "0" * 2**21})
    assert_one_line(command("moves", "from-choregraphe", path), "unpacks to over 1 MB")


def played(element, frames):
    """Evaluate a curve as de Casteljau would, from its keys and their handles."""
    points, shares = [], np.linspace(0, 1, 40)[:, None]
    for key in element:
        at = np.array([float(key.get("frame")), float(key.get("value"))])
        handles = {
            each.get("side"): at + [float(each.get(f"{n}Param")) for n in ("abscissa", "ordinate")]
            for each in key
        }
        points += [handles.get("left", at), at, handles.get("right", at)]
    corners = [np.array(points[1 + n :: 3][: len(element) - 1])[:, None] for n in range(4)]
    while len(corners) > 1:
        corners = [a + shares * (b - a) for a, b in zip(corners, corners[1:], strict=False)]  # noqa: RUF007
    return np.interp(frames, *corners[0].reshape(-1, 2).T)


@pytest.mark.parametrize("suffix", [".xar", pytest.param(".qianim", marks=pytest.mark.long)])
def test_a_dance_is_written_as_curves_that_keep_the_gates_rules(
    command, song_file, tmp_path, body, suffix
):
    for name in (f"a&b{suffix}", "a.csv"):
        assert command("dance", song_file, "-o", tmp_path / name)[0] == 0
    curves = ElementTree.parse(tmp_path / f"a&b{suffix}").findall(".//{*}ActuatorCurve")
    frames = np.arange(150, int(curves[0][-1].get("frame")) + 1)
    angles = {each.get("actuator"): played(each, frames) for each in curves}
    assert tuple(angles) == body.motors
    columns = [angles[body.mimics.get(joint, joint)] for joint in body.joints]
    poses = np.column_stack(columns) * [1 if "Hand" in j else np.pi / 180 for j in body.joints]
    table = np.loadtxt(tmp_path / "a.csv", delimiter=",", skiprows=1)[:, 1:]
    assert poses[: len(table)] == pytest.approx(table, abs=0.004)
    assert poses[[0, -1]] == pytest.approx(np.array([body.stand] * 2), abs=1e-4)
    assert len(poses) > len(table) + 100  # the bow
    rules = Rules(body, margin=-1e-4)
    assert not rules.moving(poses.clip(body.lower, body.upper), rules.placed(poses[0]))
    assert sum(map(len, curves)) < poses.size / 5
