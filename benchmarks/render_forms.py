"""Render whole songs whose form is known: the chords and sections of McGill Billboard songs.

One random band plays each song. A section's letter decides its tune, its players and half of its
rhythms. No two playings of a section are quite the same.
"""

import argparse
import re
import tempfile
import zlib
from pathlib import Path
from typing import NamedTuple

import mido
import numpy as np
import soundfile

from training.corpus import arranger
from training.corpus.arranger import Arranger
from training.corpus.pop909 import LeadSheet
from training.corpus.render import RATE, synthesise
from training.corpus.score import DRUM_CHANNEL, Note, Span
from training.corpus.styles import HELD

_SOUND_STARTS = 0.5


class Verse(NamedTuple):
    """A section's letter, what it is called, and the chords in each of its bars."""

    letter: str
    function: str
    bars: list[list[str]]


def read_form(path: Path) -> tuple[list[Verse], float] | None:
    """Return a song's sections and seconds in a bar, if it is in four throughout."""
    text, verses, times = path.read_text(), list[Verse](), list[float]()
    if set(re.findall(r"# metre: *(\S+)", text)) != {"4/4"} or re.search(r"\(\d+/\d+\)|\*", text):
        return None
    for line in text.splitlines():
        head, *cells = line.split("|")
        if named := re.match(r"[\d.]+\s+([A-Z])'*, *([\w-]*)", head):
            verses.append(Verse(named[1], named[2], []))
        if cells and verses:
            repeats = re.match(r" *x(\d+)", cells[-1])
            for cell in cells[:-1] * (int(repeats[1]) if repeats else 1):
                verses[-1].bars.append([name if ":" in name else "." for name in cell.split()])
            times.append(float(head.split()[0]))
    verses = [verse for verse in verses if verse.bars]
    bar = np.ptp(times or [0]) / max(1, sum(len(verse.bars) for verse in verses) - 4)
    return (verses, float(bar)) if len(verses) > 3 and 1.4 < bar < 3.2 else None


def _chords(verse: Verse) -> list[Span]:
    spans, label = [], "N"
    for bar, names in enumerate(verse.bars):
        for place, name in enumerate(names):
            label = label if name == "." else name
            start = 4 * (bar + place / len(names))
            spans.append(Span(start, start + 4 / len(names), label))
    return spans


def _parts(verse: Verse, song: int, playing: int) -> list[list[Note]]:
    """Return the drums, bass, chords, pad and tune, in beats."""
    letter, bars = ord(verse.letter), len(verse.bars)
    sheet = LeadSheet({}, _chords(verse), "", 0)
    band, own = (
        Arranger(sheet, bars, np.random.default_rng(song)),
        np.random.default_rng([song, letter]),
    )
    now, full = np.random.default_rng([song, letter, playing]), verse.function == "chorus"

    def seeded(part: int) -> Arranger:
        band.rng = np.random.default_rng([song, part, letter * (own.random() < 0.5)])
        return band

    parts = [
        seeded(0).drums(),
        seeded(1).bass(),
        seeded(2).comping(band.pick(band.style.comping)),
        seeded(3).comping(HELD),
        [],
    ]
    for beat in np.arange(0, 4 * bars, 0.5):
        sung, step = np.random.default_rng([song, letter, int(2 * beat)]).random(2)
        sung, step = now.random(2) if now.random() < 0.2 else (sung, step)
        if sung < 0.55 and (tones := band.chord_at(beat)[0]):
            pitch = 62 + (tones[int(step * len(tones))] - 62) % 12
            parts[4].append(Note(beat, beat + 0.48, pitch, 95))
    chances = [1, 1, 1, 0.7, 1] if full else [0.85, 0.9, 1, 0.3, 0.85]
    plays = (own.random(5) < chances) | (now.random(5) < 0.12)
    gain = own.uniform(0.95, 1.1) if full else own.uniform(0.8, 1.0)
    return [
        [
            note._replace(velocity=int(np.clip(gain * note.velocity + now.normal(0, 5), 1, 127)))
            for note in notes
            if present and note.start < 4 * bars
        ]
        for notes, present in zip(parts, plays, strict=True)
    ]


def render_song(verses: list[Verse], bar: float, soundfont: Path, stem: Path) -> None:
    """Write STEM.flac, and its sections as STEM.lab."""
    song = zlib.crc32(stem.name.encode())
    rng, start, rows = np.random.default_rng(song), 0, []
    kinds = (arranger.KITS, arranger.BASSES, arranger.CHORDAL, arranger.PADS, arranger.LEADS)
    channels, events = (DRUM_CHANNEL, 0, 1, 2, 3), []
    for channel, programs in zip(channels, kinds, strict=True):
        events.append(
            (0.0, mido.Message("program_change", channel=channel, program=rng.choice(programs)))
        )
    for playing, verse in enumerate(verses):
        for channel, notes in zip(channels, _parts(verse, song, playing), strict=True):
            for on, off, pitch, velocity in notes:
                time = _SOUND_STARTS + bar * (start + on / 4) + rng.normal(0, 0.006)
                key = {"channel": channel, "note": int(pitch)}
                events.append((time, mido.Message("note_on", velocity=velocity, **key)))
                events.append(
                    (time + max(0.03, bar * (off - on) / 4 - 0.03), mido.Message("note_off", **key))
                )
        begins, ends = _SOUND_STARTS + bar * np.array([start, start := start + len(verse.bars)])
        rows.append(f"{begins:.3f}\t{ends:.3f}\t{verse.letter}\n")
    track, now = mido.MidiTrack(), 0
    for time, message in sorted(events, key=lambda event: event[0]):
        track.append(message.copy(time=round(1000 * time) - now))
        now += track[-1].time
    with tempfile.TemporaryDirectory() as folder:
        mido.MidiFile(ticks_per_beat=500, tracks=[track]).save(midi := Path(folder, "song.mid"))
        soundfile.write(stem.with_suffix(".flac"), synthesise(midi, soundfont), RATE)
    stem.with_suffix(".lab").write_text("".join(rows))


def main() -> None:
    """Render every tenth song that is in four, from the one given."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("billboard", type=Path, help="holds NUMBER/salami_chords.txt")
    parser.add_argument("--soundfont", type=Path, required=True)
    parser.add_argument("--first", type=int, default=5, help="0 gives the songs that were tuned on")
    parser.add_argument("--songs", type=int, default=30)
    parser.add_argument("-o", "--output", type=Path, required=True)
    arguments = parser.parse_args()
    arguments.output.mkdir(parents=True, exist_ok=True)
    paths = sorted(arguments.billboard.glob("*/salami_chords.txt"))
    forms = [(path.parent.name, form) for path in paths if (form := read_form(path))]
    for name, form in forms[arguments.first :: 10][: arguments.songs]:
        render_song(*form, arguments.soundfont, arguments.output / name)


if __name__ == "__main__":
    main()
