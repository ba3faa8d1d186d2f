"""Read an MCAP file by its index or, if a crash has left none, record by record."""

import io
import struct
from collections.abc import Collection, Iterator
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

import lz4.frame
import zstandard
from mcap.data_stream import ReadDataStream
from mcap.opcode import Opcode
from mcap.reader import SeekingReader
from mcap.records import Channel, Schema
from mcap.writer import MCAP0_MAGIC

_RECORD_HEAD = struct.Struct("<BQ")  # opcode, length
_CHUNK_HEAD = struct.Struct("<QQQII")  # start, end, size, CRC, length of the compression's name
_MESSAGE_HEAD = struct.Struct("<HIQQ")  # channel, sequence, log time, publish time


def _chunk_content(chunk: bytes) -> bytes:
    """Unpack as much of a chunk as there is."""
    name_end = _CHUNK_HEAD.size + _CHUNK_HEAD.unpack_from(chunk)[-1]
    compression, content = chunk[_CHUNK_HEAD.size : name_end], chunk[name_end + 8 :]
    if compression == b"zstd":
        return bytes(zstandard.ZstdDecompressor().decompressobj().decompress(content))
    if compression == b"lz4":
        return bytes(lz4.frame.LZ4FrameDecompressor().decompress(content))
    return content


def _records(stream: BinaryIO, size: int) -> Iterator[tuple[int, bytes]]:
    """Yield each whole record's opcode and content, those inside chunks too.

    The mcap library drops a chunk that is cut short, and rosbag2's can hold half a minute of sound.
    """
    while len(head := stream.read(_RECORD_HEAD.size)) == _RECORD_HEAD.size:
        opcode, length = _RECORD_HEAD.unpack(head)
        content = stream.read(min(length, size))
        if opcode == Opcode.CHUNK and len(content) > _CHUNK_HEAD.size:
            inner = _chunk_content(content)
            yield from _records(io.BytesIO(inner), len(inner))
        elif opcode and len(content) == length:
            yield opcode, content
        else:  # cut short, or the zeros that a power cut leaves
            return


class McapFile:
    """One MCAP file, as a `Storage`."""

    def __init__(self, path: Path) -> None:
        self._path = path
        summary = None
        with path.open("rb") as file:
            if file.read(len(MCAP0_MAGIC)) != MCAP0_MAGIC:
                raise ValueError("it is neither MCAP nor sqlite3")
            file.seek(0)
            with suppress(Exception):  # whatever lies where the footer should be
                summary = SeekingReader(file).get_summary()
        self._indexed = bool(summary and summary.chunk_indexes and summary.channels)
        schemas, self._channels = (
            (summary.schemas, summary.channels) if summary and self._indexed else self._scan()
        )
        self.types = {
            channel.topic: schemas[channel.schema_id].name
            for channel in self._channels.values()
            if channel.schema_id in schemas
        }
        self.definitions = {
            schema.name: schema.data.decode(errors="replace")
            for schema in schemas.values()
            if schema.encoding == "ros2msg"
        }

    def _data_records(self) -> Iterator[tuple[int, bytes]]:
        with self._path.open("rb") as file:
            file.seek(len(MCAP0_MAGIC))
            for opcode, content in _records(file, self._path.stat().st_size):
                if opcode in (Opcode.DATA_END, Opcode.FOOTER):
                    return
                yield opcode, content
        raise EOFError("it is cut short")

    def _scan(self) -> tuple[dict[int, Schema], dict[int, Channel]]:
        schemas, channels = {}, {}
        try:
            for opcode, content in self._data_records():
                if opcode == Opcode.SCHEMA:
                    schema = Schema.read(ReadDataStream(io.BytesIO(content)))
                    schemas[schema.id] = schema
                elif opcode == Opcode.CHANNEL:
                    channel = Channel.read(ReadDataStream(io.BytesIO(content)))
                    channels[channel.id] = channel
        except Exception:  # `entries` will meet the same damage, after the messages before it
            if not channels:
                raise
        return schemas, channels

    def entries(self, topics: Collection[str]) -> Iterator[tuple[str, int, bytes]]:
        """Yield these topics' messages, and raise where the file is damaged."""
        if self._indexed:
            with self._path.open("rb") as file:
                for _, channel, message in SeekingReader(file).iter_messages(topics):
                    yield channel.topic, message.log_time, message.data
            return
        for opcode, content in self._data_records():
            if opcode == Opcode.MESSAGE:
                number, _, logged, _ = _MESSAGE_HEAD.unpack_from(content)
                if (topic := self._channels[number].topic) in topics:
                    yield topic, logged, content[_MESSAGE_HEAD.size :]
