"""What ten times as many records cost: to import, to export, to search and to open."""

import os
from functools import partial
from urllib.parse import urlencode

from catalog.models import Record
from tests.benchmarks import samples
from tests.benchmarks.catalogues import Tab, library
from tests.benchmarks.timing import Amount, Ratio, cpu_seconds, medians

TIMES = 10
LINEAR = 1.2 * TIMES
MEGABYTES = 300

SEARCHES = {
    "a common word": {"q": "de"},
    "a common word, by title": {"q": "de", "sort": "title"},
    "a common word, by last change": {"q": "de", "sort": "changed"},
    "a common word, with errors": {"q": "de", "errors": "1"},
    "two common words": {"q": "de la"},
    "a truncated common word": {"q": "fran*"},
    "a rare word": {"q": "issoudun"},
    "a rare and a common word": {"q": "issoudun catalogue"},
    "one record’s number": {"q": samples.number_of(7)},
    "nothing: the whole list": {},
}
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
