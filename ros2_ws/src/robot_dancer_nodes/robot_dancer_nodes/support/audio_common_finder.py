"""Find audio_capture's topics by type, in or below our namespace."""

from rclpy.qos import QoSProfile, ReliabilityPolicy

from robot_dancer.errors import RobotDancerError
from robot_dancer.messages.audio_common import INFO, STAMPED, UNSTAMPED
from robot_dancer.messages.codec import Message
from robot_dancer.routes import AUDIO, STREAM_DEPTH
from robot_dancer.sources.audio_common import AudioCommonSource
from robot_dancer_nodes.support.ros_host import RosHost
from robot_dancer_nodes.support.ros_types import is_installed, message_class

_SEARCH_PERIOD = 0.5
"""Seconds between looks for the topic."""


class AudioCommonFinder:
    """Joins the source to them. It stays idle while another node publishes `audio` itself."""

    def __init__(self, host: RosHost, source: AudioCommonSource) -> None:
        self._host, self._node, self._source, self._has_found = host, host.node, source, False
        host.every(_SEARCH_PERIOD, self._find)

    def _offers(self, topic: str, kind: str) -> list[Message]:
        publishers = self._node.get_publishers_info_by_topic(topic)
        return [each for each in publishers if each.topic_type == kind]

    def _find(self) -> None:
        ours, named = self._host.full_name(AUDIO), self._source.settings.topic
        if self._has_found or len(self._offers(ours, AUDIO.type)) > 1:
            return
        named = named and self._node.resolve_topic_name(named)
        topics = self._node.get_topic_names_and_types()
        for kind in (STAMPED, UNSTAMPED):
            found = sorted(
                name
                for name, kinds in topics
                if kind in kinds
                and (name == named if named else name.startswith(f"/{self._host.prefix}"))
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
        self._has_found, self._host.status.readings["topic"] = True, topic
        info, source = f"{topic.rpartition('/')[0]}/audio_info", self._source
        for name, its_kind, take in ((topic, kind, source.hear), (info, INFO, source.describe)):
            quality = QoSProfile(depth=STREAM_DEPTH)
            offers = (each.qos_profile.reliability for each in self._offers(name, its_kind))
            if ReliabilityPolicy.BEST_EFFORT in offers:
                quality.reliability = ReliabilityPolicy.BEST_EFFORT
            callback = self._host.guarded(take)
            self._node.create_subscription(message_class(its_kind), name, callback, quality)
