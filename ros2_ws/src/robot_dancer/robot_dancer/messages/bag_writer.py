"""rosbag2 recordings in MCAP that stay readable whenever the writer is stopped, even by a kill."""

import io
import struct
from collections import Counter
from pathlib import Path
from typing import IO, cast

import yaml
from mcap.writer import MCAP0_MAGIC, CompressionType, Writer

from robot_dancer.errors import RobotDancerError
from robot_dancer.files.access import blaming, write_text
from robot_dancer.messages.bag_types import typestore

_CHUNK_BYTES = 96 * 1024
# The shortest valid ending: a Data End record, a Footer that points to no summary, and the magic.
_ENDING = struct.pack("<BQI", 0x0F, 4, 0) + struct.pack("<BQQQI", 0x02, 20, 0, 0, 0) + MCAP0_MAGIC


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


class BagWriter:
    """Writes a bag folder or, if the name ends in .mcap, that one file."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._alone = path.suffix.lower() == ".mcap"
        self._storage = path if self._alone else path / f"{path.name}_0.mcap"
        with blaming(path):
            if path.exists() and (path.is_file() or any(path.iterdir())):
                raise RobotDancerError("exists already; choose another name or remove it")
            self._storage.parent.mkdir(parents=True, exist_ok=True)
            self._sink = _WholeFile(self._storage)
        self._writer = Writer(
            cast("IO[bytes]", self._sink),
            _CHUNK_BYTES,
            CompressionType.NONE,
            enable_data_crcs=False,
        )
        self._writer.start("ros2", "robot-dancer")
        self._channels: dict[str, tuple[int, str]] = {}
        self._counts: Counter[str] = Counter()
        self._span: tuple[int, int] | None = None
        self._commit()

    def write(self, topic: str, kind: str, nanoseconds: int, data: bytes) -> None:
        """Add one CDR-serialised message. After an error the bag is closed, and still whole."""
        if topic not in self._channels:
            definition, _ = typestore().generate_msgdef(kind, ros_version=2)
            schema = self._writer.register_schema(kind, "ros2msg", definition.encode())
            channel = self._writer.register_channel(
                topic, "cdr", schema, {"offered_qos_profiles": ""}
            )
            self._channels[topic] = (channel, kind)
        self._writer.add_message(self._channels[topic][0], nanoseconds, data, nanoseconds)
        self._counts[topic] += 1
        first, last = self._span or (nanoseconds, nanoseconds)
        self._span = (min(first, nanoseconds), max(last, nanoseconds))
        self._commit()

    def close(self) -> None:
        """Write the index."""
        if not self._sink.file.closed:
            self._writer.finish()  # type: ignore[no-untyped-call]
            self._commit(ending=b"")
            self._sink.file.close()

    def _commit(self, ending: bytes = _ENDING) -> None:
        try:
            with blaming(self.path):
                if self._sink.commit(ending) and not self._alone:
                    write_text(self.path / "metadata.yaml", self._metadata())
        except RobotDancerError:
            self._sink.file.close()
            raise

    def _metadata(self) -> str:
        first, last = self._span or (0, 0)

        def extent() -> dict[str, object]:
            return {
                "starting_time": {"nanoseconds_since_epoch": first},
                "duration": {"nanoseconds": last - first},
                "message_count": self._counts.total(),
            }

        encoding = {"serialization_format": "cdr", "offered_qos_profiles": ""}
        topics = [
            {
                "topic_metadata": {"name": name, "type": kind, **encoding},
                "message_count": self._counts[name],
            }
            for name, (_, kind) in self._channels.items()
        ]
        information = {
            "version": 5,
            "storage_identifier": "mcap",
            **extent(),
            "topics_with_message_count": topics,
            "compression_format": "",
            "compression_mode": "",
            "relative_file_paths": [self._storage.name],
            "files": [{"path": self._storage.name, **extent()}],
        }
        dumper = getattr(yaml, "CSafeDumper", yaml.SafeDumper)
        return str(
            yaml.dump({"rosbag2_bagfile_information": information}, Dumper=dumper, sort_keys=False)
        )
