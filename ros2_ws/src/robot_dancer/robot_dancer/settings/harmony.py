"""Settings of the chord classifier."""

from dataclasses import dataclass

from robot_dancer.settings.audio import OwnSoundSettings
from robot_dancer.settings.routine import FollowerSettings
from robot_dancer.settings.schema import setting

CHORD_METHODS = ("default", "vmf", "sumi")


@dataclass(frozen=True, kw_only=True)
class ChordClassifierSettings(FollowerSettings, OwnSoundSettings):
    """Names the chord and the key, and predicts the next chord."""

    method: str = setting("default", "sumi is for whole files only", choices=CHORD_METHODS)
    model: str = setting("", "A model file; empty for the one that ships")
    use_bass: bool = setting(True, "sumi only: weigh by the bass distribution")
    use_bigrams: bool = setting(True, "sumi only: weigh by the key's chord bigrams")
    frame_weight: float = setting(
        0.125, "sumi only: what a frame counts against the bigrams; the paper has 1", (0.01, 1)
    )
    vmf_persistence: float = setting(
        0.7,
        "The chance that a chord lasts another beat; 0 takes each alone, as the paper",
        (0, 0.99),
    )
    vmf_tempering: float = setting(
        0.5, "The power of a beat's likelihood against that prior; 1 leaves it as it is", (0.01, 1)
    )
    vmf_no_chord: bool = setting(True, "Allow a 25th class for noise and drums; the paper has 24")
