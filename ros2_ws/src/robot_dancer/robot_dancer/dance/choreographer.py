"""The performer that turns beats, chords and a partner into trajectories."""

import math

import numpy as np

from robot_dancer.beat import AudioFeatures, Beat
from robot_dancer.dance.director import Director
from robot_dancer.dance.ending import STANDING
from robot_dancer.dance.move import Repertoire
from robot_dancer.dance.script import ScriptPlace
from robot_dancer.dance.sequencer import Sequencer
from robot_dancer.dance.steps.step_planner import StepPlanner
from robot_dancer.harmony import Chord
from robot_dancer.robot import Body, TorsoPose
from robot_dancer.robot.segment import Segment
from robot_dancer.robot.trajectory import TICK, Trajectory
from robot_dancer.settings import ChoreographerSettings
from robot_dancer.skeleton import SkeletonFrame


class Choreographer:
    """Turns each announced beat into a plan whose key poses and steps land on the beats.

    Every plan ends by standing, so a robot that gets no other stops safely. The other inputs
    count by their stamps, and may come in any order before the beat that they bear on.

    Args:
        body: The robot.
        repertoire: The moves that it knows.
        settings: The feet are lifted only if `footwork` is `always`. Whoever builds a show for
            our simulator turns `auto` into that.

    Attributes:
        director: What decides each beat's pose.

    Example:
        >>> from robot_dancer.files import read_body, read_moves
        >>> dancer = Choreographer(read_body(), read_moves(), ChoreographerSettings())
        >>> plan = dancer.process(Beat(time=1.0, decided_at=0.75, count=0, period=0.5))
        >>> dancer.style, plan.moves[1] == (1.0, dancer.move), plan.moves[-1][1]
        ('groove', True, 'stand')
    """

    def __init__(self, body: Body, repertoire: Repertoire, settings: ChoreographerSettings) -> None:
        self._reaction = settings.reaction
        self.director = Director(body, repertoire, settings)
        self._sequencer = Sequencer(body, self.director, repertoire.bow, settings)
        stepping = settings.footwork == "always"
        self._steps = StepPlanner(body, self.director, settings) if stepping else None

    @property
    def move(self) -> str:
        """The name of what is being danced; `stand` before the first beat, `hold` in a break."""
        return self._sequencer.move

    @property
    def style(self) -> str:
        """The style that suits the music, or was asked for; empty before the first beat."""
        return self.director.style_danced

    def adjust(self, settings: ChoreographerSettings) -> None:
        """Take a new `mode` and `style` while dancing."""
        self.director.mode, self.director.style = settings.mode, settings.style

    def hear(self, chord: Chord) -> None:
        """Note a chord and its prediction, which colour the moves not yet chosen."""
        self.director.chords.add(chord)

    def listen(self, features: AudioFeatures) -> None:
        """Note the sound's level frame by frame, which tells how busy it is. This is optional."""
        self.director.texture.listen(features)

    def see(self, frame: SkeletonFrame) -> None:
        """Note where the partner is."""
        self.director.partner.see(frame)

    def locate(self, pose: TorsoPose) -> None:
        """Note where the robot really is, so that its steps make up for slips. This is optional."""
        if self._steps:
            self._steps.station.locate(pose)

    def process(self, beat: Beat, place: ScriptPlace | None = None) -> Trajectory:
        """Return the plan from `reaction` seconds after the beat was decided, until standing.

        Args:
            beat: An announced beat.
            place: Which beat of a routine it is, from `Routine.dance_at`; None to improvise.
                Any place may follow any other. The beat's period says how fast the song is played.
        """
        now = beat.decided_at + self._reaction
        self.director.follow(beat, place)
        if self._steps:
            # Each plan goes on from a tick of the last, so that the weight's path has no kink.
            tick = math.ceil(now / TICK)
            self._sequencer, poses = self._steps.plan(self._sequencer, beat, tick)
            times = (tick + np.arange(len(poses))) * TICK
            return Trajectory(times, poses, _moves(self._sequencer.segments(times[0]), times[0]))
        self._sequencer.plan(beat, now, -math.inf)
        return _sampled(self._sequencer.segments(now), now)


def _moves(segments: list[Segment], now: float) -> tuple[tuple[float, str], ...]:
    end = segments[-1].end if segments else now
    return (*((max(each.start, now), each.name) for each in segments), (end, STANDING))


def _sampled(segments: list[Segment], now: float) -> Trajectory:
    """Sample from `now`, about a TICK apart, with a point on each key pose."""
    times, poses = [np.array([now])], [segments[0].at(np.array([now]))]
    for segment in segments:
        start, still = times[-1][-1], segment.origin is segment.key
        steps = 1 if still else math.ceil((segment.end - start) / TICK)
        times.append(np.linspace(start, segment.end, steps + 1)[1:])
        poses.append(segment.at(times[-1]))
    return Trajectory(np.concatenate(times), np.concatenate(poses), _moves(segments, now))
