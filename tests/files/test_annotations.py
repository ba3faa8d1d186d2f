"""Annotations as other programs save them must say what our own files say."""

import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from mir_eval import chord

from robot_dancer import RobotDancerError
from robot_dancer.files import read_beats, read_key, read_pitches, read_spans
from robot_dancer.files.annotations.chord_symbols import in_harte_syntax
from tests.support.system import assert_one_line

BEATS = [(0.25 + 0.5 * n, (n + 2) // 3 + 1, (n + 2) % 3 + 1) for n in range(24)]
"""Seconds, bar and beat, from an upbeat."""
TIMES = [time for time, _, _ in BEATS]


@pytest.fixture
def saved(tmp_path):
    def save(text, name="file.txt"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text, "cp1252")
        return tmp_path / name

    return save


def rows(form):
    return "".join(
        form.format(t=t, end=t + 0.5, bar=bar, beat=beat, zero=beat - 1, n=n + 20) + "\n"
        for n, (t, bar, beat) in enumerate(BEATS)
    )


def jams(namespace, *annotations, dense=False):
    def data(found):
        fields = ("time", "duration", "value")
        if dense:
            return dict(zip(fields, zip(*found, strict=True), strict=True))
        return [dict(zip(fields, each, strict=True)) for each in found]

    others = [{"namespace": "tag_open", "data": data([(0, 1, "waltz")])}]
    ours = [{"namespace": namespace, "data": data(each)} for each in annotations]
    return json.dumps({"annotations": others + ours})


@pytest.mark.parametrize(
    "text",
    [
        rows("{t:.6f}\t{t:.6f}\t{beat}"),
        rows("{t}\t{t}\t{beat}\n\\\t100.0\t800.0"),
        rows("{t}\t{end}\t{beat}"),
        rows("{t}\t{t}\t{bar}.{beat}"),
        rows("{t}\t{t}\t{beat}").replace(".", ","),
        rows('{t:.9f},"{bar}.{beat}"'),
        rows("{t}\t{bar}|{beat}|000"),
        rows("{t}\t{beat}\t{bar}"),
        rows("{t},{bar},{beat}"),
        rows("{t},0.93,{beat}.0"),
        rows("{t} {zero}"),
        "label,Time (s)\n" + rows("{bar}.{beat},{t}"),
        ",time,beat\n" + rows("{n},{t},{beat}"),
        "D\N{LATIN SMALL LETTER E WITH ACUTE}but;Temps\n" + rows("{t};{beat}"),
        " ".join(map(str, TIMES)) + "\n" + " ".join(str(beat) for *_, beat in BEATS),
        jams("beat", [(t, 0, beat) for t, _, beat in BEATS]),
        jams("beat_position", [(t, 0, {"position": b, "measure": m}) for t, m, b in BEATS]),
    ],
    ids=lambda text: text[:22],
)
def test_places_in_the_bar_are_found_however_they_are_written(saved, text):
    assert read_beats(saved(text)).tolist() == [[time, beat] for time, _, beat in BEATS]


@pytest.mark.parametrize(
    "text",
    [
        *(separator.join(map(str, TIMES)) for separator in ("\t", " ", ",", ", ", ";")),
        " ".join(map(str, TIMES[:10])) + "\n" + " ".join(map(str, TIMES[10:])),
        rows("{t}\t{t}\t"),
        rows("{t}\t{end}"),
        rows("{t},New Point"),
        rows("{t},{n}"),
        rows("{t},0.{n}"),
        jams("beat", [(time, 0, None) for time in TIMES]),
    ],
    ids=lambda text: text[:22],
)
def test_beats_with_no_bars_get_none(saved, text):
    assert read_beats(saved(text)).tolist() == [[time, 0] for time in TIMES]


def test_of_several_listeners_rows_the_first_is_used_with_a_warning(saved, caplog):
    text = "\t".join(map(str, TIMES)) + "\n" + "\t".join(map(str, TIMES[::2]))
    assert read_beats(saved(text))[:, 0].tolist() == TIMES
    assert "2 rows of beats" in caplog.text


def test_milliseconds_are_not_taken_for_seconds(saved):
    with pytest.raises(RobotDancerError, match="milliseconds"):
        read_beats(saved("250\n750\n1250\n"))


@pytest.mark.parametrize(
    ("symbols", "harte"),
    [
        ("Am Amin A- A:m A:minor", "A:min"),
        ("F#m7 F#-7 F\N{MUSIC SHARP SIGN}mi7", "F#:min7"),
        ("Bbmaj7 BbM7 Bb\N{GREEK CAPITAL LETTER DELTA} BbMaj7", "Bb:maj7"),
        ("Cmaj CM Cmajor", "C:maj"),
        ("G7", "G:7"),
        ("Bdim B\N{DEGREE SIGN}", "B:dim"),
        ("Bdim7 Bo7", "B:dim7"),
        ("Bm7b5 Bm7(b5) Bm7-5 B\N{LATIN SMALL LETTER O WITH STROKE}", "B:hdim7"),
        ("Caug C+", "C:aug"),
        ("C7#5 C+7 C7+", "C:aug(b7)"),
        ("Dsus Dsus4", "D:sus4"),
        ("D7sus4", "D:sus4(b7)"),
        ("CmMaj7 Cm(maj7) CmM7", "C:minmaj7"),
        ("Cadd9 C(add9)", "C:maj(9)"),
        ("Cmadd9", "C:min(9)"),
        ("C6/9 C69", "C:maj6(9)"),
        ("E7#9 E7(#9)", "E:7(#9)"),
        ("E5", "E:5"),
        ("Dm9", "D:min9"),
        ("C/E", "C:maj/3"),
        ("Am7/G", "A:min7/b7"),
        ("N.C. NC", "N"),
        *((same, same) for same in ("C", "C/5", "A:min7(*5,11)/b3", "X", "stand", "Clap")),
    ],
)
def test_lead_sheet_symbols_become_harte_syntax(symbols, harte):
    assert {in_harte_syntax(symbol) for symbol in symbols.split()} == {harte}


@given(st.tuples(*map(st.sampled_from, (
    ["C", "F#", "Bb"], ["", "m", "dim", "+", "maj", "mM"], ["", "5", "6", "7", "9", "11", "13"],
    ["", "sus2", "sus"], ["", "b5", "(b9,#11)", "add11", "no3"], ["", "/G", "/Eb"],
))))  # fmt: skip
def test_mir_eval_takes_any_symbol_that_we_translate(parts):
    root, _, _ = chord.encode(in_harte_syntax("".join(parts)))
    assert root == chord.pitch_class_to_semitone(parts[0]) or parts[1:5] == ("", "", "", "b5")


@pytest.mark.parametrize(
    "text",
    [
        "0 2 Am\n2 5 G7",
        "0 2 A minor\n2 5 G7",
        "0 2\tA:min\t0.9\n2 5\tG:7\t0.8",
        '0,"Am"\n2,"G7"\n5,"N"',
        jams("chord", [(2, 3, "G:7"), (0, 2, "A:min")]),
    ],
)
def test_chords_as_people_save_them(saved, text):
    assert read_spans(saved(text)) == [(0, 2, "A:min"), (2, 5, "G:7")]


@pytest.mark.parametrize(
    "text",
    [
        "0.000\t50.0\tSilence\n50.0\t70.0\tKey\tE:minor\n",
        "0 30 Key E:aeolian\n30 70 Key G\n70 100 Key E:dorian\n",
        "start,end,key\n0,60,E minor\n",
        jams("key_mode", [(0, 10, "G"), (10, 50, "E:minor")]),
    ],
)
def test_the_key_is_the_one_that_holds_longest(saved, text):
    assert read_key(saved(text)).label == "E minor"


def test_chords_are_not_taken_for_keys(saved):
    with pytest.raises(RobotDancerError, match="chords"):
        read_key(saved("".join(f"{n} {n + 1} {root}:maj\n" for n, root in enumerate("CFGC"))))


@pytest.mark.parametrize(
    "text",
    [
        "time,frequency,confidence\n0.00,220,0.9\n0.01,220,0.8\n0.02,97.3,0.0\n",
        "confidence,frequency,time,note\n0.9,220,0,A\n0.8,220,0.01,A\n0.1,97,0.02,G\n",
        "0.00 220\n0.01 220\n0.02 -220\n",
        "0.00,220\n0.01,220\n0.02,NaN\n",
        jams(
            "pitch_contour",
            [(n / 100, 0, {"frequency": 220, "voiced": n < 2}) for n in range(3)],
            dense=True,
        ),
    ],
)
def test_an_unvoiced_frame_has_no_pitch(saved, text):
    assert [list(f) for f in read_pitches(saved(text)).frequencies] == [[220], [220], []]


def test_the_voices_of_a_jams_file_sound_together(saved):
    path = saved(jams("note_midi", [(0, 0.02, 57)], [(0.01, 0.01, 69)]))
    assert [list(frame) for frame in read_pitches(path).frequencies] == [[220], [220, 440]]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('{"annotations": [', "line 1"),
        ('{"beats": [1, 2]}', "not JAMS"),
        (jams("chord", [(0, 1, "C")]), "no annotation of the kind"),
        (jams("beat", [("soon", 0, 1)]), "soon"),
    ],
)
def test_bad_jams_is_explained(saved, text, cause):
    with pytest.raises(RobotDancerError, match=f"file.txt: .*{cause}"):
        read_beats(saved(text))


@pytest.mark.parametrize(
    ("task", "text"),
    [("beats", rows("{t},{beat}")), ("chords", "0,9,Am"), ("key", "Am"), ("pitches", "0,220")],
    ids=lambda value: value[:7],
)
def test_folders_of_tables_are_matched_by_name(command, saved, tmp_path, task, text):
    word = task.replace("pitches", "f0")
    for name in ("a.txt", "b.CSV", "c.wav.txt", f"d.{word}.csv"):
        saved(text, f"truth/{name}")
    for name in ("a.csv", "b.txt", f"c_{word}.txt", "d.txt", "README.txt"):
        saved(text, f"found/{name}")
    arguments = ("evaluate", task, tmp_path / "found", "--truth", tmp_path / "truth", "--json")
    (report,) = json.loads(command(*arguments)[1])
    assert len(report["files"]) == 4
    assert {score for name, score in report["scores"].items() if name != "lock s"} == {1}
    assert_one_line(command(*arguments[:4], tmp_path), "found", "same stem")


@pytest.mark.parametrize(
    ("task", "namespace"),
    [("beats", "beat"), ("chords", "chord"), ("key", "key_mode"), ("pitches", "note_hz")],
)
def test_jams_output_says_what_the_plain_output_does(
    command, song, song_file, saved, task, namespace
):
    plain = saved(command(task, song_file)[1])
    written = plain.with_name("song.jams")
    assert command(task, song_file, "-o", written) == (0, "", "")
    content = json.loads(written.read_text())
    assert content["file_metadata"]["duration"] == pytest.approx(song.duration, abs=0.01)
    assert [each["namespace"] for each in content["annotations"]] == [namespace]
    (report,) = json.loads(command("evaluate", task, plain, "--truth", written, "--json")[1])
    assert np.all([score == 1 for name, score in report["scores"].items() if name != "lock s"])
