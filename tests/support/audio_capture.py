"""What audio_common's audio_capture would publish, and bags of it as each ROS release writes."""

import sqlite3
from contextlib import closing
from pathlib import Path

import av
import numpy as np
from rosbags.rosbag2 import Writer
from rosbags.typesys import Stores, get_types_from_msg, get_typestore

from robot_dancer.messages.codec import Codec

STORE = get_typestore(Stores.ROS2_HUMBLE)
for _path in (Path(__file__).parents[2] / "cmake/interfaces/audio_common_msgs/msg").iterdir():
    STORE.register(get_types_from_msg(_path.read_text(), f"audio_common_msgs/msg/{_path.stem}"))
START = 1_700_000_000


def buffers(samples, rate, coding):
    """Yield (time, bytes). As in GStreamer, an MP3 buffer is a frame, timed by LAME's input."""
    pcm = (samples * 32767).astype("<i2")
    if coding != "mp3":
        for start in range(0, len(pcm), 441):
            yield start / rate, pcm[start : start + 441].tobytes()
        return
    encoder = av.CodecContext.create("libmp3lame", "w")
    encoder.sample_rate, encoder.layout, encoder.format = rate, "mono", "s16p"
    encoder.bit_rate = 128_000
    frame = av.AudioFrame.from_ndarray(pcm[None], "s16p", "mono")
    frame.sample_rate = rate
    for number, packet in enumerate([*encoder.encode(frame), *encoder.encode(None)]):
        yield number * encoder.frame_size / rate, bytes(packet)


def write_bag(path, samples, rate, *, stamped=True, coding="wave", info=True, **writer_options):
    """Write a bag, in sqlite3 unless the options say otherwise, with 8 ms of jitter."""
    compression = writer_options.pop("compression", None)
    rng, codec = np.random.default_rng(0), Codec(lambda k, **f: STORE.types[k](**f), START)

    def make(name, *fields):
        return STORE.types[f"audio_common_msgs/msg/{name}"](*fields)

    messages = [("/audio/audio_info", 0, make("AudioInfo", 1, rate, "S16LE", 0, coding))] * info
    for time, data in buffers(samples, rate, coding):
        time += 0.008 * rng.random()
        sound = make("AudioData", np.frombuffer(data, np.uint8))
        sound = make("AudioDataStamped", codec.header(time), sound) if stamped else sound
        messages.append(("/audio/audio", time + 0.03, sound))
    writer = Writer(path, version=8, **writer_options)
    if compression:
        writer.set_compression(*compression)
    with writer:
        kinds = {topic: message.__msgtype__ for topic, _, message in messages}
        ends = {name: writer.add_connection(name, kinds[name], typestore=STORE) for name in kinds}
        for topic, time, message in messages:
            data = STORE.serialize_cdr(message, kinds[topic])
            writer.write(ends[topic], codec.nanoseconds(time), data)
    return path


def edit_sqlite(bag, script):
    with closing(sqlite3.connect(next(bag.glob("*.db3")))) as database:
        database.executescript(script)


def as_humble_wrote_it(bag):
    edit_sqlite(
        bag,
        "DROP TABLE message_definitions; UPDATE schema SET schema_version = 3;"
        "ALTER TABLE topics DROP COLUMN type_description_hash;",
    )
