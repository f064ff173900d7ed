"""Work that reads a whole large catalogue: how long it takes, whether it shows progress, and how long saves wait."""

import json
import re
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from html import unescape
from statistics import median
from urllib.parse import urlencode

from catalog.definitions.registry import current_formats
from catalog.marc.record import INTERMARC
from catalog.marc.tables.json_values import to_json
from catalog.marc.tables.rows import Source, Status
from catalog.models import Survey
from editor.access import Role
from tests.benchmarks.catalogues import library
from tests.benchmarks.growth import TIMES
from tests.benchmarks.loopback import Browser, books, save, serving
from tests.benchmarks.timing import Amount

_BETWEEN_SAVES = 1
_HTMX = {"HX-Request": "true"}


def measure(folder, options):
    catalogue = library(folder, TIMES * options.records)
    print(f"  {catalogue.size:,} records", flush=True)
    with serving(catalogue) as server:
        saving = saver(catalogue, server)
        yield Amount("A save with nothing else running, median", 1000 * median(saving() for _ in range(10)), "ms")
        administrator = Browser(catalogue, server, "administrator", Role.ADMINISTRATOR)
        administrator.get("/quality/")
        yield from while_saving("Quality survey", _survey(administrator), saving)
        assert Survey.objects.get().finished_at
        yield from while_saving("A table edit’s count", _count(administrator, _edit_of_every_record()), saving)


def saver(catalogue, server):
    browser, (record_id,) = Browser(catalogue, server, "cataloguer"), books(1)
    return lambda: save(catalogue, record_id, browser)


def while_saving(name, progress, saving):
    """`progress` yields what the work shows of itself, until it is over."""
    start, waits = time.monotonic(), []
    with ThreadPoolExecutor(1) as thread:
        shown = thread.submit(set, progress)
        while not shown.done():
            waits.append(saving())
            time.sleep(_BETWEEN_SAVES)
    yield Amount(name, time.monotonic() - start, "s")
    yield Amount("  steps of progress shown", len(shown.result()), "")
    yield Amount(f"  a save meanwhile, median of {len(waits)}", 1000 * median(waits), "ms")
    yield Amount("  a save meanwhile, longest", 1000 * max(waits), "ms")


def _survey(browser):
    page = browser.post("/quality/refresh/", headers=_HTMX)
    while "<progress" in page.text:
        yield from re.findall(r'value="(\d+)"', page.text)
        time.sleep(1)
        page = browser.get("/quality/progress/")


def _edit_of_every_record():
    """Every record holds a title zone, and so must be validated. Those with no statement of responsibility fail."""
    table = current_formats()[INTERMARC].zones["245"]
    required = {row.code: Status.REQUIRED.value for row in current_formats()[INTERMARC].document_types}
    sure = {"statuses": required, "source": Source.LOCAL.value}  # an inferred status would only warn
    subfields = tuple(replace(row, **sure) if row.code == "f" else row for row in table.subfields)
    tables = {"base": table, "value": replace(table, subfields=subfields)}
    return urlencode({"format": INTERMARC, **{name: json.dumps(to_json(each)) for name, each in tables.items()}})


def _count(browser, edit):
    page = browser.post("/admin/catalog/zonedefinition/impact/", edit, headers=_HTMX)
    while following := re.search(r'hx-post="([^"]+)"', page.text):
        yield page.text
        page = browser.post(unescape(following[1]), edit, headers=_HTMX)
    assert "seraient en erreur" in page.text, page.text
