"""The `osc` executable."""

from robot_dancer_nodes.support.container import run_process


def main() -> None:
    """Run this node."""
    run_process("osc")


if __name__ == "__main__":
    main()
