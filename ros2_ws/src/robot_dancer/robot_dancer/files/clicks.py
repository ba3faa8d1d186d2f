"""A song with a click on each beat."""

from collections import deque
from collections.abc import Iterable
from contextlib import ExitStack
from pathlib import Path

import numpy as np
import soundfile

from robot_dancer.arrays import Floats
from robot_dancer.audio import AudioBlock
from robot_dancer.beat import Beat
from robot_dancer.events import Event
from robot_dancer.files.access import replacing

_LENGTH = 0.05


def _clicked(block: AudioBlock, beats: Iterable[Beat]) -> Floats:
    mix = 0.6 * np.nan_to_num(block.samples.reshape(-1, block.channels)).clip(-1, 1)
    for beat in beats:
        since = block.time + np.arange(len(mix)) / block.rate - beat.time
        during, pitch = (since >= 0) & (since < _LENGTH), 1760 if beat.bar_position == 1 else 1175
        mix[during] += (
            0.39
            * (np.sin(2 * np.pi * pitch * since[during]) * np.exp(-since[during] / 0.01))[:, None]
        )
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
                    target = cleanup.enter_context(scratch.open("wb"))
                    file = soundfile.SoundFile(
                        target, "w", event.rate, event.channels, format="WAV"
                    )
                    cleanup.enter_context(file)
                if waiting:
                    file.write(
                        _clicked(
                            waiting, (each for each in beats if each.time > waiting.time - _LENGTH)
                        )
                    )
                waiting = event
        if file is not None and waiting:
            file.write(_clicked(waiting, beats))
