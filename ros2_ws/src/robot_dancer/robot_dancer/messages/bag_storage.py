"""The files of a bag: MCAP, sqlite3 and ROS 1, whole or as a crash has left them."""

import re
import sqlite3
from collections.abc import Callable, Collection, Iterator
from contextlib import ExitStack, closing, suppress
from functools import cache, partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Protocol

import yaml
import zstandard
from rosbags.typesys import Stores, get_types_from_msg, get_typestore

from robot_dancer.errors import RobotDancerError
from robot_dancer.messages.bag_types import typestore
from robot_dancer.messages.codec import Message
from robot_dancer.messages.mcap_file import McapFile

Entry = tuple[str, int, bytes]
"""A message's topic, the time at which it was logged in nanoseconds, and its bytes."""

_STORAGE_NAME = re.compile(r"(.*?)(?:_(\d+))?\.(?:mcap|db3)(?:\.zstd)?", re.IGNORECASE)


class Storage(Protocol):
    """One file of a bag.

    Attributes:
        types: Each topic's message type.
        definitions: The .msg text of each type, if the file has it.
    """

    types: dict[str, str]
    definitions: dict[str, str]

    def entries(self, topics: Collection[str]) -> Iterator[Entry]:
        """Yield these topics' messages, and raise where the file is damaged."""


class _SqliteFile:
    def __init__(self, path: Path) -> None:
        # After a crash the newest messages are in the write-ahead log, which `immutable` ignores.
        mode = "mode=ro" if Path(f"{path}-wal").exists() else "immutable=1"
        self._address = f"{path.absolute().as_uri()}?{mode}"
        self.definitions: dict[str, str] = {}
        with self._connected() as database:
            self.types = dict(database.execute("SELECT name, type FROM topics"))
            with suppress(sqlite3.OperationalError):  # the table came with Iron
                self.definitions |= database.execute(
                    "SELECT topic_type, encoded_message_definition FROM message_definitions"
                    " WHERE encoding = 'ros2msg'"
                )

    def _connected(self) -> closing[sqlite3.Connection]:
        database = sqlite3.connect(self._address, uri=True)
        database.execute("PRAGMA writable_schema = ON")  # or a file that is cut short will not open
        return closing(database)

    def entries(self, topics: Collection[str]) -> Iterator[Entry]:
        with self._connected() as database:
            yield from database.execute(
                "SELECT name, timestamp, data FROM messages CROSS JOIN topics"
                f" ON topic_id = topics.id WHERE name IN ({','.join('?' * len(topics))})"
                " ORDER BY timestamp",
                list(topics),
            )


class _Ros1File:
    def __init__(self, path: Path) -> None:
        from rosbags.rosbag1 import Reader

        self._open = partial(Reader, path)
        with self._open() as reader:
            self.types = {each.topic: each.msgtype for each in reader.connections}
            self.definitions = {each.msgtype: each.msgdef.data for each in reader.connections}

    def entries(self, topics: Collection[str]) -> Iterator[Entry]:
        with self._open() as reader:
            wanted = [each for each in reader.connections if each.topic in topics]
            for connection, logged, data in reader.messages(wanted):
                yield connection.topic, logged, data


def storage_paths(bag: Path) -> list[Path]:
    """Return the files of a bag in order. Without a usable metadata.yaml, go by their names."""
    if not bag.is_dir():
        return [bag]
    with suppress(OSError, yaml.YAMLError, LookupError, TypeError, ValueError):
        metadata = yaml.safe_load((bag / "metadata.yaml").read_text())
        names = metadata["rosbag2_bagfile_information"]["relative_file_paths"]
        listed = [bag / Path(name).name for name in names]
        if any(path.exists() for path in listed):
            return listed
    found = [match for path in bag.iterdir() if (match := _STORAGE_NAME.fullmatch(path.name))]
    if not found:
        raise RobotDancerError("holds no .mcap or .db3 file, so it is no bag; check the path")
    if len({match[1] for match in found}) > 1:
        raise RobotDancerError("holds the files of several bags; name one of them")
    # A crash during compression leaves both forms of a file; the plain one is whole.
    found.sort(key=lambda match: (int(match[2] or 0), -len(match[0])))
    return list({match[2]: bag / match[0] for match in found}.values())


def open_storage(path: Path, cleanup: ExitStack) -> Storage:
    """Read a file's list of topics. A compressed file is unpacked, until `cleanup` closes."""
    if path.suffix.lower() == ".zstd":
        unpacked = Path(cleanup.enter_context(TemporaryDirectory()), path.stem)
        with path.open("rb") as source, unpacked.open("wb") as target:
            zstandard.ZstdDecompressor().copy_stream(source, target)
        path = unpacked
    with path.open("rb") as file:
        start = file.read(6)
    if start == b"SQLite":
        return _SqliteFile(path)
    return _Ros1File(path) if start == b"#ROSBA" else McapFile(path)


@cache
def _own_typestore(kind: str, definition: str) -> object:
    store = get_typestore(Stores.EMPTY)
    store.register(get_types_from_msg(definition, kind))
    store.get_msgdef(kind)
    return store


def deserializer(storage: Storage, kind: str) -> Callable[[bytes], Message]:
    """Return what reads one type: by the file's own definition, or failing that by Jazzy's."""
    store: Message = typestore()
    if storage.definitions.get(kind) and not kind.startswith("robot_dancer_msgs/"):
        with suppress(Exception):  # the parser has many errors, and ours will do instead
            store = _own_typestore(kind, storage.definitions[kind])
    if isinstance(storage, _Ros1File):
        return lambda data: store.deserialize_ros1(data, kind)

    def deserialize(data: bytes) -> Message:
        if data.startswith(zstandard.FRAME_HEADER):  # recorded with --compression-mode message
            data = zstandard.ZstdDecompressor().decompressobj().decompress(data)
        return store.deserialize_cdr(data, kind)

    return deserialize
