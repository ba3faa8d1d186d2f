"""Scores against annotations, by mir_eval."""

from robot_dancer.evaluation.scores import score_beats, score_chords, score_key, score_pitches

__all__ = ["score_beats", "score_chords", "score_key", "score_pitches"]
