"""The `visual_tempo` executable."""

from robot_dancer_nodes.support.container import run_process


def main() -> None:
    """Run this node."""
    run_process("visual_tempo")


if __name__ == "__main__":
    main()
