"""A plan as launch actions, each process tied to the launch and the launch to it."""

import os
import signal
from pathlib import Path
from typing import Any

from ament_index_python import PackageNotFoundError, get_package_prefix
from launch import Action, LaunchContext, LaunchDescription
from launch.actions import (
    DeclareLaunchArgument,
    EmitEvent,
    ExecuteProcess,
    OpaqueFunction,
    RegisterEventHandler,
    Shutdown,
    TimerAction,
)
from launch.event_handlers import OnProcessStart, OnShutdown
from launch.events import matches_action
from launch.events.process import SignalProcess
from launch.substitutions import LaunchConfiguration
from launch_ros.actions import Node

from robot_dancer import routes
from robot_dancer_launch.arguments import LaunchFile
from robot_dancer_launch.plan import LaunchError, Plan, Process, tied_to_launch

_CONFIG = Path(__file__).parents[2] / "config"
_SECONDS_TO_SETTLE = "70"
"""Before the launch stops waiting for our processes. A NAO takes at most 60 to rest."""
_RESTART_DELAY = 1.0
"""Seconds."""


def _on_this_machine() -> dict[str, str]:
    """Keep DDS off the network, unless the environment says otherwise."""
    name = "ROS_AUTOMATIC_DISCOVERY_RANGE"
    return {} if "ROS_LOCALHOST_ONLY" in os.environ else {name: os.environ.get(name, "LOCALHOST")}


def _with_ctrl_c(process: ExecuteProcess) -> list[Action]:
    """Pass SIGINT on. On a terminal launch does not, taking it that Ctrl-C has reached them all."""
    interrupt = SignalProcess(signal_number=signal.SIGINT, process_matcher=matches_action(process))
    started: list[object] = []

    def on_start(event: Any, context: LaunchContext) -> Action | None:
        started.append(event)
        return EmitEvent(event=interrupt) if context.is_shutdown else None

    def on_shutdown(event: Any, context: LaunchContext) -> Action | None:
        missed = started and event.due_to_sigint and not context.noninteractive
        return EmitEvent(event=interrupt) if missed else None

    return [
        RegisterEventHandler(OnProcessStart(target_action=process, on_start=on_start)),
        RegisterEventHandler(OnShutdown(on_shutdown=on_shutdown)),
        process,
    ]


def _prefix(*, ours: bool) -> list[object]:
    return [
        *(f"{word} " for word in tied_to_launch(ours=ours)),
        LaunchConfiguration("launch-prefix", default=""),
    ]


def _our_process(plan: Plan, process: Process) -> list[Action]:
    def on_exit(event: Any, context: LaunchContext) -> Action | None:
        if context.is_shutdown and event.returncode != os.EX_CONFIG:
            return None
        # Raising from an action leaves the event's other handlers to run.
        return OpaqueFunction(function=lambda _: carry_on(event.returncode))

    def carry_on(status: int) -> list[Action]:
        if again := plan.after_exit(process, status):
            return [TimerAction(period=_RESTART_DELAY, actions=_our_process(plan, again))]
        return [Shutdown(reason=f"{process.executable} has ended")] * process.is_essential

    # The container runs whatever it is asked to, so a row needs no executable of its own.
    programs = Path(get_package_prefix("robot_dancer_nodes"), "lib", "robot_dancer_nodes")
    node = Node(
        package="robot_dancer_nodes",
        executable=process.executable if (programs / process.executable).exists() else "container",
        exec_name=process.executable,
        namespace=plan.namespace or None,
        ros_arguments=["-p", f"use_sim_time:={str(plan.use_sim_time).lower()}"],
        additional_env=_on_this_machine() | plan.environment(process),
        prefix=_prefix(ours=True),
        output="screen",
        on_exit=on_exit,
        sigterm_timeout=_SECONDS_TO_SETTLE,
    )
    return _with_ctrl_c(node)


def _require(package: str) -> str:
    try:
        get_package_prefix(package)
    except PackageNotFoundError:
        fix = f"ros-jazzy-{package.replace('_', '-')}"
        raise LaunchError(f"{package} is not installed; install {fix}") from None
    return package


def _rviz(plan: Plan) -> list[Action]:
    """The show goes on without RViz, whether it is closed or crashes."""
    rviz = Node(
        package=_require("rviz2"),
        executable="rviz2",
        exec_name="rviz2",
        namespace=plan.namespace or None,
        arguments=["-d", str(_CONFIG / "robot_dancer.rviz")],
        parameters=[{"use_sim_time": plan.use_sim_time}],
        remappings=[(f"/{topic.name}", topic.name) for topic in (routes.TF, routes.TF_STATIC)],
        additional_env=_on_this_machine(),
        prefix=_prefix(ours=False),
        output="screen",
    )
    return _with_ctrl_c(rviz)


def _start(context: LaunchContext, file: LaunchFile) -> list[Action]:
    arguments = dict(context.launch_configurations)
    # A launch file that includes ours may have pushed a namespace, or set the clock for all.
    if not arguments["namespace"].startswith("/"):
        arguments["namespace"] = f"{arguments.get('ros_namespace', '')}/{arguments['namespace']}"
    for parameter in arguments.get("global_params", ()):
        if parameter[0] == "use_sim_time":
            arguments["use_sim_time"] = arguments["use_sim_time"] or str(parameter[1])
    plan = Plan(file, arguments)
    # Launch learns of SIGINT through a wake-up socket. Python's own KeyboardInterrupt, if it falls
    # while a process is being started, only makes it lose that process and hang.
    signal.signal(signal.SIGINT, lambda *_: None)
    _require("robot_dancer_nodes")
    return [
        *(_rviz(plan) if plan.rviz else ()),
        *(action for process in plan.processes for action in _our_process(plan, process)),
    ]


def describe(file: LaunchFile) -> LaunchDescription:
    """Return a launch file's arguments and, once they are known, its processes."""
    arguments = [
        DeclareLaunchArgument(name, default_value="", description=description)
        for name, description in file.descriptions().items()
    ]
    return LaunchDescription([*arguments, OpaqueFunction(function=_start, args=[file])])
