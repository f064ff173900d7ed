import lxml.html
import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from catalog.records.bin import bin_record
from tests.editor.worksheet.desk import texts
from tests.stored import edit, serial, store, store_authority

pytestmark = pytest.mark.usefixtures("tables")


@pytest.fixture
def page(client, cataloguer):
    client.force_login(cataloguer)
    return lambda address: lxml.html.fromstring(client.get(address).text)


def test_the_description_comes_first_on_a_record_and_on_its_versions(page):
    stored = store(serial("260 #1 $a Paris $c <b>Lot</b> $d 1991", "300 ## $a Note", title="La |Revue"))
    edit(stored, "280 ## $d 21 cm")
    first = page(stored.get_absolute_url()).find_class("sheet")[0]
    assert texts(first) == ["La Revue. - Paris : <b>Lot</b>, 1991. - 21 cm", "Note"]
    earlier = page(f"{stored.get_absolute_url()}history/1/").find_class("isbd")[0]
    assert texts(earlier)[0] == "La Revue. - Paris : <b>Lot</b>, 1991"
    assert not page(store_authority().get_absolute_url()).find_class("isbd")


def test_hits_of_one_title_are_told_apart(page):
    store(serial("250 ## $a 2e éd.", "260 #1 $a Lyon $d 2004", title=f"Revue $e {'très ' * 80}longue"))
    store(serial("100 ## $a Roux $m Anne", "260 #1 $a Paris $d 1991"), imported=True)
    store(serial("100 ## $a Roux $m Anne", title="Revue $f Anne Roux"), imported=True)
    rows = [texts(cell.find_class("isbd-brief")) for cell in page("/records/").find_class("hit-title")]
    assert rows[:2] == [["Anne Roux"], ["Roux, Anne", "Paris, 1991"]]
    assert rows[2][0].endswith("très…")
    assert rows[2][1] == "2e éd. - Lyon, 2004"


@pytest.mark.parametrize("name", ["records", "bin"])
def test_a_list_costs_no_query_for_each_row(page, name):
    counts = []
    for total in (1, 2, 3):
        stored = store(serial("260 #1 $a Paris"))
        if name == "bin":
            bin_record(stored, author=None, base_version=1)
        with CaptureQueriesContext(connection) as queries:
            assert texts(page(reverse(name)).find_class("isbd-brief")) == ["Paris"] * total
        counts.append(len(queries))
    assert counts[1] == counts[2]
