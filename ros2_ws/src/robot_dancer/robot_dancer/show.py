"""Which nodes make up a show, and how their settings must agree.

The commands and the launch files both start from this, so it imports no ROS.
"""

from dataclasses import dataclass
from pathlib import Path

from robot_dancer.errors import RobotDancerError
from robot_dancer.settings import Settings
from robot_dancer.settings.nao import NAO_AUDIO_BLOCK

CORE = ("audio_tempo", "beat_tracker", "pitch_tracker", "chord_classifier", "choreographer")
SOURCES_THAT_END = ("audio_file", "bag_player")

# What the choreographer needs of the lead, beyond the latencies, to retime a segment.
_LEAST_NOTICE = 0.13
# A NAO's driver checks and packs a whole plan, and its first key must be 70 ms off.
_NAO_NOTICE = 0.06
_BOW_SECONDS = 3.5


def with_playback(settings: Settings) -> Settings:
    """Let a sound file and the voice be heard, and wait for the bow unless it is cut short."""
    settings = settings.changed("singer", speaker=True).changed("audio_file", play=True)
    bow = None if settings.audio_file.seconds else settings.choreographer.hold + _BOW_SECONDS
    return settings.changed("audio_file", linger=bow)


@dataclass(frozen=True, kw_only=True)
class ShowConfig:
    """Sources and sinks, written as on the command line.

    Attributes:
        audio: A file, `mic[:NAME]`, `nao`, `topic`, `bag` (bag_player's) or `built-in`.
        skeleton: A BVH, npz or MKV file, `kinect`, `topic`, `built-in`, or empty for none.
        robot: `sim`, `gazebo`, a NAO's address, or `none`.
        midi: Part of a MIDI port's name, if not the singer's own setting.
        record: A bag to write, if any.
    """

    audio: str
    skeleton: str = ""
    robot: str = "sim"
    midi: str = ""
    record: str = ""
    viewer: bool = False

    def arrange(self, settings: Settings) -> tuple[list[str], Settings]:
        """Return the nodes' names, devices first so that a missing one is soon known."""
        sinks = {"sim": ["simulator"], "gazebo": ["gazebo_relay"], "none": []}.get(
            self.robot, ["nao"]
        )
        if sinks == ["nao"]:
            settings = settings.changed("nao", url=self.robot)
        ears, settings = self._ears(settings)
        eyes, settings = self._eyes(settings)
        if not set(ears) & set(SOURCES_THAT_END):
            settings = settings.hearing_itself()
        settings = settings.changed("singer", port=self.midi or None)
        settings = settings.changed("recorder", path=self.record or None)
        names = [*ears, *eyes, "singer", *sinks, *CORE]
        names += ["visual_tempo"] * bool(self.skeleton or self.audio == "bag")
        if ears and ears[0] in SOURCES_THAT_END:  # a recording can wait for its whole audience
            audience = 3 + bool(settings.recorder.path)
            settings = settings.changed(ears[0], subscribers=audience)
        names += ["recorder"] * bool(settings.recorder.path) + ["viewer"] * self.viewer
        return names, _allowing_for_latencies(names, settings)

    def _ears(self, settings: Settings) -> tuple[list[str], Settings]:
        kind, _, device = self.audio.partition(":")
        if kind == "mic":
            return ["microphone"], settings.changed("microphone", device=device or None)
        if self.audio == "nao":
            if not settings.nao_microphones.url:
                if not settings.nao.url:
                    raise RobotDancerError(
                        "NAO's microphones need its address; give it as the robot"
                    )
                login = {
                    name: getattr(settings.nao, name) for name in ("url", "user", "password_file")
                }
                settings = settings.changed("nao_microphones", **login)
            block = max(settings.audio_tempo.longest_block, NAO_AUDIO_BLOCK)
            return ["nao_microphones"], settings.changed("audio_tempo", longest_block=block)
        if self.audio in ("topic", "bag"):
            return ["bag_player"] * (self.audio == "bag"), settings
        path = "" if self.audio == "built-in" else self.audio
        return ["audio_file"], settings.changed("audio_file", path=path)

    def _eyes(self, settings: Settings) -> tuple[list[str], Settings]:
        live = self.audio.partition(":")[0] in ("mic", "nao", "topic", "bag")
        if self.skeleton in ("", "kinect", "topic"):
            return {"": [], "kinect": ["kinect"], "topic": ["kinect_markers"]}[
                self.skeleton
            ], settings
        if Path(self.skeleton).suffix.lower() == ".mkv":
            return ["kinect"], settings.changed(
                "kinect", recording=self.skeleton, follow_audio=not live
            )
        path, rate = "" if self.skeleton == "built-in" else self.skeleton, settings.audio_file.rate
        return ["skeleton_file"], settings.changed(
            "skeleton_file", path=path, follow_audio=not live, rate=rate
        )


def _allowing_for_latencies(names: list[str], settings: Settings) -> Settings:
    """Let the choreographer, and if need be the lead, allow for the devices in use."""

    def latency(*nodes: str) -> float:
        return max(
            (getattr(settings, node).latency for node in nodes if node in names), default=0.0
        )

    hearing = latency("microphone", "nao_microphones")
    moving = hearing + latency("nao", "simulator", "gazebo_relay")
    slowest = max(moving + _NAO_NOTICE * ("nao" in names), hearing + latency("singer"))
    lead = max(settings.beat_tracker.lead, _LEAST_NOTICE + slowest)
    settings = settings.changed("choreographer", reaction=settings.choreographer.reaction + moving)
    return settings.changed("beat_tracker", lead=lead if moving or latency("singer") else None)
