"""ROS 2 parameter files."""

import json
from collections.abc import Iterable
from pathlib import Path

from robot_dancer.errors import RobotDancerError
from robot_dancer.files.access import blaming
from robot_dancer.files.resources import resource
from robot_dancer.files.yaml_file import read_yaml
from robot_dancer.settings import Settings


def _overlaid(settings: Settings, path: Path) -> Settings:
    with blaming(path):
        for key, section in sorted(read_yaml(path).items(), key=lambda item: item[0] != "/**"):
            values = section.get("ros__parameters") if isinstance(section, dict) else None
            if not isinstance(values, dict) or len(section) > 1:
                raise RobotDancerError(f"put the parameters of '{key}' under `ros__parameters:`")
            for name, value in values.items():
                if value is None:
                    raise RobotDancerError(f"parameter {name} has no value; give one or remove it")
                if name == "use_sim_time":
                    continue
                nodes = [str(key).rsplit("/", 1)[-1]]
                if key == "/**":
                    sections = settings.sections().items()
                    nodes = [node for node, own in sections if name in own.parameters()]
                    if not nodes:
                        raise RobotDancerError(f"no node has a parameter '{name}'; check its name")
                for node in nodes:
                    settings = settings.changed(node, **{str(name): value})
    return settings


def _assigned(settings: Settings, assignment: str) -> Settings:
    target, equals, text = assignment.partition("=")
    node, dot, name = target.partition(".")
    if not (dot and equals):
        raise RobotDancerError(f"--set {assignment}: write NODE.PARAMETER=VALUE")
    value: object = text
    if not isinstance(getattr(settings.sections().get(node), name, ""), str):
        try:
            value = json.loads(text.lower()) if len(text) <= 40 else text
        except ValueError:
            value = text
    return settings.changed(node, **{name: text if value is None else value})


def read_settings(path: Path | None = None, assignments: Iterable[str] = ()) -> Settings:
    """Return config/params.yaml, overlaid with a user's file and then with `node.name=value`s."""
    settings = _overlaid(Settings(), resource("config/params.yaml"))
    if path:
        settings = _overlaid(settings, path)
    for assignment in assignments:
        settings = _assigned(settings, assignment)
    return settings


def format_settings(settings: Settings) -> str:
    """Return a parameter file that describes every setting."""
    lines = [
        "# Every parameter, as `robot-dancer params` prints it. Your own file may hold just a few."
    ]
    for node, section in settings.sections().items():
        lines += ["", f"# {section.__doc__}", f"/**/{node}:", "  ros__parameters:"]
        for name, parameter in section.parameters().items():
            values = " to ".join(map(str, parameter.limits or ())) or ", ".join(parameter.choices)
            lines.append(f"    # {parameter.description}" + (f" ({values})" if values else ""))
            lines.append(f"    {name}: {json.dumps(getattr(section, name), ensure_ascii=False)}")
    return "\n".join(lines) + "\n"
