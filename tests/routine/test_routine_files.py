import re
import shutil

import numpy as np
import pytest
import soundfile
from hypothesis import given
from hypothesis import strategies as st

from robot_dancer import RobotDancerError
from robot_dancer.files import read_routine, write_routine
from robot_dancer.routine import Timing, with_moves, with_sections, with_timing
from robot_dancer.routine.plan import in_force
from robot_dancer.synthetic.song import RATE

OWN_MOVE = "format: 1\nmoves: {my wave: {chord: N, keys: [{left: [-60, 30, 0, 9]}, {mirror: 1}]}}"


def edit(file, pattern, new):
    """Replace the first line that starts so, and return its number."""
    text = file.read_text()
    found = re.search(rf"^( *){pattern}.*$", text, re.MULTILINE)
    file.write_text(text[: found.end(1)] + new + text[found.end() :])
    return text.count("\n", 0, found.start()) + 1


def move_at(routine, seconds):
    return in_force(routine.moves, routine.grid.nearest(seconds)).label


def make_edits(file):
    (file.parent / "mine.yaml").write_text(OWN_MOVE)
    edit(file, "move_file:", "move_file: mine.yaml")
    edit(file, "3:", "# wave to the judges\n      3: My Wave (mirrored)  # not too fast")
    edit(file, "13:", "13: hold")
    edit(file, "name: B", "name: chorus")
    edit(file, "style:", "style: ballad")
    edit(file, "mode:", "mode: mix")


def assert_has_the_edits(routine, pop, delay=0.0):
    bars = pop.beats[::4] + delay
    assert move_at(routine, bars[2]) == move_at(routine, bars[3]) == "my wave (mirrored)"
    assert move_at(routine, bars[12]) == move_at(routine, bars[13]) == "hold"
    assert move_at(routine, bars[15]) != "hold"
    verse, chorus = (routine.section_at(routine.grid.nearest(bars[bar])) for bar in (4, 12))
    assert (verse.style, verse.mode, chorus.name, chorus.mode) == (
        "ballad",
        "mix",
        "chorus",
        "auto",
    )
    assert "ballad" in routine.repertoire.by_name[routine.moves[0].move].styles


def test_rehearsing_again_writes_the_same_file(file, studio, command):
    before = file.read_text()
    assert command("rehearse", studio / "pop.wav", "-o", file.parent)[::2] == (0, "")
    assert file.read_text() == before
    assert len(before.splitlines()) < 70


def test_edits_hold_at_once_and_are_kept_with_their_comments(file, pop, command, caplog):
    make_edits(file)
    assert_has_the_edits(edited := read_routine(file), pop)
    assert "rehearse it again to see them" in caplog.text
    assert command("rehearse", file)[0] == 0
    caplog.clear()
    assert read_routine(file).moves == edited.moves
    assert not caplog.text
    text = file.read_text()
    assert re.search(
        r"# wave to the judges\n +3: my wave \(mirrored\) +# yours  # not too fast\n", text
    )
    assert command("rehearse", file.parent)[0] == 0
    assert file.read_text() == text


@pytest.mark.parametrize(
    ("line", "tempo"), [("tempo: half", 63), ("tempo: double", 252), ("downbeat: -1", 126)]
)
def test_edits_stay_at_their_place_in_the_music_when_the_bars_change(
    file, pop, command, line, tempo
):
    make_edits(file)
    earlier = file.read_text()
    edit(file, line.split()[0], line)
    at_once = read_routine(file)
    assert command("rehearse", file)[0] == 0
    routine = read_routine(file)
    assert (routine.moves, routine.sections) == (at_once.moves, at_once.sections)
    assert routine.grid.tempo == pytest.approx(tempo, rel=0.01)
    assert_has_the_edits(routine, pop)
    file.write_text(earlier)
    assert_has_the_edits(read_routine(file), pop)


def test_a_changed_song_is_refused_until_rehearsed_and_the_edits_move_with_it(file, pop, command):
    make_edits(file)
    soundfile.write(file.parent / "pop.wav", np.append(np.zeros(3 * RATE), pop.samples), RATE)
    with pytest.raises(RobotDancerError, match=r"line 4: the song .* has changed"):
        read_routine(file)
    assert command("rehearse", file)[0] == 0
    assert_has_the_edits(read_routine(file), pop, delay=3)


def test_edits_outlast_the_loss_of_the_analysis(file, pop, command):
    make_edits(file)
    file.with_name("pop.analysis.npz").write_bytes(b"PK\3\4 cut short")
    with pytest.raises(RobotDancerError, match="damaged; rehearse"):
        read_routine(file)
    assert command("rehearse", file)[0] == 0
    assert_has_the_edits(read_routine(file), pop)


def test_a_removed_line_lets_the_move_before_go_on_and_auto_gives_it_back(file, routine):
    edit(file, "3:", "")
    assert in_force(read_routine(file).moves, 9).move == routine.moves[0].move
    edit(file, "5:", "3: auto\n      5: clap")
    assert in_force(read_routine(file).moves, 9) == routine.moves[1]


def test_corrected_beats_are_matched_by_stem_and_kept_beside_it(
    file, studio, pop, command, tmp_path
):
    (tmp_path / "taps").mkdir()
    rows = (f"{time:.3f};{n // 3 + 1}.{n % 3 + 1}\n" for n, time in enumerate(pop.beats))
    (tmp_path / "taps/pop_beats.csv").write_text("time;label\n" + "".join(rows))
    command("rehearse", studio / "pop.wav", "-o", file.parent, "--beats", tmp_path / "taps")
    edit(file, "downbeat:", "downbeat: 1")
    again = command("rehearse", file, "--beats", tmp_path / "taps")
    assert (again[::2], read_routine(file).grid.positions[0]) == ((0, ""), 3)
    (tmp_path / "taps/pop_beats.csv").unlink()
    assert command("rehearse", file)[::2] == (0, "")
    grid = read_routine(file).grid
    assert (grid.metre, grid.times.tolist()) == (3, pop.beats.round(3).tolist())


@pytest.mark.parametrize(
    ("pattern", "new", "cause"),
    [
        ("3:", "3: clapp", "there is no move 'clapp'; did you mean 'clap'?"),
        ("3:", "99: clap", "there is no bar 99; the song has bars 1 to 32"),
        ("3:", "3.5: clap", "bar 3 has no beat 5"),
        ("3:", "3-4: clap", "is no place"),
        ("3:", "1.1: clap", "has a move already"),
        ("3:", "1: clap", "gives '1' again"),
        ("3:", "3:", "name one move"),
        ("style:", "style: grove", "did you mean 'groove'?"),
        ("style:", "stlye: groove", "did you mean 'style'?"),
        ("energy:", "energy: 4", "use 1, 2 or 3"),
        ("energy:", "energy: true", "use 1, 2 or 3"),
        ("mode:", "mode: [mix]", "takes one name"),
        ("- bar: 17", "- bar: 2", "is not after bar 9"),
        ("- bar: 1 ", "- bar: 3", "must start at bar 1"),
        ("tempo:", "tempo: 140", "use one of half, same, double"),
        ("downbeat:", "downbeat: 0.3", "a whole or half number"),
        ("beats:", "beats: none.txt", "none.txt: no such file"),
        ("move_file:", "move_file: pop.wav", "pop.wav: is over"),
        ("tune:", "tune: pop.routine.yaml", "not a MIDI file"),
        ("footwork:", "footwork: perhaps", "true or false"),
        ("format:", "format: 2", "a later Robot Dancer"),
        ("song:", "song: gone.mp3", "gone.mp3 is missing"),
    ],
)
def test_a_wrong_edit_gets_its_line_and_cause_and_nothing_is_written(
    file, command, pattern, new, cause
):
    line = edit(file, pattern, new)
    before = {path: path.read_bytes() for path in file.parent.iterdir()}
    for words in (("dance", file, "-o", file.parent / "x.csv"), ("rehearse", file)):
        status, _, error = command(*words)
        assert (status, error.count("\n"), error.count(file.name)) == (1, 1, 1 + ("yaml" in new))
        assert f"{file}: line {line}" in error
        assert cause in error
    assert {path: path.read_bytes() for path in file.parent.iterdir()} == before


VALUES = st.sampled_from(
    ["", "[]", "{a: 1}", "-1", "1e999", "true", "~", "'\\0'", "0", "*a", "é: ["]
)


@given(st.lists(st.tuples(st.integers(2, 54), VALUES, st.booleans()), min_size=1, max_size=3))
def test_any_damage_is_read_or_refused_in_one_line(studio, changes):
    lines = (studio / "show/pop.routine.yaml").read_text().splitlines()
    for number, value, is_key in changes:
        key, _, rest = lines[number].partition(":")
        lines[number] = (
            f"{key[: -len(key.lstrip(' -'))]}{value}:{rest}" if is_key else f"{key}: {value}"
        )
    (damaged := studio / "show/pop.yaml").write_text("\n".join(lines))
    try:
        routine = read_routine(damaged)
    except RobotDancerError as error:
        routine, message = None, str(error)
    damaged.unlink()
    assert routine.script.beats if routine else re.fullmatch(r".*pop.yaml: .*line \d+.*", message)


def test_a_routine_edited_in_memory_is_written_and_read_back(file):
    routine = read_routine(file)
    routine = with_timing(routine, Timing(downbeat=1, beats=routine.heard.beats[2:]))
    routine = with_sections(routine, {routine.grid.index(3): {"name": "no: #1 'é'", "energy": 2}})
    routine = with_moves(routine, {0: "stand", 9: "archer (mirrored)"})
    write_routine(file, routine)
    again = read_routine(file)
    assert (again.sections, again.moves) == (routine.sections, routine.moves)
    assert again.grid.times.tolist() == routine.grid.times.tolist()


def test_no_file_of_anothers_is_replaced_by_the_copy_of_a_song(studio, tmp_path, command):
    (tmp_path / "pop.wav").write_text("something else")
    (tmp_path / "pop.analysis.npz").write_bytes((studio / "show/pop.analysis.npz").read_bytes())
    status, out, error = command(
        "rehearse", tmp_path / "no.mp3", studio / "pop.wav", "-o", tmp_path
    )
    assert (status, error.count("\n"), out.split(": ")[1]) == (
        1,
        1,
        "126 BPM, 32 bars of 4, sections A B A B\n",
    )
    assert (tmp_path / "pop.wav").read_text() == "something else"
    assert read_routine(tmp_path / "pop.routine.yaml").song == tmp_path / "pop-2.wav"


def test_offline_is_rehearsing_and_dancing_in_one_step(song_file, tmp_path, command):
    command("rehearse", song_file, "-o", tmp_path)
    assert command("dance", tmp_path, "-o", tmp_path / "a.csv") == (0, "", "")
    command("dance", song_file, "--method", "offline", "--bars", "3-4", "-o", tmp_path / "b.csv")
    whole, part = ((tmp_path / name).read_text().splitlines() for name in ("a.csv", "b.csv"))
    first = whole.index(part[1])
    assert whole[first : first + len(part) - 1] == part[1:]
    assert (first / 50, len(part) / 50) == pytest.approx(
        (0.3 + 8 * 60 / 112, 8 * 60 / 112), abs=0.06
    )


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--bars 30-33", "there is no bar 33"),
        ("--bars 9-2", "write 2-9"),
        ("--bars nine", "write 9-16"),
        ("--method paper", "has its own beats"),
    ],
)
def test_dance_refuses_what_a_routine_cannot_do(file, command, words, cause):
    status, _, error = command("dance", file, "-o", file.parent / "x.lab", *words.split())
    assert status == 1
    assert cause in error


def test_a_folder_is_danced_as_one_show(routine_folder, tmp_path, command, song):
    shutil.copytree(routine_folder, tmp_path, dirs_exist_ok=True)
    for kind in ("routine.yaml", "analysis.npz"):
        shutil.copy(tmp_path / f"song.{kind}", tmp_path / f"z.{kind}")
    edit(tmp_path / "z.routine.yaml", "1:", "1: jab")
    assert command("dance", tmp_path, "-o", tmp_path / "show.lab") == (0, "", "")
    rows = [line.split("\t") for line in (tmp_path / "show.lab").read_text().splitlines()]
    assert [name for *_, name in rows].count("bow") == 2
    starts = [float(start) for start, _, name in rows if name == "jab"]
    assert starts == pytest.approx([song.duration + 6 + song.beats[0]], abs=0.03)


def test_a_new_version_replaces_our_copy_of_a_song_but_not_the_users(song, tmp_path, command):
    for folder, gain in (("old", 1), ("new", 0.5)):
        (tmp_path / folder).mkdir()
        soundfile.write(tmp_path / folder / "a.wav", gain * song.samples[: 5 * RATE], RATE)
    old, new = (tmp_path / "old/a.wav").read_bytes(), (tmp_path / "new/a.wav").read_bytes()
    for output in ("show", "old"):
        for folder in ("old", "new"):
            assert command("rehearse", tmp_path / folder / "a.wav", "-o", tmp_path / output)[0] == 0
    songs = (
        path for output in ("show", "old") for path in sorted(tmp_path.glob(f"{output}/*.wav"))
    )
    assert [path.read_bytes() for path in songs] == [new, new, old]


def test_an_edit_that_corrected_beats_leave_out_is_dropped_with_a_warning(file, pop, caplog):
    make_edits(file)
    np.savetxt(file.with_name("taps.txt"), pop.beats[32:])
    edit(file, "beats:", "beats: taps.txt")
    routine = read_routine(file)
    assert [each.move for each in routine.moves if each.chosen] == ["hold"]
    assert move_at(routine, pop.beats[48]) == "hold"
    assert "of your edits now have no beats" in caplog.text
