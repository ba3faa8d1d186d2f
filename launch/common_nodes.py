"""The arguments and nodes that every launch file shares."""

import dataclasses
from collections.abc import Callable, Sequence
from pathlib import Path

from launch import Action, LaunchContext, LaunchDescription
from launch.actions import DeclareLaunchArgument, OpaqueFunction, Shutdown
from launch_ros.actions import Node

from robot_dancer import routes
from robot_dancer.errors import RobotDancerError, nearest_name
from robot_dancer.files import read_settings
from robot_dancer.settings import Settings
from robot_dancer.show import ShowConfig

Arguments = dict[str, str]
Scene = Callable[[Arguments, Settings], tuple[ShowConfig, Settings]]

_SWITCH = ["true", "false"]
_SECONDS_TO_SETTLE = "45"


def _nodes(arguments: Arguments, scene: Scene) -> list[Action]:
    settings = read_settings(Path(arguments["params_file"]) if arguments["params_file"] else None)
    mode, sing, lyrics = (arguments[name] or None for name in ("mode", "sing", "lyrics"))
    settings = settings.with_performance(mode, sing, lyrics)
    cast, settings = scene(arguments, settings.with_beat_method(arguments["method"] or None))
    shared = {"midi": arguments["midi"], "record": arguments["record"]}
    cast = dataclasses.replace(cast, viewer=arguments["viewer"] == "true", **shared)
    names, settings = cast.arrange(settings)
    only, skip = ({*filter(None, arguments[key].split(","))} for key in ("only", "skip"))
    for name in (only | skip) - set(names):
        raise RobotDancerError(f"this launch has no node '{name}'; {nearest_name(name, names)}")
    if only and "pitch_tracker" not in only:  # the show can do without it, so wait for one less
        for source in (name for name in names if routes.NODES[name].ends):
            audience = getattr(settings, source).subscribers
            settings = settings.changed(source, subscribers=audience - 1)
    return [
        Node(
            package="robot_dancer_nodes",
            executable=name,
            namespace=arguments["namespace"],
            parameters=[
                dataclasses.asdict(settings.section(name)),
                {"use_sim_time": arguments["use_sim_time"] == "true"},
            ],
            output="screen",
            respawn=routes.NODES[name].role == "processor" and not routes.NODES[name].essential,
            respawn_delay=1.0,
            respawn_max_retries=5,
            on_exit=Shutdown() if routes.NODES[name].essential else None,
            sigterm_timeout=_SECONDS_TO_SETTLE,
        )
        for name in names
        if name in (only or names) and name not in skip
    ]


def describe(
    own: Sequence[Action], scene: Scene, *, sim_time: str = "false", viewer: str = "true"
) -> LaunchDescription:
    """Return a launch file's own actions, the shared arguments, and the nodes of its scene."""

    def start(context: LaunchContext) -> list[Action]:
        return _nodes(dict(context.launch_configurations), scene)

    shared = [
        DeclareLaunchArgument(
            "namespace", default_value="", description="For every node and topic"
        ),
        DeclareLaunchArgument(
            "params_file", default_value="", description="Parameters to lay over config/params.yaml"
        ),
        DeclareLaunchArgument(
            "use_sim_time", default_value=sim_time, choices=_SWITCH, description="Follow /clock"
        ),
        DeclareLaunchArgument(
            "method", default_value="", description="Beat tracking: default or paper"
        ),
        DeclareLaunchArgument("mode", default_value="", description="moves, mirror or mix"),
        DeclareLaunchArgument("sing", default_value="", description="root, harmony or melody"),
        DeclareLaunchArgument("lyrics", default_value="", description="A file of kana or romaji"),
        DeclareLaunchArgument("midi", default_value="", description="Part of a MIDI port's name"),
        DeclareLaunchArgument("record", default_value="", description="A new bag for every topic"),
        DeclareLaunchArgument(
            "viewer", default_value=viewer, choices=_SWITCH, description="Serve the page"
        ),
        DeclareLaunchArgument(
            "only", default_value="", description="Start just these nodes, comma-separated"
        ),
        DeclareLaunchArgument(
            "skip", default_value="", description="Nodes that run on another machine"
        ),
    ]
    return LaunchDescription([*shared, *own, OpaqueFunction(function=start)])


def source_arguments(audio: str, skeleton: str) -> list[Action]:
    """Declare `audio` and `skeleton` with the given defaults."""
    return [
        DeclareLaunchArgument(
            "audio",
            default_value=audio,
            description="A file, built-in, mic, mic:NAME, nao or topic",
        ),
        DeclareLaunchArgument(
            "skeleton",
            default_value=skeleton,
            description="A BVH, npz or MKV file, kinect, topic or none; "
            "auto is the built-in song's dancer",
        ),
    ]


def show_with(arguments: Arguments, robot: str) -> ShowConfig:
    """Return the cast that the `audio` and `skeleton` arguments name."""
    audio, skeleton = arguments["audio"], arguments["skeleton"]
    if skeleton == "auto":
        skeleton = audio if audio == "built-in" else "none"
    return ShowConfig(audio=audio, skeleton="" if skeleton == "none" else skeleton, robot=robot)
