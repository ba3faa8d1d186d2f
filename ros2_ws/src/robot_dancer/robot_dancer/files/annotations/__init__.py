"""Beats, chords, keys and pitches, as text files and tables."""
