"""Say when a show is over."""

import math
import time
from typing import Any

from robot_dancer import routes
from robot_dancer.conductor.line_up import LineUp

_TIME_TO_RELOAD = 3.0
"""Seconds after the page was last open for which the show waits for it to come back."""


def conduct(line_up: LineUp, seconds: float | None = None) -> None:
    """Run a show that has been started, until its sound ends, the time is up or Ctrl-C.

    A page may change the sources. While it is open, the show waits for the next song.
    """
    show, kind = line_up.show, routes.audio_kind(line_up.config.audio)
    is_live = kind not in ("file", "bag")  # a recording counts its own seconds
    deadline = time.monotonic() + seconds if seconds and is_live else math.inf
    page: Any = show.parts.get("viewer")
    if not page or kind == "bag":
        show.run(lambda: show.sound_has_ended or time.monotonic() > deadline)
        return
    from robot_dancer.conductor.source_choices import SourceChoices

    choices, wanted_until = SourceChoices(line_up, page.viewer), -math.inf

    def is_over() -> bool:
        nonlocal wanted_until
        choices.act()
        now = time.monotonic()
        if page.viewer.watched and not line_up.settings.audio_file.seconds:
            wanted_until = now + _TIME_TO_RELOAD
        return (show.sound_has_ended and now > wanted_until) or now > deadline

    show.run(is_over)


def perform(line_up: LineUp, seconds: float | None = None) -> None:
    """Start a show, say where to watch it, conduct it, and print a summary."""
    line_up.start()
    if news := line_up.show.announcement:
        print(news, flush=True)
    conduct(line_up, seconds)
    print(line_up.show.summary(), end="", flush=True)
