"""Which key of which move belongs on a beat."""

from dataclasses import dataclass

from robot_dancer.arrays import Floats
from robot_dancer.dance.move import Move
from robot_dancer.robot.body import Body

_BARS_BEFORE_TURNING = 2


@dataclass(frozen=True)
class MovePosition:
    """A beat's place: its `position` in a bar from 0, and how many `bars` its move has been going.

    It depends on the chords and the bar lines alone, so a phrase that comes back is danced alike.
    """

    move: Move
    position: int
    metre: int
    bars: int = 0

    def followed_by(self, move: Move, position: int, metre: int) -> "MovePosition":
        """Return the next beat's place. A new move is entered at that point of the bar."""
        bars = self.bars + (position <= self.position) if move is self.move else 0
        return MovePosition(move, position, metre, bars)

    def later(self, beats: int, move: Move) -> "MovePosition":
        """Return the place so many beats on, if the bar goes on as it is."""
        return self.followed_by(move, (self.position + beats) % self.metre, self.metre)

    def key(self, body: Body, stride: int = 1) -> Floats:
        """Return the pose [26]. A chord that stays is danced to the other side in turn."""
        count = len(self.move.keys)
        # A move written in fours drops its fourth beat in a waltz, to stay on the downbeat.
        bar = self.metre if count % 4 or stride > 1 else max(4, self.metre)
        index = (self.bars * bar + self.position) // stride
        key = self.move.keys[index % count]
        turned = index // max(count, _BARS_BEFORE_TURNING * bar // count * count) % 2
        return body.mirrored(key) if turned and self.move.turns else key
