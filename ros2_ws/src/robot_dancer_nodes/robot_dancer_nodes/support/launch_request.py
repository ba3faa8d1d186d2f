"""What a launch file asks of one process.

Launch files run on a Python that cannot import the library. So they only choose the nodes, and
each process works out the same settings from what launch/robot_dancer_launch/plan.py hands it.
"""

import json
import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from robot_dancer.files.parameters import Override, overlaid, read_overrides, read_settings
from robot_dancer.routes import NODES
from robot_dancer.settings import Settings
from robot_dancer.show import ShowConfig, with_playback

_VARIABLE = "ROBOT_DANCER_LAUNCH"


def is_launched() -> bool:
    """Tell whether one of our launch files started this process."""
    return _VARIABLE in os.environ


@dataclass(frozen=True, kw_only=True)
class LaunchRequest:
    """One process's part in a launch.

    Attributes:
        nodes: Those that this process runs.
        launched: Those that the whole launch starts.
        elsewhere: The rest of the show's, which `only` or `skip` left to another launch.
        show: The fields of a `ShowConfig`.
        namespace: The robot's; empty for none.
        params_file: The user's; empty for none.
        defaults: The launch file's own settings, which the user's file overrides.
        given: Those of the launch arguments, which override the user's file.
    """

    nodes: list[str]
    launched: list[str]
    elsewhere: list[str]
    show: dict[str, Any]
    namespace: str
    params_file: str
    defaults: list[Override]
    given: list[Override]

    @classmethod
    def from_environment(cls) -> "LaunchRequest":
        """Return this process's request."""
        return cls(**json.loads(os.environ[_VARIABLE]))

    @property
    def plays_a_recording(self) -> bool:
        """Whether the launch starts a source whose sound runs out, and so can be missed."""
        return any(NODES[name].ends for name in self.launched)

    @property
    def is_the_whole_show(self) -> bool:
        """Whether this process runs every node but those that always run apart."""
        return all(
            NODES[name].apart or name in self.nodes for name in self.launched + self.elsewhere
        )

    def given_settings(self) -> Settings:
        """Return the settings as the user gave them."""
        file = read_overrides(Path(self.params_file), self.namespace) if self.params_file else []
        chosen = [*file, *self.given]
        settings = overlaid(read_settings(), [*self.defaults, *chosen])
        return overlaid(with_playback(settings), chosen) if settings.audio_file.play else settings

    def arranged(self, given: Settings) -> Settings:
        """Return the whole show's settings, from those."""
        return ShowConfig(**self.show).arrange(given, self.elsewhere)[1]
