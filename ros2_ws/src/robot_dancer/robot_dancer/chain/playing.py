"""Perform a routine to its own song, faster than real time."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import tee

import numpy as np

from robot_dancer.audio import AudioBlock
from robot_dancer.chain.factories import make_choreographer, make_pitch_tracker, make_singer
from robot_dancer.chain.graph import Blocks, Frames
from robot_dancer.events import Event
from robot_dancer.files.sound.audio import LIVE_BLOCK
from robot_dancer.routine import Routine
from robot_dancer.settings import Settings
from robot_dancer.skeleton import SkeletonFrame

_BEATS_FORESEEN = 5
"""How far past each beat the partner's take is shown to the choreographer."""


class Performance:
    """Announces a routine's beats to the same choreographer and singer as a live show has.

    Attributes:
        choreographer: The one that dances.
    """

    def __init__(self, routine: Routine, settings: Settings) -> None:
        self._routine, self._lead = routine, settings.beat_tracker.lead
        self.choreographer = make_choreographer(settings.choreographer)
        self.choreographer.director.partner.foresight = _BEATS_FORESEEN * 60 / routine.grid.tempo
        self._singer = make_singer(settings.singer)
        listens = settings.singer.line == "melody" and not routine.tune
        self._pitches = make_pitch_tracker(settings.pitch_tracker) if listens else None
        self._stands_at = -math.inf

    def run(self, blocks: Blocks, frames: Frames = ()) -> Iterator[list[Event]]:
        """Yield the events of each block of the song, and of silence until the robot stands.

        The first beat may be announced before time zero. It then comes before any block.
        """
        routine, count = self._routine, 0
        shown, foreseen = tee(frames)
        take, preview = _Queue(shown), _Queue(foreseen)
        foresight = self.choreographer.director.partner.foresight
        for block in self._until_standing(blocks):
            events: list[Event] = []
            while count < len(routine.grid):
                beat = routine.beat(count, lead=self._lead)
                if beat.decided_at >= block.end:
                    break
                for frame in preview.until(beat.time + foresight):
                    self.choreographer.see(frame)
                plan = self.choreographer.process(beat, routine.dance_at(count))
                notes = self._singer.process(beat, routine.song_at(count))
                events += [beat, routine.chord(count, beat), plan, *notes]
                self._stands_at, count = float(plan.times[-1]), count + 1
            for pitches in self._pitches.process(block) if self._pitches else ():
                events += [pitches, *self._singer.listen(pitches)]
            yield [*events, *take.until(block.end), block]

    def _until_standing(self, blocks: Blocks) -> Iterator[AudioBlock]:
        block = None
        for block in blocks:
            yield block
        while block and block.end < self._stands_at:
            silence = np.zeros((round(LIVE_BLOCK * block.rate), block.channels), np.float32)
            yield (block := replace(block, time=block.end, samples=silence))


class _Queue:
    def __init__(self, frames: Iterator[SkeletonFrame]) -> None:
        self._frames, self._next = frames, next(frames, None)

    def until(self, time: float) -> Iterator[SkeletonFrame]:
        while self._next and self._next.time <= time:
            yield self._next
            self._next = next(self._frames, None)
