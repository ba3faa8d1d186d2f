"""`demo` where there is no ROS."""

import signal
from contextlib import closing

from robot_dancer.live.local_show import LocalShow
from robot_dancer.live.sources import SourceSwitcher
from robot_dancer.settings import Settings
from robot_dancer.show import ShowConfig


def run_without_ros(config: ShowConfig, settings: Settings) -> None:
    """Run a show with a simulated robot until its song ends or Ctrl-C, and print a summary."""
    # A script's background job starts with Ctrl-C ignored, and Windows has no SIGHUP.
    for number in (signal.SIGINT, getattr(signal, "SIGHUP", signal.SIGTERM)):
        signal.signal(number, signal.default_int_handler)
    names, arranged = config.arrange(settings)
    with closing(LocalShow(arranged)) as show:
        for name in names:
            show.start(name, arranged)
        if show.viewer:
            print(f"Watch the robot at {show.viewer.url}", flush=True)
            show.run(SourceSwitcher(show, show.viewer, config, settings).poll)
        else:
            show.run(show.sound_has_ended)
        print(show.summary(), end="", flush=True)
