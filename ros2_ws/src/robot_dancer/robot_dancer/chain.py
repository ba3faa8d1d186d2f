"""The whole graph in a plain loop, without ROS and faster than real time.

It drives the very objects that the nodes drive, so it gives the same results.
"""

from collections.abc import Iterable, Iterator
from pathlib import Path

from robot_dancer.audio import AudioBlock
from robot_dancer.beat import AudioTempo, Beat, BeatTracker, VisualTempo
from robot_dancer.dance import Choreographer
from robot_dancer.files import Span, read_beat_network, read_body, read_chord_model, read_moves
from robot_dancer.files.messages import Event
from robot_dancer.harmony import Chord, ChordClassifier
from robot_dancer.settings import (
    AudioTempoSettings,
    ChordClassifierSettings,
    ChoreographerSettings,
    Settings,
)
from robot_dancer.skeleton import SkeletonFrame
from robot_dancer.song import Singer

__all__ = ["perform", "track_beats", "track_chords"]

Blocks = Iterable[AudioBlock]
Frames = Iterable[SkeletonFrame]


def make_audio_tempo(settings: AudioTempoSettings) -> AudioTempo:
    """Build the listener, with whatever model it needs."""
    if settings.method == "paper":
        return AudioTempo(settings)
    return AudioTempo(settings, read_beat_network(Path(settings.model) if settings.model else None))


def make_chord_classifier(settings: ChordClassifierSettings) -> ChordClassifier:
    """Build the listener with its model."""
    return ChordClassifier(read_chord_model(Path(settings.model) if settings.model else None))


def make_choreographer(settings: ChoreographerSettings) -> Choreographer:
    """Build the performer with its body and its moves."""
    moves = read_moves(Path(settings.moves) if settings.moves else None)
    return Choreographer(read_body(), moves, settings)


def _beat_events(blocks: Blocks, frames: Frames, settings: Settings) -> Iterator[list[Event]]:
    """Yield, for each block, the block and all that follows from it up to the beats."""
    ear, eye = make_audio_tempo(settings.audio_tempo), VisualTempo(settings.visual_tempo)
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
    for events in _beat_events(blocks, frames, settings or Settings()):
        yield from (event for event in events if isinstance(event, Beat))


def _chords_of(events: list[Event], classifier: ChordClassifier) -> list[Chord]:
    for event in events:
        if isinstance(event, Beat):
            classifier.follow(event)
    blocks = (event for event in events if isinstance(event, AudioBlock))
    return [chord for block in blocks for chord in classifier.process(block)]


def track_chords(
    blocks: Blocks, settings: Settings | None = None, *, live: bool = False
) -> Iterator[Span]:
    """Yield chords that cover the sound. If `live`, each holds from when it was decided."""
    settings = settings or Settings()
    classifier = make_chord_classifier(settings.chord_classifier)
    start, end, label = 0.0, 0.0, "N"

    def changes(chords: list[Chord]) -> Iterator[Span]:
        nonlocal start, label
        for chord in chords:
            change = chord.decided_at if live else chord.start
            if chord.harmony.label != label:
                if change > start:
                    yield Span(start, change, label)
                start, label = change, chord.harmony.label

    waiting: list[Chord] = []
    for events in _beat_events(blocks, (), settings):
        end = next(event.end for event in events if isinstance(event, AudioBlock))
        waiting += _chords_of(events, classifier)
        yield from changes([chord for chord in waiting if chord.decided_at < end])
        waiting = [chord for chord in waiting if chord.decided_at >= end]
    if not live:
        yield from changes(waiting + classifier.finish())
    if end > start:
        yield Span(start, end, label)


def perform(
    blocks: Blocks, frames: Frames = (), settings: Settings | None = None
) -> Iterator[Event]:
    """Yield every event of the graph, from the sound to the trajectories and the notes."""
    settings = settings or Settings()
    classifier = make_chord_classifier(settings.chord_classifier)
    choreographer, singer = make_choreographer(settings.choreographer), Singer(settings.singer)
    for events in _beat_events(blocks, frames, settings):
        yield from events
        for chord in _chords_of(events, classifier):
            choreographer.hear(chord)
            singer.hear(chord)
            yield chord
        for beat in events:
            if isinstance(beat, Beat):
                yield choreographer.process(beat)
                yield from singer.process(beat)
