"""Print each beat at the microphone as it falls, until Ctrl-C: `python examples/live_beats.py`."""

import robot_dancer


def on_beat(beat):
    """Say where the beat is in its bar, and the tempo."""
    print(f"beat {beat.bar_position} at {60 / beat.period:.0f} BPM", flush=True)


robot_dancer.listen(on_beat)
