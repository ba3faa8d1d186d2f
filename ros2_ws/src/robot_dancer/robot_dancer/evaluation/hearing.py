"""What a tracker is given of a clip: its sound in one level of noise, and its dancer."""

from collections.abc import Iterable
from typing import NamedTuple

from robot_dancer.audio import AudioBlock
from robot_dancer.beat import VisualFeatures, VisualTempo
from robot_dancer.chain.dancers import frames_for
from robot_dancer.evaluation.trials import Clip
from robot_dancer.settings import Settings
from robot_dancer.skeleton import SkeletonFrame


class Eyes:
    """Reads a clip's dancer, and makes their features, only once for each setting of those.

    Args:
        clip: Names the dancer.
        recorded: The skeletons in the clip's own bag, for where it names none.
    """

    def __init__(self, clip: Clip, recorded: list[SkeletonFrame]) -> None:
        self._clip, self._recorded = clip, recorded
        self._frames: dict[object, list[SkeletonFrame]] = {}
        self._seen: dict[object, list[VisualFeatures]] = {}

    def frames(self, settings: Settings) -> list[SkeletonFrame]:
        """Return the skeletons, on the sound's clock."""
        if (key := (settings.skeleton_file, settings.camera)) not in self._frames:
            named = list(frames_for(self._clip.path, self._clip.dancer, settings))
            self._frames[key] = named or self._recorded
        return self._frames[key]

    def seen(self, settings: Settings) -> list[VisualFeatures]:
        """Return what `visual_tempo` makes of them."""
        key = (settings.skeleton_file, settings.camera, settings.visual_tempo)
        if key not in self._seen:
            eye = VisualTempo(settings.visual_tempo)
            self._seen[key] = [each for one in self.frames(settings) for each in eye.process(one)]
        return self._seen[key]


class Hearing(NamedTuple):
    """A clip, its sound, which can be gone through again, and its dancer."""

    clip: Clip
    blocks: Iterable[AudioBlock]
    eyes: Eyes
