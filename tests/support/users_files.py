"""One sound, saved in all the ways that users save sound."""

import io
import struct
import subprocess
from functools import partial

import numpy as np
import soundfile
import soxr

from robot_dancer.chain import track_beats, track_chords, track_pitches
from robot_dancer.evaluation import score_beats, score_chords
from robot_dancer.files import AudioFile
from tests.support.system import require


def _saved(path, sound, rate, kind="WAV", subtype="FLOAT", at=None, change=lambda sound: sound):
    sound = soxr.resample(sound, rate, at) if at else sound
    soundfile.write(path, change(sound), at or rate, subtype, format=kind)


def _patched(path, sound, rate, length=None, cut=0):
    soundfile.write(buffer := io.BytesIO(), sound, rate, "PCM_24", format="WAV")
    data = bytearray(buffer.getvalue())
    for at in (4, data.index(b"data") + 4) if length is not None else ():
        data[at : at + 4] = struct.pack("<I", length)
    path.write_bytes(data[: len(data) - cut])


def _encoded(path, sound, rate, options):
    source = ["-f", "f32le", "-ar", str(rate), "-i", "-"]
    command = [require("ffmpeg", "ffmpeg"), "-v", "error", "-y", *source, *options.split(), path]
    subprocess.run(command, input=sound.astype("<f4").tobytes(), check=True)


def _with_nan(sound):
    spoilt = np.array(sound)
    spoilt[5000::30_000], spoilt[9000] = np.nan, np.inf
    return spoilt


WAYS = {
    **{name: partial(_saved, subtype=name) for name in ("PCM_U8", "PCM_16", "PCM_24", "PCM_32")},
    "cut short": partial(_patched, cut=1001),
    "length zero": partial(_patched, length=0),
    "length unknown": partial(_patched, length=2**32 - 1),
    "FLAC": partial(_saved, kind="FLAC", subtype=None),
    "Vorbis": partial(_saved, kind="OGG", subtype="VORBIS"),
    "Opus": partial(_saved, kind="OGG", subtype="OPUS", at=48_000),
    "MP3": partial(_saved, kind="MP3", subtype=None, at=44_100),
    "AIFF": partial(_saved, kind="AIFF", subtype=None),
    "M4A": partial(_encoded, options="-ar 44100 -b:a 128k -f ipod"),
    "video": partial(_encoded, options="-f lavfi -i color=s=16x16:r=2 -shortest -b:a 128k -f mp4"),
    "8 kHz": partial(_saved, at=8000),
    "192 kHz": partial(_saved, at=192_000),
    "one of 8 channels": partial(_saved, change=lambda sound: np.outer(sound, np.eye(8)[5])),
    "opposite phase": partial(_saved, change=lambda sound: np.outer(sound, (1, -1))),
    "35 dB quiet": partial(_saved, subtype="PCM_16", change=lambda sound: sound * 10 ** (-35 / 20)),
    "clipped": partial(_saved, change=lambda sound: np.clip(2 * sound / abs(sound).max(), -1, 1)),
    "DC offset": partial(_saved, change=lambda sound: sound + 0.3),
    "NaN": partial(_saved, change=_with_nan),
}


def hear(path):
    """Return a file's beats, chords and pitches."""
    with AudioFile(path) as file:
        blocks = list(file.blocks(1))
    beats = list(track_beats(blocks))
    times = np.array([(beat.time, 0) for beat in beats]).reshape(-1, 2)
    return times, list(track_chords(blocks)), track_pitches(blocks).sounding


def agreement(clean, other):
    """Return beat F, the share of time with the same chord, and frame F of the pitches."""
    rows = min(len(clean[2]), len(other[2]))
    pitches = 2 * (clean[2][:rows] & other[2][:rows]).sum() / (clean[2].sum() + other[2].sum())
    beats = score_beats(clean[0], other[0])["F 70 ms"] if len(clean[0]) else np.nan
    return beats, score_chords(clean[1], other[1])["majmin"], pitches
