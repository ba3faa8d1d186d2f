"""The `beat_tracker` executable."""

from robot_dancer_nodes.support.container import run_process


def main() -> None:
    """Run this node."""
    run_process("beat_tracker")


if __name__ == "__main__":
    main()
