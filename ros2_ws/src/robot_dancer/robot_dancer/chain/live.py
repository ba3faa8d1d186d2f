"""The whole graph in a plain loop. It drives the very objects that the nodes drive."""

from collections.abc import Iterable, Iterator

from robot_dancer.audio import AudioBlock
from robot_dancer.audio.own_sound import OwnSound
from robot_dancer.beat import Beat, BeatTracker, VisualTempo
from robot_dancer.chain.beats import make_audio_tempo
from robot_dancer.chain.factories import (
    make_chord_classifier,
    make_choreographer,
    make_pitch_tracker,
    make_singer,
)
from robot_dancer.events import Event
from robot_dancer.harmony import Chord, ChordClassifier, ChordTracker
from robot_dancer.robot import Trajectory
from robot_dancer.settings import Settings
from robot_dancer.skeleton import SkeletonFrame
from robot_dancer.song import Note

Blocks = Iterable[AudioBlock]
Frames = Iterable[SkeletonFrame]


def beat_events(
    blocks: Blocks, frames: Frames, settings: Settings, own: OwnSound | None = None
) -> Iterator[list[Event]]:
    """Yield, for each block, the block and all that follows from it up to the beats."""
    ear, eye = make_audio_tempo(settings.audio_tempo, own), VisualTempo(settings.visual_tempo)
    tracker, frames = BeatTracker(settings.beat_tracker), iter(frames)
    frame = next(frames, None)
    for block in blocks:
        events: list[Event] = [block]
        while frame and frame.time <= block.end:
            events.append(frame)
            for seen in eye.process(frame):
                tracker.see(seen)
                events.append(seen)
            frame = next(frames, None)
        for heard in ear.process(block):
            events += [heard, *tracker.hear(heard)]
        yield events


def track_beats(
    blocks: Blocks, frames: Frames = (), settings: Settings | None = None
) -> Iterator[Beat]:
    """Yield each beat as it is announced. Skeleton frames must come in order of time."""
    for events in beat_events(blocks, frames, settings or Settings()):
        yield from (event for event in events if isinstance(event, Beat))


def chords_of(events: list[Event], classifier: ChordClassifier | ChordTracker) -> list[Chord]:
    """Give one block's beats, and then the block, to the chord listener."""
    for event in events:
        if isinstance(event, Beat):
            classifier.follow(event)
    blocks = (event for event in events if isinstance(event, AudioBlock))
    return [chord for block in blocks for chord in classifier.process(block)]


def perform(
    blocks: Blocks, frames: Frames = (), settings: Settings | None = None
) -> Iterator[Event]:
    """Yield every event of the graph, from the sound to the trajectories and the notes."""
    own = OwnSound()
    for event in _performance(blocks, frames, settings or Settings(), own):
        if isinstance(event, Note):
            own.sings(event.time, event.duration, event.pitch)
        elif isinstance(event, Trajectory):
            own.moves(event.times, event.poses)
        yield event


def _performance(
    blocks: Blocks, frames: Frames, settings: Settings, own: OwnSound
) -> Iterator[Event]:
    classifier = make_chord_classifier(settings.chord_classifier, own)
    pitch_tracker = make_pitch_tracker(settings.pitch_tracker)
    choreographer, singer = make_choreographer(settings.choreographer), make_singer(settings.singer)
    for events in beat_events(blocks, frames, settings, own):
        yield from events
        for chord in chords_of(events, classifier):
            choreographer.hear(chord)
            singer.hear(chord)
            yield chord
        for event in events:
            if isinstance(event, SkeletonFrame):
                choreographer.see(event)
            elif isinstance(event, Beat):
                yield choreographer.process(event)
                yield from singer.process(event)
        for block in (event for event in events if isinstance(event, AudioBlock)):
            for pitches in pitch_tracker.process(block):
                yield pitches
                yield from singer.listen(pitches)
