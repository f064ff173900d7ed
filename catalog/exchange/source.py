"""A file being read: its bytes, a chunk at a time, and what has been learnt about it."""

import codecs
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import chain
from typing import BinaryIO, NamedTuple

from catalog.exchange import limits
from catalog.exchange.errors import BadRecord
from catalog.exchange.translation import gettext as _
from catalog.marc.record import Zone

HEAD_BYTES = 256 * 1024
_CHUNK_BYTES = 64 * 1024
_MAX_WARNINGS = 20
_UNDECODABLE = "bordereau-undecodable"

# A lone surrogate is not valid UTF-8, so the damage is reported with the record that holds it.
codecs.register_error(_UNDECODABLE, lambda error: ("\udcff", getattr(error, "end", 0)))


class FoundRecord(NamedTuple):
    """A record as its syntax gives it. `declared_format` is what the file calls it, if anything."""

    guide: str
    zones: tuple[Zone, ...]
    warnings: tuple[str, ...] = ()
    declared_format: str = ""


class EncodingChoice(NamedTuple):
    """One answer to a question on the encoding: what to give as `encoding`, its name, and some words in it."""

    answer: str
    label: str
    text: str


# A reader yields its errors, since raising one would end it.
Outcome = FoundRecord | BadRecord


class InputFile:
    """`head` is the start of the file, on which detection works; `chunks()` gives the whole file, once."""

    def __init__(self, stream: BinaryIO) -> None:
        self.syntax = ""
        self.encoding = ""  # empty until it is given, marked or detected
        self.encoding_in_doubt = ""  # the user's answer for the records that detection cannot settle
        self.choices: list[EncodingChoice] = []  # for the first such record, if there is no answer
        self.is_transcoded = False  # if so, the bytes are now UTF-8 whatever `encoding` says
        self.skipped_lines = 0
        self.warnings: list[str] = []
        self.total: int | None = None
        self.next_position: int | None = None
        self._stream = stream
        self._start(self._read_on())
        self._after_head = stream.tell() if hasattr(stream, "seekable") and stream.seekable() else None

    def _read_on(self) -> Iterator[bytes]:
        return iter(lambda: self._stream.read(_CHUNK_BYTES), b"")

    def _start(self, chunks: Iterator[bytes]) -> None:
        head = bytearray()
        for chunk in chunks:
            head += chunk
            if len(head) >= HEAD_BYTES:
                break
        self.head = bytes(head)
        self._rest = chunks

    def chunks(self) -> Iterator[bytes]:
        return chain([self.head], self._rest)

    @contextmanager
    def looking_ahead(self) -> Iterator[Iterator[bytes]]:
        """The chunks from the start, without disturbing `chunks()`. Only the head, if the stream cannot go back."""
        if self._after_head is None or self.is_transcoded:
            yield iter([self.head])
            return
        position = self._stream.tell()
        self._stream.seek(self._after_head)
        try:
            yield chain([self.head], self._read_on())
        finally:
            self._stream.seek(position)

    def skip(self, length: int) -> None:
        self.skipped_lines += self.head.count(b"\n", 0, length)
        self.head = self.head[length:]

    def transcode(self, codec: str) -> None:
        self._start(_as_utf8(self.chunks(), codec))
        self.is_transcoded = True

    def warn(self, message: str) -> None:
        if message in self.warnings or len(self.warnings) > _MAX_WARNINGS:
            return
        is_last = len(self.warnings) == _MAX_WARNINGS
        self.warnings.append(_("Les avertissements suivants ne sont pas affichés.") if is_last else message)


def _as_utf8(chunks: Iterable[bytes], codec: str) -> Iterator[bytes]:
    decoder = codecs.getincrementaldecoder(codec)(_UNDECODABLE)
    for chunk in chunks:
        yield decoder.decode(chunk).encode("utf-8", "surrogatepass")
    yield decoder.decode(b"", final=True).encode("utf-8", "surrogatepass")


def split(chunks: Iterable[bytes], separator: bytes) -> Iterator[bytes]:
    """Yield the pieces between separators. One that is over the size limit is cut short, though still over it."""
    pending = b""
    for chunk in chunks:
        first, *others = chunk.split(separator)
        if len(pending) <= limits.MAX_RECORD_BYTES:
            pending += first
        if others:
            yield pending
            pending = others.pop()
            yield from others
    yield pending
