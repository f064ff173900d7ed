"""Twenty cataloguers who each send an edit a second to `serve`, then the same while a batch runs."""

import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from random import Random
from statistics import median

from catalog.models import Batch
from tests.benchmarks.batches import EDIT
from tests.benchmarks.catalogues import Catalogue, library
from tests.benchmarks.loopback import Browser, books, edits, percentile_95, serving
from tests.benchmarks.timing import Amount, Ratio
from tests.installation import wait_until

CATALOGUERS = 20
TIMES_A_LONE_EDIT = 3
_LONE_PAUSE = 0.2


def measure(folder, options):
    seconds = options.requests // 2
    with Catalogue(folder, library(folder, options.records)) as catalogue, serving(catalogue) as server:
        typists = [
            edits(catalogue, record_id, Browser(catalogue, server, f"cataloguer-{rank}"))
            for rank, record_id in enumerate(books(CATALOGUERS))
        ]
        _together(typists, 3)  # each of the server's threads opens its connection
        lone = median(time.sleep(_LONE_PAUSE) or typists[0]() for _ in range(options.requests))
        yield from _lines(f"{CATALOGUERS} cataloguers", _together(typists, seconds), lone)
        with catalogue.installation.start(*EDIT, stderr=subprocess.DEVNULL) as process:
            try:
                wait_until(Batch.objects.filter(done__gt=0).exists)
                before, start = Batch.objects.get().done, time.monotonic()
                waits = _together(typists, seconds, lambda: process.poll() is None)
                pace = (Batch.objects.get().done - before) / (time.monotonic() - start)
            finally:
                process.terminate()
        yield from _lines("During a batch", waits, lone)
        yield Amount("The batch meanwhile", pace, "records/s")


def _together(typists, seconds, goes_on=lambda: True):
    """Each sends one edit at a random moment of each second, so that edits do collide."""
    start = time.monotonic()

    def type_on(rank):
        moments, waits = Random(rank), []
        for second in range(seconds):
            time.sleep(max(0, start + second + moments.random() - time.monotonic()))
            if goes_on():
                waits.append(typists[rank]())
        return waits

    with ThreadPoolExecutor(len(typists)) as threads:
        return [wait for waits in threads.map(type_on, range(len(typists))) for wait in waits]


def _lines(name, waits, lone):
    yield Ratio(f"{name}, median of {len(waits)} / a lone edit", median(waits), lone)
    yield Ratio(f"{name}, 95th percentile / a lone edit", percentile_95(waits), lone, TIMES_A_LONE_EDIT)
    yield Ratio(f"{name}, longest / a lone edit", max(waits), lone)
