"""Notes from the network: as they are heard, or decoded over the whole file."""

from collections.abc import Iterable, Iterator

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.audio import AudioBlock
from robot_dancer.audio.conditioner import RATE
from robot_dancer.audio.note_network import NoteNetwork
from robot_dancer.audio.recording import Recording
from robot_dancer.audio.scale import KEYS
from robot_dancer.audio.tuning_ahead import with_tuning
from robot_dancer.jit import kernel
from robot_dancer.pitch import network_output, pure_tone, vibrato
from robot_dancer.pitch.events import ROW_PERIOD, Flags, PianoRoll
from robot_dancer.pitch.tracker import PitchNetworkStream, PitchTracker, impose, log_odds

_SWITCH_COST = 2.0
"""Logits that a key pays to go on or off, so that a blip or a dip of a frame or two is no edge."""
_STRUCK = 0.0
"""The logit above which a key is played again: an even chance."""
_SHORTEST_ROWS = 8
"""Rows of 10 ms in the shortest note that an onset may split off."""


@kernel
def _best_runs(excess: Floats) -> Flags:
    """Viterbi over on and off for each key: a note must earn the cost of its two edges."""
    frames, keys = excess.shape
    lead, on = np.empty((frames, keys), np.float32), np.empty((frames, keys), np.bool_)
    for key in range(keys):
        before = 0.0
        for frame in range(frames):
            before = excess[frame, key] + min(max(before, -_SWITCH_COST), _SWITCH_COST)
            lead[frame, key] = before
        needed = 0.0
        for frame in range(frames - 1, -1, -1):
            on[frame, key] = lead[frame, key] > needed
            needed = -_SWITCH_COST if on[frame, key] else _SWITCH_COST
    return on


def frames_of_rows(rows: int, period: float, first_time: float, frames: int) -> Floats:
    """Return the nearest frame to each 10 ms row."""
    nearest = np.floor((np.arange(rows) * ROW_PERIOD - first_time) / period + 0.5 + 1e-6)
    return np.asarray(nearest.clip(0, frames - 1), int)


def rows_in(seconds: float) -> int:
    """Count the rows that start within a sound."""
    return int(np.ceil(seconds / ROW_PERIOD - 1e-6))


def transcribe(recording: Recording, network: NoteNetwork, threshold: float) -> PianoRoll:
    """Decode a whole file. Each frame has heard 225 ms of what follows it."""
    stream, lag = PitchNetworkStream(network), network_output.SETTLED_LAG
    settled, struck, cents, silent, lone, gliding, count = [], [], [], [], [], [], 0
    for samples, semitones in with_tuning(recording.chunks((lag + 1) * network_output.HOP / RATE)):
        stream.spectra.tuning = semitones
        heard = stream.process(samples)
        settled.append(heard.logits[:, network_output.SETTLED].copy())
        struck.append(heard.logits[:, network_output.ONSET] > _STRUCK)
        cents.append(heard.tuning)
        gliding.append(heard.gliding.astype(np.float16))
        silent.append(heard.silent)
        lone.append(heard.tones._replace(frames=count + heard.tones.frames + 1 - pure_tone.LAG))
        count += len(heard.logits)
    logits, tuning = (np.concatenate(each)[lag - 1 :] for each in (settled, cents))
    onsets = np.concatenate(struck)[lag - 1 :]
    tones = [np.concatenate(field) for field in zip(*lone, strict=True)]
    inside = (tones[0] >= 0) & (tones[0] < len(logits))
    impose(pure_tone.PureTones(*(field[inside] for field in tones)), logits, tuning)
    logits -= np.float32(log_odds(threshold))
    sounding = _best_runs(logits)
    sounding &= ~np.concatenate(silent)[: len(sounding), None]
    vibrato.steady(sounding, onsets, np.concatenate(gliding)[vibrato.LAG - 1 :])
    frames = frames_of_rows(
        rows_in(recording.seconds), network_output.FRAME_PERIOD, 0, len(sounding)
    )
    sounding, onsets = sounding[frames], onsets[frames]
    again = onsets & ~np.roll(onsets, 1, axis=0)
    for rows in range(1, _SHORTEST_ROWS):  # near a note's edge, an onset is that edge
        again &= np.roll(sounding, rows, axis=0) & np.roll(sounding, -rows, axis=0)
    return PianoRoll(sounding, again, tuning[frames])


def follow(blocks: Iterable[AudioBlock], tracker: PitchTracker) -> Iterator[PianoRoll]:
    """Yield the rows as they are decided. Those of the last 60 ms repeat the last frame."""
    written, end = 0, 0.0
    sounding, tuning = np.zeros((1, len(KEYS)), bool), np.zeros(1)

    def rows_until(time: float, first_time: float) -> PianoRoll:
        nonlocal written
        first, written = written, max(written, rows_in(time))
        offset = first_time - first * ROW_PERIOD
        frames = frames_of_rows(written - first, network_output.FRAME_PERIOD, offset, len(sounding))
        return PianoRoll(sounding[frames], np.zeros_like(sounding[frames]), tuning[frames], first)

    for block in blocks:
        end = block.end
        for pitches in tracker.process(block):
            sounding, tuning = pitches.sounding, pitches.tuning
            last = pitches.time + (len(sounding) - 0.5) * pitches.frame_period
            yield rows_until(last, pitches.time)
    yield rows_until(end, -1e6)
