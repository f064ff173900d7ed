"""Whole commands, each in a process of its own, by the clock."""

import subprocess
import sys
from typing import NamedTuple

# A child's peak memory starts at its parent's, so a small parent stands between the benchmark and the command.
_LAUNCHER = """
import resource, subprocess, sys, time
start = time.monotonic()
status = subprocess.call(sys.argv[1:], stdout=subprocess.DEVNULL)
print(status, time.monotonic() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""
_PEAK_UNIT = 1 if sys.platform == "darwin" else 1024


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def cost_of(*command, environment=None, statuses=(0,)):
    launch = [sys.executable, "-c", _LAUNCHER, *command]
    done = subprocess.run(launch, env=environment, capture_output=True, text=True, check=True)
    status, seconds, peak = done.stdout.split()
    if int(status) not in statuses:
        raise RuntimeError(done.stderr)
    return Cost(float(seconds), int(peak) * _PEAK_UNIT / 1e6)
