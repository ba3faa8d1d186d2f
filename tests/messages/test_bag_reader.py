import contextlib
import itertools
import shutil
import sqlite3

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from mcap.reader import make_reader
from mcap.writer import CompressionType
from mcap.writer import Writer as McapWriter
from rosbags.convert import convert
from rosbags.rosbag2 import CompressionFormat, CompressionMode, StoragePlugin

from robot_dancer import RobotDancerError
from robot_dancer.messages.bag_reader import BagReader
from robot_dancer.messages.recording import read_recording
from robot_dancer.synthetic.dancer import make_dancer
from robot_dancer.synthetic.song import RATE
from tests.support.audio_capture import as_humble_wrote_it, edit_sqlite, write_bag
from tests.support.bags import write_events


@pytest.fixture(scope="module")
def samples(song):
    return song.samples[: 8 * RATE]


def sound_of(path):
    return np.concatenate([block.samples[:, 0] for block in read_recording(path)[0]])


def assert_same_sound(path, samples):
    np.testing.assert_allclose(sound_of(path), samples, atol=1e-4)


def rewritten(bag, path, compression=CompressionType.NONE):
    """Copy a bag's MCAP in one chunk, as rosbag2 would, with a service's events beside it."""
    with next(bag.glob("*.mcap")).open("rb") as source, path.open("wb") as target:
        writer, channels = McapWriter(target, compression=compression), {}
        writer.start("ros2")
        service = writer.register_schema("std_srvs/srv/Trigger_Event", "ros2msg", b"---\nbool ok")
        events = writer.register_channel("/stop/_service_event", "cdr", service)
        writer.add_message(events, 0, bytes(40), 0)
        for schema, channel, message in make_reader(source).iter_messages():
            if channel.id not in channels:
                kind = writer.register_schema(schema.name, schema.encoding, schema.data)
                channels[channel.id] = writer.register_channel(channel.topic, "cdr", kind)
            writer.add_message(channels[channel.id], message.log_time, message.data, 0)
        writer.finish()
    return path


@pytest.fixture(scope="module")
def mcap_bag(samples, tmp_path_factory):
    folder = tmp_path_factory.mktemp("bags")
    return write_bag(folder / "bag", samples, RATE, storage_plugin=StoragePlugin.MCAP)


@pytest.mark.parametrize("stamped", [True, False])
def test_humbles_audio_common_is_read_without_definitions_or_jitter(samples, tmp_path, stamped):
    as_humble_wrote_it(write_bag(tmp_path / "bag", samples, RATE, stamped=stamped))
    bag = (tmp_path / "bag").rename(tmp_path / "take #1?")
    assert_same_sound(bag, samples)
    blocks, _ = read_recording(bag)
    assert max(abs(after.time - before.end) for before, after in itertools.pairwise(blocks)) < 1e-4


@pytest.mark.parametrize(
    ("rate", "stamped", "info"), [(16_000, True, True), (44_100, False, False)]
)
def test_mp3_is_decoded_without_its_delay(samples, tmp_path, rate, stamped, info):
    bag = write_bag(tmp_path / "bag", samples, rate, stamped=stamped, coding="mp3", info=info)
    heard = sound_of(bag)[: len(samples)]
    assert np.corrcoef(heard, samples)[0, 1] > 0.98
    if stamped:
        assert next(BagReader(bag).captures()).time == pytest.approx(0, abs=0.008)


@pytest.mark.parametrize(
    ("options", "cause"),
    [({"info": False}, "record audio_info too"), ({"coding": "flac"}, "flac; capture with format")],
)
def test_sound_that_cannot_be_read_is_refused_with_the_fix(samples, tmp_path, options, cause):
    with pytest.raises(RobotDancerError, match=f"bag: .*{cause}"):
        read_recording(write_bag(tmp_path / "bag", samples, RATE, **options))


def test_a_services_events_are_passed_over(samples, mcap_bag, tmp_path):
    assert_same_sound(rewritten(mcap_bag, tmp_path / "events.mcap"), samples)
    edit_sqlite(
        write_bag(tmp_path / "bag", samples, RATE),
        "INSERT INTO topics VALUES (9, '/stop/_service_event', 'a/srv/B_Event', 'cdr', '', '');"
        "INSERT INTO message_definitions VALUES (9, 'a/srv/B_Event', 'unknown', '', '');"
        "INSERT INTO messages VALUES (NULL, 9, 0, x'00')",
    )
    assert_same_sound(tmp_path / "bag", samples)


@pytest.mark.parametrize("mode", [CompressionMode.FILE, CompressionMode.MESSAGE, None])
def test_a_folder_needs_no_metadata_whatever_its_compression(samples, tmp_path, mode):
    compression = mode and (mode, CompressionFormat.ZSTD)
    bag = write_bag(tmp_path / "bag", samples, RATE, compression=compression)
    assert_same_sound(bag, samples)
    (bag / "metadata.yaml").unlink()
    assert_same_sound(bag, samples)


def test_a_split_bag_is_read_in_order_and_two_bags_are_not_mixed(song, tmp_path):
    blocks = list(song.blocks())[:24]
    for number in range(12):
        write_events(tmp_path / f"take_{number}.mcap", blocks[2 * number :][:2]).close()
    times = [block.time for block in read_recording(tmp_path)[0]]
    assert times == pytest.approx([block.time for block in blocks])
    shutil.copy(tmp_path / "take_0.mcap", tmp_path / "other.mcap")
    with pytest.raises(RobotDancerError, match="several bags"):
        BagReader(tmp_path)


def test_a_ros_1_bag_is_read(samples, mcap_bag, tmp_path):
    convert([mcap_bag], tmp_path / "old.bag", None, None, None, "file", None, None, (), (), (), ())
    heard = [block.samples[:, 0] for block in BagReader(tmp_path / "old.bag").captures()]
    np.testing.assert_allclose(np.concatenate(heard), samples, atol=1e-4)


@pytest.mark.parametrize(
    ("compression", "least"),
    [(CompressionType.NONE, 0.85), (CompressionType.ZSTD, 0.5), (CompressionType.LZ4, 0.5)],
)
def test_an_mcap_cut_inside_its_chunk_plays_what_is_there_and_warns_once(
    samples, mcap_bag, tmp_path, caplog, compression, least
):
    path = rewritten(mcap_bag, tmp_path / "crash.mcap", compression)
    path.write_bytes(path.read_bytes()[: int(0.88 * path.stat().st_size)])
    heard = sound_of(path)
    assert least < len(heard) / len(samples) < 1
    np.testing.assert_allclose(heard, samples[: len(heard)], atol=1e-4)
    assert [("crash.mcap" in line, "cut short" in line) for line in caplog.messages] == [(1, 1)]


def test_a_crashed_sqlite3_bag_gives_what_is_in_its_write_ahead_log(samples, tmp_path):
    (file,) = write_bag(tmp_path / "bag", samples, RATE).glob("*.db3")
    with contextlib.closing(sqlite3.connect(file)) as recorder:
        recorder.executescript(
            "CREATE TEMP TABLE kept AS SELECT * FROM messages; DELETE FROM messages;"
            "PRAGMA journal_mode = WAL; INSERT INTO messages SELECT * FROM kept;"
        )
        shutil.copytree(file.parent, tmp_path / "crashed", ignore=shutil.ignore_patterns("*.yaml"))
    assert_same_sound(tmp_path / "crashed", samples)


@given(st.floats(0, 1), st.binary(max_size=9), st.booleans())
def test_damage_anywhere_gives_sound_or_one_error(mcap_bag, place, garbage, cut):
    data = next(mcap_bag.glob("*.mcap")).read_bytes()
    start, path = int(place**3 * len(data)), mcap_bag.with_name("damaged.mcap")
    path.write_bytes(data[:start] + garbage + (b"" if cut else data[start + len(garbage) :]))
    with contextlib.suppress(RobotDancerError):
        assert read_recording(path)[0]


def test_late_skeletons_are_put_back_in_order_in_any_namespace(song, tmp_path):
    sound, frames = list(song.blocks())[:50], list(make_dancer(song.beats).frames())[:60]
    write_events(tmp_path / "bag", 2 * (sound + frames), "/nao1").close()
    moments = [getattr(each, "end", each.time) for each in BagReader(tmp_path / "bag").captures()]
    assert (len(moments), np.sum(np.diff(moments) < 0)) == (220, 1)


@pytest.mark.parametrize("content", [None, b"", b"\x89MCAP0\r\nnonsense" * 9])
def test_a_missing_or_corrupt_bag_is_named(tmp_path, content):
    if content is not None:
        (tmp_path / "bad.mcap").write_bytes(content)
    with pytest.raises(RobotDancerError, match=r"bad\.mcap: (no such|is corrupt)"):
        BagReader(tmp_path / "bad.mcap")
