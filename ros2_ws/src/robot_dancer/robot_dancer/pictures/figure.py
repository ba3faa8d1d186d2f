"""What the plots share."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from robot_dancer.files.access import replacing


@contextmanager
def timeline(path: Path, seconds: float, heights: list[float]) -> Iterator[list[Axes]]:
    """Yield panels of these heights, in inches, over one time axis; then write the picture."""
    width = min(40.0, max(9.0, seconds / 3))
    figure = Figure(figsize=(width, sum(heights) + 0.6), layout="constrained")
    grid = figure.subplots(len(heights), sharex=True, squeeze=False, height_ratios=heights)
    panels: list[Axes] = list(grid[:, 0])
    yield panels
    for panel in panels:
        panel.spines[["top", "right"]].set_visible(False)
    panels[-1].set(xlabel="Seconds", xlim=(0, max(seconds, 0.1)))
    with replacing(path) as scratch:
        figure.savefig(scratch, dpi=110, format="png")
