"""Build the beat listeners with the models that they need."""

from pathlib import Path

from robot_dancer.audio.own_sound import OwnSound
from robot_dancer.beat import AudioTempo
from robot_dancer.files import read_beat_network
from robot_dancer.files.models import shipped_beat_network
from robot_dancer.settings import AudioTempoSettings


def make_audio_tempo(settings: AudioTempoSettings, own: OwnSound | None = None) -> AudioTempo:
    """Build the listener, with whatever model it needs."""
    if settings.method == "paper":
        return AudioTempo(settings)
    own = own if settings.own_sound == "discount" else None
    if settings.model:
        return AudioTempo(settings, read_beat_network(Path(settings.model)), own)
    if settings.own_sound == "discount":
        return AudioTempo(settings, shipped_beat_network("beat_network_own_sound"), own)
    narrow = shipped_beat_network("beat_network_narrow")
    return AudioTempo(settings, shipped_beat_network(), narrow=narrow)
