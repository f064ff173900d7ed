"""A file of records, read a bounded chunk at a time."""

from collections.abc import Iterator
from typing import BinaryIO

from catalog import exchange
from catalog.exchange import Entry
from catalog.exchange.source import EncodingChoice
from catalog.imports.deletions import warned_if_deleted

# A chunk is one transaction, and on SQLite every other writer waits for its end.
CHUNK_RECORDS = 200
_CHUNK_BYTES = 500_000


class RecordFile:
    """A file of records, whose `chunks` can be read once. Opening it may raise `UnreadableFile`."""

    def __init__(self, stream: BinaryIO, size: int, *, family: str = "", encoding: str = "") -> None:
        self._stream = stream
        self.size = size
        self._reading = exchange.read(stream, family=family or None, encoding=encoding or None)

    @property
    def percent(self) -> int:
        return min(100, 100 * self._stream.tell() // max(self.size, 1))

    @property
    def warnings(self) -> list[str]:
        """The warnings about the whole file, which are complete once it has been read."""
        return self._reading.warnings

    @property
    def detected(self) -> dict[str, str]:
        reading = self._reading
        return {"syntax": reading.syntax_label, "family": reading.family_label, "encoding": reading.encoding_label}

    @property
    def encoding_choices(self) -> list[EncodingChoice]:
        """The answers for the records that were rejected because their encoding is in doubt."""
        return self._reading.encoding_choices

    def chunks(self) -> Iterator[list[Entry]]:
        chunk: list[Entry] = []
        end = _CHUNK_BYTES
        for entry in self._reading:
            chunk.append(warned_if_deleted(entry))
            if len(chunk) == CHUNK_RECORDS or self._stream.tell() > end:
                yield chunk
                chunk, end = [], self._stream.tell() + _CHUNK_BYTES
        if chunk:
            yield chunk
