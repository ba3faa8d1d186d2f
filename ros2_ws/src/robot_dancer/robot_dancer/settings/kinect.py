"""Settings of the Kinect's nodes."""

from dataclasses import dataclass

from robot_dancer.settings.schema import Section, setting


@dataclass(frozen=True, kw_only=True)
class KinectSettings(Section):
    """Tracks a dancer with an Azure Kinect."""

    device: int = setting(0, "Which camera", (0, 16))
    recording: str = setting("", "An MKV file to play in place of the camera")
    follow_audio: bool = setting(True, "Start a recording when audio_file does, not at once")
    library: str = setting("libk4abt.so", "The Body Tracking SDK's library, by name or path")
    mode: str = setting("cuda", "Where tracking runs", choices=("gpu", "cpu", "cuda", "tensorrt"))
    latency: float = setting(0.0, "Seconds from an exposure to its arrival over USB", (0, 1))


@dataclass(frozen=True, kw_only=True)
class KinectMarkersSettings(Section):
    """Takes skeletons from the Azure Kinect ROS driver."""

    latency: float = setting(0.0, "Seconds by which the driver's stamps are late", (0, 1))
