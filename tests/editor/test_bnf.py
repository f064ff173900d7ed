import pytest
from lxml import html

from catalog.bnf import queries
from catalog.drafts.sheet import Sheet
from catalog.exchange import read_bytes
from catalog.models import Draft, Record
from tests.stored import store

pytestmark = pytest.mark.usefixtures("tables")


@pytest.fixture(autouse=True)
def _signed_in(client, cataloguer):
    client.force_login(cataloguer)


def search(client, text, **parameters):
    return client.get("/bnf/", {"q": text, **parameters})


@pytest.fixture
def periodical(sru_server, corpus):
    entries = read_bytes((corpus / "sru-periodiques.xml").read_bytes())
    return next(entry.record for entry in entries if entry.record.first("022"))


@pytest.mark.parametrize("tag", ["022", "003", "245"])
def test_a_record_is_found_by_issn_ark_or_title(client, periodical, tag):
    zone = periodical.first(tag)
    hits = search(client, zone.value or zone.first("a")).context["hits"]
    assert periodical.identifier in [hit.record.identifier for hit in hits]


def test_deriving_opens_a_draft_and_stores_no_record(client, sru_server, periodical, cataloguer):
    page = html.fromstring(search(client, periodical.first("003").value).text)
    sru_server.stop()
    response = client.post("/bnf/derive/", {"record": page.xpath("//input[@name='record']/@value")[0]})
    draft = Draft.objects.get(owner=cataloguer)
    assert response.url == draft.get_absolute_url()
    assert periodical.first("022").first("a") in draft.document
    marc = Sheet.from_document(draft.document).marc
    assert (marc.identifier, marc.first("017").subfields[:2]) == (None, (("o", "FrPBN"), ("a", periodical.identifier)))
    assert not Record.objects.exists()


def test_a_damaged_result_is_not_derived(client):
    assert "Relancez la recherche" in client.post("/bnf/derive/", {"record": "x"}, follow=True).text
    assert not Draft.objects.exists()


def test_a_record_already_held_is_pointed_to(client, periodical):
    held = store(periodical, imported=True)
    assert f'href="/records/{held.pk}/">Déjà au catalogue' in search(client, periodical.first("003").value).text


def test_pages_link_to_each_other(client, sru_server):
    first = html.fromstring(search(client, "enregistrement sonore").text)
    second = client.get(f"/bnf/{first.xpath('//a[@rel=$rel]/@href', rel='next')[0]}")
    assert "Notices 21 à 30 sur 30" in second.text
    assert html.fromstring(second.text).xpath("//nav/a/@rel") == ["prev"]


def test_a_wrong_issn_is_not_sent_unless_it_is_a_title(client, sru_server):
    assert "pas un ISSN valide" in search(client, "1939-1945").text
    assert sru_server.requests == []
    assert "aucune notice" in search(client, "1939-1945", by="title").text


def test_a_failure_keeps_the_query(client, sru_server):
    sru_server.stop()
    response = search(client, "Revue")
    assert "injoignable" in response.text
    assert 'value="Revue"' in response.text


def test_with_no_address_the_page_says_so(client):
    assert "désactivée" in search(client, "Revue").text


@pytest.mark.parametrize(
    ("typed", "author", "expected"),
    [
        ("978-2-07-036822-8", "", ['bib.fuzzyIsbn all "9782070368228"', 'bib.ean all "9782070368228"']),
        ("ISBN 2-07-036822-x", "", ['bib.fuzzyIsbn all "207036822X"', 'bib.ean all "9782070368228"']),
        ('çè_éàèà"-_éé_', "", ['bib.fuzzyIsbn all "9782070368228"', 'bib.ean all "9782070368228"']),
        ("3149020000007", "", ['bib.ean all "3149020000007"']),
        ("FRBNF375837940000007", "", ['bib.recordid any "37583794"']),
        ("03952037", "", ['bib.issn adj "0395-2037"', 'bib.recordid any "03952037"']),
        ("1984", "Orwell", ['(bib.author all "Orwell") and (bib.title all "1984")']),
        ("", "Orwell", ['bib.author all "Orwell"']),
    ],
)
def test_the_shape_of_the_text_chooses_the_index(typed, author, expected):
    assert queries.for_records(typed, author) == expected


def test_a_mistyped_isbn_is_not_sent(client, sru_server):
    assert "ni un ISBN" in search(client, "978-2-07-036822-7").text
    assert not sru_server.requests
