"""The `demo` command."""

from pathlib import Path
from typing import Annotated

import typer

from robot_dancer.cli import options
from robot_dancer_nodes.commands.environment import prepare_ros


def demo(
    song: Annotated[
        Path | None, typer.Argument(help="A sound file; else the built-in song.")
    ] = None,
    skeleton: options.Skeleton = None,
    headless: Annotated[bool, typer.Option("--headless", help="No page and no sound.")] = False,
    seconds: options.Seconds = None,
    record: options.Record = None,
    method: options.BeatMethod = None,
    params: options.Params = None,
    assignments: options.Assignments = None,
    mode: options.Mode = None,
    sing: options.Sing = None,
    lyrics: options.Lyrics = None,
) -> None:
    """Run the ROS 2 graph in real time, with a simulated NAO dancing to the song."""
    prepare_ros()
    from robot_dancer.files import read_settings
    from robot_dancer.files.skeleton import skeleton_path
    from robot_dancer.show import ShowConfig, with_playback
    from robot_dancer_nodes.commands.show import perform, started

    def as_file(path: Path) -> str:
        """Keep a file named like a device, such as `mic`, from being taken for one."""
        return str(path) if path.suffix or str(path) == "-" else str(path.absolute())

    settings = read_settings(params, assignments or ()).with_beat_method(method)
    settings = settings.with_performance(mode, sing, lyrics)
    settings = settings.changed("audio_file", play=False, seconds=seconds)
    settings = settings if headless else with_playback(settings)
    dancer = "" if song else "built-in"
    if skeleton:
        dancer = as_file(skeleton_path(song or Path("song"), skeleton))
    audio = as_file(song) if song else "built-in"
    config = ShowConfig(audio=audio, skeleton=dancer, record=str(record or ""), viewer=not headless)
    with started(config, settings) as running:
        perform(running)
