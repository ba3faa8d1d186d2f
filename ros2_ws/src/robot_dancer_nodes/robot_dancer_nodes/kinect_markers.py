"""The `kinect_markers` executable."""

from robot_dancer_nodes.support.container import run_process


def main() -> None:
    """Run this node."""
    run_process("kinect_markers")


if __name__ == "__main__":
    main()
