"""Why the beat went as it did: the likelihoods over time, as in Ohkita et al.'s Figure 7."""

from collections.abc import Iterable
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import SubFigure

from robot_dancer.arrays import Floats
from robot_dancer.beat import AudioFeatures, Beat, VisualFeatures
from robot_dancer.beat.tempo_axis import TEMPO_AXIS, on_tempo_axis
from robot_dancer.events import Event
from robot_dancer.pictures.figure import timeline

_TICKS = [40, 60, 80, 100, 120, 160, 200, 240]
_EVERY = 5
_DARKEST = 1.3
"""Of the peak, so that a line shows on it."""
_BEATS_IN_A_TEMPO = 5
"""Intervals whose median is the true tempo, since each by itself has the annotator's jitter."""


def _stretched(likelihoods: Floats) -> Floats:
    """Spread each column of [tempos, frames] from 0 to 1, as the paper's are nearly flat."""
    most = likelihoods.max(axis=0)
    least = np.where(likelihoods > 0, likelihoods, most).min(axis=0)
    return np.asarray((likelihoods - least) / (most - least + 1e-9))


class BeatTrace:
    """What a run of the tracker leaves to draw.

    Attributes:
        onsets: [(seconds, likelihood of a beat), frames]
        music: [(seconds, probability of music), frames]; none from the paper's method.
        senses: For `Audio` and `Visual`, each time with its likelihood over TEMPO_AXIS.
        end: Seconds.
    """

    def __init__(self, events: Iterable[Event]) -> None:
        self.beats, self.end = list[Beat](), 0.0
        self.senses: dict[str, list[tuple[float, Floats]]] = {"Audio": [], "Visual": []}
        onsets, music = [np.zeros((2, 0))], [np.zeros((2, 0))]
        for event in events:
            if isinstance(event, Beat):
                self.beats.append(event)
            elif isinstance(event, VisualFeatures) and len(event.tempos):
                likelihood = on_tempo_axis(event.tempos, event.tempo_likelihood)
                self.senses["Visual"].append((event.time, likelihood))
            elif isinstance(event, AudioFeatures):
                times = event.time + event.frame_period * np.arange(len(event.level))
                onsets.append(np.stack([times, event.beat if len(event.beat) else event.onset]))
                music += [np.stack([times, event.music])] if len(event.music) else []
                some = zip(times[::_EVERY], event.tempo_likelihood[::_EVERY], strict=False)
                self.senses["Audio"] += [(at, on_tempo_axis(event.tempos, row)) for at, row in some]
                self.end = event.end
        self.onsets, self.music = np.hstack(onsets), np.hstack(music)
        self.falls = np.array([beat.time for beat in self.beats])

    def draw_tempo(self, panel: Axes, sense: str) -> None:
        """Draw one sense's tempo likelihood, and on it the tempo of each beat."""
        if len(self.senses[sense]) > 1:
            moments, columns = zip(*self.senses[sense], strict=True)
            picture = _stretched(np.array(columns).T)
            panel.pcolormesh(
                moments, TEMPO_AXIS, picture, cmap="Blues", vmin=0, vmax=_DARKEST, rasterized=True
            )
        tempos = [60 / beat.period for beat in self.beats]
        panel.plot(self.falls, tempos, ".", color="C1", markersize=4, label="estimated tempo")
        panel.set_yscale("log")
        panel.set_yticks(_TICKS, map(str, _TICKS))
        panel.set(ylabel=f"{sense} tempo\nlikelihood (BPM)", ylim=TEMPO_AXIS[[0, -1]])
        panel.minorticks_off()


def draw_beats(path: Path, events: Iterable[Event]) -> None:
    """Write a PNG of the beats, the likelihoods behind them, and any confidence in them."""
    trace = BeatTrace(events)
    shown = [sense for sense, rows in trace.senses.items() if len(rows) > 1]
    judged = bool(trace.music.size)
    with timeline(path, trace.end, [1.3, *[1.9] * len(shown), *[1.1] * judged]) as (top, *others):
        top.plot(*trace.onsets, color="0.35", linewidth=0.7)
        for beat in trace.beats:
            top.axvline(
                beat.time, color="C1", alpha=0.8, linewidth=2 if beat.bar_position == 1 else 0.6
            )
        top.set(ylabel="Beat likelihood,\nand beats", ylim=(0, None))
        for panel, sense in zip(others, shown, strict=False):
            trace.draw_tempo(panel, sense)
        if judged:
            bottom, confidences = others[-1], [beat.confidence for beat in trace.beats]
            bottom.plot(*trace.music, color="0.35", linewidth=0.9, label="is music")
            bottom.plot(trace.falls, confidences, ".", color="C1", label="beat's confidence")
            bottom.set(ylabel="Probability", ylim=(0, 1.05))
            bottom.legend(loc="lower right", ncols=2, frameon=False)


def draw_against_truth(figure: SubFigure, trace: BeatTrace, truth: Floats, window: float) -> None:
    """Draw both likelihoods with the true tempo, and each beat's error.

    Args:
        figure: Gets three panels.
        trace: The run.
        truth: The true beats, in seconds and in order.
        window: Seconds within which a beat is a hit, which are shaded.
    """
    from scipy.ndimage import median_filter

    *senses, bottom = figure.subplots(3, sharex=True)
    truth = np.unique(truth)
    middles, tempos = (truth[1:] + truth[:-1]) / 2, 60 / np.diff(truth)
    tempos = median_filter(tempos, _BEATS_IN_A_TEMPO, mode="mirror") if len(tempos) else tempos
    drawn = [TEMPO_AXIS[row > 0] for rows in trace.senses.values() for _, row in rows]
    drawn += [np.median(tempos, keepdims=True) if len(tempos) else TEMPO_AXIS]
    low, high = np.concatenate(drawn).min(), np.concatenate(drawn).max()
    for panel, sense in zip(senses, ("Visual", "Audio"), strict=True):
        trace.draw_tempo(panel, sense)
        panel.plot(middles, tempos, color="black", linewidth=1, label="true tempo")
        panel.set_ylim(low / 1.08, high * 1.08)
    errors = trace.falls - truth[abs(trace.falls[:, None] - truth).argmin(axis=1)]
    errors[trace.falls > truth[-1] + window] = np.nan  # announced ahead, past the annotation
    bottom.axhspan(-window, window, color="0.9", label=f"within {1000 * window:g} ms")
    bottom.plot(trace.falls, errors, ".-", color="C1", markersize=4, linewidth=0.5)
    reach = max(3 * window, 0.55 * 60 / low)
    bottom.set(ylabel="Error of the\nbeat (s)", ylim=(-reach, reach))
    bottom.set(xlabel="Seconds", xlim=(0, max(trace.end, 0.1)))
