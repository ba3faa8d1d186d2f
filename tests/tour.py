"""Run the README's commands on an MP3 and a video, as a new user would: `python -m tests.tour`.

It tries the install of the Python that runs it, on any system, and needs no test library.
"""

import argparse
import io
import os
import re
import shlex
import shutil
import subprocess
import sysconfig
import tempfile
import time
import urllib.request
from contextlib import chdir
from pathlib import Path

import av
import mido
import numpy as np
import soundfile

from robot_dancer.synthetic.song import RATE, make_song
from tests.support.filmed_dancer import RED, View, dance, photograph, write_film

TEMPO, CLIP_SECONDS, PATIENCE = 120, 4, 900
SONG = make_song(TEMPO, ("C", "C", "F", "G", "C", "C"))
ROBOT_DANCER = shutil.which("robot-dancer", path=sysconfig.get_path("scripts"))
PIPES = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
TEXT = {"text": True, "errors": "replace"}


def run(line, status=0):
    """Return what a command prints, on stdout and on stderr."""
    print(f"robot-dancer {line}", end="", flush=True)
    start = time.monotonic()
    done = subprocess.run([ROBOT_DANCER, *shlex.split(line)], timeout=PATIENCE, **PIPES, **TEXT)
    print(f"  ({time.monotonic() - start:.0f} s)", flush=True)
    assert done.returncode == status, done.stdout + done.stderr
    assert "Traceback" not in done.stderr, done.stderr
    return done.stdout, done.stderr


def make_inputs():
    soundfile.write("song.mp3", SONG.samples, RATE)
    shutil.copy("song.mp3", "さくら é.mp3")
    times, poses = (each[::3] for each in dance(CLIP_SECONDS))
    pictures = [photograph([(pose, RED)], View(270, 480, distance=2)) for pose in poses]
    write_film("clip.mp4", pictures, times, sound=(SONG.samples[: CLIP_SECONDS * RATE], RATE))


def check_film(path, seconds):
    """It has sound, lasts as long as the music at least, and something moves in it."""
    with av.open(path) as film:
        assert film.streams.audio
        assert film.duration / av.time_base > seconds - 0.1
        pictures = [frame.to_ndarray(format="gray")[::4, ::4] for frame in film.decode(video=0)]
    assert (np.ptp(pictures, axis=0) > 60).mean() > 0.01


def analyse():
    printed = run("beats song.mp3")[0]
    beats = np.loadtxt(io.StringIO(printed))[:, 0]
    assert abs(beats[:, None] - SONG.beats[8:]).min(axis=0).max() < 0.07, beats
    run("beats 'さくら é.mp3' -o beats/")
    assert Path("beats/さくら é.beats").read_text() == printed
    chords = re.findall(r"\S+:\S+", run("chords song.mp3")[0])
    assert chords == ["C:maj", "F:maj", "G:maj", "C:maj"], chords
    key = run("key song.mp3")[0]
    assert re.search(r"\bC.maj", key), key
    run("pitches song.mp3 -o song.mid")
    notes = [each.note % 12 for each in mido.MidiFile("song.mid") if each.type == "note_on"]
    assert np.isin(notes, [0, 2, 4, 5, 7, 9, 11]).mean() > 0.8, notes
    assert run("beats gone.mp3", status=1)[1].count("\n") == 1


def film():
    run("rehearse song.mp3 -o show")
    run("dance show/song.routine.yaml -o routine.png")
    run("dance song.mp3 --method offline -o dance.mp4")
    check_film("dance.mp4", SONG.duration)
    assert "nobody" not in run("dance clip.mp4 --skeleton clip.mp4 --mode mix -o duet.mp4")[1]
    check_film("duet.mp4", CLIP_SECONDS)


def demo(with_ros):
    summary, errors = run("demo song.mp3 --headless --record take")
    assert all(words in summary for words in (f"{TEMPO} BPM", "C:maj", "upright")), summary
    assert ("without ROS" not in errors) == with_ros, errors
    assert Path("take/metadata.yaml").exists()

    print("robot-dancer demo song.mp3, and its page", flush=True)
    with subprocess.Popen([ROBOT_DANCER, "demo", "song.mp3"], **PIPES, **TEXT) as show:
        try:
            address = re.search(r"http://127\.0\.0\.1\S+", show.stdout.readline())
            assert address, show.communicate(timeout=PATIENCE)
            direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
            with direct.open(address[0], timeout=PATIENCE) as page:
                assert b"<html" in page.read().lower()
        finally:
            show.terminate()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--with-ros", action="store_true", help="the demo must be using ROS")
    arguments = parser.parse_args()
    os.environ["ROS_AUTOMATIC_DISCOVERY_RANGE"] = "LOCALHOST"
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder, chdir(folder):
        make_inputs()
        analyse()
        film()
        demo(arguments.with_ros)
    print("The tour went well")


if __name__ == "__main__":
    main()
