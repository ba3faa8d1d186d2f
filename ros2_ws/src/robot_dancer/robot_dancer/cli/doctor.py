"""The `doctor` command."""

from collections.abc import Callable
from typing import Annotated

import typer

from robot_dancer.cli import options
from robot_dancer.errors import RobotDancerError, nearest_name

_PARTS = ("ros", "microphone", "kinect", "robot", "midi")


def doctor(
    parts: Annotated[
        list[str] | None, typer.Argument(help=f"Any of {', '.join(_PARTS)}; else all.")
    ] = None,
    robot: Annotated[str | None, typer.Option(metavar="URL", help="The NAO's address.")] = None,
    midi: options.Midi = None,
    measure: Annotated[
        bool,
        typer.Option(
            "--measure", help="Measure latencies: plays a sweep, and STANDS THE ROBOT UP."
        ),
    ] = False,
    params: options.Params = None,
    assignments: options.Assignments = None,
) -> None:
    """Check ROS and each device, and say how to mend what is wrong."""
    from robot_dancer.devices import checks
    from robot_dancer.files import read_settings

    for part in set(parts or ()) - set(_PARTS):
        raise RobotDancerError(f"doctor cannot check '{part}'; {nearest_name(part, _PARTS)}")
    settings = (
        read_settings(params, assignments or ())
        .changed("nao", url=robot)
        .changed("singer", port=midi)
    )
    actions: dict[str, Callable[[], str]] = {
        "ros": checks.check_ros,
        "microphone": lambda: checks.check_microphone(settings.microphone, measure=measure),
        "kinect": lambda: checks.check_kinect(settings.kinect),
        "robot": lambda: checks.check_robot(settings.nao, measure=measure),
        "midi": lambda: checks.check_midi(settings.singer),
    }
    failed = False
    for part in parts or _PARTS:
        try:
            if part == "robot" and not settings.nao.url:
                verdict, words = "skipped", "give its address with --robot tcp://HOST:9559"
            else:
                verdict, words = "ok", actions[part]()
        except RobotDancerError as error:
            verdict, words, failed = "FAILED", str(error), True
        print(f"{part:<11} {verdict:<8}{words}", flush=True)
    if failed:
        raise typer.Exit(1)
