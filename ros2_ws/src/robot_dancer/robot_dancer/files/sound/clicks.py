"""A song with a click on each beat."""

from collections import deque
from collections.abc import Iterable
from contextlib import ExitStack, closing
from pathlib import Path

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.audio import AudioBlock
from robot_dancer.beat import Beat
from robot_dancer.events import Event
from robot_dancer.files.access import replacing
from robot_dancer.files.sound.writing import SoundWriter

_LENGTH, _DECAY = 0.05, 0.01
"""Seconds that a click lasts, and in which it falls by 1/e."""
_DOWNBEAT_PITCH, _BEAT_PITCH = 1760, 1175
"""Hz: a fifth apart, and above most of the music."""
_SONG_GAIN, _CLICK_GAIN = 0.6, 0.39
"""Together under 1, so that nothing clips."""


def _clicked(block: AudioBlock, beats: Iterable[Beat]) -> Floats:
    mix = _SONG_GAIN * np.nan_to_num(block.samples.reshape(-1, block.channels)).clip(-1, 1)
    for beat in beats:
        since = block.time + np.arange(len(mix)) / block.rate - beat.time
        during = (since >= 0) & (since < _LENGTH)
        pitch = _DOWNBEAT_PITCH if beat.bar_position == 1 else _BEAT_PITCH
        click = np.sin(2 * np.pi * pitch * since[during]) * np.exp(-since[during] / _DECAY)
        mix[during] += _CLICK_GAIN * click[:, None]
    return np.asarray(mix)


def write_clicks(path: Path, events: Iterable[Event]) -> None:
    """Write 16-bit WAV at the song's own rate. A downbeat's click is higher."""
    beats: deque[Beat] = deque(maxlen=64)
    with replacing(path) as scratch, ExitStack() as cleanup:
        file, waiting = None, None
        for event in events:
            if isinstance(event, Beat):
                beats.append(event)
            elif isinstance(event, AudioBlock):
                # A block comes before the beats that were found in it, so it waits for the next.
                if file is None:
                    file = SoundWriter(scratch, event.rate, event.channels, ("WAV", "PCM_16"))
                    cleanup.enter_context(closing(file))
                if waiting:
                    file.write(
                        _clicked(
                            waiting, (each for each in beats if each.time > waiting.time - _LENGTH)
                        )
                    )
                waiting = event
        if file is not None and waiting:
            file.write(_clicked(waiting, beats))
