"""The listener that says which rehearsed song is heard, and where in it."""

import math
from collections.abc import Sequence
from dataclasses import replace

from robot_dancer.audio import AudioBlock
from robot_dancer.audio.conditioner import Conditioner
from robot_dancer.routine.place import Place, place_in
from robot_dancer.routine.recognition.ear import LOOK_AHEAD, Ear
from robot_dancer.routine.recognition.fingerprint import Fingerprint
from robot_dancer.routine.recognition.locator import Locator
from robot_dancer.routine.routine import Routine


class Recogniser:
    """Listens for rehearsed songs, played from any point, and up to 6 % fast or slow.

    Args:
        songs: Each routine with its song's fingerprint.

    Example:
        >>> from robot_dancer.chain import rehearse
        >>> from robot_dancer.routine.recognition.fingerprint import take_fingerprint
        >>> from robot_dancer.synthetic import make_song
        >>> song = make_song(120, "CFGADE")
        >>> routine = rehearse(song.blocks(), name="tune")
        >>> recogniser = Recogniser([(routine, take_fingerprint(song.blocks()))])
        >>> heard = (block for block in song.blocks() if 4 < block.time < 9)
        >>> *_, last = (place for block in heard for place in recogniser.process(block))
        >>> last.song, last.bar
        ('tune', 5)
    """

    def __init__(self, songs: Sequence[tuple[Routine, Fingerprint]]) -> None:
        self._songs = songs
        self._conditioner: Conditioner | None = None

    def process(self, block: AudioBlock) -> list[Place]:
        """Hear the next block of sound.

        Args:
            block: Of any size and sample rate. After a leap in time, listening starts anew.

        Returns:
            A place for each 0.16 s that the block completes, whether or not a song is heard.
        """
        if self._conditioner is None or not self._conditioner.continues_with(block):
            self._conditioner, self._ear = Conditioner(block), Ear()
            self._locator = Locator([fingerprint for _, fingerprint in self._songs])
        self._ear.add(self._conditioner.process(block))
        places = []
        while self._ear.step():
            self._locator.step(self._ear)
            places.append(self._place(self._conditioner))
        return places

    def _place(self, conditioner: Conditioner) -> Place:
        ahead = LOOK_AHEAD + conditioner.delay
        time = conditioner.origin + self._ear.time + ahead
        if not (track := self._locator.track):
            return Place(time)
        song, position, speed, pitch = track.guess
        place = place_in(self._songs[song][0], time, position + speed * ahead)
        semitones = 12 * math.log2(pitch)
        return replace(place, speed=speed, transposition=semitones, settled=track.settled)
