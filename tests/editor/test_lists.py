import re

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from catalog.records.saving import create_records
from catalog.search import finding
from tests.sample_records import authority
from tests.stored import HEADING, serial, store, store_authority, store_linked

pytestmark = pytest.mark.usefixtures("tables")


@pytest.fixture
def get(client, reader):
    client.force_login(reader)
    return lambda path, **parameters: client.get(path, parameters)


def listed(response):
    return [int(pk) for pk in re.findall(r'href="/records/(\d+)/"', response.text.partition("<tbody>")[2])]


def test_a_hit_links_to_its_record_and_stays_text(get):
    found = store(serial("022 ## $a 0395-2037", title="<b>Été</b> $e <i>revue</i>"))
    store(serial())
    response = get("/records/", q="ete")
    assert listed(response) == [found.pk]
    for text in ("&lt;b&gt;Été", "&lt;i&gt;revue", "ISSN 0395-2037", "/records/download/?q=ete&amp;as=marcxchange"):
        assert text in response.text
    assert "<script>" not in get("/records/", q="<script>").text


def test_an_authority_leads_to_the_records_that_use_it(get):
    org = store_authority(HEADING, "410 ## $w ....b..... $a Disques Buda")
    linked = store_linked(2)
    store(serial())
    response = get("/authorities/", q="disques")
    assert listed(response) == [org.pk]
    assert f'href="/records/?authority={org.pk}">2 notices' in response.text
    assert listed(get("/records/", authority=org.pk, sort="title")) == [each.pk for each in linked]


def test_the_count_stops_and_pages_keep_the_search(get, monkeypatch):
    monkeypatch.setattr(finding, "COUNT_CAP", 28)
    store_linked(30)
    first, second = get("/records/", q="revue"), get("/records/", q="revue", page=2)
    assert ("Plus de 28 notices" in first.text, 'href="?q=revue&amp;page=2"' in first.text) == (True, True)
    assert (len(listed(first)), len(listed(second)), "30 notices" in second.text) == (25, 5, True)


@pytest.mark.parametrize("value", ["\x00", "²", "-1", "9" * 5000, "'\"", "9" * 15])
def test_odd_parameters_break_nothing_and_no_filter_is_dropped(get, value):
    stored = store(serial())
    assert listed(get("/records/", page=value, sort=value)) == [stored.pk]
    for name in ("q", "family", "record_type", "document_type", "authority", "import"):
        response = get("/records/", **{name: value})
        assert (response.status_code in (200, 404), listed(response)) == (True, [])


def test_an_empty_catalogue_offers_the_examples(client, cataloguer):
    client.force_login(cataloguer)
    assert "Ajouter les exemples" in client.get("/records/").text


@pytest.mark.parametrize("path", ["/records/", "/authorities/"])
def test_queries_do_not_grow_with_the_hits(get, path):
    def queries():
        with CaptureQueriesContext(connection) as captured:
            assert listed(get(path, q="buda"))
        return len(captured)

    store_authority()
    store_linked(1)
    with_one = queries()
    store_linked(40)
    create_records([authority(f"2000{number:04d}", HEADING) for number in range(40)], author=None)
    assert queries() == with_one
