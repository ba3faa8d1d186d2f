"""Chords as lead sheets write them, put into the Harte syntax that mir_eval scores."""

import re

from robot_dancer.harmony.chord import ACCIDENTALS

_NO_CHORD = ("n.c.", "n.c", "nc", "n/c", "none", "silence")
_SIGNS = str.maketrans(
    {
        "\N{GREEK CAPITAL LETTER DELTA}": "^",
        "\N{INCREMENT}": "^",
        "\N{WHITE UP-POINTING TRIANGLE}": "^",
        "\N{DEGREE SIGN}": "o",
        "\N{MASCULINE ORDINAL INDICATOR}": "o",
        "\N{LATIN CAPITAL LETTER O WITH STROKE}": "\N{LATIN SMALL LETTER O WITH STROKE}",
        "\N{MINUS SIGN}": "-",
        "\N{EN DASH}": "-",
        " ": None,
    }
)
_HARTE = re.compile(
    r"[A-G](b*|#*)(:(maj|min|dim|aug|1|5|sus2|sus4|maj6|min6|7|maj7|min7|dim7|hdim7|minmaj7|9|maj9"
    r"|min9|11|min11|13|maj13|min13|(?=\())(\([\d*b#,]+\))?)?(/[b#]*\d+)?"
)
_ALTERATION = r"(add|no|omit|(?=[-+b#]))([-+b#]?)(2|3|4|5|6|7|9|11|13)"
_SYMBOL = re.compile(
    r"(?P<root>[A-G](?:b+|#+)?):?"
    r"(?:(?P<min>(?i:minor|min|mi)|m(?!a[^d])|-)|(?P<dim>dim|o(?!mit))|(?P<aug>aug|\+)"
    r"|(?P<half>\N{LATIN SMALL LETTER O WITH STROKE}|hdim))?"
    r"\(?(?P<major>(?i:major|maj|ma)|M|\^)?(?P<top>6/?9|2|4|5|6|7|9|11|13)?"
    r"\(?(?P<sus>sus[24]?)?(?P<sharp_five>\+(?!\d)|aug)?"
    rf"(?P<changes>(?:[(),]|alt|{_ALTERATION})*)"
    r"(?:/(?P<bass>[A-G](?:b+|#+)?))?"
)
_DEGREES = ("1", "b2", "2", "b3", "3", "4", "b5", "5", "b6", "6", "b7", "7")
_NATURALS = {"C": 0, "D": 2, "E": 4, "F": 5, "G": 7, "A": 9, "B": 11}
_SHORTHANDS = {
    "5": "5", "maj": "3 5", "min": "b3 5", "dim": "b3 b5", "aug": "3 #5", "sus2": "2 5",
    "sus4": "4 5", "maj6": "3 5 6", "min6": "b3 5 6", "7": "3 5 b7", "maj7": "3 5 7",
    "min7": "b3 5 b7", "minmaj7": "b3 5 7", "dim7": "b3 b5 bb7", "hdim7": "b3 b5 b7",
    "9": "3 5 b7 9", "maj9": "3 5 7 9", "min9": "b3 5 b7 9", "11": "3 5 b7 9 11",
    "min11": "b3 5 b7 9 11", "13": "3 5 b7 9 11 13", "maj13": "3 5 7 9 11 13",
    "min13": "b3 5 b7 9 11 13",
}  # fmt: skip


def _pitch(note: str) -> int:
    return _NATURALS[note[0]] + note.count("#") - note[1:].count("b")


def _degrees(symbol: re.Match[str]) -> set[str]:
    """Spell out the notes above the root."""
    top, diminished = symbol["top"] or "", symbol["dim"] or symbol["half"]
    third = "b3" if symbol["min"] or diminished else "3"
    if symbol["sus"] or top == "4":
        third = "2" if symbol["sus"] == "sus2" else "4"
    fifth = "b5" if diminished else "#5" if symbol["aug"] or symbol["sharp_five"] else "5"
    degrees = {fifth} if top == "5" and fifth == "5" and third == "3" else {third, fifth}
    if top in ("7", "9", "11", "13") or symbol["half"] or (symbol["major"] == "^" and not top):
        degrees.add("7" if symbol["major"] else "bb7" if symbol["dim"] else "b7")
        degrees.update(str(step) for step in range(9, int(top or 7) + 1, 2))
    degrees.update({"2": ["9"], "6": ["6"], "69": ["6", "9"]}.get(top.replace("/", ""), []))
    for action, sign, step in re.findall(_ALTERATION, symbol["changes"]):
        if action != "add":
            degrees -= {step, "b3"} if step == "3" else {step}
        if action in ("add", ""):
            degrees.add(sign.replace("-", "b").replace("+", "#") + step)
    return degrees


def in_harte_syntax(label: str) -> str:
    """Turn `F#m7` into `F#:min7` and `C/E` into `C:maj/3`; leave what is no such symbol."""
    label = label.translate(ACCIDENTALS)
    if label.lower() in _NO_CHORD:
        return "N"
    symbol = _SYMBOL.fullmatch(label.translate(_SIGNS))
    if not symbol or _HARTE.fullmatch(label):
        return label
    degrees = _degrees(symbol)
    within = [name for name, notes in _SHORTHANDS.items() if set(notes.split()) <= degrees]
    quality = max(within, key=lambda name: len(_SHORTHANDS[name].split()), default="")
    rest = sorted(degrees - set(_SHORTHANDS.get(quality, "").split()), key=_height)
    added = f"({','.join(rest if quality else ['1', *rest])})" if rest or not quality else ""
    bass = _DEGREES[(_pitch(symbol["bass"] or symbol["root"]) - _pitch(symbol["root"])) % 12]
    return f"{symbol['root']}:{quality}{added}" + f"/{bass}" * (bass != "1")


def _height(degree: str) -> tuple[int, str]:
    return int(degree.lstrip("b#")), degree
