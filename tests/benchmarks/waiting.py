"""How long a cataloguer waits for an edit or a save while an import writes to the same SQLite file. Clock time."""

import random
import subprocess
import time
from itertools import count
from statistics import median, quantiles

from catalog.models import Record
from catalog.records.saving import create_records
from tests.benchmarks import samples
from tests.benchmarks.catalogues import Catalogue, Tab
from tests.benchmarks.timing import Amount
from tests.installation import wait_until

PAUSE_SECONDS = (0.1, 0.3)
EDITS_TO_A_SAVE = 4


def measure(folder, options):
    file = samples.repeated_file(folder, samples.INTERMARC, options.records)
    with Catalogue(folder) as catalogue:
        [stored] = create_records(samples.real_records(samples.SERIALS)[:1], author=None)
        waits = _waits(catalogue, stored.record.pk)
        alone = [next(waits) for _ in range(options.requests // 3 + 2)]
        start = time.monotonic()
        with catalogue.installation.start("import_records", file, stderr=subprocess.DEVNULL) as process:
            wait_until(lambda: Record.objects.count() > 1)
            during = []
            while process.poll() is None:
                during.append(next(waits))
        assert process.returncode == 0
        yield Amount(f"Import {options.records:,} records meanwhile", time.monotonic() - start, "s")
    yield Amount("Edit or save with no import, median", median(alone), "ms")
    yield Amount(f"During the import, median of {len(during)}", median(during), "ms")
    yield Amount("During the import, 95th percentile", quantiles(during, n=20, method="inclusive")[-1], "ms")
    yield Amount("During the import, longest", max(during), "ms")


def _waits(catalogue, record_id):
    """Milliseconds for each request of someone who types, saves and opens the record again, without end."""
    for round_number in count():
        tab = Tab(catalogue, record_id)
        box = tab.text_boxes("245")[0]
        for edit in range(EDITS_TO_A_SAVE):
            yield _wait_for(tab, "set", name=box, value=f"Titre {round_number} {edit}")
        yield _wait_for(tab, "save")
        assert Record.objects.get(pk=record_id).title.startswith(f"Titre {round_number} ")


def _wait_for(tab, action, **operation):
    time.sleep(random.uniform(*PAUSE_SECONDS))
    send, start = tab.request(action, **operation), time.monotonic()
    response = send()
    milliseconds = 1000 * (time.monotonic() - start)
    tab.take(response)
    return milliseconds
