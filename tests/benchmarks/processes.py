"""Whole commands, each in a process of its own."""

import subprocess
import sys
from typing import NamedTuple

# A child's peak memory starts at its parent's, so a small parent stands between the benchmark and the command.
_LAUNCHER = """
import resource, subprocess, sys, time
start = time.monotonic()
status = subprocess.call(sys.argv[1:], stdout=subprocess.DEVNULL)
used = resource.getrusage(resource.RUSAGE_CHILDREN)
print(status, time.monotonic() - start, used.ru_maxrss, used.ru_utime + used.ru_stime)
"""
_PEAK_UNIT = 1 if sys.platform == "darwin" else 1024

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
    return Cost(float(processor if by_processor else seconds), int(peak) * _PEAK_UNIT / 1e6, float(processor))
