"""A second process that works on the next chunks of a large file while this one deals with the present chunk.

It touches neither the database nor the file, and ends when its input closes. If it fails, the caller does the work.
`multiprocessing` is avoided because it would run the script of whoever called us a second time.
"""

import os
import pickle
import subprocess
import sys
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from itertools import islice
from typing import Any, Generic, Self, TypeVar

from catalog.definitions.registry import current_formats
from catalog.exchange import Entry
from catalog.marc.record import MarcRecord, from_document, to_document
from catalog.marc.tables.definitions import Formats, joined

Answer = TypeVar("Answer")
# What is done to each record. It is sent by its name: a module's function, or a `partial` of one.
Task = Callable[[MarcRecord, Formats], Answer]

# A smaller file is dealt with before the process has started.
LARGE_BYTES = 2_000_000
_CHUNKS_AHEAD = 2
_PROGRAM = f"import gc, django; gc.set_threshold(50_000); django.setup(); from {__name__} import serve; serve()"
# -P: a folder named `catalog` where the user stands must not be taken for this package.
_COMMAND = [sys.executable, "-P", "-c", _PROGRAM]


class Assistant(Generic[Answer]):
    """Take the chunks of a file through `reading_ahead`, and ask for the `answers` of each in its turn."""

    def __init__(self, file_size: int, task_for: Callable[[list[MarcRecord]], Task[Answer]]) -> None:
        self._is_wanted, self._task_for = file_size >= LARGE_BYTES and (os.cpu_count() or 1) > 1, task_for
        self._process: subprocess.Popen[bytes] | None = None
        self._pipes = ThreadPoolExecutor(1)
        self._answers: Future[dict[int, Answer]] | None = None

    def __enter__(self) -> Self:
        if self._is_wanted:
            environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
            pipe, nowhere = subprocess.PIPE, subprocess.DEVNULL
            with suppress(OSError):
                self._process = subprocess.Popen(_COMMAND, stdin=pipe, stdout=pipe, stderr=nowhere, env=environment)
                self._formats = current_formats()
                # These are copies, without what has been cached on the tables.
                self._started = self._pipes.submit(self._ask, pickle.dumps(joined(self._formats.values())))
        return self

    def __exit__(self, *error: object) -> None:
        if self._process:
            self._process.kill()
            self._pipes.shutdown(cancel_futures=True)
            self._process.communicate()

    def reading_ahead(self, chunks: Iterable[list[Entry]]) -> Iterator[list[Entry]]:
        asked = ((chunk, self._ask_about(chunk)) for chunk in chunks)
        ahead = deque(islice(asked, _CHUNKS_AHEAD))
        while ahead:
            ahead += islice(asked, 1)
            chunk, self._answers = ahead.popleft()
            yield chunk
            if self._answers:
                self._answers.cancel()

    def answers(self, formats: Formats) -> dict[int, Answer]:
        """Return them by the rank of each record in the file; or none, unless they were found under these formats."""
        return self._answers.result() if self._answers and formats is self._formats else {}

    def _ask_about(self, chunk: list[Entry]) -> Future[dict[int, Answer]] | None:
        if not (self._process and self._is_wanted and self._started.done()):
            return None
        task = self._task_for([entry.record for entry in chunk if entry.record])
        documents = {entry.number: to_document(entry.record) for entry in chunk if entry.record}
        return self._pipes.submit(self._ask, pickle.dumps((task, documents)))

    def _ask(self, question: bytes) -> Any:
        assert self._process and self._process.stdin and self._process.stdout
        try:
            self._process.stdin.write(question)
            self._process.stdin.flush()
            return pickle.loads(pickle.load(self._process.stdout))
        except Exception:  # whatever went wrong there, the caller can do the same work
            self._process.kill()
            self._is_wanted = False
            return {}


def serve() -> None:
    """Be the second process."""

    def answer(value: object) -> None:
        pickle.dump(pickle.dumps(value), sys.stdout.buffer)  # wrapped, so that it is read in one piece
        sys.stdout.flush()

    formats = pickle.load(sys.stdin.buffer)
    answer({})
    with suppress(EOFError):
        while True:
            task, documents = pickle.load(sys.stdin.buffer)
            answer({number: task(from_document(document), formats) for number, document in documents.items()})
