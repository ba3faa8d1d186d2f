"""What the choreographer and the singer do in a live show, besides deciding."""

from pathlib import Path

from robot_dancer.dance import Choreographer
from robot_dancer.devices.midi import MidiVoice
from robot_dancer.devices.speaker_voice import SpeakerVoice
from robot_dancer.diagnostics import OK
from robot_dancer.errors import RobotDancerError
from robot_dancer.files import read_lyrics
from robot_dancer.processors.processor_part import ProcessorPart
from robot_dancer.robot import Trajectory
from robot_dancer.runtime.heartbeat_monitor import HeartbeatMonitor
from robot_dancer.runtime.host import Host
from robot_dancer.settings import ChoreographerSettings, SingerSettings
from robot_dancer.song import Note


class ChoreographerPart(ProcessorPart[ChoreographerSettings]):
    """Says what is danced, and watches the other nodes."""

    def __init__(self, host: Host) -> None:
        super().__init__(host)
        HeartbeatMonitor(host)

    def note(self, event: Trajectory) -> None:
        """Report the move, the style, and why the partner is not followed."""
        choreographer: Choreographer = self.processor.worker
        readings = {"move": choreographer.move, "style danced": choreographer.style}
        if not readings.items() <= self.status.readings.items():
            self.status.readings.update(readings)
            self.host.publish_status()
        self.status.warn(choreographer.director.trouble)


class SingerPart(ProcessorPart[SingerSettings]):
    """Plays the notes on a MIDI port or, if they are wanted, on the speakers."""

    period = 0.1

    def __init__(self, host: Host) -> None:
        super().__init__(host)
        self._phrases = read_lyrics(Path(self.settings.lyrics)) if self.settings.lyrics else []
        host.now()  # fixes the codec's origin before the voice's thread reads the clock
        self._voice = self._open_voice()

    def _open_voice(self) -> MidiVoice | SpeakerVoice | None:
        own = self.settings
        if own.port:
            voice = MidiVoice(own, self.host.now)
            self.status.readings["port"] = voice.port
            return voice
        try:
            return SpeakerVoice(self.host.now, own.latency) if own.speaker else None
        except RobotDancerError as error:
            self.host.log(OK, f"the voice will not be heard: {error}")
            return None

    def note(self, event: Note) -> None:
        """Sing the note, and report the lyrics."""
        if self._voice:
            self._voice.sing(event)
        if self._phrases:
            self.status.readings["lyrics"] = self._phrases[self.processor.worker.phrase].text

    def tick(self) -> None:
        """Say if the voice has lost its device."""
        if self._voice:
            self.status.error(self._voice.trouble)

    def adjust(self) -> None:
        """Take the new latency."""
        if self._voice:
            self._voice.latency = self.settings.latency

    def close(self) -> None:
        """End every note."""
        if self._voice:
            self._voice.close()
