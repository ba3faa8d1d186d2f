"""Hear a recording through a microphone array, if the settings name one."""

from collections.abc import Iterable, Iterator

from robot_dancer.array import Beamformer
from robot_dancer.audio import AudioBlock
from robot_dancer.files.microphones import read_array
from robot_dancer.settings import BeamformerSettings, Settings


def make_beamformer(settings: BeamformerSettings) -> Beamformer:
    """Build the listener with its array's positions."""
    return Beamformer(read_array(settings.named or "azure-kinect"))


def for_the_beam(settings: Settings) -> Settings:
    """Return the settings with which to hear what `through_the_array` gives."""
    named = settings.beamformer.named
    return settings.allowing_for_a_beam().with_array("none") if named else settings


def through_the_array(
    blocks: Iterable[AudioBlock], settings: Settings
) -> tuple[Iterable[AudioBlock], Settings]:
    """Return the beam in place of the channels, and the settings with which to hear that."""
    if not settings.beamformer.named:
        return blocks, settings
    beamformer = make_beamformer(settings.beamformer)

    def beam() -> Iterator[AudioBlock]:
        for block in blocks:
            yield from beamformer.process(block)

    return beam(), for_the_beam(settings)
