"""Labelled clips to train on: `NAME.flac` beside `NAME.beats` and, if known, `NAME.lab`."""
