"""What ten times as many records cost: to import, to export, to search and to open."""

import os
from functools import partial
from urllib.parse import urlencode

from catalog.models import Record
from catalog.search import Criteria, matching_records
from catalog.search.finding import PAGE_SIZE
from tests.benchmarks.catalogues import Tab, library
from tests.benchmarks.searching import LISTS, ODD, PAGED, SEARCHES
from tests.benchmarks.timing import Amount, Ratio, cpu_seconds, medians

TIMES = 10
LINEAR = 1.2 * TIMES
MEGABYTES = 300
ODD_MILLISECONDS = 2_000

TYPED = {"one letter": "s", "a common word": "france", "two starts of words": "soc fr", "a rare word": "cholet"}
_EXPORT = ("export_records", "--output", os.devnull)
_HIT = "table-sm hits"
_SUGGESTED_AUTHORITY = 'data-value="90'


def measure(folder, options):
    small, large = two_libraries(folder, options)
    yield Ratio("Import", large.import_cost.seconds, small.import_cost.seconds, LINEAR)
    yield Ratio("Import, processor time", large.import_cost.processor_seconds, small.import_cost.processor_seconds)
    yield Amount("Import, peak memory", large.import_cost.megabytes, "MB", MEGABYTES)
    yield Amount("Disk space for each record", large.bytes / large.size, "bytes")
    yield from compared(_requests, small, large, options)
    yield from _late_and_odd(large, min(options.requests, 15))
    exports = [[each.command(*_EXPORT), each.command(*_EXPORT, "--authorities")] for each in (large, small)]
    yield Ratio("Export", *(sum(cost.seconds for cost in costs) for costs in exports), LINEAR)
    yield Amount("Export, peak memory", max(cost.megabytes for cost in exports[0]), "MB", MEGABYTES)


def two_libraries(folder, options):
    print(f"  {TIMES * options.records:,} records / {options.records:,} records", flush=True)
    return library(folder, options.records), library(folder, TIMES * options.records)


def compared(requests_to, small, large, options):
    """`requests_to` gives, for a catalogue, the requests to time by their names."""
    rivals = {catalogue: requests_to(catalogue) for catalogue in (small, large)}
    for name in rivals[small]:
        took = medians({catalogue: rivals[catalogue][name] for catalogue in rivals}, options.requests)
        yield Ratio(name, took[large], took[small], 2)


def _late_and_odd(catalogue, requests):
    def listing(**parameters):
        return lambda: cpu_seconds(partial(catalogue.get, f"/records/?{urlencode(parameters)}"))

    catalogue.use()
    for name, asked in PAGED.items():
        last = matching_records(Criteria(asked.get("q", ""))).count() // PAGE_SIZE
        took = medians({page: listing(**asked, page=page) for page in (1, last // 2, last)}, requests, warm_up=1)
        for page in (last // 2, last):
            yield Ratio(f"Page {page:,} of {name} / its first", took[page], took[1], 3)
    for name, query in ODD.items():
        took = medians({"odd": listing(q=query)}, requests, warm_up=1)
        yield Amount(f"Search for {name}", 1000 * took["odd"], "ms", ODD_MILLISECONDS)


def _requests(catalogue):
    def finding(address, parameters, hit):
        address = f"{address}?{urlencode(parameters)}"
        assert hit in catalogue.get(address).text, f"{address} finds nothing"
        return lambda: cpu_seconds(lambda: catalogue.get(address))

    catalogue.use()
    record = Record.objects.filter(links__wanted_type="ORG").earliest("pk")
    tab = Tab(catalogue, record.pk)
    zone = tab.page.xpath("//section[@data-tag='710']/@data-zone")[0]
    return {
        **{f"Search for {name}": finding("/records/", asked, _HIT) for name, asked in SEARCHES.items()},
        **{f"Browse {name}": finding(address, asked, "hit-title") for name, (address, asked) in LISTS.items()},
        "Search authorities for a common word": finding("/authorities/", {"q": "de"}, _HIT),
        **{
            f"Type-ahead on {name}": finding(
                f"{tab.url}suggestions/", {"kind": "authorities", "zone": zone, "q": typed}, _SUGGESTED_AUTHORITY
            )
            for name, typed in TYPED.items()
        },
        "Show a record": lambda: cpu_seconds(partial(catalogue.get, record.get_absolute_url())),
        "Open a record in the editor": partial(catalogue.seconds_to_open, record.pk),
    }
