"""MIDI clock, for sequencers, drum machines and effects."""

from robot_dancer.beat import Beat
from robot_dancer.devices.midi_clock.clock import MidiClock
from robot_dancer.runtime.host import Host
from robot_dancer.runtime.part import Part
from robot_dancer.settings import MidiClockSettings


class MidiClockSink(Part[MidiClockSettings]):
    """Keeps a MIDI port's clock on the announced beats."""

    period = 0.5

    def __init__(self, host: Host) -> None:
        super().__init__(host)
        self._clock = MidiClock(self.settings.port)

    def beat(self, beat: Beat) -> None:
        """Aim a tick at the beat, unless that has passed."""
        if (seconds := beat.time - self.settings.latency - self.host.now()) > 0:
            self._clock.announce(beat, seconds)

    def tick(self) -> None:
        """Say if the port has gone."""
        self.status.readings["port"] = self._clock.port
        self.status.error(self._clock.trouble)

    def close(self) -> None:
        """Send Stop."""
        self._clock.close()
