"""The `bag_player` executable."""

from robot_dancer_nodes.support.container import run_process


def main() -> None:
    """Run this node."""
    run_process("bag_player")


if __name__ == "__main__":
    main()
