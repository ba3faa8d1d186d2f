"""From a package's recordings to the file of labels, and back to clips."""

import shutil
import sys

import numpy as np
import pytest
import soundfile

from robot_dancer.synthetic.song import RATE, make_song
from tests.support.system import require
from training.beat import labels, teacher
from training.beat.clips import read_clips

SONG = "usr/share/music/a song.ogg"


def run(program, *arguments):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(sys, "argv", ["program", *map(str, arguments)])
        program.main()


@pytest.fixture(scope="module")
def labelled(tmp_path_factory):
    """A package with a song, its copy, a hiss and a broken file. Gives its folder and the song."""
    require("ffmpeg", "ffmpeg")
    folder, song = tmp_path_factory.mktemp("labels"), make_song(120, "CFGC" * 5)
    (track := folder / "game" / SONG).parent.mkdir(parents=True)
    hiss = np.random.default_rng(0).normal(0, 0.1, 36 * RATE)
    for path, sound in ((track, song.samples), (track.with_name("hiss.ogg"), hiss)):
        soundfile.write(path, sound, RATE, format="WAV")  # FFmpeg goes by the content
    shutil.copy(track, track.with_name("copy.ogg"))
    track.with_name("broken.ogg").write_bytes(bytes(300_000))
    run(teacher, folder / "game", "--work", folder / "work", "-o", folder / "labels.xz")
    return folder, song


def test_only_the_music_is_labelled_and_its_clip_has_the_true_beats(labelled, tmp_path):
    folder, song = labelled
    assert [each[:2] for each in labels.read_labels(folder / "labels.xz")] == [("game", SONG)]
    run(labels, folder / "labels.xz", folder, "-o", tmp_path)
    (clip,) = read_clips(tmp_path)
    pulse = np.append(song.beats, song.beats[-1] + 0.5)  # the last chord rings on
    nearest = abs(clip.beats[:, :1] - pulse).argmin(axis=1)
    assert len(set(nearest)) == len(nearest) > 0.9 * len(song.beats)
    assert clip.beats[:, 0] == pytest.approx(pulse[nearest], abs=0.025)
    assert clip.beats[:, 1].tolist() == (nearest % 4 + 1).tolist()
    assert len(clip.sound()) / 16_000 == pytest.approx(song.duration, abs=0.01)


def test_a_second_run_hears_nothing_again(labelled, tmp_path, monkeypatch):
    folder, _ = labelled
    monkeypatch.delattr(teacher, "label")
    run(teacher, folder / "game", "--work", folder / "work", "-o", tmp_path / "again.xz")
    assert (tmp_path / "again.xz").read_bytes() == (folder / "labels.xz").read_bytes()


def test_a_changed_recording_is_named_and_never_given_the_old_beats(labelled, tmp_path, capsys):
    folder, _ = labelled
    track = shutil.copytree(folder / "game", tmp_path / "game") / SONG
    track.write_bytes(track.read_bytes()[:-2])
    with pytest.raises(SystemExit, match="too few recordings"):
        run(labels, folder / "labels.xz", tmp_path, "-o", tmp_path / "clips")
    assert f"game: {SONG} is missing or has changed" in capsys.readouterr().out
    assert read_clips(tmp_path / "clips") == []
