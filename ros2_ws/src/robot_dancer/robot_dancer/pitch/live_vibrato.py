"""Hear a vibrato as one note, as the sound arrives.

Nothing is changed until a gliding pitch has swung to the next key and back. From then on the note
is held on its centre's key. For a while after, a new note nearby waits until its centre is known.
"""

import numpy as np

from robot_dancer.arrays import Floats, Ints
from robot_dancer.audio.scale import KEYS
from robot_dancer.jit import kernel
from robot_dancer.pitch.events import Flags
from robot_dancer.pitch.vibrato import GLIDING, LONGEST_SWING

_MOST_VOICES = 4
_WARY_FRAMES, _WARY_KEYS = 80, 12
"""For how long, and how far up and down, more vibrato is expected: 2 s and an octave."""
_SURE = 3
"""Further swings that show a vibrato, since the network also flickers once on a plain note."""
_TO_JUDGE, _TO_SETTLE = 3, 6
"""Frames after which a new note on the scale is let go; and one that glides has its centre."""
_MEMORY = 12
"""Frames over which the centre is averaged."""
_TO_MOVE = 0.72
"""Semitones by which the centre must leave its key."""
_CALM = 14
"""Frames with no swing after which a note is left alone again."""

_RUN, _REST, _SIDE, _WARY = range(4)
"""For each key: frames on, frames off, the side that it came from, and frames left to be wary."""
_AGE, _KEY, _CENTRE, _GLIDE, _MISSED, _STILL, _SWINGS = range(7)
"""For each voice; an age of 0 is a free place."""


@kernel
def _voice_near(voices: Floats, key: int, reach: int) -> int:
    for index in range(len(voices)):
        if voices[index, _AGE] and abs(voices[index, _KEY] - key) <= reach:
            return index
    return -1


@kernel
def _begin(voices: Floats, key: int, centre: float, age: int) -> None:
    for voice in voices:
        if not voice[_AGE]:
            voice[:] = 0
            voice[_AGE], voice[_KEY], voice[_CENTRE] = age, key, centre
            return


@kernel
def _lately_on(keys: Ints, key: int, side: int) -> int:
    """Return the nearer of the two keys on one side that is on or has only just been, or -1."""
    for other in (key + side, key + 2 * side):
        if 0 <= other < len(keys) and keys[other, _REST] <= 2:
            return other
    return -1


@kernel
def _note_changes(on: Flags, gliding: Floats, keys: Ints, sums: Floats, voices: Floats) -> None:
    """Start a voice at a swing, or at a new note where vibrato is expected."""
    for key in range(len(on)):
        keys[key, _REST] = 0 if on[key] else keys[key, _REST] + 1
        keys[key, _WARY] = max(0, keys[key, _WARY] - 1)
    for key in range(len(on)):
        run, side = keys[key, _RUN], keys[key, _SIDE]
        if on[key] and not run:
            below, above = _lately_on(keys, key, -1), _lately_on(keys, key, 1)
            keys[key, _SIDE], sums[key] = (above >= 0) - (below >= 0), 0
            near = _voice_near(voices, key, 2)
            if near >= 0 and voices[near, _AGE] > _TO_SETTLE:
                held = int(voices[near, _KEY])
                voices[near, _STILL] = 0
                if abs(held - key) == 2 and not on[held]:  # the tune has moved on
                    voices[near, _AGE], near = 0, -1
            if near < 0 and keys[key, _WARY]:
                base = key + keys[key, _SIDE]
                if base != key and keys[base, _REST] <= 1 and gliding[base] > GLIDING:
                    _begin(voices, base, base, _TO_SETTLE + 1)  # the first swing of a held note
                else:
                    _begin(voices, key, key, 1)
        swung = not on[key] and 0 < run <= LONGEST_SWING and sums[key] > GLIDING * run
        if swung and side and _lately_on(keys, key, side) >= 0:
            near = _voice_near(voices, key, 2)
            if near >= 0:
                voices[near, _SWINGS] += 1
                if voices[near, _SWINGS] >= _SURE:
                    keys[max(0, key - _WARY_KEYS) : key + _WARY_KEYS + 1, _WARY] = _WARY_FRAMES
            elif on[key + side] and gliding[key + side] > GLIDING:
                _begin(voices, key + side, key + 0.6 * side, _TO_SETTLE + 1)
        keys[key, _RUN] = run + 1 if on[key] else 0
        sums[key] += gliding[key]


@kernel
def _hold(on: Flags, gliding: Floats, keys: Ints, voice: Floats, held: Flags) -> None:
    """Take a voice's keys out of `held`, and put its own in."""
    own, settled = int(voice[_KEY]), voice[_AGE] > _TO_SETTLE
    reach, total, glide, count = 1 if settled else 2, 0.0, 0.0, 0
    for key in range(max(0, own - reach), min(len(on), own + reach + 1)):
        if on[key] and (key == own or keys[key, _RUN] <= LONGEST_SWING):
            total, glide, count = total + key, glide + gliding[key], count + 1
    voice[_MISSED], voice[_STILL] = 0 if count else voice[_MISSED] + 1, voice[_STILL] + 1
    if count:
        share = 1 / min(voice[_AGE], _MEMORY)
        voice[_CENTRE] += share * (total / count - voice[_CENTRE])
        voice[_GLIDE] += share * (glide / count - voice[_GLIDE])
    played = voice[_AGE] == _TO_JUDGE and voice[_GLIDE] < GLIDING
    gone = voice[_MISSED] > (2 if settled else 1)
    if played or gone or voice[_STILL] > _CALM:
        voice[_AGE] = 0
        return
    for key in range(max(0, own - reach), min(len(on), own + reach + 1)):
        held[key] &= key != own and keys[key, _RUN] > LONGEST_SWING
    if voice[_AGE] == _TO_SETTLE or (settled and abs(voice[_CENTRE] - own) > _TO_MOVE):
        voice[_KEY] = np.rint(voice[_CENTRE])
    if voice[_AGE] >= _TO_SETTLE:
        held[int(voice[_KEY])] = True
    voice[_AGE] += 1


@kernel
def _steadied(sounding: Flags, gliding: Floats, keys: Ints, sums: Floats, voices: Floats) -> Flags:
    held = sounding.copy()
    for frame in range(len(sounding)):
        _note_changes(sounding[frame], gliding[frame], keys, sums, voices)
        for voice in voices:
            if voice[_AGE]:
                _hold(sounding[frame], gliding[frame], keys, voice, held[frame])
    return held


class VibratoHolder:
    """One stream's keys, with each vibrato on one key."""

    def __init__(self) -> None:
        self._keys = np.zeros((len(KEYS), 4), np.int64)
        self._keys[:, _REST] = LONGEST_SWING
        self._sums, self._voices = np.zeros(len(KEYS)), np.zeros((_MOST_VOICES, 7))

    def process(self, sounding: Flags, gliding: Floats) -> Flags:
        """Take [frames, keys] of each, the second from `vibrato.off_scale`."""
        return _steadied(sounding, gliding, self._keys, self._sums, self._voices)
