"""Make a routine, and change it. Each function returns a new one, and marks what a person chose."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from robot_dancer.dance.ending import HOLD, STANDING
from robot_dancer.dance.move import Repertoire
from robot_dancer.errors import RobotDancerError, nearest_name
from robot_dancer.routine.composing import Slot, filled, find_sections, lay_out
from robot_dancer.routine.grid import BeatGrid, Timing
from robot_dancer.routine.hearing import Hearing
from robot_dancer.routine.plan import (
    AUTO,
    ENERGIES,
    MODES,
    Placement,
    Section,
    in_force,
    with_ends,
)
from robot_dancer.routine.routine import Routine
from robot_dancer.settings.dance import STYLES

SECTION_FIELDS = ("name", "style", "energy", "mode")

_MIRRORED = "(mirrored)"
_LONGEST_NAME = 40
_SHORTEST_SECTION = 2
"""Bars. Less that is left over beside a person's section joins its other neighbour."""


def compose(name: str, heard: Hearing, repertoire: Repertoire, timing: Timing) -> Routine:
    """Return the routine for a song that has been heard, with no edits but its timing."""
    grid = timing.applied(heard.beats, heard.seconds)
    bare = Routine(name, heard, repertoire, grid, find_sections(heard, grid), (), timing)
    return filled(bare, lay_out(bare))


def named_move(repertoire: Repertoire, beat: int, label: str) -> Placement:
    """Read a move's name, perhaps followed by `(mirrored)`; or `hold`, `stand` or `auto`.

    Raises:
        RobotDancerError: If there is no such move.
    """
    names = [*repertoire.by_name, HOLD, AUTO]
    text = " ".join(label.split())
    mirrored = text.casefold().endswith(_MIRRORED) and text not in names
    text = text[: -len(_MIRRORED)].rstrip() if mirrored else text
    name = text if text in names else {n.casefold(): n for n in names}.get(text.casefold())
    if name is None:
        hint = nearest_name(text, names)
        hint = hint if hint.endswith("?") else "`moves preview -o moves.png` shows them all"
        raise RobotDancerError(f"there is no move '{text[:_LONGEST_NAME]}'; {hint}")
    return Placement(beat, name, mirrored and name not in (HOLD, STANDING), chosen=True)


def check_section_field(field: str, value: object) -> None:
    """Raise unless a section's name, style, energy or mode may have this value."""
    if field == "name":
        if not (isinstance(value, str) and 0 < len(value) <= _LONGEST_NAME and value.isprintable()):
            raise RobotDancerError(f"a section's name is 1 to {_LONGEST_NAME} printable characters")
        return
    choices: Sequence[object] = {"style": STYLES, "energy": ENERGIES, "mode": MODES}[field]
    if type(value) is not type(choices[0]) or value not in choices:
        hint = nearest_name(value, map(str, choices)) if field != "energy" else "use 1, 2 or 3"
        raise RobotDancerError(f"{field} cannot be {value!r:.40}; {hint}")


def with_moves(routine: Routine, changes: Mapping[int, str | None]) -> Routine:
    """Start moves on beats. Each lasts until the next that is listed.

    Args:
        routine: It is not changed.
        changes: By beat, a name as `named_move` reads it. None removes the move that starts
            there, so that the one before goes on.

    Raises:
        RobotDancerError: If a beat is outside the song, or a move is unknown.

    Example:
        >>> from robot_dancer.chain import rehearse
        >>> from robot_dancer.synthetic import make_song
        >>> routine = rehearse(make_song(120, "CFGC").blocks())
        >>> with_moves(routine, {routine.grid.index(2): "hold"}).moves[1]
        Placement(beat=4, move='hold', mirrored=False, chosen=True)
    """
    layout: dict[int, Slot | Placement] = {placed.beat: placed for placed in routine.moves}
    for beat, label in sorted(changes.items(), key=lambda change: (change[1] is None, change[0])):
        _check_beat(routine, beat)
        if label is None and beat:
            if layout.pop(beat, None):
                before = layout[max(start for start in layout if start < beat)]
                if isinstance(before, Placement):
                    layout[before.beat] = replace(before, chosen=True)
        elif (placed := named_move(routine.repertoire, beat, label or AUTO)).move == AUTO:
            layout[beat] = next((s for s in lay_out(routine) if s.beat == beat), Slot(beat))
        else:
            layout[beat] = placed
    return filled(routine, [layout[beat] for beat in sorted(layout)])


def with_sections(routine: Routine, changes: Mapping[int, Mapping[str, Any] | None]) -> Routine:
    """Change sections, or start new ones. Moves that no person chose are picked anew to suit.

    Args:
        routine: It is not changed.
        changes: By the beat that starts a bar, values for any of `name`, `style`, `energy` and
            `mode`. A new section has the rest from the one that it splits. None joins a section
            to the one before.

    Raises:
        RobotDancerError: If a beat starts no bar, or a value is not allowed.

    Example:
        >>> from robot_dancer.chain import rehearse
        >>> from robot_dancer.synthetic import make_song
        >>> routine = rehearse(make_song(120, "CFGC").blocks())
        >>> edited = with_sections(routine, {routine.grid.index(3): {"style": "ballad"}})
        >>> [section.style for section in edited.sections]
        ['groove', 'ballad']
    """
    sections = {section.beat: section for section in routine.sections}
    for beat, values in sorted(changes.items(), key=lambda change: change[0]):
        _check_beat(routine, beat)
        if beat not in routine.grid.bar_starts:
            raise RobotDancerError(
                f"a section starts a bar, and {routine.grid.address(beat)} does not"
            )
        if values is None:
            if beat and beat in sections:
                del sections[beat]
                before = sections[max(start for start in sections if start < beat)]
                sections[before.beat] = replace(before, chosen=before.chosen | {"beat"})
            continue
        old = routine.section_at(beat)
        for field, value in values.items():
            if field not in SECTION_FIELDS:
                raise RobotDancerError(
                    f"'{field}' is unknown; {nearest_name(field, SECTION_FIELDS)}"
                )
            check_section_field(field, value)
        new: dict[str, Any] = {"beat": beat, **values}
        changed = {field for field, value in new.items() if value != getattr(old, field)}
        sections[beat] = replace(old, **new, chosen=old.chosen | changed)
    edited = replace(routine, sections=tuple(sections[beat] for beat in sorted(sections)))
    layout = {placed.beat: _suited(routine, edited, placed) for placed in routine.moves}
    for section in edited.sections:
        running = in_force(routine.moves, section.beat)
        is_new = routine.section_at(section.beat).beat != section.beat
        if is_new and not running.chosen and running.move not in (HOLD, STANDING):
            layout.setdefault(section.beat, Slot(section.beat))
    return filled(edited, [layout[beat] for beat in sorted(layout)])


def _check_beat(routine: Routine, beat: int) -> None:
    if not 0 <= beat < len(routine.grid):
        raise RobotDancerError(f"there is no beat {beat}; use 0 to {len(routine.grid) - 1}")


def _suited(old: Routine, new: Routine, placed: Placement) -> Slot | Placement:
    """A section that is only renamed keeps its moves, unless it is named after another."""
    before, after = old.section_at(placed.beat), new.section_at(placed.beat)
    joins = after.name != before.name and any(
        each.manner == after.manner and old.section_at(each.beat).name != before.name
        for each in new.sections
        if old.section_at(each.beat).name == each.name or each.beat < after.beat
    )
    suits = before.manner[1:] == after.manner[1:] and not joins
    if suits or placed.chosen or placed.move in (HOLD, STANDING):
        return placed
    return Slot(placed.beat, getattr(new.repertoire.by_name.get(placed.move), "role", ""))


def with_timing(routine: Routine, timing: Timing) -> Routine:
    """Correct the beats. If that changes the bars, the song is choreographed anew on them.

    What a person chose then stays at its place in the music, if that still has beats.

    Raises:
        RobotDancerError: If the corrected beats cannot be danced to.

    Example:
        >>> from robot_dancer.chain import rehearse
        >>> from robot_dancer.synthetic import make_song
        >>> routine = rehearse(make_song(120, "CFGC").blocks())
        >>> round(with_timing(routine, Timing(tempo="half")).grid.tempo)
        60
    """
    old, grid = routine.grid, timing.applied(routine.heard.beats, routine.heard.seconds)
    new = replace(routine, grid=grid, timing=timing)
    if grid.has_bars_of(old):
        return new
    if routine.tune and isinstance(start := routine.tune.start, int):
        start = min(grid.nearest(old.times[start], on_bar=True), int(grid.bar_starts[-1]))
        new = replace(new, tune=replace(routine.tune, start=start))
    new = replace(new, sections=_carried_sections(routine, grid))
    layout = {part.beat: part for part in lay_out(new)}
    for placed, end in with_ends(routine.moves, len(old)):
        if not (placed.chosen and _is_kept(old, grid, placed.beat, end)):
            continue
        first, last = (_carried_beat(old, grid, beat) for beat in (placed.beat, end))
        first = min(first, len(grid) - 1)
        while getattr(layout.get(first), "chosen", False) and first + 1 < len(grid):
            first += 1
        last = max(last, first + 1)
        after = layout[max(beat for beat in layout if beat <= last)]
        layout = {beat: part for beat, part in layout.items() if not first <= beat < last}
        layout[first] = replace(placed, beat=first)
        if last < len(grid) and last not in layout:
            rests = isinstance(after, Placement) and not after.chosen
            role = after.role if isinstance(after, Slot) and after.role != "hit" else ""
            layout[last] = Placement(last, HOLD) if rests else Slot(last, role)
    return filled(new, [layout[beat] for beat in sorted(layout)])


def _is_kept(old: BeatGrid, new: BeatGrid, start: int, end: int) -> bool:
    """Tell whether any of those beats' time still has beats."""
    return bool(old.edges[start] < new.edges[-1] and old.edges[end] > new.edges[0])


def _carried_beat(old: BeatGrid, new: BeatGrid, beat: int) -> int:
    """A bar line stays one, and the song's ends stay its ends if they have hardly moved."""
    own_end = beat and len(new)
    if beat in (0, len(old)) and abs(new.nearest(old.edges[beat]) - own_end) < new.metre:
        return own_end
    return new.nearest(old.edges[beat], on_bar=beat == len(old) or old.positions[beat] == 1)


def _carried_sections(routine: Routine, grid: BeatGrid) -> tuple[Section, ...]:
    found = find_sections(routine.heard, grid)
    sections = {section.beat: section for section in found}
    for section, end in with_ends(routine.sections, len(routine.grid)):
        if not (section.chosen and _is_kept(routine.grid, grid, section.beat, end)):
            continue
        first, last = (_carried_beat(routine.grid, grid, beat) for beat in (section.beat, end))
        first, margin = min(first, int(grid.bar_starts[-1])), _SHORTEST_SECTION * grid.metre
        last = max(last, int(min(grid.bar_starts[grid.bar_starts > first], default=len(grid))))
        sections = {
            beat: each
            for beat, each in sections.items()
            if each.chosen or not beat or not first - margin < beat < last + margin
        }
        own = {field: getattr(section, field) for field in section.chosen - {"beat"}}
        middle = in_force(found, (first + last) // 2)
        sections[first] = replace(middle, beat=first, chosen=section.chosen, **own)
        if last < len(grid):
            sections[last] = replace(in_force(found, last + margin - 1), beat=last)
    return tuple(sections[beat] for beat in sorted(sections))
