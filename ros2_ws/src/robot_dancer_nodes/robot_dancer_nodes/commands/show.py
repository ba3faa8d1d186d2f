"""The whole graph in one process."""

import statistics
from collections import Counter, deque
from collections.abc import Callable, Sequence
from typing import Any

from robot_dancer.beat import Beat
from robot_dancer.harmony import Chord
from robot_dancer.settings import Settings
from robot_dancer_nodes.audio_tempo import AudioTempoNode
from robot_dancer_nodes.base import DancerNode
from robot_dancer_nodes.beat_tracker import BeatTrackerNode
from robot_dancer_nodes.chord_classifier import ChordClassifierNode
from robot_dancer_nodes.choreographer import ChoreographerNode
from robot_dancer_nodes.running import Graph
from robot_dancer_nodes.singer import SingerNode
from robot_dancer_nodes.visual_tempo import VisualTempoNode

MakeNode = Callable[[Settings], DancerNode[Any]]
CORE: Sequence[MakeNode] = (
    ChoreographerNode,
    SingerNode,
    ChordClassifierNode,
    AudioTempoNode,
    BeatTrackerNode,
)


class Show:
    """Adds the listeners and performers to a graph, and keeps a tally for the summary."""

    def __init__(self, graph: Graph, settings: Settings, *, dancer: bool) -> None:
        makers = [*CORE, VisualTempoNode] if dancer else CORE
        nodes = [graph.add(make(settings)) for make in makers]
        self._graph = graph
        self._periods: deque[float] = deque(maxlen=10_000)
        self._chords: Counter[str] = Counter()
        nodes[0].listen("beat", self._count_beat)
        nodes[0].listen("chord", self._count_chord)

    def _count_beat(self, beat: Beat) -> None:
        self._periods.append(beat.period)

    def _count_chord(self, chord: Chord) -> None:
        self._chords[chord.harmony.label] += 1

    def summary(self) -> str:
        """Say what was heard and done, a line each."""
        nodes = {node.get_name(): node for node in self._graph.nodes}
        tempo = f" at {60 / statistics.median(self._periods):.0f} BPM" if self._periods else ""
        chords = " ".join(label for label, _ in self._chords.most_common(8) if label != "N")
        lines = {
            "Beats": f"{nodes['beat_tracker'].counts['beat']}{tempo}",
            "Chords": chords or "none",
            "Notes sung": nodes["singer"].counts["note"],
        }
        for node in self._graph.nodes:
            lines |= node.summary()
        return "".join(f"{name + ':':<12}{value}\n" for name, value in lines.items())
