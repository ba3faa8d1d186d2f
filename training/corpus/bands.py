"""Scores for the beat network: more styles and metres than the arranger's, and a human feel."""

from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from training.corpus import styles
from training.corpus.accompaniments import Library
from training.corpus.arranger import BASSES, KITS, LEADS, PADS, PLUCKED, Arranger
from training.corpus.drummers import groove
from training.corpus.midi_files import midi_excerpt
from training.corpus.pop909 import LeadSheet, lead_sheet
from training.corpus.score import CLIP_SECONDS, Note, Part, Score

BARS = 30
GUITARS = (27, 28, 29, 30)
"""General MIDI's electric guitars, which the studio may overdrive."""

_GENRES = {
    "rock": ("rock", "rock", "pop", "country"),
    "punk": ("rock",),
    "jazz": ("swing",),
    "blues": ("shuffle",),
    "hiphop": ("hip hop",),
    "latin": ("latin",),
    "afrocuban": ("latin",),
    "reggae": ("reggae",),
    "country": ("country",),
    "dance": ("dance",),
}
_RIFFS = (styles.EIGHTHS, styles.SIXTEENTHS, "9.999.999.999.99", styles.DOTTED, styles.FUNKY)
_ORCHESTRA = (40, 41, 42, 45, 48, 48, 49, 56, 57, 60, 61, 68, 70, 71, 73, 6, 19, 46)


class Song(NamedTuple):
    """A score, and the tune that is to be sung over it, if any."""

    score: Score
    sung: list[Note]


def _loosen(notes: list[Note], spread: float, rng: np.random.Generator) -> list[Note]:
    """Let a player sit ahead of the beat or behind it, and drift, by about `spread` seconds."""
    drift = rng.normal(0, spread, 32) + rng.normal(0, spread / 2)
    slips = np.interp([note.start for note in notes], np.arange(32), drift)
    slips += rng.normal(0, spread / 2, len(notes))
    return [
        Note(start + slip, end + slip, pitch, velocity)
        for (start, end, pitch, velocity), slip in zip(notes, slips, strict=True)
    ]


def _beat_times(tempo: float, count: int, rng: np.random.Generator) -> NDArray[np.float64]:
    wander = np.cumsum(rng.normal(0, rng.choice([0, 0.001, 0.003, 0.006]), count))
    times = np.cumsum(60 / tempo * np.exp(wander))
    return np.asarray(times - times[0] - rng.uniform(-0.5, 1.0))


class Bands:
    """Draws songs from lead sheets, drummers, MMA's styles and MIDI files."""

    def __init__(self, pop909: Path, grooves: Path, mma: Path, midi: list[Path]) -> None:
        self._sheets = sorted(pop909.glob("[0-9][0-9][1-9]"))
        self._grooves = sorted(grooves.rglob("*.mid"))
        self._library = Library(mma)
        self._midi = sorted(path for folder in midi for path in folder.rglob("*.mid"))

    def draw(self, rng: np.random.Generator) -> Song:
        """Return a song that fills a clip."""
        shares = {
            self._drummer: 0.24,
            self._accompanied: 0.24,
            self._band: 0.12,
            self._solo: 0.12,
            self._ensemble: 0.07,
            self._slow_compound: 0.06,
            self._fast_swing: 0.06,
            None: 0.09,
        }
        kind = list(shares)[rng.choice(len(shares), p=list(shares.values()))]
        while True:
            if kind is None:
                score = midi_excerpt(self._midi[rng.integers(len(self._midi))], rng)
                song = Song(score, []) if score else None
            else:
                sheet = lead_sheet(self._sheets[rng.integers(len(self._sheets))], BARS, rng)
                song = kind(sheet, rng) if sheet else None
            if song and song.score.beats[-2, 0] > CLIP_SECONDS - 2:
                spread = rng.choice([0, 0.004, 0.008, 0.013])
                for part in song.score.parts:
                    part.notes = _loosen(part.notes, spread / (1 + part.drums), rng)
                return Song(song.score, _loosen(song.sung, rng.uniform(0.01, 0.035), rng))

    def _band(self, sheet: LeadSheet, rng: np.random.Generator) -> Song:
        band = _Band(sheet, rng)
        return band.with_tune(band.score())

    def _fast_swing(self, sheet: LeadSheet, rng: np.random.Generator) -> Song:
        """A walking bass and a ride cymbal, at a tempo that is easily taken for its half."""
        band = _Band(sheet, rng)
        band.style, band.metre = styles.STYLES["swing"], 4
        band.swing, band.sixteenth_swing = rng.uniform(0.57, 0.67), 0.0
        band.beat_times = _beat_times(rng.uniform(170, 222), 4 * BARS + 2, rng)
        return band.with_tune(band.score())

    def _slow_compound(self, sheet: LeadSheet, rng: np.random.Generator) -> Song:
        """A ballad in 6/8 or 12/8, whose even eighths are easily taken in pairs."""
        band = _Band(sheet, rng)
        band.metre, band.swing, band.sixteenth_swing = 4, 2 / 3, 0.0
        band.beat_times = _beat_times(rng.uniform(49, 76), 4 * BARS + 2, rng)
        band.style = band.style._replace(bass=(styles.QUARTERS, styles.HALVES))
        parts = [Part(band.pick(PLUCKED), band.timed(band.triplets()), int(rng.uniform(80, 120)))]
        if rng.random() < 0.8:
            parts.append(band.perform(band.pick(BASSES), band.bass(), 100))
        if rng.random() < 0.6:
            parts.append(Part(band.pick(KITS), band.timed(band.compound_drums()), 108, drums=True))
        if rng.random() < 0.4:
            parts.append(band.perform(band.pick(PADS), band.comping(styles.HELD), 72))
        return band.with_tune(band.labelled(parts))

    def _drummer(self, sheet: LeadSheet, rng: np.random.Generator) -> Song | None:
        played = groove(self._grooves[rng.integers(len(self._grooves))], 4 * BARS, rng)
        if played is None:
            return None
        band = _Band(sheet, rng)
        name = band.pick(_GENRES.get(played.genre, ("funk", "pop")))
        band.style = styles.STYLES[name]._replace(drum_chance=1)
        band.metre, band.swing, band.sixteenth_swing = 4, played.swing, 0.0
        heavy = name == "rock" and rng.random() < 0.6
        tempo = min(played.tempo * rng.uniform(0.92, 1.45 if heavy else 1.12), 205)
        band.beat_times = _beat_times(tempo, 4 * BARS + 2, rng)
        score = band.score()
        score.parts[0] = Part(band.pick(KITS), band.timed(played.notes), 115, drums=True)
        if heavy:
            score.parts[2:] = [band.power_chords() for _ in range(band.pick((1, 2)))]
        elif rng.random() < 0.15:
            del score.parts[band.pick((1, 2)) :]
        return band.with_tune(score)

    def _accompanied(self, sheet: LeadSheet, rng: np.random.Generator) -> Song | None:
        band = _Band(sheet, rng)
        chords = [(band.chord_name(4 * bar), band.chord_name(4 * bar + 2)) for bar in range(BARS)]
        if (played := self._library.accompany(chords, CLIP_SECONDS, rng)) is None:
            return None
        band.beat_times = _beat_times(played.tempo, int(played.tempo * 0.55) + 4, rng)
        drumless = rng.random() < 0.25
        parts = [
            Part(part.program, band.timed(part.notes), int(rng.uniform(85, 127)), part.drums)
            for part in played.parts
            if not (part.drums and drumless)
        ]
        places = np.array([note.start % 1 for part in played.parts for note in part.notes])
        swung = np.sum(abs(places - 0.66) < 0.04) > np.sum(abs(places - 0.5) < 0.04)
        band.metre, band.swing = 3 if played.metre == 3 else 4, 0.66 if swung else 0.5
        positions = np.arange(len(band.beat_times)) % played.metre + 1
        score = Score(parts, np.column_stack([band.beat_times, positions]))
        return band.with_tune(score) if parts else None

    def _solo(self, sheet: LeadSheet, rng: np.random.Generator) -> Song:
        if rng.random() < 0.5:
            return Song(Arranger(sheet, BARS, rng).solo(), [])
        band = _Band(sheet, rng)
        return band.with_tune(band.solo())

    def _ensemble(self, sheet: LeadSheet, rng: np.random.Generator) -> Song:
        """Strings and winds, whose notes have no sharp start, with a conductor's rubato."""
        band = _Band(sheet, rng)
        band.metre = band.pick((3, 4, 4))
        band.solo()
        pulses = (styles.QUARTERS, styles.EIGHTHS, styles.HALVES, styles.OFF_BEATS, styles.STRUM)
        run = band.pick((styles.EIGHTHS, styles.SIXTEENTHS, styles.QUARTERS))
        voices = [
            (band.pick((42, 43, 45, 48, 58, 70)), band.bass()),
            (band.pick(_ORCHESTRA), band.comping(band.pick(pulses))),
            (band.pick(_ORCHESTRA), band.comping(run, broken=True)),
            (band.pick(PADS), band.comping(styles.HELD)),
        ]
        kept = [voice for voice in voices if rng.random() < 0.7]
        kept.append((band.pick(_ORCHESTRA), band.melody))
        return Song(band.labelled([band.perform(*voice, 100) for voice in kept]), [])


class _Band(Arranger):
    """An arranger that keeps the melody back, for a singer to take."""

    def __init__(self, sheet: LeadSheet, rng: np.random.Generator) -> None:
        self.melody = sheet.tracks["MELODY"]
        tracks = sheet.tracks | {"MELODY": list[Note]()}
        super().__init__(LeadSheet(tracks, sheet.chords, sheet.key, sheet.tempo), BARS, rng)

    def with_tune(self, score: Score) -> Song:
        tune = self.perform(self.pick(LEADS), self.melody, 105, 2.5)
        if self.rng.random() < 0.65:
            return Song(score, tune.notes)
        if self.rng.random() < 0.75 and len(score.parts) < 15:
            score.parts.append(tune)
        return Song(score, [])

    def timed(self, notes: list[Note]) -> list[Note]:
        """Turn beats to seconds for notes that bring their own swing."""
        counts = np.arange(len(self.beat_times))
        spans = np.interp([note[:2] for note in notes], counts, self.beat_times)
        return [Note(on, off, *note[2:]) for (on, off), note in zip(spans, notes, strict=True)]

    def triplets(self) -> list[Note]:
        """Write a chord, or one of its notes, three times to a beat."""
        figure = self.pick(((0, 1, 2), (0, 2, 1), (0, 1, 2, 3, 2, 1), (0, 2, 3, 4, 3, 2), ()))
        lowest, accent, notes = int(self.rng.integers(43, 62)), self.rng.uniform(0, 12), []
        for count in range(12 * BARS):
            beat = count / 3
            tones, _, change = self.chord_at(beat)
            pitches = [pitch for pitch in range(lowest, lowest + 24) if pitch % 12 in tones]
            if figure and pitches:
                pitches = [pitches[figure[count % len(figure)] % len(pitches)]]
            end = min(beat + (0.9 if figure else 0.3), change)
            notes += [Note(beat, end, key, self.velocity(beat, accent) - 12) for key in pitches[:4]]
        return notes

    def compound_drums(self) -> list[Note]:
        """Write a cymbal on each third of a beat, over a kick and a snare by turns."""
        cymbal, snare = self.pick((42, 42, 51, 54, 70)), self.pick((37, 38, 40))
        hits = [(count / 3, cymbal) for count in range(12 * BARS)]
        hits += [(beat, snare if beat % 2 else 36) for beat in range(4 * BARS)]
        hits += [(beat - 1 / 3, 36) for beat in range(2, 4 * BARS, 2) if self.rng.random() < 0.3]
        accent = self.rng.uniform(0, 20)
        return [Note(at, at + 0.1, key, self.velocity(at, accent)) for at, key in hits]

    def power_chords(self) -> Part:
        notes = []
        for start, end, _, velocity in self.comping(self.pick(_RIFFS), broken=True):
            root = 38 + (self.chord_at(start)[1] - 38 + self.pick((0, 0, 0, 0, 1, 3, 5))) % 12
            stop = start + (end - start) / 3.2
            notes += [Note(start, stop, root + step, velocity) for step in (0, 7)]
        return self.perform(self.pick(GUITARS), notes, 110)

    def chord_name(self, beat: float) -> str:
        label = next((span.label for span in self.sheet.chords if span.end > beat), "N")
        root, _, quality = label.partition(":")
        seventh = "7" if self.rng.random() < 0.3 else ""
        return "C" if root == "N" else root + "m" * quality.startswith("min") + seventh
