"""A second process that works ahead of this one, and sends what it finds. It ends when nobody listens.

It may read the database and must not write to it. Whoever uses it must be able to do without it at any point.
`multiprocessing` is avoided because it would run the script of whoever called us a second time.
"""

import gc
import os
import pickle
import signal
import subprocess
import sys
import tempfile
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from typing import IO, BinaryIO, TypeVar

from django.conf import settings
from django.db import connection, connections
from django.db.utils import load_backend
from django.utils import translation

Message = TypeVar("Message")
# It is given its input, and a way to count the messages that wait to be read.
# It is sent by its name, so it is a module's function, or a `partial` of one.
Producer = Callable[[BinaryIO, Callable[[], int]], Iterator[Message]]

# A fork starts at once, but is safe only where no other thread runs and no other connection is open: in a command.
may_fork = False

_MOST_WAITING = 8
_PROGRAM = f"import gc, django; gc.set_threshold(200_000); django.setup(); from {__name__} import serve; serve()"
# -P: a folder named `catalog` where the user stands must not be taken for this package.
_COMMAND = [sys.executable, "-P", "-c", _PROGRAM]


@contextmanager
def messages_of(
    produce: Producer[Message], write_input: Callable[[IO[bytes]], None] | None = None
) -> Iterator[Iterator[Message]]:
    """The messages stop short, or never start, if anything goes wrong. This may close the database connection."""
    with ExitStack() as exits:
        pipe = None
        # Another process would not see what a transaction has written so far.
        if (os.cpu_count() or 1) > 1 and not connection.in_atomic_block:
            forks = may_fork and sys.platform == "linux"
            with suppress(OSError), tempfile.TemporaryFile(dir=settings.DATA_DIR) as given:
                if not forks:
                    language = translation.get_language() or settings.LANGUAGE_CODE
                    pickle.dump((connection.settings_dict, language, produce), given)
                if write_input:
                    write_input(given)
                given.seek(0)
                pipe = _fork(produce, given, exits) if forks else _spawn(given, exits)
        yield _received(pipe, exits)


def serve() -> None:
    """Be the second process, in a new interpreter."""
    database, language, produce = pickle.load(sys.stdin.buffer)
    connections["default"] = load_backend(database["ENGINE"]).DatabaseWrapper(database)
    translation.activate(language)
    _send_all(produce, sys.stdin.buffer, sys.stdout.buffer)


def _spawn(given: BinaryIO, exits: ExitStack) -> IO[bytes] | None:
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    pipe, nowhere = subprocess.PIPE, subprocess.DEVNULL
    process = exits.enter_context(subprocess.Popen(_COMMAND, stdin=given, stdout=pipe, stderr=nowhere, env=environment))
    exits.callback(process.kill)
    return process.stdout


def _fork(produce: Producer[Message], given: BinaryIO, exits: ExitStack) -> IO[bytes]:
    connections.close_all()
    reading, writing = os.pipe()
    pipe = exits.enter_context(os.fdopen(reading, "rb"))
    with os.fdopen(writing, "wb") as output:
        if not (process_id := os.fork()):
            try:
                gc.freeze()
                pipe.close()
                _send_all(produce, given, output)
            finally:
                os._exit(0)
    exits.callback(_end, process_id)
    return pipe


def _end(process_id: int) -> None:
    with suppress(ProcessLookupError, ChildProcessError):  # where SIGCHLD is ignored, it may be gone already
        os.kill(process_id, signal.SIGKILL)
        os.waitpid(process_id, 0)


def _send_all(produce: Producer[Message], given: BinaryIO, output: BinaryIO) -> None:
    waiting = deque[Future[None]]()

    def write(message: bytes) -> None:
        output.write(message)
        output.flush()

    with ThreadPoolExecutor(1) as writer:
        for message in produce(given, lambda: sum(not each.done() for each in waiting)):
            waiting.append(writer.submit(write, pickle.dumps(message)))
            while waiting and (waiting[0].done() or len(waiting) >= _MOST_WAITING):
                waiting.popleft().result()


def _received(pipe: IO[bytes] | None, exits: ExitStack) -> Iterator[Message]:
    with suppress(Exception):  # its end, or whatever went wrong there
        while pipe:
            yield pickle.load(pipe)
    exits.close()
