"""The `viewer` node."""

import time
from collections import deque

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.beat import AudioFeatures, Beat, VisualFeatures
from robot_dancer.files import read_body
from robot_dancer.harmony import Chord, Key
from robot_dancer.messages.codec import Message
from robot_dancer.robot.nao import JOINTS, STAND
from robot_dancer.settings import Settings, ViewerSettings
from robot_dancer.skeleton import SkeletonFrame
from robot_dancer.skeleton.selection import DancerSelector
from robot_dancer.viewer.page import Viewer
from robot_dancer_nodes.support.executor import run_alone
from robot_dancer_nodes.support.node import DancerNode
from robot_dancer_nodes.support.page_controls import PageControls

_FRAME_RATE = 30
_STALE, _STALE_AFTER = 3, 3.0
_MOST_NODES = 60
_SHOWN = {
    ("audio_file", "song"): "Song",
    ("choreographer", "move"): "Move",
    ("singer", "lyrics"): "Lyrics",
}


def _percent(share: float) -> str:
    return f"{100 * share:.0f} %" if 0 <= share <= 1 else ""


class ViewerNode(DancerNode[ViewerSettings]):
    """Serves the page on 127.0.0.1."""

    def __init__(self, defaults: Settings) -> None:
        super().__init__("viewer", defaults)
        self._viewer = Viewer(read_body(), self.settings.port)
        self._panel, self._remote = self._viewer.panel, PageControls(self, self._viewer.panel)
        self.readings["address"] = self._viewer.origin
        self._latest: dict[str, Message] = {}
        self._torso: Floats | None = None
        self._dancer: SkeletonFrame | None = None
        self._selector, self._heard_until, self._last_beat = DancerSelector(), 0.0, 0.0
        self._beats: deque[Beat] = deque(maxlen=16)
        self._health: dict[str, tuple[int, str, float]] = {}
        for topic in ("joint_states", "torso_pose"):
            self._keep_latest(topic)
        self.listen("skeleton", self._see)
        self.listen("audio_features", self._plot_audio)
        self.listen("visual_features", self._plot_vision)
        self.listen("beat", self._beats.append)
        self.listen("chord", self._show_chord)
        self.subscribe("/diagnostics", self._note_health)
        self.every(1 / _FRAME_RATE, self._draw)
        self.every(0.25, self._draw_slowly)
        self.announce(f"Watch the robot at {self._viewer.url}")

    def _keep_latest(self, topic: str) -> None:
        self.subscribe(topic, lambda message: self._latest.update({topic: message}))

    def _see(self, frame: SkeletonFrame) -> None:
        self._dancer = frame if self._selector.accepts(frame) else self._dancer

    def _plot_audio(self, features: AudioFeatures) -> None:
        self._heard_until = features.end
        if len(features.tempo_likelihood):
            self._panel.plots["Audio"].add(
                features.end, features.tempos, features.tempo_likelihood[-1]
            )

    def _plot_vision(self, features: VisualFeatures) -> None:
        self._panel.plots["Visual"].add(features.time, features.tempos, features.tempo_likelihood)

    def _show_chord(self, chord: Chord) -> None:
        key, foreseen = Key(chord.key_tonic, chord.key_mode), chord.next_harmony
        self._panel.show("Chord", f"{chord.harmony.label}  {_percent(chord.confidence)}".strip())
        guess = f"{foreseen.label}  {_percent(chord.next_confidence)}"
        self._panel.show("Next chord", guess if foreseen.quality else "-")
        self._panel.show("Key", key.label if key.mode else "-")

    def _show_beats(self) -> None:
        while (
            self._beats
            and not self._heard_until + 0.06 < self._beats[0].time < self._heard_until + 10
        ):
            beat = self._beats.popleft()
            self._last_beat, bar = beat.time, f"{beat.bar_position} of {beat.beats_per_bar}"
            self._panel.show("Tempo", f"{60 / beat.period:.0f} BPM")
            self._panel.show("Beat", bar if beat.beats_per_bar else str(beat.count + 1))
            self._panel.show("Confidence", _percent(beat.confidence) or "unknown")
            for plot in self._panel.plots.values():
                plot.mark(beat.time, 60 / beat.period)
        if abs(self._heard_until - self._last_beat) > _STALE_AFTER:
            for name in ("Tempo", "Beat", "Confidence"):
                self._panel.show(name, "-")

    def _note_health(self, message: Message) -> None:
        prefix = f"{self.get_namespace()}/".lstrip("/")
        for status in message.status:
            name = status.name.removeprefix(prefix)
            if status.name.startswith(prefix) and (
                name in self._health or len(self._health) < _MOST_NODES
            ):
                self._health[name] = (ord(status.level), status.message, time.monotonic())
                readings = {pair.key: pair.value for pair in status.values}
                self._remote.note(name, readings)
                for (node, key), reading in _SHOWN.items():
                    if node == name:
                        self._panel.show(reading, readings.get(key, "-"))

    def _draw_slowly(self) -> None:
        if self._viewer.watched:
            self._panel.show_plots(self._heard_until)
            overdue = time.monotonic() - _STALE_AFTER
            self._panel.show_health(
                {
                    name: (level, message) if last > overdue else (_STALE, "has stopped reporting")
                    for name, (level, message, last) in self._health.items()
                }
            )

    def _draw(self) -> None:
        self._remote.act()
        self._show_beats()
        if not self._viewer.watched:
            return
        if torso := self._latest.pop("torso_pose", None):
            place, turn = torso.pose.position, torso.pose.orientation
            self._torso = np.array([place.x, place.y, place.z, turn.w, turn.x, turn.y, turn.z])
        if joints := self._latest.pop("joint_states", None):
            angles = dict(zip(joints.name, joints.position, strict=False))
            pose = np.array(
                [angles.get(name, rest) for name, rest in zip(JOINTS, STAND, strict=True)]
            )
            self._viewer.show_robot(np.nan_to_num(pose), self._torso)
        if self._dancer:
            self._viewer.show_dancer(self._dancer)
            self._dancer = None

    def close(self) -> None:
        """Stop serving."""
        self._viewer.close()


def main() -> None:
    """Run this node alone."""
    run_alone(ViewerNode)


if __name__ == "__main__":
    main()
