"""MIDI files whose grid is the music's beats and bars, and whose events keep their seconds."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from pathlib import Path

import mido
import numpy as np

from robot_dancer.arrays import Floats, Ints
from robot_dancer.beat import Beat
from robot_dancer.files.access import replacing

TICKS_PER_BEAT = 1920
"""At 60 BPM or more, an event is then within 0.3 ms of its time."""

_DEFAULT_TEMPO = 500_000
"""Microseconds in a beat at MIDI's own 120 BPM, for sound that has no beats."""
_SLOWEST_TEMPO = 2**24 - 1
_DEFAULT_METRE, _LONGEST_BAR = 4, 12
_GRID_TOLERANCE = 0.025
"""Seconds by which beats may stray from one tempo: more than the tracker's own scatter."""
_SHORTEST_OPENING = 0.6
"""Bars. Less than this before a downbeat is not made a bar of its own."""


def _counted(beats: Sequence[Beat]) -> Ints:
    """Number the beats, counting also those that were not announced, as in a rest."""
    steps = [max(1, round((b.time - a.time) / max(a.period, b.period))) for a, b in pairwise(beats)]
    return np.cumsum([0, *steps])


def _steady_runs(counts: Ints, times: Floats) -> Iterator[tuple[int, int, Floats]]:
    """Split the beats until a line fits each run; yield its first and last count, and the line."""
    waiting = [(0, len(times) - 1)]
    while waiting:
        first, last = waiting.pop()
        x, y = counts[first : last + 1], times[first : last + 1]
        line = np.polyfit(x - x[0], y, 1)
        misses = abs(np.polyval(line, x - x[0]) - y)
        # One stray beat is the tracker's slip, and two in a row are the music's.
        if len(x) < 3 or np.minimum(misses[1:], misses[:-1]).max() < _GRID_TOLERANCE:
            yield x[0], x[-1], np.polyval(line, [0, x[-1] - x[0]])
        else:
            corner = first + 1 + int(abs(np.interp(x, x[[0, -1]], y[[0, -1]]) - y)[1:-1].argmax())
            waiting += [(corner, last), (first, corner)]


def _tempo_changes(counts: Ints, times: Floats) -> tuple[Floats, Floats]:
    """Return the counts at which the tempo changes, with the last, and their times."""
    runs = list(_steady_runs(counts, times))
    places, moments = [runs[0][0]], [runs[0][2][0]]
    for (first, last, ends), following in zip(runs, [*runs[1:], None], strict=True):
        # Where two lines meet, the longer one knows the time better.
        longer = following is not None and following[1] - following[0] > last - first
        places.append(last)
        moments.append(following[2][0] if following and longer else ends[1])
    return np.array(places, float), np.array(moments)


def _bars(downbeats: list[int], metre: int) -> Iterator[tuple[int, int]]:
    """Yield the count at which each bar starts, and its beats. A rest keeps the metre."""
    for start, end, after in zip(downbeats, downbeats[1:], [*downbeats[2:], 0], strict=False):
        if 1 < end - start == after - end <= _LONGEST_BAR:  # one odd bar is no new metre
            metre = end - start
        while end - start >= 2 * metre:
            yield start, metre
            start += metre
        yield start, end - start
    yield downbeats[-1], metre


def _grid(beats: Sequence[Beat]) -> tuple[dict[int, float], dict[int, int]]:
    """Return the seconds in a beat, and the beats in a bar, by the beat at which each changes.

    A MIDI file starts on a downbeat, and a recording seldom does. So the first bar is stretched
    to fit, after one beat at the usual tempo for programs that read no further.
    """
    counts = _counted(beats)
    places, moments = _tempo_changes(counts, np.array([beat.time for beat in beats]))
    downbeats = [int(n) for n, beat in zip(counts, beats, strict=True) if beat.bar_position == 1]
    lengths = [end - start for start, end in pairwise(downbeats)]
    # The tracker's first guesses at the bar are not worth a change of metre.
    repeated = (
        bar for bar, (n, again) in enumerate(pairwise(lengths)) if 1 < n == again <= _LONGEST_BAR
    )
    settled = next(repeated, -1)
    metre = lengths[settled] if settled >= 0 else beats[-1].beats_per_bar or _DEFAULT_METRE
    downbeats = downbeats[settled:] or [0]

    periods = np.diff(moments) / np.diff(places)
    every = np.arange(-int(moments[0] / periods[0]), max(places[-1], downbeats[0]) + 3 * metre)
    times = np.interp(every, places, moments)
    times += np.minimum(every, 0) * periods[0] + np.maximum(every - places[-1], 0) * periods[-1]
    period = float(np.median(np.diff(times)))
    fits = ((every - downbeats[0]) % metre == 0) & (times > _SHORTEST_OPENING * metre * period)
    second = int(fits.argmax())
    shift = metre - int(every[second])

    tempos = {0: period, 1: (times[second] - period) / max(1, metre - 1)}
    tempos[metre] = times[second + 1] - times[second]
    tempos |= {
        int(n) + shift: p for n, p in zip(places, periods, strict=False) if n + shift > metre
    }
    bars = {start + shift: n for start, n in _bars(downbeats, metre) if start + shift >= metre}
    return tempos, {0: metre} | bars


def _changes(values: dict[int, int]) -> Iterator[tuple[int, int]]:
    """Yield (tick, value) wherever the value differs from the one before."""
    last = None
    for beat, value in sorted(values.items()):
        if value != last:
            yield beat * TICKS_PER_BEAT, value
        last = value


def write_midi_file(
    path: Path, messages: Iterable[tuple[float, mido.Message]], beats: Iterable[Beat] = ()
) -> None:
    """Write (seconds, message) in order of time, with the tempo and metre of the beats.

    A beat is a quarter note. With fewer than two, the tempo is MIDI's own 120 BPM.
    """
    rising: list[Beat] = []
    for beat in beats:
        if beat.time >= (rising[-1].time + rising[-1].period / 2 if rising else 0):
            rising.append(beat)
    periods, metres = _grid(rising) if len(rising) > 1 else ({0: _DEFAULT_TEMPO / 1e6}, {})
    tempos = list(
        _changes({n: min(max(1, round(1e6 * p)), _SLOWEST_TEMPO) for n, p in periods.items()})
    )
    events = [(tick, mido.MetaMessage("set_tempo", tempo=tempo)) for tick, tempo in tempos]
    events += [
        (tick, mido.MetaMessage("time_signature", numerator=n)) for tick, n in _changes(metres)
    ]
    # Times are reckoned from the tempos as they are rounded in the file, so nothing drifts.
    ticks, tick_seconds = np.array(tempos).T / [[1], [1e6 * TICKS_PER_BEAT]]
    starts = np.append(0, np.cumsum(np.diff(ticks) * tick_seconds[:-1]))
    latest = 0.0
    for time, message in messages:
        latest = max(latest, time)
        run = int(starts.searchsorted(latest, "right")) - 1
        events.append((round(ticks[run] + (latest - starts[run]) / tick_seconds[run]), message))
    track, now = mido.MidiTrack(), 0
    for tick, message in sorted(events, key=lambda event: event[0]):
        track.append(message.copy(time=tick - now))
        now = tick
    with replacing(path) as scratch:
        mido.MidiFile(type=0, ticks_per_beat=TICKS_PER_BEAT, tracks=[track]).save(scratch)
