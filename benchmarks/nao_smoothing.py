"""How far a NAO that smooths between keys strays from straight lines, and what room is left.

Every shipped move is danced on the model of NAOqi, with planted feet and then with footwork.
"""

import argparse

import numpy as np

from robot_dancer.files import read_moves
from tests.support.nao_bench import Bench
from tests.support.nao_dancing import dance_set_list, room_left, strays


def main() -> None:
    """Print a row for each tempo, planted and stepping."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tempi", type=float, nargs="+", default=[80, 120, 160])
    parser.add_argument("--every", type=int, default=1, help="take only every Nth move")
    arguments = parser.parse_args()
    moves = list(read_moves().library)[:: arguments.every]
    for footwork in (False, True):
        for tempo in arguments.tempi:
            bench = Bench().start(footwork=footwork)
            poses = dance_set_list(bench, moves, tempo, footwork=footwork)
            joining, later = strays(bench.robot)
            figures = {
                "stray before the first key (rad)": joining,
                "after it (rad)": later,
                **room_left(bench.robot, poses)._asdict(),
                "keys in a move": np.mean([len(times) for times, _ in bench.robot.moves]),
                "objections": bench.driver.motion.lookahead.follower.objections,
                "refused": bench.commands().count("refused"),
            }
            row = ", ".join(f"{name} {value:.4g}" for name, value in figures.items())
            print(f"{'footwork' if footwork else 'planted'}, {tempo:g} BPM: {row}", flush=True)


if __name__ == "__main__":
    main()
