"""Timing rivals in turn, so that the load of the machine weighs on all alike, and reporting the outcome."""

import time
from statistics import median
from typing import NamedTuple

from tests.benchmarks.workshop import IS_POSTGRESQL

WARM_UP_ROUNDS = 3

# PostgreSQL works in processes of its own, which only the clock counts.
now = time.perf_counter if IS_POSTGRESQL else time.process_time


class Ratio(NamedTuple):
    name: str
    seconds: float
    baseline: float
    target: float | None = None

    @property
    def is_missed(self):
        return self.target is not None and self.seconds > self.target * self.baseline

    def __str__(self):
        figures = f"{_duration(self.seconds)} / {_duration(self.baseline)} = {self.seconds / self.baseline:5.2f}"
        return _row(self, figures)


class Amount(NamedTuple):
    name: str
    value: float
    unit: str
    target: float | None = None

    @property
    def is_missed(self):
        return self.target is not None and self.value > self.target

    def __str__(self):
        return _row(self, f"{self.value:.0f} {self.unit}")


def _duration(seconds):
    return f"{seconds:7.2f} s " if seconds >= 1 else f"{seconds * 1000:7.1f} ms"


def _row(line, figures):
    verdict = "" if line.target is None else f"  at most {line.target:<4g} {'MISSED' if line.is_missed else 'met'}"
    return f"  {line.name:58}{figures:>32}{verdict}"


def cpu_seconds(work):
    start = now()
    work()
    return now() - start


def in_turn(rivals, rounds):
    """Each rival does its work once a round and returns the seconds that it took."""
    taken = [{name: rival() for name, rival in rivals.items()} for _ in range(rounds)]
    return {name: [each[name] for each in taken] for name in rivals}


def medians(rivals, rounds, warm_up=WARM_UP_ROUNDS):
    return {name: median(seconds[warm_up:]) for name, seconds in in_turn(rivals, warm_up + rounds).items()}
