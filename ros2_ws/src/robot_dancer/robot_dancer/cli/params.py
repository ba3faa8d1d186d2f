"""The `params` command."""

from robot_dancer.cli import options


def params(params: options.Params = None, assignments: options.Assignments = None) -> None:
    """Print every parameter, described, as a file for --params."""
    from robot_dancer.files.parameters import format_settings, read_settings

    print(format_settings(read_settings(params, assignments or ())), end="")
