"""Each file is made by the ffmpeg program from a sound whose every chirp has a known time."""

import subprocess

import numpy as np
import pytest
import soundfile
import soxr
from hypothesis import given
from hypothesis import strategies as st
from scipy.signal import correlate

from robot_dancer import RobotDancerError
from robot_dancer.files import AudioFile
from tests.support.system import assert_one_line, require

RATE, SECONDS = 24_000, 4
CHIRPS = np.arange(0.25, SECONDS, 0.5)
PICTURE = "-f lavfi -i color=s=16x16:r=5:d=4"
_TIME = np.arange(RATE // 20) / RATE
CHIRP = 0.5 * np.sin(2 * np.pi * (500 + 20_000 * _TIME) * _TIME) * np.hanning(len(_TIME))


@pytest.fixture(scope="module")
def encode(tmp_path_factory):
    """Return what runs ffmpeg on the sound, and gives the file's bytes."""
    folder, sound = tmp_path_factory.mktemp("encoded"), np.zeros(SECONDS * RATE)
    sound[: RATE // 5] = np.random.default_rng(0).normal(0, 0.1, RATE // 5)  # a high bit rate
    for time in CHIRPS:
        sound[round(time * RATE) :][: len(CHIRP)] = CHIRP
    soundfile.write(folder / "in.wav", sound, RATE)

    def run(options, before=""):
        command = [require("ffmpeg", "ffmpeg"), "-v", "error", "-y", *before.split()]
        subprocess.run([*command, "-i", "in.wav", *options.split(), "out"], cwd=folder, check=True)
        return (folder / "out").read_bytes()

    return run


@pytest.fixture
def heard(tmp_path):
    """Return what reads some bytes as a file, and gives its length and the chirps' times."""

    def read(data):
        (tmp_path / "a,b: song").write_bytes(data)
        with AudioFile(tmp_path / "a,b: song") as file:
            samples = np.concatenate([block.samples.sum(axis=1) for block in file.blocks(0.3)])
        match = correlate(soxr.resample(samples, file.rate, RATE), CHIRP, "valid") / (CHIRP @ CHIRP)
        peaks = np.flatnonzero(match > 0.3 * match.max())
        groups = np.split(peaks, np.flatnonzero(np.diff(peaks) > RATE / 10) + 1)
        return len(samples) / file.rate, np.array([g[match[g].argmax()] for g in groups]) / RATE

    return read


def id3(size=3000):
    """A tag whose picture holds what look like MP3 frames."""
    return b"ID3\3\0\0" + bytes([0, 0, size >> 7, size & 127]) + b"\xff\xfb\x90\0" * (size // 4)


@pytest.mark.parametrize(
    "options",
    [
        "-f ogg",
        "-f opus",
        "-f mp3",
        "-f flac",
        "-f wav",
        "-f ipod",
        "-c:a flac -f ogg",
        "-c:a alac -ac 8 -f caf",
        f"{PICTURE} -f ogv",
        f"{PICTURE} -ar 48000 -f webm",
    ],
)
def test_a_format_that_records_its_delay_is_exact_to_the_sample(encode, heard, caplog, options):
    assert heard(encode(options))[1] == pytest.approx(CHIRPS, abs=0.5 / RATE)
    assert not caplog.messages


@pytest.mark.parametrize(
    ("options", "change"),
    [
        ("-q:a 0 -write_xing 0 -f mp3", bytes),
        ("-write_xing 0 -id3v2_version 0 -f mp3", lambda data: data[50:]),
        ("-write_xing 0 -id3v2_version 0 -f mp3", lambda data: bytes(2**21) + data),
        ("-f mp3", lambda data: bytes(500) + id3(8000) + bytes(99) + data + b"TAG" + bytes(125)),
        ("-f adts", lambda data: id3() + data),
        (f"{PICTURE} -c:a ac3 -ar 48000 -mpegts_m2ts_mode 1 -f mpegts", bytes),
        (f"{PICTURE} -f avi", bytes),
        ("-f asf", bytes),
    ],
    ids=["no Xing", "mid-frame", "padded", "padded with a tag", "AAC", "MTS", "AVI", "WMA"],
)
def test_any_other_is_whole_and_off_by_only_that_delay(encode, heard, caplog, options, change):
    _, times = heard(change(encode(options)))
    assert times[0] == pytest.approx(CHIRPS[0], abs=0.1)
    assert times - times[0] == pytest.approx(CHIRPS - CHIRPS[0], abs=0.5 / RATE)
    assert not caplog.messages


@pytest.mark.parametrize(
    ("first", "between", "second"),
    [
        ("-f ogg", b"", "-f ogg"),
        ("-f opus", b"", "-f opus"),
        ("-f ogg", b"", "-ac 2 -f opus"),
        ("-f mp3", b"", "-f mp3"),
        ("-f mp3", b"TAG" + bytes(125) + id3(), "-id3v2_version 0 -ar 44100 -ac 2 -f mp3"),
        ("-f flac", b"", "-ar 48000 -f flac"),
        ("-fflags +bitexact -f wav", b"", "-f wav"),
        ("-f aiff", b"", "-f aiff"),
        ("-c:a alac -f ipod", b"", "-c:a alac -f ipod"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_files_joined_end_to_end_are_read_through(encode, heard, caplog, first, between, second):
    length, times = heard(encode(first) + between + encode(second))
    assert length == pytest.approx(2 * SECONDS, abs=2 / RATE)
    assert times == pytest.approx([*CHIRPS, *(CHIRPS + SECONDS)], abs=2 / RATE)
    assert not caplog.messages


@pytest.mark.parametrize("options", ["-f adts", "-write_xing 0 -f mp3", "-f mpegts", "-f webm"])
def test_so_are_streams_with_no_stated_length(encode, heard, caplog, options):
    _, times = heard(encode(options) + encode(f"-ar 48000 -ac 2 {options}"))
    assert times == pytest.approx([*CHIRPS, *(CHIRPS + SECONDS)], abs=0.2)
    assert not caplog.messages


def test_a_long_chain_is_not_taken_to_be_cut_short(encode, heard, caplog):
    assert heard(encode("-t 0.5 -f opus") * 60)[0] == 30
    assert not caplog.messages


@pytest.mark.parametrize("kind", ["matroska", "webm", "mpegts", "flv"])
def test_a_hole_in_a_videos_sound_stays_a_hole(encode, heard, caplog, kind):
    cut = f"-af aselect='not(between(t,1.4,2.1))' -ar {44100 if kind == 'flv' else 48000}"
    _, times = heard(encode(f"{PICTURE} {cut} -f {kind}"))
    assert times - times[0] == pytest.approx(np.delete(CHIRPS, 3) - CHIRPS[0], abs=0.03)
    assert "missing or damaged at 1." in caplog.text


@pytest.mark.parametrize(("picture", "hole"), [(25, 20), (0, 0)])
def test_a_long_leap_in_a_broadcast_is_a_hole_only_if_the_picture_goes_on(
    encode, heard, caplog, picture, hole
):
    video = f"-f lavfi -i color=s=16x16:r=5:d={picture}" if picture else ""
    _, times = heard(encode(f"{video} -af asetpts='PTS+gt(T,1.9)*20/TB' -c:a aac -f mpegts"))
    assert times[-1] - times[0] == pytest.approx(CHIRPS[-1] - CHIRPS[0] + hole, abs=0.05)
    assert "missing or damaged" in caplog.text


@pytest.mark.parametrize("kind", ["matroska", "mp4"])
def test_sound_that_starts_after_the_picture_keeps_the_videos_clock(encode, heard, kind):
    _, times = heard(encode(f"{PICTURE} -f {kind}", before="-itsoffset 1"))
    assert times == pytest.approx(CHIRPS + 1, abs=0.005)


@pytest.mark.parametrize("kind", ["matroska", "mp4"])
def test_the_default_track_is_the_one_that_is_read(encode, heard, kind):
    tracks = "-f lavfi -i anullsrc=d=4 -map 1 -map 0 -disposition:0 0 -disposition:1 default"
    assert heard(encode(f"{tracks} -c:a alac -f {kind}"))[1] == pytest.approx(CHIRPS, abs=0.001)


@pytest.mark.parametrize(
    "options", ["-f mp3", "-f flac", "-f wav", "-f matroska", "-movflags +faststart -f ipod"]
)
def test_a_file_that_was_cut_short_says_so(encode, heard, caplog, options):
    data = encode(options)
    length, _ = heard(data[: len(data) * 3 // 4])
    assert f"ends at {length:.1f} s of the 4.0 s" in caplog.text


def test_damage_in_the_middle_is_reported_and_shifts_nothing(encode, heard, caplog):
    data = encode("-page_duration 100000 -f opus")
    _, times = heard(data[: len(data) // 2] + bytes(600) + data[len(data) // 2 + 600 :])
    assert times[-2:] == pytest.approx(CHIRPS[-2:], abs=0.001)
    assert "missing or damaged" in caplog.text


def test_a_wav_whose_header_was_never_brought_up_to_date_is_read_whole(encode, heard, caplog):
    header = encode("-t 1 -f wav")
    start = header.index(b"data") + 8
    assert heard(header[:start] + encode("-f wav")[start:])[1] == pytest.approx(CHIRPS)
    assert "more sound than its header says" in caplog.text


def test_a_long_file_with_no_stated_length_is_refused_before_it_is_decoded(encode, tmp_path):
    (tmp_path / "a").write_bytes(encode("-q:a 0 -write_xing 0 -f mp3"))
    AudioFile(tmp_path / "a", longest=SECONDS + 0.2).close()
    with pytest.raises(RobotDancerError, match="split it"):
        AudioFile(tmp_path / "a", longest=SECONDS - 0.2)


@pytest.mark.parametrize("kind", ["mp3", "flac", "matroska", "mp4"])
def test_tags_need_not_be_in_utf_8(encode, heard, kind):
    data = encode(f"-metadata title=Caf_ -metadata:s:a handler_name=Caf_ -f {kind}")
    if kind == "mp3":  # ID3 names its encoding, and 3 is UTF-8
        data = data.replace(b"\0Caf_", b"\3Caf_")
    assert b"Caf_" in data
    assert heard(data.replace(b"Caf_", b"Caf\xe9"))[1] == pytest.approx(CHIRPS, abs=0.01)


def test_a_video_with_no_sound_is_refused(command, encode, tmp_path):
    (tmp_path / "a.mp4").write_bytes(encode(f"{PICTURE} -an -f mp4"))
    assert_one_line(command("beats", tmp_path / "a.mp4"), "a.mp4", "no sound track")


@pytest.mark.parametrize("options", ["-f ogg", "-f mp3", "-f flac", "-f ipod", "-f webm"])
def test_damage_anywhere_is_read_past_or_refused(encode, tmp_path, options):
    data = encode(f"-t 0.5 {options}")

    @given(st.integers(0, 200) | st.integers(0, len(data)), st.binary(min_size=1, max_size=4))
    def damaged(start, patch):
        (tmp_path / "a").write_bytes(data[:start] + patch + data[start + len(patch) :])
        try:
            with AudioFile(tmp_path / "a", longest=60) as file:
                assert all(block.samples.ndim == 2 for block in file.blocks(1))
        except RobotDancerError as error:
            assert str(error).startswith(str(tmp_path))  # noqa: PT017

    damaged()
