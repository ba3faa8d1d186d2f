from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from robot_dancer import RobotDancerError
from robot_dancer.audio import AudioBlock
from robot_dancer.chain import rehearse
from robot_dancer.routine import Timing, with_moves, with_sections, with_timing
from robot_dancer.routine.plan import in_force
from robot_dancer.routine.steadying import at_one_level
from robot_dancer.synthetic.song import RATE, make_song
from tests.support.forms import BREAK_BAR


def names(routine, first, last):
    bars = routine.grid.bars
    return [each.label for each in routine.moves if first <= bars[each.beat] <= last]


def role_at(routine, beat):
    move = in_force(routine.moves, beat).move
    return move if move == "hold" else routine.repertoire.by_name[move].role


def test_every_beat_bar_and_chord_is_heard_and_the_break_is_counted_through(routine, pop):
    assert routine.grid.times == pytest.approx(pop.beats, abs=0.03)
    assert routine.grid.positions.tolist() == [1, 2, 3, 4] * 32
    heard = [routine.chord(n, routine.beat(n)).harmony.label for n in range(0, 64, 4)]
    assert heard == [chord.label for chord in pop.chords[:16]]


def test_sections_that_return_are_known_and_danced_alike(routine):
    found = [(routine.grid.bars[each.beat], each.name, each.energy) for each in routine.sections]
    assert found == [(1, "A", 1), (9, "B", 3), (17, "A", 1), (25, "B", 3)]
    assert names(routine, 1, 4) == names(routine, 17, 20)
    assert names(routine, 11, 16) == names(routine, 27, 32)
    assert len(set(names(routine, 1, 16))) == 8


def test_it_builds_toward_the_loudest_section(routine):
    sizes = [beat.size for beat in routine.script.beats[:40]]
    assert sizes == sorted(sizes)
    assert sizes[0] < sizes[24] < sizes[32] == 1
    verse, chorus = (
        [routine.repertoire.by_name[name].energy for name in names(routine, bar, bar + 5)]
        for bar in (1, 9)
    )
    assert verse[0] < verse[-1] and np.mean(verse) < np.mean(chorus)  # noqa: PT018


def test_a_break_is_prepared_held_and_hit(routine):
    stop = routine.grid.index(BREAK_BAR)
    roles = [role_at(routine, beat) for beat in range(stop - 1, stop + 5)]
    assert roles == ["ending", *["hold"] * 4, "hit"]


def test_silence_before_a_song_changes_nothing_but_its_times(routine, pop):
    later = rehearse([AudioBlock(0, RATE, np.append(np.zeros(round(0.31 * RATE)), pop.samples))])
    assert (later.sections, later.moves) == (routine.sections, routine.moves)
    assert later.grid.times == pytest.approx(routine.grid.times + 0.31, abs=0.005)


def test_the_last_beat_is_the_last_note_and_not_its_echo():
    song = make_song(120, "CFGC")
    clock = np.arange(3 * RATE) / RATE
    ring = sum(0.1 * np.sin(2 * np.pi * hertz * clock) for hertz in (131, 262, 330, 392))
    last = (song.samples[round(0.3 * RATE) :][: RATE // 4], ring * np.exp(-clock))
    samples = np.append(song.samples[: round(8.3 * RATE)], last[1])
    samples[round(8.3 * RATE) :][: RATE // 4] += last[0]
    assert rehearse([AudioBlock(0, RATE, samples)]).grid.times[-1] == pytest.approx(8.3, abs=0.04)


@pytest.mark.parametrize("samples", [np.zeros(3 * RATE), np.ones(5)])
def test_a_sound_with_no_beat_is_refused(samples):
    with pytest.raises(RobotDancerError, match="no beat"):
        rehearse([AudioBlock(0, RATE, samples)])


@pytest.mark.parametrize("step", [4, 1])
def test_a_passage_tracked_at_half_or_double_tempo_is_brought_to_the_songs(step):
    halves = np.r_[0:120:2, 120:180:step, 180:300:2]
    beats = np.column_stack([halves * 30 / 140, np.arange(len(halves)) % 4 + 1])
    assert at_one_level(beats)[:, 0] == pytest.approx(np.arange(150) * 60 / 140)


@pytest.mark.parametrize(
    ("timing", "first", "period", "positions"),
    [
        (Timing("double"), 0, 0.25, "1234123"),
        (Timing("half"), 0, 1, "1234123"),
        (Timing(downbeat=1), 0, 0.5, "4123412"),
        (Timing(downbeat=-1), 0, 0.5, "2341234"),
        (Timing(downbeat=0.5), 0.25, 0.5, "1234123"),
        (Timing("half", 0.5), 0.5, 1, "1234123"),
        (Timing("half", 2), 0, 1, "3412341"),
    ],
)
def test_the_tempo_and_the_downbeat_can_be_corrected(timing, first, period, positions):
    grid = timing.applied(np.column_stack([np.arange(32) / 2, np.arange(32) % 4 + 1]), 16)
    assert grid.times[:7] == pytest.approx(first + period * np.arange(7))
    assert "".join(map(str, grid.positions[:7])) == positions


@pytest.mark.parametrize(
    ("places", "counted"),
    [
        ("000000000000", "341234123412"),  # as they were heard
        ("010010010010", "312312312312"),
        ("123451234512", "123451234512"),
        ("123412123412", "123412123412"),
        ("000000100000", "341234123412"),
    ],
)
def test_corrected_beats_are_numbered_as_far_as_they_are_not(places, counted):
    heard = np.column_stack([np.arange(12) / 2, (np.arange(12) + 2) % 4 + 1])
    beats = np.column_stack([np.arange(12) / 2, list(map(int, places))])
    assert "".join(map(str, Timing(beats=beats).applied(heard, 6).positions)) == counted


def test_a_sections_new_style_changes_its_moves_but_not_a_persons_own(routine):
    chorus = routine.grid.index(9)
    edited = with_sections(with_moves(routine, {chorus + 8: "jab"}), {chorus: {"style": "ballad"}})
    first, own, *others = names(edited, 9, 16)
    assert own == "jab"
    assert all("ballad" in routine.repertoire.by_name[name].styles for name in (first, *others))
    assert names(edited, 17, 32) == names(routine, 17, 32)


def test_a_section_named_after_another_is_danced_like_it(routine):
    edited = with_sections(routine, {routine.grid.index(9): {"name": "A", "energy": 1}})
    assert names(edited, 9, 16) == names(routine, 1, 8)
    renamed = with_sections(routine, {0: {"name": "verse"}, 64: {"name": "verse"}})
    assert renamed.moves == routine.moves


EDITS = st.lists(
    st.tuples(
        st.integers(0, 999),
        st.sampled_from(["clap", "hold", "stand", "auto", None, "section", "join", "timing"]),
    ),
    max_size=6,
)


@given(EDITS, st.integers(0, 100), st.integers(8, 128))
def test_any_edits_of_any_part_of_a_song_leave_a_whole_routine(routine, edits, first, count):
    beats = routine.heard.beats[first : first + count]
    routine = with_timing(replace(routine, heard=replace(routine.heard, beats=beats)), Timing())
    for number, edit in edits:
        line = int(routine.grid.bar_starts[number % len(routine.grid.bar_starts)])
        if edit == "timing":
            tempo = ("same", "half", "double")[number % 3]
            routine = with_timing(routine, Timing(tempo, number % 8 / 2))
        elif edit in ("section", "join"):
            routine = with_sections(routine, {line: {"energy": 2} if edit == "section" else None})
        else:
            routine = with_moves(routine, {number % len(routine.grid): edit})
    for parts in (routine.sections, routine.moves):
        starts = [part.beat for part in parts]
        assert starts == sorted({0, *starts})
        assert starts[-1] < len(routine.grid)
    assert {each.move for each in routine.moves} <= {*routine.repertoire.by_name, "hold"}
    assert {each.beat for each in routine.sections} <= {*routine.grid.bar_starts}
    assert len(routine.script.beats) == len(routine.grid)
