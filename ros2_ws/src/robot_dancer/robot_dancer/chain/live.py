"""What the live graph would give for a recording, faster than real time."""

from collections.abc import Iterator

from robot_dancer import routes
from robot_dancer.beat import Beat
from robot_dancer.chain.graph import Blocks, Chain, Frames
from robot_dancer.events import Event
from robot_dancer.files.sound.samples import Sound, as_blocks
from robot_dancer.settings import Settings


def beat_events(blocks: Blocks, frames: Frames, settings: Settings) -> Iterator[list[Event]]:
    """Yield, for each block, the block and all that follows from it up to the beats."""
    yield from Chain(settings, routes.upstream(routes.BEAT)).run(blocks, frames)


def track_beats(
    blocks: Sound, frames: Frames = (), settings: Settings | None = None
) -> Iterator[Beat]:
    """Follow the beat of a stream of sound, announcing each beat before it falls.

    Args:
        blocks: A file's path; or sound in capture order, in blocks of any size and sample rate.
        frames: A dancer's skeletons in order of time, on the sound's clock.
        settings: Those of `audio_tempo`, `visual_tempo` and `beat_tracker` are used. With
            `recogniser.rehearsed`, a song that is recognised has its routine's beats.

    Yields:
        Each beat as soon as it is decided, `beat_tracker.lead` seconds before its `time`.
        Silence gives none.

    Raises:
        RobotDancerError: If a model file cannot be read.

    Example:
        >>> from robot_dancer.synthetic import make_song
        >>> *_, last = track_beats(make_song(120, "CCGG").blocks())
        >>> round(60 / last.period, -1), last.time - last.decided_at > 0.2
        (120.0, True)
    """
    for events in beat_events(as_blocks(blocks), frames, settings or Settings()):
        yield from (event for event in events if isinstance(event, Beat))


def perform(
    blocks: Sound, frames: Frames = (), settings: Settings | None = None
) -> Iterator[Event]:
    """Listen, dance and sing as the nodes do, with no ROS and no device.

    Args:
        blocks: A file's path, or sound in capture order. Blocks over 40 ms delay the dance.
        frames: A dancer's skeletons in order of time, on the sound's clock.
        settings: Every node's.

    Yields:
        Each block, then all that follows from it: `SkeletonFrame`, `VisualFeatures`,
        `AudioFeatures`, `Beat`, `Chord`, `Trajectory`, `Pitches` and `Note`; and `Place`, if
        `recogniser.rehearsed` is set.

    Raises:
        RobotDancerError: If a model, move or lyrics file cannot be read.

    Example:
        >>> from robot_dancer.song import Note
        >>> from robot_dancer.synthetic import make_song
        >>> events = perform(make_song(120, "GGG").blocks())
        >>> [event.pitch for event in events if isinstance(event, Note)][-1]  # G4
        67
    """
    for events in Chain(settings or Settings()).run(as_blocks(blocks), frames):
        yield from events
