"""Why the beat went as it did: the likelihoods over time, as in Ohkita et al.'s Figure 7."""

from collections.abc import Iterable
from pathlib import Path

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.beat import AudioFeatures, Beat, VisualFeatures
from robot_dancer.beat.tempo_axis import TEMPO_AXIS, on_tempo_axis
from robot_dancer.events import Event
from robot_dancer.pictures.figure import timeline

_TICKS = [60, 80, 100, 120, 160, 200]
_EVERY = 5


def draw_beats(path: Path, events: Iterable[Event]) -> None:
    """Write a PNG of the beats, the likelihoods behind them, and their confidence."""
    beats, onsets, music, end = list[Beat](), [np.zeros((2, 0))], [np.zeros((2, 0))], 0.0
    senses: dict[str, list[tuple[float, Floats]]] = {"Audio": [], "Visual": []}
    for event in events:
        if isinstance(event, Beat):
            beats.append(event)
        elif isinstance(event, VisualFeatures) and len(event.tempos):
            senses["Visual"].append(
                (event.time, on_tempo_axis(event.tempos, event.tempo_likelihood))
            )
        elif isinstance(event, AudioFeatures):
            times, end = event.time + event.frame_period * np.arange(len(event.level)), event.end
            onsets.append(np.stack([times, event.beat if len(event.beat) else event.onset]))
            music += [np.stack([times, event.music])] if len(event.music) else []
            some = zip(times[::_EVERY], event.tempo_likelihood[::_EVERY], strict=False)
            senses["Audio"] += [(time, on_tempo_axis(event.tempos, row)) for time, row in some]
    shown = {name: rows for name, rows in senses.items() if len(rows) > 1}
    falls = np.array([beat.time for beat in beats])
    with timeline(path, end, [1.3, *[1.9] * len(shown), 1.1]) as (top, *middle, bottom):
        top.plot(*np.hstack(onsets), color="0.35", linewidth=0.7)
        for beat in beats:
            top.axvline(
                beat.time, color="C1", alpha=0.8, linewidth=2 if beat.bar_position == 1 else 0.6
            )
        top.set(ylabel="Beat likelihood,\nand beats", ylim=(0, None))
        for panel, (name, rows) in zip(middle, shown.items(), strict=True):
            moments, columns = zip(*rows, strict=True)
            panel.pcolormesh(moments, TEMPO_AXIS, np.array(columns).T, cmap="Blues", vmin=0, vmax=1)
            panel.plot(falls, [60 / beat.period for beat in beats], ".", color="C1", markersize=4)
            panel.set(
                ylabel=f"{name} tempo\nlikelihood (BPM)", yscale="log", ylim=TEMPO_AXIS[[0, -1]]
            )
            panel.set_yticks(_TICKS, map(str, _TICKS))
            panel.minorticks_off()
        bottom.plot(*np.hstack(music), color="0.35", linewidth=0.9, label="is music")
        bottom.plot(
            falls, [beat.confidence for beat in beats], ".", color="C1", label="beat's confidence"
        )
        bottom.set(ylabel="Probability", ylim=(0, 1.05))
        bottom.legend(loc="lower right", ncols=2, frameon=False)
