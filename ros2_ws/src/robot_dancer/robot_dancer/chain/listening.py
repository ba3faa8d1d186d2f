"""Live beats from a microphone, handed to a function."""

import math
import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import closing, suppress

from robot_dancer.audio import AudioBlock
from robot_dancer.beat import Beat
from robot_dancer.chain.live import track_beats
from robot_dancer.devices.microphone import Microphone
from robot_dancer.errors import RobotDancerError
from robot_dancer.files.access import warn
from robot_dancer.settings import Settings

_POLL = 0.01
_DELIVERY = 0.15
"""Seconds from a sound's capture by which its beat has surely been worked out."""
_TOO_LATE = 0.2
"""Seconds after which a beat is dropped, or a slow callback would fall ever further behind."""
_MOST_AHEAD = 1.5


def listen(
    on_beat: Callable[[Beat], object],
    *,
    device: str | None = None,
    seconds: float = math.inf,
    ahead: float = 0.0,
    settings: Settings | None = None,
) -> None:
    """Follow the beat at a microphone, and call a function as each beat falls, until Ctrl-C.

    Args:
        on_beat: Gets each `Beat`, whose `time` is on the clock of `time.monotonic`. It runs in
            the caller's thread, and an exception from it ends the listening.
        device: Part of the microphone's name; by default, the system's own choice.
        seconds: Return after this long.
        ahead: Call this many seconds before each beat, up to 1.5, for a thing that is slow to act.
        settings: Any parameters to change.

    Raises:
        RobotDancerError: If the microphone is absent or busy at the start. One that is unplugged
            later gets a warning, and is opened again when it returns.

    Example:
        >>> listen(print, device="no such thing")
        Traceback (most recent call last):
        robot_dancer.errors.RobotDancerError: microphone 'no such thing': ...
    """
    if not callable(on_beat) or not 0 <= ahead <= _MOST_AHEAD:
        raise RobotDancerError(f"listen takes a function, and an `ahead` of 0 to {_MOST_AHEAD} s")
    settings = (settings or Settings()).changed("microphone", device=device)
    lead = max(settings.beat_tracker.lead, ahead + _DELIVERY)
    announced = deque[Beat]()

    def blocks(microphone: Microphone) -> Iterator[AudioBlock]:
        """Yield the sound as it comes, and between blocks hand over the beats that are due."""
        end, trouble = time.monotonic() + seconds, ""
        while (now := time.monotonic()) < end:
            wait = announced[0].time - ahead - now if announced else math.inf
            if wait > 0:
                time.sleep(min(_POLL, wait))
            elif (beat := announced.popleft()) and wait > -_TOO_LATE:
                on_beat(beat)
            yield from microphone.read()
            if microphone.trouble and not trouble:
                warn("no beats for now", microphone.trouble)
            trouble = microphone.trouble

    with suppress(KeyboardInterrupt), closing(Microphone(settings.microphone)) as microphone:
        for beat in track_beats(
            blocks(microphone), (), settings.changed("beat_tracker", lead=lead)
        ):
            announced.append(beat)
