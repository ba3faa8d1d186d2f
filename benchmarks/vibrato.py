"""How many notes are heard in tunes of eight sung notes, by the width of their vibrato."""

import numpy as np

from robot_dancer.audio import AudioBlock
from robot_dancer.chain import track_pitches
from tests.support.music import sung

TUNES, NOTES = 12, 8


def main() -> None:
    """Sing random tunes, at 4.5 to 7 swings a second and up to 20 cents out of tune."""
    rng = np.random.default_rng(0)
    print("cents  whole file: median, most   live: median, most")
    for cents in (40, 70, 100, 130):
        counts = []
        for _ in range(TUNES):
            keys = rng.integers(52, 70) + rng.integers(0, 10, NOTES) + rng.uniform(-0.2, 0.2)
            sound = [AudioBlock(0.0, 16_000, sung(keys, cents, rng.uniform(4.5, 7)))]
            counts.append([len(track_pitches(sound, live=live).notes()) for live in (False, True)])
        print(f"{cents:5}", *(f"{np.median(way):18g} {max(way):4}" for way in np.transpose(counts)))


if __name__ == "__main__":
    main()
