"""Settings of the nodes that play and record bags."""

from dataclasses import dataclass

from robot_dancer.settings.schema import Section, setting

SAMPLE_FORMATS = (
    "U8", "S8", "S16LE", "S16BE", "S32LE", "S32BE", "F32LE", "F32BE", "F64LE", "F64BE",
)  # fmt: skip


@dataclass(frozen=True, kw_only=True)
class BagPlayerSettings(Section):
    """Plays a bag's sound and skeletons, with their own stamps."""

    path: str = setting("", "A bag folder, or a .mcap or .db3 file")
    rate: float = setting(1.0, "Speed relative to real time, if the graph keeps up", (0.1, 1000))
    loops: int = setting(1, "How many times to play it", (1, 1_000_000))
    subscribers: int = setting(1, "Wait for this many subscribers before starting", (0, 100))
    publish_clock: bool = setting(False, "Publish the bag's time on /clock")
    sample_rate: int = setting(0, "In Hz, of raw sound that has no AudioInfo", (0, 768_000))
    channels: int = setting(1, "Of raw sound that has no AudioInfo", (1, 64))
    sample_format: str = setting(
        "S16LE", "Of raw sound that has no AudioInfo", choices=SAMPLE_FORMATS
    )


@dataclass(frozen=True, kw_only=True)
class RecorderSettings(Section):
    """Stores every topic in a bag."""

    path: str = setting("", "A new bag folder, or a .mcap file")
