"""The `demo` command."""

from pathlib import Path
from typing import Annotated

import typer

from robot_dancer.cli import options
from robot_dancer_nodes.commands.environment import prepare_ros

Record = Annotated[
    Path | None,
    typer.Option(metavar="BAG", help="Store every topic in a new bag folder, or a .mcap."),
]


def demo(
    song: Annotated[
        Path | None, typer.Argument(help="A sound file; else the built-in song.")
    ] = None,
    skeleton: options.Skeleton = None,
    headless: Annotated[bool, typer.Option("--headless", help="No page and no sound.")] = False,
    seconds: Annotated[float | None, typer.Option(min=0.1, help="Stop after this long.")] = None,
    record: Record = None,
    method: options.BeatMethod = None,
    params: options.Params = None,
    assignments: options.Assignments = None,
) -> None:
    """Run the ROS 2 graph in real time, with a simulated NAO dancing to the song."""
    prepare_ros()
    from robot_dancer.files import read_settings
    from robot_dancer.files.skeleton import skeleton_path
    from robot_dancer_nodes.audio_file import AudioFileNode
    from robot_dancer_nodes.commands.show import Show
    from robot_dancer_nodes.running import graph
    from robot_dancer_nodes.simulator import SimulatorNode
    from robot_dancer_nodes.skeleton_file import SkeletonFileNode

    skeleton = skeleton_path(song or Path("song"), skeleton) if skeleton else None
    settings = (
        read_settings(params, assignments or ())
        .with_beat_method(method)
        .changed("audio_file", path=str(song or ""), play=not headless, seconds=seconds)
        .changed("skeleton_file", path=str(skeleton or ""))
        .changed("recorder", path=str(record or ""))
    )
    with graph() as running:
        source = running.add(AudioFileNode(settings))
        if dancer := bool(skeleton or not song):
            running.add(SkeletonFileNode(settings))
        show = Show(running, settings, dancer=dancer)
        running.add(SimulatorNode(settings))
        if record:
            from robot_dancer_nodes.recorder import RecorderNode

            running.add(RecorderNode(settings))
        if not headless:
            from robot_dancer_nodes.viewer import ViewerNode

            running.add(ViewerNode(settings))
        running.spin(lambda: source.finished)
        print(show.summary(), end="")
