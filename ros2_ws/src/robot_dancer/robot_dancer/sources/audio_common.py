"""The sound of audio_common's `audio_capture`. Its node finds the topics that this is given."""

import dataclasses

from robot_dancer.audio import AudioBlock
from robot_dancer.messages.audio_common import (
    FRAMES_TO_TELL_MP3,
    AudioCommonDecoder,
    sound_bytes,
    starts_mp3_frame,
)
from robot_dancer.messages.codec import Message
from robot_dancer.runtime.host import Host
from robot_dancer.runtime.part import Part
from robot_dancer.settings import AudioCommonSettings

_FORMAT = ("coding_format", "sample_format", "sample_rate", "channels")


class AudioCommonSource(Part[AudioCommonSettings]):
    """Decodes MP3 at once, and PCM once its format is known."""

    def __init__(self, host: Host) -> None:
        super().__init__(host)
        self._decoder: AudioCommonDecoder | None = None
        self._format: list[object] = []
        self._mp3_frames = 0

    def describe(self, info: Message) -> None:
        """Take an AudioInfo."""
        described = [getattr(info, name) for name in _FORMAT]
        if described != self._format:  # it is repeated every 5 s
            if self._format or not (self._decoder and info.coding_format.lower() == "mp3"):
                self._decoder = AudioCommonDecoder(info)
            self._format = described

    def hear(self, message: Message) -> list[AudioBlock]:
        """Give the sound of an AudioData or an AudioDataStamped."""
        data, stamped = sound_bytes(message), hasattr(message, "header")
        if not self._decoder:
            self._mp3_frames = self._mp3_frames + 1 if starts_mp3_frame(data) else 0
            if not self._mp3_frames:
                self.status.warn("has PCM, and needs audio_info to read it; that comes every 5 s")
            if self._mp3_frames < FRAMES_TO_TELL_MP3:
                return []
            self._decoder = AudioCommonDecoder(None)
        time = self.host.codec.seconds(message.header.stamp) if stamped else self.host.now()
        blocks = self._decoder.decode(data, time, stamped=stamped)
        return [
            dataclasses.replace(each, time=each.time - self.settings.latency) for each in blocks
        ]
