"""The listener that turns sound into beat features."""

from robot_dancer.audio import AudioBlock
from robot_dancer.audio.conditioner import Conditioner
from robot_dancer.audio.own_sound import OwnSound
from robot_dancer.beat.events import AudioFeatures
from robot_dancer.beat.legacy.lstm_front_end import LstmFrontEnd
from robot_dancer.beat.legacy.lstm_network import LstmNetwork
from robot_dancer.beat.network.front_end import BeatNetwork, NetworkFrontEnd
from robot_dancer.beat.papers.onsets import SobelOnsets
from robot_dancer.errors import RobotDancerError
from robot_dancer.settings import AudioTempoSettings

_WIDE_RATE = 14_000  # Hz; a lower sample rate lacks the network's top bands


class AudioTempo:
    """Turns a stream of sound into the features that `BeatTracker` hears.

    Args:
        settings: The method, and the longest block that the source sends.
        network: From `read_beat_network`. The paper's method needs none.
        own: What the robot sings and how it moves, so that its own sound is discounted.
        narrow: Takes the place of `network` at sample rates under 14 kHz. The network that ships
            serves all rates, and needs none.

    Raises:
        RobotDancerError: If the default method is given no network.

    Example:
        >>> from robot_dancer.files import read_beat_network
        >>> from robot_dancer.synthetic import make_song
        >>> listener = AudioTempo(AudioTempoSettings(), read_beat_network())
        >>> *_, last = (f for b in make_song(120, "CCGG").blocks() for f in listener.process(b))
        >>> round(float(last.tempos[last.tempo_likelihood[-1].argmax()]), -1)
        120.0
    """

    def __init__(
        self,
        settings: AudioTempoSettings,
        network: BeatNetwork | LstmNetwork | None = None,
        own: OwnSound | None = None,
        narrow: BeatNetwork | LstmNetwork | None = None,
    ) -> None:
        if network is None and settings.method != "paper":
            raise RobotDancerError("the default method needs a network; see read_beat_network")
        self._settings, self._own = settings, own
        self._wide, self._narrow = network, narrow or network
        self._conditioner: Conditioner | None = None

    def _front_end_for(self, rate: int) -> NetworkFrontEnd | LstmFrontEnd | SobelOnsets:
        network = self._narrow if rate < _WIDE_RATE else self._wide
        if network is None or self._settings.method == "paper":
            return SobelOnsets(remove_mean=self._settings.ncc_removes_mean)
        if isinstance(network, LstmNetwork):
            return LstmFrontEnd(network, self._own)
        return NetworkFrontEnd(network, self._own)

    def process(self, block: AudioBlock) -> list[AudioFeatures]:
        """Take the next block, of any size, rate and number of channels.

        Args:
            block: Sound in capture order. A leap in time or a new format starts listening anew.

        Returns:
            The features of the frames that this block completes: one item, or none.
        """
        if self._conditioner is None or not self._conditioner.continues_with(block):
            self._conditioner, self._front_end = Conditioner(block), self._front_end_for(block.rate)
        samples = self._conditioner.process(block)
        delay = self._conditioner.delay + self._settings.longest_block
        features = self._front_end.process(samples, self._conditioner.origin, delay)
        return [features] if len(features.level) else []
