"""MIDI clock for other gear: when its messages are due, and a process that sends them."""
