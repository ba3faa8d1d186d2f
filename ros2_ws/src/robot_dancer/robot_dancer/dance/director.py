"""Decide what to dance on each beat: a nod, a move, or the partner's pose."""

from collections import deque
from typing import NamedTuple

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.beat import Beat
from robot_dancer.dance.cue import Cue
from robot_dancer.dance.move import Repertoire, Step, nearest_triad
from robot_dancer.dance.music.dynamics import Dynamics
from robot_dancer.dance.music.texture import Texture
from robot_dancer.dance.partner.retarget import Retargeter, mirrored_figure
from robot_dancer.dance.partner.watcher import MotionCycle, Partner
from robot_dancer.dance.phrasing.choosers import ChordPhrasing, Phrasing
from robot_dancer.dance.phrasing.phrases import PhrasePlanner
from robot_dancer.dance.phrasing.style import pick_style
from robot_dancer.harmony.chord_buffer import ChordBuffer
from robot_dancer.robot import Body
from robot_dancer.settings import ChoreographerSettings

MIRROR = "mirror"
"""The name under which the partner is copied."""

_BARS_IN_A_TURN = 4
"""In a mix, each leads for a short phrase."""
_BEATS_FOR_MOOD = 16
"""How many chords say whether the music is minor."""
_QUIET_BEATS = 4
"""How long the robot dances with its head alone, to hear whether the music is still there."""
_BALLAD_HALF_TIME = 0.6
"""Seconds. A ballad with a shorter beat has a key on every second one."""


class KeyPose(NamedTuple):
    """A key pose [26], what to add halfway to it, and the name of the move that it is from."""

    key: Floats
    bounce: Floats
    name: str


class Director:
    """Give it each beat, then ask for the poses and steps on that beat and the next few.

    Attributes:
        mode: `moves`, `mirror` or `mix`. It may be changed at any time.
        style: `auto`, or a style. It may be changed at any time, and holds from the next move.
        style_danced: The style that moves are being picked from.
        phrasing: What picks the moves.
    """

    def __init__(self, body: Body, repertoire: Repertoire, settings: ChoreographerSettings) -> None:
        self._body, self._size, self._retargeter = body, settings.size, Retargeter(body)
        self.mode, self.style, self.style_danced = settings.mode, settings.style, ""
        self.chords, self.partner = ChordBuffer(), Partner(settings.partner_delay)
        self.dynamics, self.texture = Dynamics(settings.confidence), Texture()
        self._in_phrases = settings.phrasing == "phrase" and bool(repertoire.library)
        self.phrasing: Phrasing = (
            PhrasePlanner(repertoire, self.chords, self.dynamics, self.texture)
            if self._in_phrases
            else ChordPhrasing(repertoire, self.chords, self.dynamics)
        )
        self._cue = Cue(repertoire.nod, 3, 4)
        self._cycle: MotionCycle | None = None
        self._qualities: deque[str] = deque(maxlen=_BEATS_FOR_MOOD)
        self._bars_with_partner = self._quiet_beats = 0
        self._hears_itself = settings.own_sound == "discount"

    def follow(self, beat: Beat) -> None:
        """Move on to an announced beat."""
        self._beat, last = beat, self._cue
        for listener in (self.dynamics, self.texture, self.partner):
            listener.follow(beat)
        if self.dynamics.new_song:
            self.style_danced = ""
            self._qualities.clear()
        chord = nearest_triad(self.chords.expected(beat.decided_at - beat.period, beat.decided_at))
        self._qualities.append(chord.quality)
        self.style_danced = self._style()
        self.phrasing.follow(beat, self.style_danced)
        self._cue = self.phrasing.cue(0)
        if self._quiet_beats:
            self._quiet_beats -= 1
        elif self._hears_itself and self.texture.dips_on_the_beat and not chord.tones:
            self._quiet_beats = _QUIET_BEATS
        self._cycle = self.partner.cycle(beat) if self.mode != "moves" else None
        new_bar = self._cue.position <= last.position
        self._bars_with_partner = self._bars_with_partner + new_bar if self._cycle else 0

    def _style(self) -> str:
        if self.style != "auto":
            return self.style
        minor = self._qualities.count("min") / len(self._qualities)
        tempo, density = 60 / self._beat.period, self.texture.density
        return pick_style(self.style_danced, tempo, density, self.dynamics.loudness, minor)

    def _copied(self, ahead: int) -> MotionCycle | None:
        """Return the partner's motion if it is their turn. In a mix, the robot leads first."""
        bars = self._bars_with_partner + (self._cue.position + ahead) // self._cue.metre
        theirs = self.mode == "mirror" or bars // _BARS_IN_A_TURN % 2
        return self._cycle if theirs and self.dynamics.sure else None

    @property
    def trouble(self) -> str:
        """Why the mode's partner is not being copied; empty if they are, or if none is wanted."""
        if self.mode == "moves" or (self._cycle and self.dynamics.sure):
            return ""
        return (
            "the beat is unsure, so it only nods; try clearer music"
            if self._cycle
            else self.partner.trouble
        )

    @property
    def is_quiet(self) -> bool:
        """Whether to move only the head, since the beat may be no more than the robot's gears."""
        return self._quiet_beats > 0

    @property
    def is_slow(self) -> bool:
        """Whether the style asks for half time."""
        ballad = self._in_phrases and self.style_danced == "ballad" and not self._copied(0)
        return ballad and self._beat.period < _BALLAD_HALF_TIME

    @property
    def follows_through(self) -> bool:
        """Whether the head leads and the forearms trail. A partner brings their own manner."""
        return self._in_phrases and not self._copied(0)

    @property
    def on_strong_beat(self) -> bool:
        """Whether a key pose belongs on this beat when there is one on every second."""
        return self._cue.count % 2 == 0

    def travel(self) -> Floats:
        """Return how far [keys, 26] the present move goes in each of its segments."""
        if self._copied(0):
            return np.zeros((1, len(self._body.joints)))
        keys = self._cue.move.keys
        return np.asarray(self._size * self.dynamics.size * (keys - np.roll(keys, 1, axis=0)))

    def key_pose(self, ahead: int, stride: int) -> KeyPose:
        """Return the pose for so many beats after the last one given, which ends `stride` beats."""
        if cycle := self._copied(ahead):
            end, stand = self._beat.time + ahead * self._beat.period, self._body.stand
            start, middle, key = (
                self._retargeter.pose(self._retargeter.safe(mirrored_figure(cycle.at(time))))
                for time in end - stride * self._beat.period * np.array([1, 0.5, 0])
            )
            bounce = middle - (start + key) / 2
            return KeyPose(stand + self._size * (key - stand), self._size * bounce, MIRROR)
        return self._sized(self.phrasing.cue(ahead), stride)

    def hit(self) -> tuple[int, KeyPose] | None:
        """Return the beats to the next downbeat, and the pose that meets the music's return."""
        cue = None if self._copied(0) else self.phrasing.hit()
        return (self._cue.metre - self._cue.position, self._sized(cue, 1)) if cue else None

    def step(self, ahead: int, stride: int) -> Step | None:
        """Return the step that lands so many beats after the last one given, if any."""
        if self.is_quiet or self.dynamics.broken_off:
            return None
        if cycle := self._copied(ahead):
            step = cycle.step(self._beat.time + ahead * self._beat.period)
            return step.mirrored() if step else None
        return self.phrasing.cue(ahead).step(stride) if self.phrasing.is_settled(ahead) else None

    def has_steps(self, ahead: int) -> bool:
        """Tell whether the feet have a part then, and so should not be brought home."""
        if self.is_quiet or self.dynamics.broken_off or not self.phrasing.is_settled(ahead):
            return True
        cycle = self._copied(ahead)
        return cycle.is_stepping if cycle else bool(self.phrasing.cue(ahead).move.steps)

    def _sized(self, cue: Cue, stride: int) -> KeyPose:
        """A hit is full size at once, though the level takes a few beats to come back."""
        size = self._size * (1 if cue.move.role == "hit" else self.dynamics.size)
        stand = self._body.stand
        key = stand + size * (cue.key(self._body, stride) - stand)
        return KeyPose(key, size * cue.move.bounce, cue.name)
