"""The `nao_microphones` executable."""

from robot_dancer_nodes.support.container import run_process


def main() -> None:
    """Run this node."""
    run_process("nao_microphones")


if __name__ == "__main__":
    main()
