"""Decide what to dance on each beat: a nod, the chord's move, or the partner's."""

from typing import NamedTuple

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.beat import Beat
from robot_dancer.dance.dynamics import Dynamics
from robot_dancer.dance.move import Move, Repertoire
from robot_dancer.dance.partner import MotionCycle, Partner
from robot_dancer.dance.phrasing import MovePosition
from robot_dancer.dance.retarget import Retargeter, mirrored_figure
from robot_dancer.harmony.chord_buffer import ChordBuffer
from robot_dancer.robot import Body
from robot_dancer.settings import ChoreographerSettings

_BARS_IN_A_TURN = 4
# Beats since the last chord.
_LISTENS_ON, _LISTENS_EVERY = range(2, 6), 24


class KeyPose(NamedTuple):
    """A key pose, what to add halfway to it, and the name of the move that it is from."""

    key: Floats
    bounce: Floats
    name: str


class Director:
    """Give it each beat, then ask for the poses on that beat and the next few.

    Attributes:
        mode: `moves`, `mirror` or `mix`. It may be changed at any time.
    """

    def __init__(self, body: Body, repertoire: Repertoire, settings: ChoreographerSettings) -> None:
        self._repertoire, self._size, self.mode = repertoire, settings.size, settings.mode
        self.chords, self.partner = ChordBuffer(), Partner(settings.partner_delay)
        self.dynamics, self._retargeter = Dynamics(settings.confidence), Retargeter(body)
        self._body, self._place = body, MovePosition(repertoire.nod, 3, 4)
        self._habit: MotionCycle | None = None
        self._bars_with_partner = self._beats_without_chord = 0
        self._audible = settings.own_sound == "discount"

    def follow(self, beat: Beat) -> None:
        """Move on to an announced beat. Where the bar is unknown, it is counted in fours."""
        self._beat, last = beat, self._place
        self.dynamics.follow(beat)
        self.partner.follow(beat)
        if 0 < beat.bar_position <= beat.beats_per_bar:
            self._place = last.followed_by(self._move(0), beat.bar_position - 1, beat.beats_per_bar)
        else:
            self._place = last.later(1, self._move(0))
        tonal = self.chords.expected(beat.decided_at - beat.period, beat.decided_at).tones
        self._beats_without_chord = 0 if tonal else self._beats_without_chord + 1
        self._habit = self.partner.habit(beat) if self.mode != "moves" else None
        new_bar = self._place.position <= last.position
        self._bars_with_partner = self._bars_with_partner + new_bar if self._habit else 0

    def _move(self, ahead: int) -> Move:
        if not self.dynamics.sure:
            return self._repertoire.nod
        time = self._beat.time + ahead * self._beat.period
        return self._repertoire.for_harmony(self.chords.expected(time, self._beat.decided_at))

    def _copied(self, ahead: int) -> MotionCycle | None:
        """Return the partner's habit if it is their turn. In a mix, the robot leads first."""
        bars = self._bars_with_partner + (self._place.position + ahead) // self._place.metre
        theirs = self.mode == "mirror" or bars // _BARS_IN_A_TURN % 2
        return self._habit if theirs and self.dynamics.sure else None

    @property
    def holding(self) -> bool:
        """Whether to keep still: in a break, or to hear if the beat is only its own gears."""
        listening = self._audible and self._beats_without_chord % _LISTENS_EVERY in _LISTENS_ON
        return self.dynamics.broken_off or listening

    @property
    def trouble(self) -> str:
        """Why the mode's partner is not being copied; empty if they are, or if none is wanted."""
        if self.mode == "moves" or self._habit:
            return ""
        return self.partner.trouble or "no partner is in view, so it dances its own moves"

    @property
    def on_strong_beat(self) -> bool:
        """Whether a key pose belongs on this beat when there is one on every second."""
        return (self._place.bars * self._place.metre + self._place.position) % 2 == 0

    def travel(self) -> Floats:
        """Return how far [keys, 26] the present move goes in each of its segments."""
        if self._copied(0):
            return np.zeros((1, len(self._body.joints)))
        keys = self._place.move.keys
        return np.asarray(self._size * self.dynamics.size * (keys - np.roll(keys, 1, axis=0)))

    def wish(self, ahead: int, stride: int) -> KeyPose:
        """Return the pose for so many beats after the last one given, which ends `stride` beats."""
        stand = self._body.stand
        if habit := self._copied(ahead):
            end = self._beat.time + ahead * self._beat.period
            start, middle, key = (
                self._retargeter.pose(self._retargeter.safe(mirrored_figure(habit.at(time))))
                for time in end - stride * self._beat.period * np.array([1, 0.5, 0])
            )
            bounce = middle - (start + key) / 2
            return KeyPose(stand + self._size * (key - stand), self._size * bounce, "mirror")
        place = self._place.later(ahead, self._move(ahead)) if ahead else self._place
        size = self._size * self.dynamics.size
        return KeyPose(
            stand + size * (place.key(self._body, stride) - stand),
            size * place.move.bounce,
            place.move.name,
        )
