"""Music in five and in seven, whose bars hold no whole number of slower beats."""

import argparse
from pathlib import Path

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.audio.conditioner import RATE
from training.beat.clips import Clip, read_clips, write_clip
from training.beat.metronomes import sparse_pattern

_CUT_AHEAD, _FADE = 0.025, 160  # s before a beat at which it is cut out, and samples of cross-fade
# Which beats of two bars of four make up each new bar.
_REGROUPINGS = ((0, 1, 2, 2, 3), (0, 1, 1, 2, 3), (0, 1, 2, 3, 3), (0, 1, 2, 3, 4, 5, 6))


def regrouped(clip: Clip, rng: np.random.Generator) -> tuple[Floats, Floats]:
    """Repeat or drop beats of a clip in four; return sound and [N, (seconds, bar position)]."""
    order, whole = _REGROUPINGS[rng.integers(len(_REGROUPINGS))], clip.sound()
    cuts = ((clip.beats[:, 0] - _CUT_AHEAD) * RATE).astype(int)
    inside = np.flatnonzero((cuts >= 0) & (cuts < len(whole) - _FADE))
    downbeats = [beat for beat in inside[: -max(order) - 1] if clip.beats[beat, 1] == 1]
    sound, beats, at = np.zeros(2 * len(whole)), [], 0
    for downbeat in downbeats[:: 1 + max(order) // 4]:
        for position, beat in enumerate(downbeat + np.array(order), 1):
            piece = whole[cuts[beat] : cuts[beat + 1] + _FADE]
            ramp = np.arange(len(piece)) / _FADE
            sound[at : at + len(piece)] += piece * np.minimum(1, np.minimum(ramp, ramp[::-1]))
            beats.append((at / RATE + _CUT_AHEAD, position))
            at += len(piece) - _FADE
    return sound[:at], np.array(beats)


def under_chords(rng: np.random.Generator) -> tuple[Floats, Floats]:
    """As `regrouped`: a sparse pattern, under a chord that is held for each bar."""
    sound, beats = sparse_pattern(rng, (5, 5, 5, 7), resting=0.65)
    edges, level = (beats[beats[:, 1] == 1, 0] * RATE).astype(int), rng.choice([0, 0.03, 0.1])
    for start, end in zip(edges, [*edges[1:], len(sound)], strict=True):
        clock = np.arange(end - start, dtype=np.float32) / RATE
        keys = rng.integers(48, 62) + np.array([0, rng.choice([3, 4]), 7])
        for partial in range(1, rng.integers(2, 6)):
            angles = np.outer((2 * np.pi * partial * 440 * 2 ** ((keys - 69) / 12)), clock)
            sound[start:end] += level / partial * np.sin(angles, dtype="f").sum(axis=0)
    return sound, beats


def main() -> None:
    """Write clips, each as .pcm with its .beats."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("bands", type=Path, help="from corpus.studio")
    parser.add_argument("--clips", type=int, required=True)
    parser.add_argument("-o", "--output", type=Path, required=True)
    arguments = parser.parse_args()
    arguments.output.mkdir(parents=True, exist_ok=True)
    rng = np.random.default_rng(0)
    in_four = [clip for clip in read_clips(arguments.bands) if clip.beats[:, 1].max() == 4]
    for number in range(arguments.clips):
        clip = under_chords(rng) if number % 3 else regrouped(in_four[number], rng)
        write_clip(arguments.output / f"odd-{number:05}.pcm", *clip)


if __name__ == "__main__":
    main()
