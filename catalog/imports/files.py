"""A file of records, read a bounded chunk at a time."""

import shutil
from collections.abc import Iterator
from typing import IO, BinaryIO, NamedTuple

from catalog import exchange
from catalog.exchange import Entry
from catalog.exchange.source import EncodingChoice
from catalog.imports.deletions import warned_if_deleted

# A chunk is one transaction, and on SQLite every other writer waits for its end.
CHUNK_RECORDS = 200
_CHUNK_BYTES = 500_000


class FileState(NamedTuple):
    percent: int
    warnings: list[str]
    detected: dict[str, str]


class RecordFile:
    """A file of records, whose `chunks` can be read once. Opening it may raise `UnreadableFile`."""

    def __init__(self, stream: BinaryIO, size: int, *, family: str = "", encoding: str = "") -> None:
        self._stream, self._start = stream, stream.tell()
        self.size, self.options = size, {"family": family, "encoding": encoding}
        self._reading = exchange.read(stream, family=family or None, encoding=encoding or None)

    @property
    def percent(self) -> int:
        return min(100, 100 * (self._stream.tell() - self._start) // max(self.size, 1))

    @property
    def warnings(self) -> list[str]:
        """The warnings about the whole file, which are complete once it has been read."""
        return self._reading.warnings

    @property
    def detected(self) -> dict[str, str]:
        reading = self._reading
        return {"syntax": reading.syntax_label, "family": reading.family_label, "encoding": reading.encoding_label}

    @property
    def state(self) -> FileState:
        return FileState(self.percent, self.warnings, self.detected)

    @property
    def encoding_choices(self) -> list[EncodingChoice]:
        """The answers for the records that were rejected because their encoding is in doubt."""
        return self._reading.encoding_choices

    def chunks(self) -> Iterator[list[Entry]]:
        chunk: list[Entry] = []
        end = self._start + _CHUNK_BYTES
        for entry in self._reading:
            chunk.append(warned_if_deleted(entry))
            if len(chunk) == CHUNK_RECORDS or self._stream.tell() > end:
                yield chunk
                chunk, end = [], self._stream.tell() + _CHUNK_BYTES
        if chunk:
            yield chunk

    def copy_to(self, target: IO[bytes]) -> None:
        """Write all of its bytes. The reading goes on from where it was."""
        position = self._stream.tell()
        try:
            self._stream.seek(self._start)
            shutil.copyfileobj(self._stream, target)
        finally:
            self._stream.seek(position)
