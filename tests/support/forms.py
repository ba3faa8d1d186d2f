"""Songs whose form is known, and a routine's performance."""

from dataclasses import replace

import mido
import numpy as np

from robot_dancer.chain.factories import make_choreographer
from robot_dancer.files import read_body
from robot_dancer.robot.trajectory import TICK
from robot_dancer.safety import Follower
from robot_dancer.settings import ChoreographerSettings
from robot_dancer.synthetic.song import RATE, make_song

VERSE = ["Am", "Am", "Dm", "Dm", "Am", "Em", "Dm", "Em"]
CHORUS = ["C", "G", "F", "C", "F", "G", "C", "G"]
TEMPO, BREAK_BAR = 126, 24


def verse_and_chorus():
    """Return verse, chorus, verse and chorus of 8 bars. The verses are soft, and bar 24 silent."""
    song = make_song(TEMPO, 2 * (VERSE + CHORUS))
    gains = np.repeat([0.4, 1, 0.4, 1], 8)
    gains[BREAK_BAR - 1] = 0
    bars = np.searchsorted(song.beats[::4] - 0.01, np.arange(len(song.samples)) / RATE) - 1
    return replace(song, samples=song.samples * gains[bars.clip(0)].astype(np.float32))


def announce(routine, beats=None, **how):
    return [
        (routine.beat(n, **how), routine.dance_at(n)) for n in beats or range(len(routine.grid))
    ]


def performed(announced, times, **settings):
    """Return the poses that pass the gate at those ticks, and how many it objected to."""
    dancer = make_choreographer(ChoreographerSettings(**settings))
    follower, waiting = Follower(read_body(), footwork=True), list(announced)
    poses = []
    for now in times:
        while waiting and waiting[0][0].decided_at <= now:
            follower.follow(dancer.process(*waiting.pop(0)))
        poses.append(follower.step(now))
    return np.array(poses), follower.objections


def ticks(start, end):
    return np.arange(round(start / TICK), round(end / TICK)) * TICK


def write_tune(path, tracks, tempo=120, words=(), kind="lyrics", charset="latin1"):
    """Write tracks of (quarter, quarters long, pitch) by name, and words as (quarter, text)."""
    file = mido.MidiFile(charset=charset)
    rows = [[(0, mido.MetaMessage("set_tempo", tempo=mido.bpm2tempo(tempo)))]]
    rows[0] += [(at, mido.MetaMessage(kind, text=text)) for at, text in words]
    for channel, (name, notes) in enumerate(tracks.items()):
        rows.append([(0, mido.MetaMessage("track_name", name=name))])
        for at, length, pitch in notes:
            for time, velocity in ((at, 90), (at + length, 0)):
                rows[-1].append(
                    (time, mido.Message("note_on", channel=channel, note=pitch, velocity=velocity))
                )
    for row in rows:
        track, now = file.add_track(), 0
        for at, message in sorted(row, key=lambda event: event[0]):
            track.append(message.copy(time=round(at * file.ticks_per_beat) - now))
            now += track[-1].time
    file.save(path)
    return path
