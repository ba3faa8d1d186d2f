"""Dress a lead sheet in a random band: style, tempo, metre, instruments and human timing."""

import itertools
from collections.abc import Sequence
from typing import TypeVar

import mir_eval
import numpy as np
from numpy.typing import NDArray

from training.corpus.pop909 import LeadSheet
from training.corpus.score import CLIP_SECONDS, Note, Part, Score, Span
from training.corpus.styles import EIGHTHS, FUNKY, HELD, SIXTEENTHS, STYLES

LEADS = (52, 53, 53, 54, 54, 85, 40, 56, 57, 64, 65, 66, 68, 71, 73, 22, 80, 81, 26, 29, 0, 11)
CHORDAL = (0, 0, 1, 2, 4, 5, 7, 16, 17, 18, 21, 24, 25, 25, 26, 27, 27, 28, 29, 30, 30, 61, 62, 81)
PLUCKED = (0, 0, 0, 1, 4, 6, 8, 11, 12, 24, 24, 25, 25, 27, 45, 46, 80, 90, 105, 108)
PADS = (16, 19, 44, 48, 48, 49, 50, 52, 53, 60, 88, 89, 90, 91, 94, 95)
BASSES = (32, 32, 33, 33, 34, 35, 36, 38, 38, 39, 43, 58, 87)
KITS = (0, 0, 8, 16, 24, 25, 25, 32, 40)
PERCUSSION = (54, 54, 56, 60, 61, 62, 63, 64, 69, 70, 70, 75, 76, 82, 39)

_Item = TypeVar("_Item")


class Arranger:
    """One random band, which writes its parts in beats and performs them in seconds."""

    def __init__(self, sheet: LeadSheet, bars: int, rng: np.random.Generator) -> None:
        self.sheet, self.bars, self.rng = sheet, bars, rng
        weights = np.array([style.weight for style in STYLES.values()])
        self.style = list(STYLES.values())[rng.choice(len(weights), p=weights / weights.sum())]
        self.metre = 3 if rng.random() < 0.1 else 4
        self.swing = self.style.swing + rng.uniform(-0.03, 0.03) * (self.style.swing > 0.5)
        self.sixteenth_swing = rng.uniform(0, 0.07) * (rng.random() < 0.2)
        self.looseness = self.pick((0.0, 0.004, 0.008, 0.014))
        self.beat_times = self._beat_times()

    def pick(self, options: Sequence[_Item]) -> _Item:
        """Return one option at random."""
        return options[int(self.rng.integers(len(options)))]

    def _beat_times(self) -> NDArray[np.float64]:
        rng, count = self.rng, self.bars * self.metre + 2
        tempo = np.exp(rng.uniform(*np.log(self.style.tempos)))
        wander = np.cumsum(rng.normal(0, self.pick((0, 0, 0.001, 0.003, 0.007)), count))
        times = np.cumsum(60 / tempo * np.exp(wander))
        return np.asarray(times - times[0] - rng.uniform(-0.5, 2.0))

    def seconds(self, beat: float) -> float:
        """MovePosition a beat of the four-beat sheet; in triple metre its third beat is cut."""
        bar, place = divmod(beat, 4)
        if self.metre == 3:
            place = place if place < 2 else max(2.0, place - 1)
        whole, fraction = divmod(bar * self.metre + place, 1)
        late, middle = self.sixteenth_swing, self.swing
        swung = (0, middle / 2 + late, middle, (1 + middle) / 2 + late, 1)
        count = whole + np.interp(fraction, (0, 0.25, 0.5, 0.75, 1), swung)
        return float(np.interp(count, np.arange(len(self.beat_times)), self.beat_times))

    def hits(self, pattern: str) -> list[float]:
        """Draw a riff of one or two bars and repeat it, with a few changes."""
        chances = np.array([int(step) / 9 for step in pattern.replace(".", "0")])
        riff = self.rng.random((self.pick((1, 2)), 16)) < chances
        steps = np.resize(riff, (self.bars, 16))
        varied = self.rng.random(steps.shape) < self.pick((0, 0.1, 0.3))
        steps = np.where(varied, self.rng.random(steps.shape) < chances, steps)
        return [step / 4 for step in np.flatnonzero(steps).tolist()]

    def velocity(self, beat: float, accent: float) -> int:
        """Return a MIDI velocity that is `accent` higher on a beat."""
        strength = 1 if beat % 1 == 0 else 0 if beat % 0.5 == 0 else -0.7
        return int(np.clip(90 + accent * strength + self.rng.normal(0, 6), 20, 127))

    def chord_at(self, beat: float) -> tuple[list[int], int, float]:
        """Return the pitch classes (root first), the bass, and the beat at which they change."""
        spans = [span for span in self.sheet.chords if span.end > beat]
        if not spans or spans[0].label == "N":
            return [], 0, beat
        root, bitmap, bass = mir_eval.chord.encode(spans[0].label)
        change = next((span.start for span in spans if span.label != spans[0].label), spans[-1].end)
        return [(root + step) % 12 for step in np.flatnonzero(bitmap)], (root + bass) % 12, change

    def chord_changes(self) -> set[float]:
        """Return the beats at which a new chord starts."""
        chords = self.sheet.chords
        return {b.start for a, b in itertools.pairwise(chords) if a.label != b.label}

    def drums(self) -> list[Note]:
        """Write a kit, perhaps some percussion, and fills."""
        cymbal = self.pick((51, 59, 42) if self.swing > 0.6 else (42, 42, 42, 44, 46, 51, 54, 70))
        voices = [
            (self.pick((35, 36)), self.style.kick, 8, 1.1),
            (self.pick((38, 38, 40, 40, 37, 39)), self.style.snare, 20, 1.0),
            (cymbal, self.pick(self.style.cymbal), self.rng.uniform(-12, 25), 0.85),
        ]
        for _ in range(self.pick((0, 0, 1, 2))):
            pattern = self.pick((FUNKY, SIXTEENTHS, EIGHTHS, "4343434343434343"))
            voices.append((self.pick(PERCUSSION), pattern, self.rng.uniform(-5, 20), 0.75))
        notes = []
        for pitch, pattern, accent, gain in voices:
            if self.rng.random() < 0.94:
                loudness = gain * self.rng.uniform(0.7, 1.1)
                notes += [
                    Note(
                        beat,
                        beat + 0.2,
                        pitch,
                        int(min(127, loudness * self.velocity(beat, accent))),
                    )
                    for beat in self.hits(pattern)
                ]
        for bar_end in range(4 * self.pick((2, 3, 4)), 4 * self.bars, 16):
            if self.rng.random() < 0.5:
                fill = bar_end - self.pick((1, 2))
                notes = [note for note in notes if not fill <= note.start < bar_end]
                for beat in np.arange(fill, bar_end, self.pick((0.25, 0.25, 0.5))):
                    notes.append(Note(beat, beat + 0.2, self.pick((38, 41, 45, 47, 48)), 95))
                notes.append(Note(bar_end, bar_end + 1, self.pick((49, 57)), 95))
        return notes

    def bass(self) -> list[Note]:
        """Write a line that mostly keeps to the chord's bass."""
        beats = sorted({*self.hits(self.pick(self.style.bass)), *self.chord_changes()})
        legato, wandering = self.rng.uniform(0.5, 1), self.pick((0, 0.2, 0.6))
        lowest, notes = int(self.rng.integers(28, 36)), []
        for beat, following in itertools.pairwise(beats):
            tones, pitch, _ = self.chord_at(beat)
            if tones:
                if beat % 4 and self.rng.random() < wandering:
                    pitch = self.pick([*tones, tones[0] + 7, tones[0] + 2])
                pitch = lowest + (pitch - lowest) % 12
                end = beat + legato * (following - beat)
                notes.append(Note(beat, end, pitch, self.velocity(beat, 6)))
        return notes

    def comping(self, pattern: str, *, broken: bool = False) -> list[Note]:
        """Write chords in a rhythm, or one of their notes at a time if `broken`."""
        beats = sorted({*self.hits(pattern), *(self.chord_changes() if pattern == HELD else ())})
        legato = 1.0 if pattern == HELD else self.pick((0.4, 0.7, 1.0, 1.0))
        lowest, span = int(self.rng.integers(40, 62)), self.pick((12, 15, 20, 24))
        strum, accent = self.pick((0, 0, 0.008, 0.016)), self.rng.uniform(-6, 14)
        figure = self.rng.integers(0, 6, self.pick((3, 4, 4, 8, 8)))
        push, notes = self.pick((0, 0, 0, 0.5)), []
        for index, (beat, following) in enumerate(itertools.pairwise(beats)):
            tones, _, change = self.chord_at(beat + push * (beat % 1 == 0.5))
            pitches = [pitch for pitch in range(lowest, lowest + span) if pitch % 12 in tones]
            end = min(beat + legato * (following - beat) * (3 if broken else 1), change)
            if broken and pitches:
                pitches = [pitches[figure[index % len(figure)] % len(pitches)]]
            for order, pitch in enumerate(pitches):
                notes.append(
                    Note(beat + order * strum, end, pitch, self.velocity(beat, accent) - 12)
                )
        return notes

    def perform(self, program: int, notes: list[Note], volume: int, looseness: float = 1) -> Part:
        """Turn beats to seconds, and now and then let the player sit out some bars."""
        rest = 4 * self.rng.integers(self.bars)
        rest_end = rest + 4 * self.pick((0, 0, 0, 0, 1, 2, 4))
        played = []
        for start, end, pitch, velocity in notes:
            cut = self.metre == 3 and 1.95 <= start % 4 < 2.95
            if not cut and not rest <= start < rest_end:
                slip = self.rng.normal(0, self.looseness * looseness)
                played.append(Note(self.seconds(start) + slip, self.seconds(end), pitch, velocity))
        return Part(program, played, int(min(127, volume * self.rng.uniform(0.7, 1.2))))

    def score(self) -> Score:
        """Draw the players, and have them perform."""
        chance, tracks, parts = self.rng.random, self.sheet.tracks, []
        if chance() < self.style.drum_chance:
            parts.append(self.perform(self.pick(KITS), self.drums(), 108, 0.5))
            parts[0].drums = True
        if chance() < (0.93 if parts else 0.55):
            parts.append(self.perform(self.pick(BASSES), self.bass(), 100))
        # The written piano part is too busy to swing or to hurry.
        playable = self.swing < 0.56 and 60 / np.diff(self.beat_times)[0] < 1.4 * self.sheet.tempo
        written = playable and chance() < 0.55
        if written:
            parts.append(self.perform(self.pick(PLUCKED), tracks["PIANO"], 105))
        for _ in range(self.pick((0, 0, 1) if written else (1, 1, 2))):
            pattern = self.pick(self.style.comping)
            parts.append(self.perform(self.pick(CHORDAL), self.comping(pattern), 85))
        if chance() < 0.3:
            figure = self.comping(self.pick((EIGHTHS, EIGHTHS, SIXTEENTHS)), broken=True)
            parts.append(self.perform(self.pick(PLUCKED), figure, 85))
        if chance() < 0.45:
            parts.append(self.perform(self.pick(PADS), self.comping(HELD), 72))
        if chance() < 0.88:
            octave = self.pick((0, -12))
            melody = [note._replace(pitch=note.pitch + octave) for note in tracks["MELODY"]]
            parts.append(self.perform(self.pick(LEADS), melody, 105, 2.5))
        if chance() < 0.5:
            parts.append(self.perform(self.pick(LEADS + PLUCKED), tracks["BRIDGE"], 80))
        return self.labelled(parts)

    def solo(self) -> Score:
        """Play the sheet as written, on one instrument and with rubato, perhaps under a tune."""
        rng, tracks, count = self.rng, self.sheet.tracks, len(self.beat_times)
        self.swing, self.sixteenth_swing = 0.5, 0.0
        self.looseness = rng.uniform(0.006, 0.018)
        rubato = rng.uniform(0, 0.06) * np.sin(
            np.arange(count) * np.pi / self.pick((2, 4, 8)) + 6 * rng.random()
        )
        rubato += np.cumsum(rng.normal(0, 0.005, count)) + rng.normal(0, 0.012, count)
        tempo = np.clip(self.sheet.tempo * rng.uniform(0.95, 1.7), 62, 175)
        self.beat_times = np.cumsum(60 / tempo * np.exp(rubato)) - rng.uniform(0.5, 3)
        program = self.pick((0, 0, 0, 0, 1, 4, 6, 19, 21, 24, 24, 25, 25, 46, 48))
        written = rng.random() < 0.7
        accompaniment = (
            tracks["PIANO"] if written else self.comping(EIGHTHS, broken=True) + self.bass()
        )
        parts = [self.perform(program, accompaniment, 110)]
        if rng.random() < 0.85:
            parts.append(
                self.perform(self.pick((program, self.pick(LEADS))), tracks["MELODY"], 100, 1.5)
            )
        if rng.random() < 0.4:
            parts.append(self.perform(program, tracks["BRIDGE"], 90))
        return self.labelled(parts)

    def labelled(self, parts: list[Part]) -> Score:
        """Add the beats, chords and key to performed parts."""
        positions = np.arange(len(self.beat_times)) % self.metre + 1
        chords = [
            Span(max(0, self.seconds(start)), min(self.seconds(end), CLIP_SECONDS), label)
            for start, end, label in self.sheet.chords
        ]
        chords = [span for span in chords if span.end > span.start]
        return Score(parts, np.column_stack([self.beat_times, positions]), chords, self.sheet.key)


def arrange(sheet: LeadSheet, bars: int, rng: np.random.Generator, *, solo: bool) -> Score | None:
    """Arrange `bars` bars of the sheet; None if they are too few to fill a clip."""
    arranger = Arranger(sheet, bars, rng)
    if arranger.beat_times[-2] <= CLIP_SECONDS:
        return None
    score = arranger.solo() if solo else arranger.score()
    return score if score.beats[-2, 0] > CLIP_SECONDS else None
