"""The listener that turns sound into beat features."""

from robot_dancer.audio import AudioBlock
from robot_dancer.audio.conditioner import Conditioner
from robot_dancer.audio.own_sound import OwnSound
from robot_dancer.beat.events import AudioFeatures
from robot_dancer.beat.network import BeatNetwork, LearntOnsets
from robot_dancer.beat.papers.onsets import SobelOnsets
from robot_dancer.errors import RobotDancerError
from robot_dancer.settings import AudioTempoSettings

_WIDE_RATE = 14_000


class AudioTempo:
    """Takes blocks of any size and format. A leap in time or a new format starts it anew.

    Given `own`, a network that was trained for it discounts the robot's own sound.
    `narrow` takes the network's place for sample rates that lack its top bands.
    """

    def __init__(
        self,
        settings: AudioTempoSettings,
        network: BeatNetwork | None = None,
        own: OwnSound | None = None,
        narrow: BeatNetwork | None = None,
    ) -> None:
        if network is None and settings.method != "paper":
            raise RobotDancerError("the default method needs a network; see read_beat_network")
        self._settings, self._own = settings, own
        self._wide, self._narrow = (
            (None, None) if settings.method == "paper" else (network, narrow or network)
        )
        self._conditioner: Conditioner | None = None

    def process(self, block: AudioBlock) -> list[AudioFeatures]:
        """Return the features of the frames that this block completes, if any."""
        if self._conditioner is None or not self._conditioner.continues_with(block):
            self._conditioner = Conditioner(block)
            network = self._narrow if block.rate < _WIDE_RATE else self._wide
            self._front_end = LearntOnsets(network, self._own) if network else SobelOnsets()
        samples = self._conditioner.process(block)
        delay = self._conditioner.delay + self._settings.longest_block
        features = self._front_end.process(samples, self._conditioner.origin, delay)
        return [features] if len(features.level) else []
