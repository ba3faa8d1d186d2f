"""Sounds with and without a beat, made unlike those that the network was trained on."""

import subprocess
from functools import cache

import numpy as np
from scipy import signal

from tests.support.system import require

RATE = 16_000
FIRST_BEAT = 0.3
TALK = (
    "We came by the early train, though nobody had told us which platform it would leave from. "
    "Have you seen the robot yet? Apparently it dances, if somebody remembers to charge it. "
    "I would rather find something to eat first, and then look for the others by the entrance. "
    "No, the blue one is mine; yours is under the table, next to all those cardboard boxes."
)


def _clock(seconds):
    return np.arange(int(seconds * RATE)) / RATE


def _levelled(sound):
    return (0.1 * sound / sound.std()).astype(np.float32)


def _struck(seconds, hits):
    sound = np.zeros(int(seconds * RATE))
    for time, hit in hits:
        room = sound[round(time * RATE) :][: len(hit)]
        room += hit[: len(room)]
    return sound


def _ping(hertz, decay):
    return np.sin(2 * np.pi * hertz * _clock(0.3)) * np.exp(-_clock(0.3) / decay)


def metronome(tempo, metre=4, seconds=14):
    """Return the sound and its beats. The first of each bar is higher."""
    beats = np.arange(FIRST_BEAT, seconds - 0.1, 60 / tempo)
    clicks = [_ping(1000 if count % metre else 1500, 0.008) for count in range(len(beats))]
    return _struck(seconds, zip(beats, clicks, strict=True)).astype(np.float32) / 2, beats


def odd_metre(tempo, bar, seconds=20):
    """Play a bar such as "K.s.s": a kick, a snare, or only the tick that every beat has."""
    noise = np.random.default_rng(0).standard_normal(int(0.3 * RATE))
    tick = 0.05 * np.diff(noise, prepend=0) * np.exp(-_clock(0.3) / 0.01)
    drums = {"K": _ping(65, 0.09) + 0.3 * _ping(196, 0.1), "s": 0.4 * noise * _ping(0.8, 0.04) * 9}
    beats = np.arange(FIRST_BEAT, seconds - 0.1, 60 / tempo)
    hits = [tick + drums.get(bar[count % len(bar)], 0) for count in range(len(beats))]
    return _levelled(_struck(seconds, zip(beats, hits, strict=True))), beats


_CHORDS = ((48, 55, 64), (45, 52, 60), (41, 48, 57), (43, 50, 59))


def _plucked(key, decay):
    clock, hertz = _clock(1.5), 440 * 2 ** ((key - 69) / 12)
    partials = (
        np.sin(2 * np.pi * n * hertz * clock) * np.exp(-n * clock) / n for n in (1, 2, 3, 4)
    )
    return sum(partials) * np.exp(-clock / decay) * np.minimum(1, 300 * clock)


def _cymbal(decay):
    noise = np.random.default_rng(1).standard_normal(int(0.3 * RATE))
    return np.diff(noise, prepend=0) * np.exp(-_clock(0.3) / decay)


def six_eight(tempo, seconds=24):
    """A ballad: a chord is picked up and down in even eighths, over a bass note for each beat."""
    beats, hits = np.arange(FIRST_BEAT, seconds - 0.1, 60 / tempo), []
    for count, beat in enumerate(beats):
        root, fifth, third = _CHORDS[count // 2 % 4]
        keys = (root + 24, third, fifth) if count % 2 else (root, fifth, third)
        hits += [(beat + 20 * n / tempo, _plucked(key + 5, 0.5)) for n, key in enumerate(keys)]
        hits += [(beat + 20 * n / tempo, 0.1 * _cymbal(0.02)) for n in range(3)]
        hits.append((beat, _plucked((fifth if count % 2 else root) - 7, 0.8)))
    return _levelled(_struck(seconds + 2, hits)[: seconds * RATE]), beats


def swing(tempo, seconds=20):
    """A walking bass, a ride that skips after two and four, and a piano on the Charleston."""
    beats, hits, late = np.arange(FIRST_BEAT, seconds - 0.1, 60 / tempo), [], 0.63 * 60 / tempo
    for count, beat in enumerate(beats):
        chord, place = _CHORDS[count // 4 % 4], count % 4
        hits.append((beat, _plucked(chord[0] - 5 + (0, 2, 4, 7)[place], 0.2)))
        hits.append((beat, 0.15 * _cymbal(0.1)))
        if place % 2:
            hits += [(beat, 0.2 * _cymbal(0.012)), (beat + late, 0.1 * _cymbal(0.1))]
        if place < 2:
            hits += [(beat + place * late, 0.4 * _plucked(key + 7, 0.15)) for key in chord]
    return _levelled(_struck(seconds + 2, hits)[: seconds * RATE]), beats


def hum(hertz, seconds=30):
    buzz = sum(np.sin(2 * np.pi * hertz * n * _clock(seconds) + n) / n for n in range(1, 8))
    return _levelled(buzz + 0.003 * np.random.default_rng(0).standard_normal(len(buzz)))


def applause(people, seconds=30):
    """Each person claps steadily, at a pace of their own."""
    rng, hits = np.random.default_rng(people), []
    for _ in range(people):
        hands = signal.butter(2, np.array([1, 2.5]) * rng.uniform(600, 1400), "band", fs=RATE)
        clap = signal.lfilter(*hands, rng.standard_normal(800) * np.exp(-np.arange(800) / 90))
        times = np.cumsum(rng.normal(rng.uniform(0.2, 0.36), 0.025, 5 * seconds))
        hits += [(time, clap * rng.uniform(0.5, 1)) for time in times[times < seconds]]
    return _levelled(_struck(seconds, hits))


@cache
def speech_of(voice):
    command = [require("espeak-ng", "espeak-ng"), "--stdout", "-v", voice, TALK]
    spoken = subprocess.run(command, check=True, capture_output=True).stdout
    return np.frombuffer(spoken[44:], "<i2").astype(np.float32)


def crowd_in_a_hall(talkers, seconds=30):
    """Talkers of several voices and paces, under a second of reverberation."""
    rng, babble = np.random.default_rng(talkers), 0
    for talker in range(talkers):
        speech = speech_of(("en+m2", "en+f2", "en+m4", "en+f4")[talker % 4])
        places = rng.integers(len(speech)) + _clock(seconds) * 22_050 * rng.uniform(0.85, 1.15)
        babble = babble + speech.take(places.astype(int), mode="wrap") * rng.uniform(0.5, 1)
    hall = rng.standard_normal(RATE) * 10 ** (-3 * _clock(1))
    return _levelled(signal.oaconvolve(babble, hall)[: seconds * RATE])
