"""Scores against annotations, by mir_eval."""

from robot_dancer.evaluation.scores import score_beats, score_chords

__all__ = ["score_beats", "score_chords"]
