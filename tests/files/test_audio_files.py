import numpy as np
import pytest
import soundfile

from robot_dancer.files import AudioFile
from robot_dancer.synthetic.song import RATE, make_song
from tests.support.system import assert_one_line, process, robot_dancer
from tests.support.users_files import WAYS, agreement, hear


@pytest.mark.parametrize(
    ("kind", "subtype"),
    [("WAV", "PCM_24"), ("FLAC", None), ("OGG", "VORBIS"), ("OGG", "OPUS"), ("MP3", None)],
)
def test_small_blocks_decode_as_the_whole_file_does(song, tmp_path, capfd, kind, subtype):
    soundfile.write(tmp_path / "song", song.samples[:96_000], 48_000, subtype, format=kind)
    with AudioFile(tmp_path / "song") as file:
        samples = np.concatenate([block.samples[:, 0] for block in file.blocks()])
    assert abs(samples - soundfile.read(tmp_path / "song")[0]).max() < 1e-4
    assert capfd.readouterr().err == ""


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    sound, path = (
        make_song(132, ["C", "Am", "F", "G", "C"]).samples,
        tmp_path_factory.mktemp("a") / "a",
    )
    soundfile.write(path, sound, RATE, "FLOAT", format="WAV")
    return sound, hear(path)


@pytest.mark.parametrize("way", WAYS)
def test_however_it_is_saved_it_is_heard_as_the_clean_copy(clean, tmp_path, capfd, way):
    path = tmp_path / "-Café さくら: 1.OGG"
    WAYS[way](path, clean[0], RATE)
    assert min(agreement(clean[1], hear(path))) >= 0.9
    assert capfd.readouterr().err == ""


def test_a_stream_whose_header_has_no_length_is_read_to_its_end(clean, tmp_path):
    WAYS["length zero"](tmp_path / "a", clean[0], RATE)
    with process("cat", tmp_path / "a") as source:
        assert "G:maj" in robot_dancer("chords", "-", stdin=source.stdout)[1]


def test_m4a_needs_no_ffmpeg_program(command, clean, tmp_path, monkeypatch):
    WAYS["M4A"](tmp_path / "song.wav", clean[0], RATE)
    monkeypatch.setenv("PATH", str(tmp_path))
    assert command("key", tmp_path / "song.wav") == (0, "C major\n", "")


def test_a_playlist_opens_no_other_file(command, song_file, tmp_path):
    (tmp_path / "song.wav").write_bytes(song_file.read_bytes())
    (tmp_path / "list.m4a").write_text("ffconcat version 1.0\nfile song.wav\n")
    assert_one_line(command("beats", tmp_path / "list.m4a"), "not a sound file")


def test_a_damaged_mp3_gets_our_warning_and_none_from_a_library(clean, tmp_path, capfd, caplog):
    WAYS["MP3"](path := tmp_path / "a.mp3", clean[0], RATE)
    data = path.read_bytes()
    path.write_bytes(data[:20_000] + bytes(300) + data[20_300:-5000])
    assert len(hear(path)[0]) > 5
    assert "damaged" in caplog.text
    assert all(str(path) in line for line in capfd.readouterr().err.splitlines())


def test_a_name_that_starts_with_a_dash_is_a_file(command, song_file, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "-o é.WAV").write_bytes(song_file.read_bytes())
    assert command("key", "-o é.WAV", "-o", "out")[0] == 0
    assert (tmp_path / "out" / "-o é.key").read_text() == "C major\n"


def test_a_folder_stands_for_the_sound_files_in_it(command, song_file, tmp_path):
    (songs := tmp_path / "songs").mkdir()
    assert_one_line(command("key", songs), "songs", "no sound files")
    for name in ("a.wav", "b.WAV", "._a.wav", "cover.jpg"):
        (songs / name).write_bytes(song_file.read_bytes() if name[0] in "ab" else b"other")
    assert command("key", songs, "-o", tmp_path / "out") == (0, "", "")
    assert sorted(path.name for path in (tmp_path / "out").iterdir()) == ["a.key", "b.key"]
