"""Time MIDI clock at the far end of a JACK port, for a steady beat that is announced as usual."""

import argparse
import time
from contextlib import closing

import numpy as np

from robot_dancer.beat import Beat
from robot_dancer.devices.midi_clock.clock import MidiClock
from robot_dancer.devices.midi_clock.schedule import TICKS_PER_BEAT
from tests.support.jack import Jack, Synthesiser

_PERIOD, _LEAD = 0.5, 0.25
"""Seconds."""
_JACK_PERIOD = 32
"""Samples, or 0.7 ms. JACK holds each message until its next period."""


def main() -> None:
    """Print how far the ticks came from their times."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--beats", type=int, default=120)
    beats = parser.parse_args().beats
    with Jack(_JACK_PERIOD), closing(Synthesiser("Drums")) as drums:
        drums.hear_the_clock()
        with closing(MidiClock("Drums")) as clock:
            start = time.monotonic() + 1
            for count in range(beats):
                due = start + count * _PERIOD
                time.sleep(max(due - _LEAD - time.monotonic(), 0))
                clock.announce(Beat(due, due - _LEAD, count, _PERIOD), due - time.monotonic())
            time.sleep(_LEAD + 3 * _PERIOD)
        ticks = np.array([at for at, message in drums.heard if message.type == "clock"])
    errors = 1000 * abs(ticks - start - np.arange(len(ticks)) * _PERIOD / TICKS_PER_BEAT)
    median, high, worst = np.percentile(errors, (50, 99, 100))
    print(f"{len(ticks)} ticks of {(beats + 1) * TICKS_PER_BEAT}", end="; ")
    print(f"from their times: median {median:.1f} ms, 99 % within {high:.1f}, worst {worst:.1f}")


if __name__ == "__main__":
    main()
