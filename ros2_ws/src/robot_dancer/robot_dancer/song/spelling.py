"""The nearest that a Japanese voice comes to a syllable in another language's Latin spelling."""

import re
import unicodedata

from robot_dancer.song.kana import syllables_of

_VOWELS = (
    ("ee|ea|ie", "i"), ("oo|ew|ue", "u"), ("ai|ay|ei|ey", "e"), ("au|aw|oa", "o"),
    ("igh|ou|er|ir|ur", "a"), ("y", "i"),
)  # fmt: skip
_RESPELLINGS = (
    ("th", "z"), ("ph", "f"), ("wh", "w"), ("kn", "n"), ("wr", "r"), ("c(?=[eiy])", "s"),
    ("c(?!h)|q", "k"), ("x", "z"), ("you", "yu"),
)  # fmt: skip
_SYLLABLE = re.compile(r"(sh|ch|[^aeiouy]|y(?=[aeiou]))?[^aeiouy]*(igh|[aeiouy][aeiouywr]?)")
_SILENT_E = re.compile(r"(?<=[aeiouy][^aeiouy])e$|(?<=[aeiouy][^aeiouyl]{2})e$")


def nearest_syllables(text: str) -> list[str]:
    """Return each written syllable's first consonant and its vowel, in eVY1 symbols.

    Example:
        >>> nearest_syllables("twinkle"), nearest_syllables("shine")
        (['tS i', 'n e'], ['S i'])
    """
    sounds = []
    for word in re.findall(
        "[a-z]+", re.sub(r"[^\w\s]", "", unicodedata.normalize("NFKD", text).lower())
    ):
        spelt = _SILENT_E.sub("", word)
        for written, sounded in _RESPELLINGS:
            spelt = re.sub(written, sounded, spelt)
        for consonant, vowels in _SYLLABLE.findall(spelt):
            vowel = next((to for form, to in _VOWELS if re.match(form, vowels)), vowels[0])
            unspoken = consonant + vowel in ("yi", "wu")
            sounds += syllables_of(vowel if unspoken else consonant + vowel)
    return sounds
