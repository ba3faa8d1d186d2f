"""The `audio_common` node."""

import dataclasses

from rclpy.qos import QoSProfile, ReliabilityPolicy

from robot_dancer.errors import RobotDancerError
from robot_dancer.messages.audio_common import (
    FRAMES_TO_TELL_MP3,
    INFO,
    STAMPED,
    UNSTAMPED,
    AudioCommonDecoder,
    sound_bytes,
    starts_mp3_frame,
)
from robot_dancer.messages.codec import Message
from robot_dancer.routes import AUDIO, STREAM_DEPTH
from robot_dancer.settings import AudioCommonSettings, Settings
from robot_dancer_nodes.support.executor import run_alone
from robot_dancer_nodes.support.node import WARN, DancerNode
from robot_dancer_nodes.support.ros_types import is_installed, message_class

_SEARCH_PERIOD = 0.5
"""Seconds between looks for the topic."""
_FORMAT = ("coding_format", "sample_format", "sample_rate", "channels")


class AudioCommonNode(DancerNode[AudioCommonSettings]):
    """Finds audio_capture's topics by type, in or below its namespace, and publishes `audio`.

    It stays idle while another node publishes `audio` itself.
    """

    def __init__(self, defaults: Settings) -> None:
        super().__init__("audio_common", defaults)
        self._decoder: AudioCommonDecoder | None = None
        self._format: list[object] = []
        self._mp3_frames = 0
        self._search = self.every(_SEARCH_PERIOD, self._find)

    def _offers(self, topic: str, kind: str) -> list[Message]:
        return [
            each for each in self.get_publishers_info_by_topic(topic) if each.topic_type == kind
        ]

    def _find(self) -> None:
        ours = self.resolve_topic_name(AUDIO.name)
        if len(self._offers(ours, AUDIO.type)) > 1:
            return
        named = self.settings.topic and self.resolve_topic_name(self.settings.topic)
        below = f"{self.get_namespace().rstrip('/')}/"
        topics = self.get_topic_names_and_types()
        for kind in (STAMPED, UNSTAMPED):
            found = sorted(
                name
                for name, kinds in topics
                if kind in kinds
                and (name == named if named else name.startswith(below))
                and self._offers(name, kind)
            )
            if len(found) > 1:
                raise RobotDancerError(
                    f"found {' and '.join(found)}; set audio_common.topic to one"
                )
            if found == [ours]:
                raise RobotDancerError(
                    f"{ours} is the name of our own topic; remap audio_capture's"
                )
            if found:
                self._take(found[0], kind)
                return

    def _take(self, topic: str, kind: str) -> None:
        if not is_installed(kind):
            raise RobotDancerError(f"cannot read {topic}; install ros-jazzy-audio-common-msgs")
        self._search.cancel()
        self.readings["topic"] = topic
        info = f"{topic.rpartition('/')[0]}/audio_info"
        for name, its_kind, take in ((topic, kind, self._hear), (info, INFO, self._describe)):
            quality = QoSProfile(depth=STREAM_DEPTH)
            offers = (each.qos_profile.reliability for each in self._offers(name, its_kind))
            if ReliabilityPolicy.BEST_EFFORT in offers:
                quality.reliability = ReliabilityPolicy.BEST_EFFORT
            self.create_subscription(message_class(its_kind), name, self.guarded(take), quality)

    def _describe(self, info: Message) -> None:
        described = [getattr(info, name) for name in _FORMAT]
        if described != self._format:  # it is repeated every 5 s
            if self._format or not (self._decoder and info.coding_format.lower() == "mp3"):
                self._decoder = AudioCommonDecoder(info)
            self._format = described

    def _hear(self, message: Message) -> None:
        data, stamped = sound_bytes(message), hasattr(message, "header")
        if not self._decoder:
            self._mp3_frames = self._mp3_frames + 1 if starts_mp3_frame(data) else 0
            if not self._mp3_frames:
                self.report(WARN, "has PCM, and needs audio_info to read it; that comes every 5 s")
            if self._mp3_frames < FRAMES_TO_TELL_MP3:
                return
            self._decoder = AudioCommonDecoder(None)
        time = self.codec.seconds(message.header.stamp) if stamped else self.now()
        blocks = self._decoder.decode(data, time, stamped=stamped)
        self.emit(dataclasses.replace(b, time=b.time - self.settings.latency) for b in blocks)


def main() -> None:
    """Run this node alone."""
    run_alone(AudioCommonNode)


if __name__ == "__main__":
    main()
