"""The worker as a child of the web server: started again if it fails, and gone when the server is."""

import logging
import os
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

RESTART_SECONDS = 2
# -P: a folder named `editor` where the user stands must not be taken for this package.
_COMMAND = [sys.executable, "-P", "-m", "editor", "worker", "--with-parent"]

logger = logging.getLogger(__name__)


@contextmanager
def supervised_worker() -> Iterator[None]:
    stopping = threading.Event()
    keeper = threading.Thread(target=_keep_running, args=[stopping], name="worker supervisor")
    keeper.start()
    try:
        yield
    finally:
        stopping.set()
        keeper.join()


def _keep_running(stopping: threading.Event) -> None:
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    while not stopping.is_set():
        with subprocess.Popen(_COMMAND, stdin=subprocess.PIPE, env=environment) as worker:
            while worker.poll() is None and not stopping.wait(0.2):
                pass
            worker.kill()
        if not stopping.wait(RESTART_SECONDS):
            logger.error("The worker ended with status %s; starting another.", worker.returncode)


def exit_with_parent() -> None:
    """Make this child end with its parent. Its standard input closes when the parent ends, even by `kill -9`."""

    def watch() -> None:
        while os.read(sys.stdin.fileno(), 1):
            pass
        os._exit(0)

    threading.Thread(target=watch, daemon=True).start()
