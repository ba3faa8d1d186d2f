"""audio, and perhaps note and joint_trajectory -> audio_features."""

from robot_dancer.audio import AudioBlock
from robot_dancer.audio.own_sound import OwnSound
from robot_dancer.chain.beats import make_audio_tempo
from robot_dancer.settings import AudioTempoSettings, Settings
from robot_dancer_nodes.support.audio_monitor import AudioMonitor
from robot_dancer_nodes.support.executor import run_alone
from robot_dancer_nodes.support.node import DancerNode
from robot_dancer_nodes.support.warm_up import sample_sound


class AudioTempoNode(DancerNode[AudioTempoSettings]):
    """Turns sound into beat and tempo likelihoods."""

    def __init__(self, defaults: Settings) -> None:
        super().__init__("audio_tempo", defaults)
        make_audio_tempo(self.settings).process(sample_sound())
        own, self._watch = OwnSound(), AudioMonitor(self)
        self._listener = make_audio_tempo(self.settings, own)
        self.offer("audio_features")
        self.listen("audio", self._hear, steady=True)
        if self.settings.own_sound == "discount":
            self.listen("note", lambda note: own.sings(note.time, note.duration, note.pitch))
            self.listen("joint_trajectory", lambda plan: own.moves(plan.times, plan.poses))

    def _hear(self, block: AudioBlock) -> None:
        self._watch.check(block)
        self.emit(self._listener.process(block))


def main() -> None:
    """Run this node alone."""
    run_alone(AudioTempoNode)


if __name__ == "__main__":
    main()
