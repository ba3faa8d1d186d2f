"""Score the sections that rehearsing finds, against those of `benchmarks.render_forms`."""

import argparse
from pathlib import Path

import mir_eval
import numpy as np
from numpy.typing import NDArray

from robot_dancer.arrays import Floats
from robot_dancer.chain import rehearse
from robot_dancer.files import AudioFile

MEASURES = ("boundaries, 0.5 s", "boundaries, 3 s", "pairwise", "returns found", "returns right")


def _returns(spans: Floats, names: list[str], times: Floats) -> NDArray[np.bool_]:
    """Return [T, T]: whether two times lie in different sections of one name."""
    which = (np.searchsorted(spans[:, 0], times, "right") - 1).clip(0)
    labels = np.array(names)[which]
    return np.asarray((labels[:, None] == labels) & (which[:, None] != which))


def scores(truth: Path, starts: Floats, names: list[str]) -> list[float]:
    """Return the MEASURES for sections that start at these times."""
    spans, letters = mir_eval.io.load_labeled_intervals(str(truth))
    starts, spans = starts - spans[0, 0], spans - spans[0, 0]
    edges = np.array([0, *starts[1:][starts[1:] < spans[-1, 1]], spans[-1, 1]])
    found = mir_eval.util.boundaries_to_intervals(edges)
    names = [name.rstrip("'") for name in names[: len(found)]]
    inner = spans[1:, 0], edges[1:-1]
    hits = [len(mir_eval.util.match_events(*inner, window)) for window in (0.5, 3)]
    pairwise = mir_eval.segment.pairwise(spans, letters, found, names, frame_size=0.5)[2]
    times = np.arange(0, spans[-1, 1], 0.5)
    true, given = _returns(spans, letters, times), _returns(found, names, times)
    alike = true | _same_section(spans, times)
    return [
        *(2 * count / sum(map(len, inner)) for count in hits),
        pairwise,
        (true & (given | _same_section(found, times))).sum() / true.sum() if true.any() else np.nan,
        (given & alike).sum() / given.sum() if given.any() else np.nan,
    ]


def _same_section(spans: Floats, times: Floats) -> NDArray[np.bool_]:
    which = np.searchsorted(spans[:, 0], times, "right")
    return np.asarray(which[:, None] == which)


def main() -> None:
    """Print the means over songs, beside those of a new section every eight bars."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("songs", type=Path, help="holds NAME.flac and NAME.lab")
    rows: dict[str, list[list[float]]] = {"rehearse": [], "every eight bars": []}
    for truth in sorted(parser.parse_args().songs.glob("*.lab")):
        with AudioFile(truth.with_suffix(".flac")) as song:
            routine = rehearse(song.blocks(1.0))
        grid, sections = routine.grid, routine.sections
        starts = grid.times[[section.beat for section in sections]]
        rows["rehearse"].append(scores(truth, starts, [section.name for section in sections]))
        starts = grid.times[grid.positions == 1][::8]
        rows["every eight bars"].append(scores(truth, starts, [f"{at}" for at in starts]))
    print("", *MEASURES, sep="\t")
    for name, table in rows.items():
        known = ([value for value in column if value >= 0] for column in zip(*table, strict=True))
        print(name, *(f"{np.mean(each):.2f}" if each else "" for each in known), sep="\t")


if __name__ == "__main__":
    main()
