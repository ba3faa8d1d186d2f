"""The `demo` command."""

import importlib.util
from pathlib import Path
from typing import Annotated

import typer

from robot_dancer.cli import options
from robot_dancer.cli.console import complain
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
    no_ros: Annotated[
        bool, typer.Option("--no-ros", help="Run without ROS, as it does where there is none.")
    ] = False,
) -> None:
    """Make a simulated NAO dance to a song in real time, on a page that steers it."""
    if with_ros := not no_ros and importlib.util.find_spec("rclpy"):
        prepare_ros()
    from robot_dancer.chain.dancers import dancer_path
    from robot_dancer.files import read_settings
    from robot_dancer.routes import names_camera
    from robot_dancer.show import ShowConfig, with_playback

    def as_file(path: Path) -> str:
        """Keep a file named like a device, such as `mic`, from being taken for one."""
        return str(path) if path.suffix or str(path) == "-" else str(path.absolute())

    settings = read_settings(params, assignments or ()).with_beat_method(method)
    settings = settings.with_performance(mode, sing, lyrics)
    settings = settings.changed("audio_file", play=False, seconds=seconds)
    settings = settings if headless else with_playback(settings)
    dancer = "" if song else "built-in"
    if skeleton:
        path = dancer_path(song or Path("song"), skeleton)
        dancer = str(path) if names_camera(str(path)) else as_file(path)
    audio = as_file(song) if song else "built-in"
    config = ShowConfig(audio=audio, skeleton=dancer, record=str(record or ""), viewer=not headless)
    if not with_ros:
        from robot_dancer.live.demo import run_without_ros

        complain("running without ROS, so there are no topics to see")
        run_without_ros(config, settings)
    else:
        from robot_dancer_nodes.commands.switching import run_with_ros

        run_with_ros(config, settings)
