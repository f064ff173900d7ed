"""A second process reads a copy of a large file and, whenever it is ahead of this one, works on the records too.

What it has not done, this process does.
"""

from collections import deque
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from functools import partial
from typing import Any, BinaryIO, Generic, Self, TypeVar

from catalog.definitions.registry import compiled_version, current_formats
from catalog.exchange import Entry
from catalog.imports.files import FileState, RecordFile
from catalog.marc.record import MarcRecord, from_document, to_document
from catalog.marc.tables.definitions import Formats
from catalog.support.second_process import messages_of

Answer = TypeVar("Answer")
# It gives an answer for each record, and is sent by its name: a module's function, or a `partial` of one.
Task = Callable[[list[MarcRecord], Formats], list[Answer]]
# Entries that hold documents, the answers by rank, and the version of the tables. The last has no entry.
_Message = tuple[list[tuple[Any, ...]], dict[int, Answer], str, FileState]

# A smaller file is dealt with before the process has started.
LARGE_BYTES = 2_000_000
# This process does so many records while the other starts.
OWN_RECORDS = 600
# The other works on a chunk if so many are still waiting for this one.
CHUNKS_IN_HAND = 2
# The answers of so many chunks are kept.
MOST_CHUNKS = 4


class Assistant(Generic[Answer]):
    """Take the `chunks` of the file from it, and ask for the `answers` of the last few."""

    def __init__(self, file: RecordFile, task: Task[Answer]) -> None:
        self._file, self._task, self.state = file, task, file.state
        self._exits = ExitStack()
        self._messages: Iterator[_Message[Answer]] = iter(())
        self._held = deque[tuple[dict[int, Answer], str]](maxlen=MOST_CHUNKS)

    def __enter__(self) -> Self:
        if (file := self._file).size >= LARGE_BYTES:
            current_formats()  # a fork then has them too
            produce = partial(_read_ahead, self._task, file.size, file.options)
            self._messages = self._exits.enter_context(messages_of(produce, file.copy_to))
        return self

    def __exit__(self, *error: object) -> None:
        self._exits.close()

    def chunks(self) -> Iterator[list[Entry]]:
        last = 0
        for read in self._read():
            if chunk := [entry for entry in read if entry.number > last]:
                last = chunk[-1].number
                yield chunk

    def answers(self) -> dict[int, Answer]:
        """Return, by rank in the file, those that follow the tables that `current_formats` last gave."""
        valid = (answers for answers, version in self._held if version == compiled_version())
        return {number: answer for answers in valid for number, answer in answers.items()}

    def _read(self) -> Iterator[list[Entry]]:
        """Where one process takes over from the other, entries come twice."""
        for chunk in self._file.chunks():
            self.state = self._file.state
            yield chunk
            if chunk[-1].number >= OWN_RECORDS:
                for entries, answers, tables_version, state in self._messages:
                    self.state = state
                    if not entries:
                        return
                    self._held.append((answers, tables_version))
                    yield [Entry(number, text and from_document(text), *rest) for number, text, *rest in entries]
        self.state = self._file.state


def _read_ahead(
    task: Task[Answer], size: int, options: dict[str, str], copy: BinaryIO, count_waiting: Callable[[], int]
) -> Iterator[_Message[Answer]]:
    file = RecordFile(copy, size, **options)
    for chunk in file.chunks():
        if chunk[-1].number > OWN_RECORDS:
            is_ahead = count_waiting() >= CHUNKS_IN_HAND
            marcs = {each.number: each.record for each in chunk if each.record and is_ahead}
            answers = dict(zip(marcs, task(list(marcs.values()), current_formats()), strict=True))
            entries = [
                (number, marc and (getattr(answers.get(number), "document", "") or to_document(marc)), *rest)
                for number, marc, *rest in chunk
            ]
            yield entries, answers, compiled_version(), file.state
    yield [], {}, "", file.state
