"""audio -> audio_features."""

from robot_dancer.chain.parts import make_audio_tempo
from robot_dancer.settings import AudioTempoSettings, Settings
from robot_dancer_nodes.base import DancerNode
from robot_dancer_nodes.running import run_alone
from robot_dancer_nodes.warm_up import sample_sound


class AudioTempoNode(DancerNode[AudioTempoSettings]):
    """Turns sound into beat and tempo likelihoods."""

    def __init__(self, defaults: Settings) -> None:
        super().__init__("audio_tempo", defaults)
        make_audio_tempo(self.settings).process(sample_sound())
        listener = make_audio_tempo(self.settings)
        self.offer("audio_features")
        self.listen("audio", lambda block: self.emit(listener.process(block)), steady=True)


def main() -> None:
    """Run this node alone."""
    run_alone(AudioTempoNode)


if __name__ == "__main__":
    main()
