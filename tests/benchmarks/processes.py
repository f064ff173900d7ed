"""Whole commands, each in a process of its own."""

import subprocess
import sys
from typing import NamedTuple

# A child's peak memory starts at its parent's, so a small parent stands between the benchmark and the command.
# It also adds up the command's own children, four times a second.
_LAUNCHER = """
import contextlib, psutil, resource, subprocess, sys, threading, time
together = 0
def watch():
    global together
    while not time.sleep(0.25):
        with contextlib.suppress(psutil.Error):
            together = max(together, sum(each.memory_info().rss for each in psutil.Process().children(recursive=True)))
threading.Thread(target=watch, daemon=True).start()
start = time.monotonic()
status = subprocess.call(sys.argv[1:], stdout=subprocess.DEVNULL)
used = resource.getrusage(resource.RUSAGE_CHILDREN)
peak = max(together, used.ru_maxrss * (1 if sys.platform == "darwin" else 1024))
print(status, time.monotonic() - start, peak, used.ru_utime + used.ru_stime)
"""

# On a busy machine, the clock says more of the other programs than of ours.
by_processor = False


class Cost(NamedTuple):
    seconds: float
    megabytes: float
    processor_seconds: float


def cost_of(*command, environment=None, statuses=(0,)):
    launch = [sys.executable, "-c", _LAUNCHER, *command]
    done = subprocess.run(launch, env=environment, capture_output=True, text=True, check=True)
    status, seconds, peak, processor = done.stdout.split()
    if int(status) not in statuses:
        raise RuntimeError(done.stderr)
    return Cost(float(processor if by_processor else seconds), int(peak) / 1e6, float(processor))
