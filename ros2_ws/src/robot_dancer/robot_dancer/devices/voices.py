"""Choose where the singer's notes sound."""

from collections.abc import Callable

from robot_dancer.devices.midi import MidiVoice
from robot_dancer.devices.speaker_voice import SpeakerVoice
from robot_dancer.errors import RobotDancerError
from robot_dancer.settings import SingerSettings

Voice = MidiVoice | SpeakerVoice


def open_voice(
    settings: SingerSettings, clock: Callable[[], float], tell: Callable[[str], object]
) -> Voice | None:
    """Return the MIDI port, else the speakers if they are wanted; `tell` is told of their lack."""
    if settings.port:
        return MidiVoice(settings, clock)
    try:
        return SpeakerVoice(clock, settings.latency) if settings.speaker else None
    except RobotDancerError as error:
        tell(f"the voice will not be heard: {error}")
        return None
