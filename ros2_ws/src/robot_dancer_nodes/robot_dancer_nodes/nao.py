"""The `nao` node."""

from robot_dancer.beat import Beat
from robot_dancer.devices.nao import Nao
from robot_dancer.files import read_body
from robot_dancer.harmony.chord_buffer import ChordBuffer
from robot_dancer.settings import NaoSettings, Settings
from robot_dancer_nodes.support.executor import run_alone
from robot_dancer_nodes.support.motion_sink import MotionSink


class NaoNode(MotionSink[NaoSettings]):
    """Drives a real NAO."""

    def __init__(self, defaults: Settings) -> None:
        super().__init__("nao", defaults)
        self._nao = Nao(read_body(), self.settings, self.now)
        self._chords = ChordBuffer()
        self._published: object = None
        self.take_trajectories(self._nao.follow)
        self.follow_latency(lambda latency: setattr(self._nao, "latency", latency))
        self.listen("chord", self._chords.add)
        self.listen("beat", self._show)
        self.watch(self._nao)
        self.every(0.04, self._publish_state)

    def _show(self, beat: Beat) -> None:
        self._nao.show(beat, self._chords.expected(beat.time, beat.decided_at))

    def _publish_state(self) -> None:
        if (joints := self._nao.joints) is not self._published:
            self._published = joints
            self.publish_joints(*joints)
        health = self._nao.health
        self.readings |= {
            "state": self._nao.state.value,
            "battery (%)": health.battery,
            "tilt (rad)": round(health.tilt, 3),
        }
        self.report_gate(self._nao.follower)

    def stop(self) -> None:
        """Settle and stand until `resume`."""
        self._nao.stop()

    def resume(self) -> None:
        """Wake the robot, stand it up and dance again, if it is fit to."""
        self._nao.resume()

    def close(self) -> None:
        """Bring the robot to a safe pose."""
        self._nao.close()
        if self.settings.rest_on_exit and self._nao.health.awake:
            self.get_logger().warning(
                "the NAO could not be rested, and its motors may be on; see to it by hand"
            )


def main() -> None:
    """Run this node alone."""
    run_alone(NaoNode)


if __name__ == "__main__":
    main()
