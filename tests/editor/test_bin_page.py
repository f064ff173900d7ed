import pytest
from lxml import html

from catalog.models import Record
from catalog.records.bin import bin_record
from tests.sample_records import record
from tests.stored import store

pytestmark = pytest.mark.usefixtures("tables")

TITLES = {"A1": "L'|Été indien", "A2": "Œuvres à 100 %", "B_3": "Вестник"}


@pytest.fixture
def binned(client, cataloguer):
    client.force_login(cataloguer)
    stored = [store(record(f"001 {identifier}", f"245 1# $a {title}")) for identifier, title in TITLES.items()]
    return [bin_record(each, author=None, base_version=1).pk for each in stored]


def listed(response):
    return html.fromstring(response.text).xpath("//tbody//td[@class='fixed']/text()")


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        (" ", ["B_3", "A2", "A1"]),
        ("indien l’ete", ["A1"]),
        ("OEUV", ["A2"]),
        ("вестник", ["B_3"]),
        ("a2", ["A2"]),
        ("%", ["A2"]),
        ("_", ["B_3"]),
        ("indien oeuvres", []),
        ("z\0 " * 2000, []),
    ],
    ids=lambda value: ascii(value)[:20],
)
def test_the_bin_is_filtered_by_title_or_001(client, binned, query, expected):
    response = client.get("/bin/", {"q": query})
    assert listed(response) == expected
    assert "La corbeille est vide" not in response.text


def test_ticked_records_come_back_and_the_filter_stays(client, binned):
    response = client.post("/bin/undelete/", {"record": binned[:2], "q": "b_"}, follow=True)
    assert "2 notices sont de retour" in response.text
    assert response.redirect_chain == [("/bin/?q=b_", 302)]
    assert set(Record.objects.live().values_list("identifier", "version")) == {("A1", 3), ("A2", 3)}


def test_a_refused_record_is_named_and_holds_back_no_other(client, binned):
    store(record("001 A2", "245 1# $a Almanach"))
    response = client.post("/bin/undelete/", {"record": binned}, follow=True)
    assert listed(response) == ["A2"]
    assert all(words in response.text for words in ("2 notices sont", "« Œuvres à 100 % » reste", "Almanach"))


@pytest.mark.parametrize("ticked", [[], ["x", "²", "-1", "9" * 30, "999999"]])
def test_nothing_ticked_changes_nothing(client, binned, ticked):
    response = client.post("/bin/undelete/", {"record": ticked}, follow=True)
    assert (len(listed(response)), "n’était cochée" in response.text) == (3, True)


def test_a_reader_restores_nothing(client, binned, reader):
    client.force_login(reader)
    assert client.post("/bin/undelete/", {"record": binned}).status_code == 403
