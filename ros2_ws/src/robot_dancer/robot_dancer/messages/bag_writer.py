"""rosbag2 recordings in MCAP that stay readable whenever the writer is stopped, even by a kill."""

import io
import shutil
import struct
from collections import Counter
from contextlib import suppress
from pathlib import Path
from typing import IO, cast

import yaml
from mcap.writer import MCAP0_MAGIC, CompressionType, Writer

from robot_dancer.errors import RobotDancerError
from robot_dancer.files.access import blaming, write_text
from robot_dancer.messages.bag_types import typestore
from robot_dancer.routes import Topic

_CHUNK_BYTES = 96 * 1024
"""What a kill can lose: under a second of a show."""
_LEAST_ROOM = 4 * _CHUNK_BYTES
"""Free bytes below which a new file would fill up before it held anything of use."""
# The shortest valid ending: a Data End record, a Footer that points to no summary, and the magic.
_ENDING = struct.pack("<BQI", 0x0F, 4, 0) + struct.pack("<BQQQI", 0x02, 20, 0, 0, 0) + MCAP0_MAGIC


def _offered_qos(topic: Topic) -> str:
    """Say how a topic is published, in rmw's numbers, which every release of rosbag2 reads."""
    keep_last, reliable, transient_local, volatile, automatic = 1, 1, 1, 2, 1
    forever = "{sec: 9223372036, nsec: 854775807}"
    return (
        f"- {{history: {keep_last}, depth: {topic.depth}, reliability: {reliable}, "
        f"durability: {transient_local if topic.latched else volatile}, deadline: {forever}, "
        f"lifespan: {forever}, liveliness: {automatic}, liveliness_lease_duration: {forever}, "
        "avoid_ros_namespace_conventions: false}"
    )


def _extent(times: list[int], count: int) -> dict[str, object]:
    first, last = min(times, default=0), max(times, default=0)
    return {
        "starting_time": {"nanoseconds_since_epoch": first},
        "duration": {"nanoseconds": last - first},
        "message_count": count,
    }


class _WholeFile(io.BytesIO):
    """Collects records, and lays them over the file's ending together with a new one."""

    def __init__(self, path: Path) -> None:
        super().__init__()
        self.file = path.open("wb", buffering=0)
        self._length = 0

    def tell(self) -> int:
        return self._length + super().tell()

    def commit(self, ending: bytes = _ENDING) -> bool:
        """Write what has been collected; tell whether there was anything."""
        if not (records := self.getvalue()):
            return False
        try:
            self.file.seek(self._length)
            unwritten = memoryview(records + ending)
            while unwritten:
                unwritten = unwritten[self.file.write(unwritten) :]
        except OSError:
            self.file.truncate(self._length + len(_ENDING))
            self.file.seek(self._length)
            self.file.write(_ENDING)
            raise
        self._length += len(records)
        self.seek(0)
        self.truncate()
        return True


class _StorageFile:
    """One MCAP file of a bag.

    Attributes:
        counts: The messages that are on the disk, by topic.
        span: The first and last of their log times in nanoseconds; empty if there are none.
        unwritten: The topic and log time of each message in the chunk that is being filled.
    """

    def __init__(self, path: Path) -> None:
        self.path, self.counts, self.span = path, Counter[str](), list[int]()
        self.sink = _WholeFile(path)
        self._writer = Writer(
            cast("IO[bytes]", self.sink), _CHUNK_BYTES, CompressionType.NONE, enable_data_crcs=False
        )
        self._writer.start("ros2", "robot-dancer")
        self._channels: dict[str, int] = {}
        self.unwritten: list[tuple[str, int]] = []

    def add(self, name: str, topic: Topic, nanoseconds: int, data: bytes) -> None:
        if name not in self._channels:
            definition, _ = typestore().generate_msgdef(topic.type, ros_version=2)
            schema = self._writer.register_schema(topic.type, "ros2msg", definition.encode())
            metadata = {"offered_qos_profiles": _offered_qos(topic)}
            self._channels[name] = self._writer.register_channel(name, "cdr", schema, metadata)
        self._writer.add_message(self._channels[name], nanoseconds, data, nanoseconds)
        self.unwritten.append((name, nanoseconds))

    def commit(self, *, finish: bool = False) -> bool:
        """Write any chunk that is complete, or to finish, all and the index. Tell if it wrote."""
        if finish:
            self._writer.finish()  # type: ignore[no-untyped-call]
        if not self.sink.commit(b"" if finish else _ENDING):
            return False
        self.counts.update(name for name, _ in self.unwritten)
        times = [*self.span, *(time for _, time in self.unwritten)]
        self.span, self.unwritten = [min(times), max(times)] if times else [], []
        return True


class BagWriter:
    """Writes a bag folder or, if the name ends in .mcap, that one file.

    After an error the bag is whole, and takes nothing more until `resume` succeeds.
    """

    def __init__(self, path: Path) -> None:
        self.path = path
        self._alone = path.suffix.lower() == ".mcap"
        self._files: list[_StorageFile] = []
        self._topics: dict[str, Topic] = {}
        self._latched: dict[str, bytes] = {}
        with blaming(path):
            if path.exists() and (path.is_file() or any(path.iterdir())):
                raise RobotDancerError("exists already; choose another name or remove it")
            self._files.append(_StorageFile(path if self._alone else self._unused_name()))
        self._commit()

    @property
    def files(self) -> list[Path]:
        """The MCAP files so far."""
        return [file.path for file in self._files]

    @property
    def is_open(self) -> bool:
        """Whether messages are being stored."""
        return not self._files[-1].sink.file.closed

    @property
    def message_count(self) -> int:
        """How many messages the bag holds, or will once it is closed."""
        waiting = len(self._files[-1].unwritten) if self.is_open else 0
        return waiting + sum(file.counts.total() for file in self._files)

    def _unused_name(self) -> Path:
        stem = self.path.with_suffix("") if self._alone else self.path / self.path.absolute().name
        stem.parent.mkdir(parents=True, exist_ok=True)
        number = len(self._files)
        while (name := Path(f"{stem}_{number}.mcap")).exists():
            number += 1
        return name

    def write(self, name: str, topic: Topic, nanoseconds: int, data: bytes) -> None:
        """Add one CDR-serialised message of a topic, under the topic's full name."""
        self._topics[name] = topic
        if topic.latched:
            self._latched[name] = data
        if self.is_open:
            self._files[-1].add(name, topic, nanoseconds, data)
            self._commit()

    def resume(self, nanoseconds: int) -> None:
        """Go on in a new file if there is room. It repeats latched topics, so it plays alone."""
        with blaming(self.path):
            if self.is_open or shutil.disk_usage(self.files[-1].parent).free < _LEAST_ROOM:
                return
            if len(self._files) > 1 and not self._files[-1].counts:
                self._files.pop().path.unlink(missing_ok=True)
            self._files.append(_StorageFile(self._unused_name()))
        self._commit()
        for name, data in self._latched.items():
            self.write(name, self._topics[name], nanoseconds, data)

    def close(self) -> None:
        """Write the index."""
        if self.is_open:
            self._commit(finish=True)
            self._files[-1].sink.file.close()
        else:
            with suppress(RobotDancerError):  # it may be what there was no room for
                self._write_metadata()

    def _commit(self, *, finish: bool = False) -> None:
        try:
            with blaming(self.path):
                if self._files[-1].commit(finish=finish):
                    self._write_metadata()
        except RobotDancerError:
            self._files[-1].sink.file.close()
            raise

    def _write_metadata(self) -> None:
        if self._alone:
            return
        counts = sum((file.counts for file in self._files), Counter[str]())
        topics = [
            {
                "topic_metadata": {
                    "name": name,
                    "type": self._topics[name].type,
                    "serialization_format": "cdr",
                    "offered_qos_profiles": _offered_qos(self._topics[name]),
                },
                "message_count": count,
            }
            for name, count in counts.items()
        ]
        information = {
            "version": 5,
            "storage_identifier": "mcap",
            **_extent([time for file in self._files for time in file.span], counts.total()),
            "topics_with_message_count": topics,
            "compression_format": "",
            "compression_mode": "",
            "relative_file_paths": [path.name for path in self.files],
            "files": [
                {"path": file.path.name, **_extent(file.span, file.counts.total())}
                for file in self._files
            ],
        }
        dumper = getattr(yaml, "CSafeDumper", yaml.SafeDumper)
        content = {"rosbag2_bagfile_information": information}
        write_text(self.path / "metadata.yaml", yaml.dump(content, Dumper=dumper, sort_keys=False))
