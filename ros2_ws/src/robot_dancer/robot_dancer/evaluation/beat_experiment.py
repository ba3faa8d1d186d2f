"""Run the beat tracker on one recording under several conditions."""

import dataclasses
import zlib
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from robot_dancer.arrays import Floats
from robot_dancer.audio import AudioBlock
from robot_dancer.audio.conditioner import RATE
from robot_dancer.beat import AudioFeatures, BeatTracker, VisualFeatures, VisualTempo
from robot_dancer.chain.beats import OFFLINE, annotate_beats, make_audio_tempo
from robot_dancer.errors import RobotDancerError
from robot_dancer.evaluation.degrade import as_mono, in_room, with_noise
from robot_dancer.evaluation.report import Condition
from robot_dancer.settings import BeatTrackerSettings, Settings
from robot_dancer.skeleton import SkeletonFrame

_WITH_DANCER = {"audio only": {"use_visual_tempo": False}, "with dancer": {}}
_ABLATION = {
    "tempo from audio": {"use_visual_tempo": False},
    "tempo from vision": {"use_audio_tempo": False},
    "tempo from both": {},
}


@dataclass(frozen=True)
class BeatExperiment:
    """Every method, at every SNR, with each choice of senses, for each seed."""

    settings: Settings
    methods: Sequence[str]
    seeds: int = 1
    ablation: bool = False
    room: Floats | None = None
    noise: Floats | None = None
    snrs: Sequence[float] = ()

    def run(
        self, name: str, blocks: Iterable[AudioBlock], frames: list[SkeletonFrame]
    ) -> Iterator[tuple[Condition, Floats]]:
        """Yield beats [N, (seconds, bar position)]. The name picks the stretch of noise."""
        if self.ablation and not frames:
            raise RobotDancerError(f"{name}: --ablation needs the dancer; give --skeleton")
        live = [method for method in self.methods if method != OFFLINE]
        eyes = {m: VisualTempo(self.settings.with_beat_method(m).visual_tempo) for m in live}
        seen = {
            m: [each for frame in frames for each in eye.process(frame)] for m, eye in eyes.items()
        }
        senses = _ABLATION if self.ablation else _WITH_DANCER if frames else {"": {}}
        for snr, sound in self._sounds(name, blocks):
            if OFFLINE in self.methods:
                found = [(b.time, b.bar_position) for b in annotate_beats(sound, self.settings)]
                yield Condition(OFFLINE, snr), np.array(found, dtype=float).reshape(-1, 2)
            for method in live:
                settings = self.settings.with_beat_method(method)
                ear = make_audio_tempo(settings.audio_tempo)
                heard = (features for block in sound for features in ear.process(block))
                conditions, trackers = [], []
                for label, switches in senses.items():
                    tracker = settings.changed("beat_tracker", **switches).beat_tracker
                    for seed in range(tracker.seed, tracker.seed + self.seeds):
                        trackers.append(dataclasses.replace(tracker, seed=seed))
                        conditions.append(Condition(f"{method}, {label}" if label else method, snr))
                yield from zip(conditions, _track(trackers, heard, seen[method]), strict=True)

    def _sounds(
        self, name: str, blocks: Iterable[AudioBlock]
    ) -> Iterator[tuple[float | None, Iterable[AudioBlock]]]:
        if self.room is None and self.noise is None:
            yield None, blocks
            return
        start, samples = next(iter(blocks)).time, as_mono(blocks)
        if self.room is not None:
            samples = in_room(samples, self.room)
        if self.noise is None:
            yield None, [AudioBlock(start, RATE, samples)]
            return
        for snr in self.snrs:
            noisy = with_noise(samples, self.noise, snr, zlib.crc32(name.encode(errors="replace")))
            yield snr, [AudioBlock(start, RATE, noisy)]


def _track(
    settings: list[BeatTrackerSettings], heard: Iterable[AudioFeatures], seen: list[VisualFeatures]
) -> list[Floats]:
    """Run the trackers side by side, so that the features are neither kept nor made twice."""
    runs, shown = [(BeatTracker(each), list[tuple[float, int]]()) for each in settings], 0
    for features in heard:
        while shown < len(seen) and seen[shown].time <= features.end:
            for tracker, _ in runs:
                tracker.see(seen[shown])
            shown += 1
        for tracker, beats in runs:
            beats.extend((beat.time, beat.bar_position) for beat in tracker.hear(features))
    return [np.array(beats, dtype=float).reshape(-1, 2) for _, beats in runs]
