"""A second process that reads a copy of a large file and, whenever it is ahead of this one, works on the records too.

It writes nothing, and ends when nobody listens. What it has not done, this process does.
`multiprocessing` is avoided because it would run the script of whoever called us a second time.
"""

import os
import pickle
import subprocess
import sys
import tempfile
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack, suppress
from typing import IO, Generic, Self, TypeVar

from django.conf import settings
from django.db import connection, connections
from django.db.utils import load_backend
from django.utils import translation

from catalog.definitions.registry import compiled_version, current_formats
from catalog.exchange import Entry
from catalog.imports.files import RecordFile
from catalog.marc.record import MarcRecord, from_document, to_document
from catalog.marc.tables.definitions import Formats

Answer = TypeVar("Answer")
# It gives an answer for each record, and is sent by its name: a module's function, or a `partial` of one.
Task = Callable[[list[MarcRecord], Formats], list[Answer]]

# A smaller file is dealt with before the process has started.
LARGE_BYTES = 2_000_000
# This process does so many records while the other starts.
OWN_RECORDS = 600
# The other works on a chunk if so many are still waiting for this one, and rests when there are the most.
CHUNKS_IN_HAND, _MOST_CHUNKS = 2, 8
_PROGRAM = f"import gc, django; gc.set_threshold(200_000); django.setup(); from {__name__} import serve; serve()"
# -P: a folder named `catalog` where the user stands must not be taken for this package.
_COMMAND = [sys.executable, "-P", "-c", _PROGRAM]


class Assistant(Generic[Answer]):
    """Take the `chunks` of the file from it, and ask for the `answers` of each in its turn."""

    def __init__(self, file: RecordFile, task: Task[Answer]) -> None:
        self._file, self._task, self.state = file, task, file.state
        self._exits = ExitStack()
        self._pipe: IO[bytes] | None = None
        self._answers: dict[int, Answer] = {}
        self._tables_version, self._has_ended = "", False

    def __enter__(self) -> Self:
        # Another process would not see what a transaction has written so far.
        if self._file.size >= LARGE_BYTES and (os.cpu_count() or 1) > 1 and not connection.in_atomic_block:
            with suppress(OSError):
                self._start()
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
        """Return them by rank in the file; or none, unless they follow the tables that `current_formats` last gave."""
        return self._answers if self._tables_version == compiled_version() else {}

    def _start(self) -> None:
        file, language = self._file, translation.get_language() or settings.LANGUAGE_CODE
        with tempfile.TemporaryFile(dir=settings.DATA_DIR) as given:
            pickle.dump((connection.settings_dict, language, self._task, file.size, file.options), given)
            file.copy_to(given)
            given.seek(0)
            environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
            pipe, nowhere = subprocess.PIPE, subprocess.DEVNULL
            process = subprocess.Popen(_COMMAND, stdin=given, stdout=pipe, stderr=nowhere, env=environment)
        self._pipe = self._exits.enter_context(process).stdout
        self._exits.callback(process.kill)

    def _read(self) -> Iterator[list[Entry]]:
        """Where one process takes over from the other, entries come twice."""
        for chunk in self._file.chunks():
            self.state = self._file.state
            yield chunk
            if chunk[-1].number >= OWN_RECORDS:
                yield from iter(self._receive, [])
                if self._has_ended:
                    return
        self.state = self._file.state

    def _receive(self) -> list[Entry]:
        try:
            assert self._pipe
            entries, self._answers, self._tables_version, self.state = pickle.load(self._pipe)
        except Exception:  # whatever went wrong there, this process can do the same work
            self._pipe, self._answers = None, {}
            self._exits.close()
            return []
        self._has_ended = not entries
        return [Entry(number, document and from_document(document), *rest) for number, document, *rest in entries]


def serve() -> None:
    """Be the second process."""
    database, language, task, size, options = pickle.load(sys.stdin.buffer)
    connections["default"] = load_backend(database["ENGINE"]).DatabaseWrapper(database)
    translation.activate(language)
    file = RecordFile(sys.stdin.buffer, size, **options)
    writer, waiting = ThreadPoolExecutor(1), deque[Future[None]]()

    def write(message: bytes) -> None:
        sys.stdout.buffer.write(message)
        sys.stdout.flush()

    def send(chunk: list[Entry], answers: dict[int, object]) -> None:
        documents = {number: getattr(answer, "document", "") for number, answer in answers.items()}
        entries = [
            (number, marc and (documents.get(number) or to_document(marc)), *rest) for number, marc, *rest in chunk
        ]
        waiting.append(writer.submit(write, pickle.dumps((entries, answers, compiled_version(), file.state))))

    for chunk in file.chunks():
        while waiting and (waiting[0].done() or len(waiting) >= _MOST_CHUNKS):
            waiting.popleft().result()
        if chunk[-1].number > OWN_RECORDS:
            marcs = {each.number: each.record for each in chunk if each.record and len(waiting) >= CHUNKS_IN_HAND}
            send(chunk, dict(zip(marcs, task(list(marcs.values()), current_formats()), strict=True)))
    send([], {})
