"""Lyrics: kana or romaji, a phrase to a line."""

from pathlib import Path
from typing import NamedTuple

from robot_dancer.errors import RobotDancerError
from robot_dancer.files.access import blaming, read_text
from robot_dancer.song.kana import syllables_of

_MAX_BYTES = 2**18
_LONGEST_PHRASE = 24
"""Syllables; the eVY1 stores about thirty."""


class Phrase(NamedTuple):
    """A line of lyrics.

    Attributes:
        text: As it was written.
        syllables: One for each note, in eVY1 symbols.

    Example:
        >>> len(Phrase("sora", ("s o", "4 a")).syllables)
        2
    """

    text: str
    syllables: tuple[str, ...]


def read_lyrics(path: Path) -> list[Phrase]:
    """Read lyrics in kana or romaji, a phrase to a line. `#` starts a comment.

    Args:
        path: Text in UTF-8, UTF-16 or Shift-JIS.

    Returns:
        The phrases in order. A line of over 24 syllables is several.

    Raises:
        RobotDancerError: If the file holds kanji, naming the line, or nothing to sing.

    Example:
        >>> _ = Path("song.txt").write_text("sakura")
        >>> read_lyrics(Path("song.txt"))
        [Phrase(text='sakura', syllables=('s a', 'k M', '4 a'))]
    """
    phrases = []
    with blaming(path):
        for number, line in enumerate(read_text(path, _MAX_BYTES, "cp932").split("\n"), 1):
            with blaming(f"line {number}"):
                text = line.partition("#")[0].strip()
                sounds = syllables_of(text)
            for start in range(0, len(sounds), _LONGEST_PHRASE):
                phrases.append(Phrase(text[:200], tuple(sounds[start : start + _LONGEST_PHRASE])))
        if not phrases:
            raise RobotDancerError("holds nothing to sing; write kana or romaji")
    return phrases
