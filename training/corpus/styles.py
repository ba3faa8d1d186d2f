"""Rhythms for the arranger. A pattern is one bar in sixteenths; a digit is a hit's chance in 9."""

from typing import NamedTuple


class Style(NamedTuple):
    """`swing` is where the off-beat eighth falls in the beat; 0.5 is straight."""

    weight: float
    tempos: tuple[int, int]
    kick: str
    snare: str
    cymbal: tuple[str, ...]
    bass: tuple[str, ...]
    comping: tuple[str, ...]
    swing: float = 0.5
    drum_chance: float = 0.9


QUARTERS = "9...9...9...9..."
EIGHTHS = "9.9.9.9.9.9.9.9."
SIXTEENTHS = "9898989898989898"
OFF_BEATS = "..9...9...9...9."
BACKBEAT = "....9.......9..."
HALVES = "9.......9......."
HELD = "9..............."
TRESILLO = "9.....9.....9..."
DOTTED = "9..9..9.9..9..9."
STRUM = "9...9.9...9.9.9."
SLOW_STRUM = "9.3.9.789.759.78"
FUNKY = "9.25.25.5252.252"
PUSHED = "9.....8.6.....5."
RIDE = "9...9.8.9...9.8."

STYLES = {
    "rock": Style(
        4, (88, 175), "9.2...4.8.5...2.", BACKBEAT, (EIGHTHS, EIGHTHS, QUARTERS),
        (EIGHTHS, PUSHED, QUARTERS), (EIGHTHS, STRUM, HELD, TRESILLO),
    ),
    "pop": Style(
        4, (80, 135), "9..3..5.7.4...2.", "....9..1.1..9..1", (EIGHTHS, SIXTEENTHS, QUARTERS),
        (PUSHED, DOTTED, EIGHTHS, FUNKY), (QUARTERS, STRUM, DOTTED, HELD, SLOW_STRUM),
    ),
    "ballad": Style(
        2, (58, 92), "9..1..538.4....2", BACKBEAT, (EIGHTHS, SIXTEENTHS),
        (HELD, PUSHED, HALVES), (QUARTERS, HELD, SLOW_STRUM, EIGHTHS), drum_chance=0.65,
    ),
    "dance": Style(
        3, (108, 150), QUARTERS, "....8..1....8.11", (OFF_BEATS, SIXTEENTHS, EIGHTHS),
        (OFF_BEATS, EIGHTHS, DOTTED, ".599.599.599.599"), (OFF_BEATS, DOTTED, SIXTEENTHS, FUNKY),
    ),
    "funk": Style(
        2, (85, 128), "9.33..43327.2131", ".1..9.13.3.19.12", (SIXTEENTHS, EIGHTHS),
        (FUNKY,), (FUNKY, ".535953535359535", BACKBEAT), swing=0.52,
    ),
    "hip hop": Style(
        2, (72, 112), "9.23..35345.0.22", BACKBEAT, (EIGHTHS, SIXTEENTHS),
        (FUNKY, HELD, PUSHED), (HELD, FUNKY, QUARTERS), drum_chance=1,
    ),
    "reggae": Style(
        1, (66, 104), "4...8...4...8...", BACKBEAT, (EIGHTHS, SIXTEENTHS),
        ("9.65..5.7.55..3.",), (OFF_BEATS, "..96..96..96..96"),
    ),
    "two-step": Style(
        1.2, (88, 145), QUARTERS, OFF_BEATS, (OFF_BEATS, EIGHTHS, SIXTEENTHS),
        (QUARTERS,), (OFF_BEATS, "..97..97..97..97"), drum_chance=0.7,
    ),
    "country": Style(
        1.5, (105, 190), HALVES, BACKBEAT, (EIGHTHS, QUARTERS),
        (HALVES, QUARTERS), (BACKBEAT, STRUM, "9...9.9.9...9.9."), swing=0.54, drum_chance=0.7,
    ),
    "latin": Style(
        2, (85, 150), "9..69..69..69..6", "3..7..7...5.7.3.",
        (SIXTEENTHS, EIGHTHS, "9.999.999.999.99"),
        (TRESILLO, DOTTED, "4.....9.....9..."), (DOTTED, "9.99.9.9.9.9.9.9", FUNKY),
    ),
    "swing": Style(
        1.5, (100, 212), "5.1.2.1.4.1.2.2.", "..2.2.3...2.2.3.", (RIDE,),
        (QUARTERS, QUARTERS, HALVES), ("7.....8...2...3.", QUARTERS, BACKBEAT), swing=0.65,
    ),
    "shuffle": Style(
        1.5, (70, 160), "9.....5.9.....4.", BACKBEAT, (EIGHTHS, RIDE),
        (QUARTERS, EIGHTHS), (EIGHTHS, OFF_BEATS, QUARTERS), swing=0.66,
    ),
    "breaks": Style(
        1, (125, 180), "9.3...2...9..2..", "....9..4.4..9..3", (EIGHTHS, SIXTEENTHS),
        (HELD, TRESILLO), (HELD, DOTTED), drum_chance=1,
    ),
    "acoustic": Style(
        3, (68, 160), HALVES, BACKBEAT, (QUARTERS, EIGHTHS),
        (HALVES, HELD, PUSHED), (STRUM, SLOW_STRUM, QUARTERS, EIGHTHS), drum_chance=0.1,
    ),
}  # fmt: skip
