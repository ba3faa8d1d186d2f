"""Beats and bars of a whole recording. Unlike the live methods, this looks ahead."""

from collections.abc import Iterable, Iterator
from itertools import chain

import numpy as np

from robot_dancer.arrays import Floats, Ints
from robot_dancer.beat.events import Beat
from robot_dancer.beat.fusion.confidence import at_the_level, on_the_beat
from robot_dancer.beat.fusion.levels import beats_at_tempo, favouring
from robot_dancer.beat.legacy.accents import counted_places, sure_of
from robot_dancer.beat.legacy.corrections import STACK_SHARE, LstmPhase, corrected_likelihoods
from robot_dancer.beat.network import hmm
from robot_dancer.beat.network import network_output as out
from robot_dancer.beat.network.front_end import BeatNetwork
from robot_dancer.beat.network.hmm import PHASES, ROWS, STATES, STEP
from robot_dancer.beat.network.layers import RunningStack, bulk_dense
from robot_dancer.beat.network.network_input import BANDS
from robot_dancer.jit import vector_kernel
from robot_dancer.viterbi import viterbi

_PIECE, _MARGIN = 4500, 500  # steps: three minutes at a time, with 20 s more on each side
_LEAST_SPACING = 0.6  # periods between two beats, where the reading changes
_LEAST_MUSIC = 0.3  # the chance of music at which beats are given
_BAR_SLIP = 1e-3  # the chance, at each beat, of a bar that is cut short or of a new metre
_BAR_POWER = 0.5  # neighbouring beats repeat each other's evidence


@vector_kernel
def _readings(before: Floats, after: Floats, by_phase: Floats, by_tempo: Floats) -> Floats:
    """Join both directions' priors into [steps, (phase, BPM, its chance, chance of music)]."""
    readings, chances = np.empty((len(before), 4)), np.empty((ROWS, PHASES), np.float32)
    masses, sums = np.empty(ROWS, np.float32), np.empty(PHASES, np.float32)
    width = np.uint64(before.shape[1] // ROWS)
    for step in range(len(before)):
        early, late, knots = before[step], after[len(before) - 1 - step], by_phase[step]
        for row in range(ROWS):
            start, factor, mass = np.uint64(row) * width, by_tempo[step, row], np.float32(0)
            for phase in range(width):
                likelihood = hmm.likelihood(knots, factor, row, phase)
                chances[row, phase] = early[start + phase] * late[start + phase] * likelihood
                mass += chances[row, phase]
            masses[row] = mass
        best, tempo = int(np.argmax(masses)), 0.0
        sums[:] = 0
        for row in range(max(0, best - hmm.NEAR_ROWS), min(ROWS, best + hmm.NEAR_ROWS + 1)):
            sums += chances[row]
            tempo += masses[row] * hmm.TEMPOS[row]
        peak, near, shift = np.argmax(sums), 1e-30, 0.0
        for apart in range(-hmm.NEAR_PHASES, hmm.NEAR_PHASES + 1):
            near += sums[(peak + apart) % PHASES]
            shift += apart * sums[(peak + apart) % PHASES]
        early_music = late_music = np.float32(0)
        for state in range(len(early)):
            early_music += early[state]
            late_music += late[state]
        total, none = masses.sum(), (1 - early_music) * (1 - late_music) / STATES
        readings[step, 0], readings[step, 1] = (peak + shift / near) / PHASES, tempo / sums.sum()
        readings[step, 2], readings[step, 3] = near / total, total / (total + none)
    return readings


def _smoothed(by_phase: Floats, by_tempo: Floats) -> Floats:
    """Filter forwards and backwards, and return what `_readings` does."""
    moves = hmm.advances(0, len(by_phase) + 1)
    before, after = np.empty((2, len(by_phase), STATES), np.float32)
    hmm.forward(by_phase, by_tempo, moves[:-1], hmm.first_belief(), before)
    backwards = by_phase[::-1].copy(), by_tempo[::-1].copy(), -moves[:0:-1]
    hmm.forward(*backwards, hmm.first_belief(), after)
    return _readings(before, after, by_phase, by_tempo)


def _pieces(inputs: Iterable[Floats], network: BeatNetwork, tempo: float) -> Iterator[Floats]:
    """Yield rows of `_readings`, each followed by its bar logits, in a bounded memory."""
    live, channels, done = RunningStack(network.live, bulk_dense), network.entry.shape[1], 0
    lstms = [LstmPhase(network.recurrent)] if network.recurrent else []
    # A row is the live stack's channels and outputs, and then any LSTMs' likelihoods.
    heard = np.zeros((0, channels + out.OUTPUTS + len(lstms) * out.BY_PHASE.stop), np.float32)
    for rows in chain(inputs, [None]):
        if rows is not None:
            by_lstms = (each.likelihoods(rows) for each in lstms)
            columns = *live.process(bulk_dense(rows, network.entry)), *by_lstms
            heard = np.concatenate([heard, np.hstack(columns)])
        while len(heard) - done > (0 if rows is None else _PIECE + _MARGIN):
            piece = heard[: done + _PIECE + _MARGIN]
            hidden, early, by_lstm = np.split(piece, [channels, channels + out.OUTPUTS], axis=1)
            late = RunningStack(network.whole, bulk_dense).process(hidden[::-1].copy())[1][::-1]
            if lstms:
                by_phase, by_tempo = corrected_likelihoods(STACK_SHARE * (early + late), by_lstm)
            else:  # the whole stack only counts bars: on unfamiliar music its phase adds errors
                by_phase, by_tempo = out.likelihoods(early)
            readings = _smoothed(by_phase, by_tempo * favouring(tempo) if tempo else by_tempo)
            yield np.hstack([readings, late[:, out.BAR]])[done : done + _PIECE]
            heard, done = heard[done + _PIECE - _MARGIN :], _MARGIN


def _bar_classes(evidence: Floats) -> Ints:
    """Return the likeliest path through log likelihoods [beats, BAR_CLASSES]."""
    moves = np.full((out.BAR_CLASSES,) * 2, np.log(_BAR_SLIP))
    moves[np.arange(out.BAR_CLASSES), out.NEXT_IN_BAR] = 0
    return viterbi(evidence, moves, np.zeros(out.BAR_CLASSES))[0]


def _beat_steps(ahead: Floats, periods: Floats, music: Floats) -> Ints:
    """Return the last step before each beat. `ahead` is how far off the nearest is, in beats."""
    steps: list[int] = []
    crossed = (ahead[:-1] > 0) & (ahead[1:] <= 0) & (ahead[:-1] - ahead[1:] < 0.4)
    for step in np.flatnonzero(crossed & (music[1:] > _LEAST_MUSIC)):
        if not steps or (step - steps[-1]) * STEP > _LEAST_SPACING * periods[step]:
            steps.append(step)
    return np.array(steps, np.int64)


def decode_beats(
    frames: Iterable[tuple[Floats, Floats]], network: BeatNetwork, tempo: float = 0.0
) -> list[Beat]:
    """Return a recording's beats, timed from its start, at roughly `tempo` BPM if that is given.

    `frames` gives it in runs: an even number of band powers, and their `StepInputs`.
    """
    powers = [np.zeros((0, BANDS), np.float32)]

    def noting_powers() -> Iterator[Floats]:
        for bands, rows in frames:
            powers.append(bands[::2] + bands[1::2])
            yield rows

    inputs = noting_powers()
    table = np.concatenate([np.zeros((0, 4 + out.BAR_CLASSES)), *_pieces(inputs, network, tempo)])
    readings, bars, count = table[:, :4], table[:, 4:], len(table)
    phases, tempos, chances, music = readings.T
    ahead, periods = (0.5 - phases) % 1 - 0.5, 60 / tempos
    times = (np.arange(count) + 0.5) * STEP + ahead * periods
    steps = _beat_steps(ahead, periods, music)
    if not len(steps):
        return []
    inside = steps[:, None] + 1 + periods[steps, None] / STEP * np.linspace(0.1, 0.7, 5)
    evidence = bars[np.minimum(inside.astype(int), count - 1)].mean(axis=1)
    accented = counted_places(np.concatenate(powers), steps) if network.recurrent else []
    for beat, place in enumerate(accented):
        if place is not None:
            evidence[beat] = np.log(sure_of(place))
    classes = _bar_classes(_BAR_POWER * evidence).tolist()
    beats = [
        Beat(
            time=float(times[step] + times[step + 1]) / 2,
            decided_at=count * STEP,
            count=number,
            period=float(periods[step]),
            bar_position=place % 4 + 1,
            beats_per_bar=4 if place < 4 else 3,
            confidence=on_the_beat(chances[step]) * (1.0 if tempo else at_the_level(tempos[step])),
        )
        for number, (step, place) in enumerate(zip(steps, classes, strict=True))
    ]
    return beats_at_tempo(beats, tempo) if tempo else beats
