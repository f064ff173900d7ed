"""The pickers and the page of a long series, in a catalogue and in one ten times its size."""

from urllib.parse import urlencode

from catalog import exchange
from catalog.models import Record
from tests.benchmarks.catalogues import Tab
from tests.benchmarks.growth import compared, two_libraries
from tests.benchmarks.timing import cpu_seconds
from tests.links.catalogue import described

VOLUMES = 5_000
SERIES = "39000000"
LINK = f"410 ## $3 {SERIES} $t Collection de France"
UNLINKED = ("430 ## $t Autre édition", "606 ## $a Sujet")
TYPED = {"410": ["c", "de", "coll fr"], "430": ["fran", "histoire de la", "de la neige"], "606": ["a", "de"]}


def measure(folder, options):
    series = folder / "series.mrc"
    marcs = [described(SERIES, "Collection de France", kind="COL")] + [
        described(str(38_000_000 + rank), "Volume", f"{LINK} $v {rank * 7 % VOLUMES}", *UNLINKED, kind="MON")
        for rank in range(VOLUMES)
    ]
    series.write_bytes(b"".join(exchange.write(marcs, "iso2709", print)))
    small, large = two_libraries(folder, options)
    for catalogue in (small, large):
        catalogue.command("import_records", series)
    yield from compared(_requests, small, large, options)


def _requests(catalogue):
    def getting(address, expected):
        assert expected in catalogue.get(address).text, f"{address} lacks {expected}"
        return lambda: cpu_seconds(lambda: catalogue.get(address))

    catalogue.use()
    page = Record.objects.get(number=SERIES).get_absolute_url()
    tab = Tab(catalogue, Record.objects.get(number="38000000").pk)
    requests = {
        f"The page of a series of {VOLUMES:,} volumes": getting(page, "Volumes"),
        "Its last page": getting(f"{page}?page=200", "4999"),
    }
    for tag, texts in TYPED.items():
        asked = {"kind": "authorities", "zone": tab.page.xpath(f"//section[@data-tag='{tag}']/@data-zone")[0]}
        for text in texts:
            address = f"{tab.url}suggestions/?{urlencode(asked | {'q': text})}"
            requests[f"The picker of {tag}, on “{text}”"] = getting(address, 'data-pick=""')
    return requests
