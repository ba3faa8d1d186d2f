import errno
import itertools

import numpy as np
import pytest
from rosbags.rosbag2 import Writer
from rosbags.typesys import Stores, get_types_from_msg, get_typestore

from robot_dancer import RobotDancerError
from robot_dancer.messages.bag_reader import BagReader
from robot_dancer.messages.bag_types import make_message, typestore
from robot_dancer.messages.bag_writer import BagWriter
from robot_dancer.messages.codec import Codec
from robot_dancer.messages.recording import read_recording
from robot_dancer.routes import TOPICS
from robot_dancer.synthetic.dancer import make_dancer
from robot_dancer.synthetic.song import RATE
from tests.support.bags import read_bag

AUDIO_COMMON = {
    "AudioData": "uint8[] data",
    "AudioDataStamped": "std_msgs/Header header\naudio_common_msgs/AudioData audio",
    "AudioInfo": "uint8 channels\nuint32 sample_rate\n"
    "string sample_format\nuint32 bitrate\nstring coding_format",
}


def write_audio_common(path, samples, *, stamped, coding="wave"):
    """Write a sqlite3 bag as audio_capture would, with arrival jitter."""
    store, rng = get_typestore(Stores.ROS2_JAZZY), np.random.default_rng(0)
    for name, definition in AUDIO_COMMON.items():
        store.register(get_types_from_msg(definition, f"audio_common_msgs/msg/{name}"))
    kinds = {name: store.types[f"audio_common_msgs/msg/{name}"] for name in AUDIO_COMMON}
    codec = Codec(lambda kind, **fields: store.types[kind](**fields), origin=1_700_000_000)
    messages = [("/audio_info", 0, kinds["AudioInfo"](1, RATE, "S16LE", 0, coding))]
    data = (samples * 32768).astype("<i2").view(np.uint8)
    for start in range(0, len(data), 882):
        time, chunk = (
            start / 2 / RATE + 0.008 * rng.random(),
            kinds["AudioData"](data[start : start + 882]),
        )
        messages.append(
            (
                "/audio",
                time + 0.02,
                kinds["AudioDataStamped"](codec.header(time), chunk) if stamped else chunk,
            )
        )
    with Writer(path, version=8) as writer:
        topics = {topic: message.__msgtype__ for topic, _, message in messages}
        connections = {
            topic: writer.add_connection(topic, kind, typestore=store)
            for topic, kind in topics.items()
        }
        for topic, time, message in messages:
            writer.write(
                connections[topic],
                codec.nanoseconds(time),
                store.serialize_cdr(message, topics[topic]),
            )
    return path


def write_events(path, events, namespace=""):
    bag, codec = BagWriter(path), Codec(make_message, origin=1000)
    for order, event in enumerate(events):
        topic, message = codec.encode(event)
        bag.write(
            f"{namespace}/{topic}",
            TOPICS[topic].type,
            order,
            bytes(typestore().serialize_cdr(message, TOPICS[topic].type)),
        )
    return bag


@pytest.mark.parametrize("stamped", [True, False])
def test_audio_common_in_sqlite3_is_read_without_its_jitter(song, tmp_path, stamped):
    samples = song.samples[: 3 * RATE]
    blocks, _ = read_recording(write_audio_common(tmp_path / "bag", samples, stamped=stamped))
    assert np.concatenate([block.samples[:, 0] for block in blocks]) == pytest.approx(
        samples, abs=1e-4
    )
    assert max(abs(after.time - before.end) for before, after in itertools.pairwise(blocks)) < 1e-4


def test_mp3_in_a_bag_is_refused_with_the_fix(song, tmp_path):
    with pytest.raises(RobotDancerError, match=r"mp3.*format:=wave"):
        read_recording(
            write_audio_common(tmp_path / "bag", song.samples[:999], stamped=True, coding="mp3")
        )


def test_late_skeletons_are_put_back_in_order_in_any_namespace(song, tmp_path):
    sound, frames = list(song.blocks())[:50], list(make_dancer(song.beats).frames())[:60]
    write_events(tmp_path / "bag", 2 * (sound + frames), "/nao1").close()
    moments = [getattr(each, "end", each.time) for each in BagReader(tmp_path / "bag").captures()]
    assert (len(moments), np.sum(np.diff(moments) < 0)) == (220, 1)


def test_a_full_disk_leaves_a_whole_bag(song, tmp_path):
    bag = write_events(tmp_path / "bag", list(song.blocks())[:60])
    file, writes = bag._sink.file, itertools.count()

    class FullDisk:
        def __getattr__(self, name):
            return getattr(file, name)

        def write(self, data):
            if (attempt := next(writes)) == 1:
                raise OSError(errno.ENOSPC, "No space left on device")
            return file.write(data[:999] if attempt == 0 else data)

    bag._sink.file = FullDisk()
    with pytest.raises(RobotDancerError, match="no space left"):
        bag.write("/audio", TOPICS["audio"].type, 99, bytes(200_000))
    bag.close()
    assert 25 < len(read_bag(tmp_path / "bag")["/audio"]) <= 60


@pytest.mark.parametrize("content", [None, b"", b"\x89MCAP0\r\nnonsense" * 9])
def test_a_missing_or_corrupt_bag_is_named(tmp_path, content):
    if content is not None:
        (tmp_path / "bad.mcap").write_bytes(content)
    with pytest.raises(RobotDancerError, match=r"bad\.mcap: (no such|is corrupt)"):
        BagReader(tmp_path / "bad.mcap")
