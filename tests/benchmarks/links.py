"""The pickers and the page of a long series, in a catalogue and in one ten times its size."""

from urllib.parse import urlencode

from catalog import exchange
from catalog.models import Record
from tests.benchmarks import samples
from tests.benchmarks.catalogues import Catalogue, Tab
from tests.benchmarks.growth import TIMES
from tests.benchmarks.timing import Ratio, cpu_seconds, medians
from tests.links.catalogue import described

VOLUMES = 5_000
SERIES = "39000000"
LINK = f"410 ## $3 {SERIES} $t Collection de France"
TYPED = {"410": ["c", "de", "coll fr"], "606": ["a", "de"]}


def measure(folder, options):
    series = folder / "series.mrc"
    marcs = [described(SERIES, "Collection de France", kind="COL")] + [
        described(str(38_000_000 + rank), "Volume", f"{LINK} $v {rank * 7 % VOLUMES}", "606 ## $a Sujet", kind="MON")
        for rank in range(VOLUMES)
    ]
    series.write_bytes(b"".join(exchange.write(marcs, "iso2709", print)))
    with Catalogue(folder) as small, Catalogue(folder) as large:
        sizes = {small: options.records, large: TIMES * options.records}
        print(f"  {sizes[large]:,} records / {sizes[small]:,} records, and a series of {VOLUMES:,}")
        for catalogue, size in sizes.items():
            catalogue.command("import_records", samples.repeated_file(folder, samples.INTERMARC, size), series)
        requests = {catalogue: _requests(catalogue) for catalogue in sizes}
        for name in requests[small]:
            took = medians({catalogue: requests[catalogue][name] for catalogue in sizes}, options.requests)
            yield Ratio(name, took[large], took[small], 2)


def _requests(catalogue):
    def getting(address, expected):
        assert expected in catalogue.get(address).text, f"{address} lacks {expected}"
        return lambda: cpu_seconds(lambda: catalogue.get(address))

    catalogue.use()
    page = Record.objects.get(number=SERIES).get_absolute_url()
    tab = Tab(catalogue, Record.objects.latest("pk").pk)
    requests = {
        "The page of the series": getting(page, "Volumes"),
        "Its last page": getting(f"{page}?page=200", "4999"),
    }
    for tag, texts in TYPED.items():
        asked = {"kind": "authorities", "zone": tab.page.xpath(f"//section[@data-tag='{tag}']/@data-zone")[0]}
        for text in texts:
            address = f"{tab.url}suggestions/?{urlencode(asked | {'q': text})}"
            requests[f"The picker of {tag}, on “{text}”"] = getting(address, 'data-pick=""')
    return requests
