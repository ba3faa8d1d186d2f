import contextlib

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from robot_dancer import RobotDancerError
from robot_dancer.evaluation import score_chords
from robot_dancer.files import read_beats, read_moves, read_settings, read_spans
from robot_dancer.files.access import replacing
from robot_dancer.files.parameters import format_settings
from robot_dancer.files.resources import resource
from robot_dancer.settings import Settings
from tests.support.poses import INDEX


@pytest.fixture
def saved(tmp_path):
    def save(text, encoding="utf-8"):
        (tmp_path / "file.txt").write_bytes(text.encode(encoding))
        return tmp_path / "file.txt"

    return save


@pytest.mark.parametrize(
    "text",
    ["0.5\t1\n1.25\t2\n", "time,beat\r\n0.5,1\r\n\r\n1.25,2", '"0,5";1\n1,25;2\n', "1.25 2\n.5 1"],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_beats_as_people_save_them(saved, text, encoding):
    assert read_beats(saved(text, encoding)).tolist() == [[0.5, 1], [1.25, 2]]


def test_chords_keep_their_own_commas(saved):
    assert read_spans(saved("0,1.5,C:(1,3,5)\n1.5 2 N")) == [(0, 1.5, "C:(1,3,5)"), (1.5, 2, "N")]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1.0\nsoon\n", "'soon' is not a time"),
        ("time,beat\nn/a,1\n2.0,2", "'n/a' is not a time"),
        ("time,beat\n,1\n2.0,2", "has no time"),
        ("a,b\n1,0.5", "swapped"),
    ],
)
def test_a_bad_line_is_named(saved, text, cause):
    with pytest.raises(RobotDancerError, match=rf"file\.txt: line 2.*{cause}"):
        read_beats(saved(text))


@given(st.text("01.,;:\t\n -[]{}&*!eN#\"'", max_size=30))
def test_no_text_crashes_a_reader(tmp_path_factory, text):
    path = tmp_path_factory.mktemp("fuzz") / "file"
    path.write_text(text)
    for read in (read_spans, read_settings, read_moves):
        with contextlib.suppress(RobotDancerError):
            read(path)
    with contextlib.suppress(RobotDancerError):
        assert (np.diff(read_beats(path)[:, 0]) >= 0).all()


def test_the_shipped_parameter_file_is_the_declared_defaults():
    """After changing settings.py, write format_settings(Settings()) to config/params.yaml."""
    assert resource("config/params.yaml").read_text() == format_settings(Settings())
    assert read_settings() == Settings()


def test_a_file_and_then_assignments_override_the_defaults(saved):
    path = saved("/**/beat_tracker:\n  ros__parameters: {lead: 1, seed: 3}")
    tracker = read_settings(
        path, ["beat_tracker.seed=4", "beat_tracker.use_onsets=False"]
    ).beat_tracker
    assert (tracker.lead, tracker.seed, tracker.use_onsets) == (1.0, 4, False)


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ("lead_s: 1", "did you mean 'lead'"),
        ("lead: -1", "lead must be 0 to 2"),
        ("lead: .nan", "lead must be 0 to 2"),
        ("seed: true", "seed must be a whole number"),
        ("seed: 1, seed: 2", "gives 'seed' again"),
        ("seed: !!python/name:os.getcwd ''", "not valid YAML"),
    ],
)
def test_a_bad_parameter_is_named(saved, values, cause):
    with pytest.raises(RobotDancerError, match=cause):
        read_settings(saved(f"beat_tracker:\n  ros__parameters: {{{values}}}"))


def move_file(second_key):
    return "format: 1\nmoves:\n  mine:\n    chord: A#:min\n    keys:\n" + "\n".join(
        f"    - {{{key}}}" for key in ("head: [30, 0]", second_key)
    )


def test_a_users_move_replaces_only_its_own_chords(saved, repertoire):
    moves = read_moves(saved(move_file("mirror: 1"))).moves
    assert np.degrees(moves["Bb:min"].keys[:, INDEX["HeadYaw"]]) == pytest.approx([30, -30])
    assert moves["C:maj"].name == repertoire.moves["C:maj"].name


@pytest.mark.parametrize(
    ("key", "cause"),
    [
        ("LElbowRoll: 20", "LElbowRoll is out of range"),
        ("HeadYow: 2", "did you mean 'HeadYaw'"),
        ("left: [1, 2]", "left takes 4 or 5"),
        ("mirror: 2", "earlier beat"),
    ],
)
def test_a_bad_move_names_the_beat_and_the_joint(saved, key, cause):
    with pytest.raises(RobotDancerError, match=f"file.txt: move 'mine': beat 2: .*{cause}"):
        read_moves(saved(move_file(key)))


def test_a_failed_write_leaves_the_old_file(saved):
    path = saved("old")
    with contextlib.suppress(KeyboardInterrupt), replacing(path) as scratch:
        scratch.write_text("half")
        raise KeyboardInterrupt
    assert [file.read_text() for file in path.parent.iterdir()] == ["old"]


@pytest.mark.parametrize("text", ["0.5\t1\n\t2\n", "#VALUE!\t1\n1.0\t2\n"])
def test_a_row_whose_time_is_lost_is_not_passed_over(saved, text):
    with pytest.raises(RobotDancerError, match="time"):
        read_beats(saved(text))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be"])
def test_sharps_flats_and_their_signs_name_the_same_chord(tmp_path, encoding):
    spans = []
    for name in ("Bb", "A#", "B\N{MUSIC FLAT SIGN}"):
        (tmp_path / "a.lab").write_bytes(
            f"start;end;chord\r\n\r\n0;1,5;{name}:min\r\n".encode(encoding)
        )
        spans.append(read_spans(tmp_path / "a.lab"))
    assert [score_chords(spans[0], each)["majmin"] for each in spans] == [1, 1, 1]
