"""Settings of the chord classifier."""

from dataclasses import dataclass

from robot_dancer.settings.audio import OwnSoundSettings
from robot_dancer.settings.schema import setting

CHORD_METHODS = ("default", "vmf", "sumi")


@dataclass(frozen=True, kw_only=True)
class ChordClassifierSettings(OwnSoundSettings):
    """Names the chord and the key, and predicts the next chord."""

    method: str = setting("default", "sumi is for whole files only", choices=CHORD_METHODS)
    model: str = setting("", "A model file; empty for the one that ships")
    use_bass: bool = setting(True, "sumi only: weigh by the bass distribution")
    use_bigrams: bool = setting(True, "sumi only: weigh by the key's chord bigrams")
    frame_weight: float = setting(
        0.125, "sumi only: what a frame counts against the bigrams; the paper has 1", (0.01, 1)
    )
