"""The file beside a routine: the song as it was heard, and the routine as it was written."""

import hashlib
import json
from dataclasses import astuple, dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from robot_dancer.beat.network.network_input import BANDS
from robot_dancer.errors import RobotDancerError
from robot_dancer.files.access import blaming, replacing
from robot_dancer.files.npz import read_npz
from robot_dancer.harmony import Harmony, Key
from robot_dancer.routine import BeatGrid, Placement, Section
from robot_dancer.routine.hearing import Hearing

FORMAT = 1

_DRAFTS_KEPT = 20


class LaterFormatError(RobotDancerError):
    """The file is sound, and must not be replaced by this release."""


class Draft(NamedTuple):
    """A routine as it was written. Whatever its file now says otherwise is a person's edit."""

    grid: BeatGrid
    sections: tuple[Section, ...]
    moves: tuple[Placement, ...]

    def as_json(self) -> dict[str, Any]:
        """Return it as plain data."""
        return {
            "times": self.grid.times.round(4).tolist(),
            "positions": self.grid.positions.tolist(),
            "sections": [(*astuple(each)[:-1], sorted(each.chosen)) for each in self.sections],
            "moves": [astuple(each) for each in self.moves],
        }

    @property
    def name(self) -> str:
        """What a routine file calls it. It starts with a letter, so that it is never a number."""
        return "d" + hashlib.sha256(json.dumps(self.as_json()).encode()).hexdigest()[:7]


@dataclass(frozen=True)
class Analysis:
    """All that a routine needs besides its own file.

    Attributes:
        heard: The song.
        digest: Of the song's file, as `digest_of` gives it.
        listeners: The release and the settings that it was heard with.
        drafts: By name, oldest first. With several, an earlier copy of the routine still opens.
        copied: The digest of the song if rehearsing copied it there, and so may replace it.
    """

    heard: Hearing
    digest: str
    listeners: str
    drafts: dict[str, Draft]
    copied: str = ""

    def with_draft(self, draft: Draft) -> "Analysis":
        """Return it with one more draft, and without the oldest if there are many."""
        others = [(name, each) for name, each in self.drafts.items() if name != draft.name]
        return replace(self, drafts=dict([*others[1 - _DRAFTS_KEPT :], (draft.name, draft)]))


def digest_of(song: Path) -> str:
    """Return a file's SHA-256."""
    with blaming(song), song.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def write_analysis(path: Path, analysis: Analysis) -> None:
    """Write the spectra as an array, and all else as JSON."""
    heard = analysis.heard
    facts = {
        "digest": analysis.digest,
        "listeners": analysis.listeners,
        "copied": analysis.copied,
        "seconds": heard.seconds,
        "origin": heard.origin,
        "beats": heard.beats.tolist(),
        "chords": [(time, chord.label) for time, chord in heard.chords],
        "key": heard.key.label,
        "drafts": {name: draft.as_json() for name, draft in analysis.drafts.items()},
    }
    text = np.frombuffer(json.dumps(facts).encode(), np.uint8)
    with replacing(path) as scratch:
        np.savez_compressed(scratch, format=FORMAT, facts=text, spectra=heard.spectra)


def _draft(data: dict[str, Any]) -> Draft:
    grid = BeatGrid(np.array(data["times"], float), np.array(data["positions"], int))
    sections = tuple(
        Section(beat, name, style, energy, mode, frozenset(chosen))
        for beat, name, style, energy, mode, chosen in data["sections"]
    )
    moves = tuple(Placement(*each) for each in data["moves"])
    starts = [[part.beat for part in parts] for parts in (sections, moves)]
    if grid.times.shape != grid.positions.shape or any(s[0] or s[-1] >= len(grid) for s in starts):
        raise ValueError
    return Draft(grid, sections, moves)


def read_analysis(path: Path) -> Analysis:
    """Read what `write_analysis` wrote."""
    with blaming(path):
        try:
            version, text, spectra = read_npz(path, ("format", "facts", "spectra"))
            if version.item() > FORMAT:
                raise LaterFormatError(f"{path}: is of a later format; use a later Robot Dancer")
            facts = json.loads(text.tobytes())
            heard = Hearing(
                seconds=float(facts["seconds"]),
                beats=np.array(facts["beats"], float).reshape(-1, 2),
                chords=tuple((float(at), Harmony.from_label(name)) for at, name in facts["chords"]),
                key=Key.from_label(facts["key"]),
                origin=float(facts["origin"]),
                spectra=spectra.reshape(len(spectra), BANDS),
            )
            drafts = {name: _draft(data) for name, data in facts["drafts"].items()}
            digest, listeners = str(facts["digest"]), str(facts["listeners"])
            return Analysis(heard, digest, listeners, drafts, str(facts.get("copied", "")))
        except LaterFormatError:
            raise
        except (RobotDancerError, ValueError, TypeError, LookupError, AttributeError):
            raise RobotDancerError("is damaged; rehearse the song again") from None
