"""Settings of the nodes that play a dancer from a file."""

from dataclasses import dataclass

from robot_dancer.settings.schema import Section, setting


@dataclass(frozen=True, kw_only=True)
class SkeletonFileSettings(Section):
    """Plays a BVH or npz file as if a Kinect saw it."""

    path: str = setting("", "The skeleton file; empty for the built-in dancer")
    follow_audio: bool = setting(True, "Start when audio_file does, not at once")
    rate: float = setting(1.0, "Speed relative to real time; stamps are unchanged", (0.1, 100))
    # Signed, since YAML takes a bare y for true.
    up_axis: str = setting(
        "auto",
        "The file's axis that points up, for the file commands too; auto asks the body",
        choices=("auto", "+x", "+y", "+z", "-x", "-y", "-z"),
    )
    unmirror: str = setting(
        "auto",
        "Undo a mirror image, for the file commands too; auto asks the toes, knees and nose",
        choices=("auto", "always", "never"),
    )
