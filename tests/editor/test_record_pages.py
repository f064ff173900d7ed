import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from lxml import html

from catalog.exchange import read_bytes
from catalog.marc.punctuation import readable
from catalog.marc.record import Zone
from catalog.models import Record
from catalog.records import propagation
from catalog.records.bin import bin_record
from catalog.records.saving import create_records, update_record
from tests.sample_records import zone
from tests.stored import LINK, NEW_HEADING, NEW_LINK, edit, fresh, serial, store, store_authority, store_linked

pytestmark = pytest.mark.usefixtures("tables")


@pytest.fixture(autouse=True)
def _signed_in(client, cataloguer):
    client.force_login(cataloguer)


def visit(client, address):
    response = client.get(address)
    assert response.status_code == 200
    return html.fromstring(response.text).find(".//main")


def words(element):
    return " ".join(element.text_content().split())


def press(client, address, label):
    """Send the form that has this button, as a browser would."""
    page = visit(client, address)
    (button,) = page.xpath(".//button[normalize-space() = $label]", label=label)
    form = page.get_element_by_id(button.get("form")) if button.get("form") else next(button.iterancestors("form"))
    data = dict(form.form_values()) | ({button.get("name"): button.get("value")} if button.get("name") else {})
    response = client.post(button.get("formaction") or form.get("action") or address, data, follow=True)
    return html.fromstring(response.text).find(".//main")


def query_count(client, address):
    client.get(address)
    with CaptureQueriesContext(connection) as queries:
        client.get(address)
    return len(queries)


def test_a_zone_is_read_with_its_labels_and_its_codes_in_words(client):
    publisher = store_authority()
    page = visit(client, store(serial(LINK, "753 15 $a Вестник $w ....c.rus.", "999 ## $a Local")).get_absolute_url())
    link, variant, unknown = (page.get_element_by_id(f"zone-{rank}") for rank in (4, 5, 6))
    assert publisher.get_absolute_url() in link.xpath(".//a/@href")
    assert "3250 Éditeur commercial" in words(link)
    for expected in ("variante historique du titre", "$a titre вестник", "titre de dos", "cyrillique · russe"):
        assert expected in words(variant).lower()
    assert "Local" in words(unknown)


def test_a_finding_stands_at_its_zone_and_in_the_summary(client):
    page = visit(client, store(serial("753 1# $a Titre $b Paris")).get_absolute_url())
    assert "$b n’est permise que si" in words(page.get_element_by_id("zone-4"))
    assert "1 erreur" in words(page.find(".//aside"))
    assert page.xpath(".//aside//a[. = '753 $b']/@href") == ["#zone-4"]


def test_the_summary_groups_like_findings_under_the_errors(client):
    page = visit(client, store(serial(LINK, LINK, "753 1# $a Titre $b Paris")).get_absolute_url())
    groups = [words(each) for each in page.xpath(".//aside//li")]
    assert groups[0] == "Sous-zone contraire à l’indicateur 753 $b"
    assert "Autorité absente du catalogue 730 $3 ×2" in groups


def test_an_absent_authority_is_fetched_from_the_bnf(client, sru_server):
    stored, unknown = store(serial("730 ## $3 14406112 $4 3250")), store(serial(LINK))
    page = press(client, stored.get_absolute_url(), "Récupérer à la BnF")
    assert Record.objects.get(number="14406112").get_absolute_url() in page.xpath(".//aside//a/@href")
    assert fresh(stored).version == 1
    assert "pas d’autorité" in words(press(client, unknown.get_absolute_url(), "Récupérer à la BnF"))


def test_the_line_form(client):
    page = visit(client, store(serial("753 15 $a Вестник $w ####c.rus#")).get_absolute_url() + "?view=lines")
    assert words(page.get_element_by_id("zone-4")) == "753 15 $a Вестник $w ####c.rus#"


def test_record_text_stays_text_on_every_page(client):
    text = "<i>x</i>\x00\ud800"
    marc = serial(title="Avant")._replace(
        zones=(Zone("245", "<>", (("a", text), ("<", text))), Zone("<i>", value=text))
    )
    stored = store(serial())
    stored = update_record(stored, marc, author=None, base_version=1)
    bin_record(stored, author=None, base_version=2)
    base = stored.get_absolute_url()
    for address in (base, f"{base}?view=lines", f"{base}history/", f"{base}history/2/", "/bin/"):
        page = visit(client, address)
        assert "<i>x</i>" in words(page)
        assert page.find(".//i") is None


def test_a_reader_is_offered_no_change(client, reader):
    publisher, stored = store_authority(NEW_HEADING), edit(store(serial(LINK)), "300 ## $a Note")
    base = stored.get_absolute_url()
    assert {"Modifier", "Dupliquer", "Historique", "Supprimer"} <= set(words(visit(client, base)).split())
    client.force_login(reader)
    for address in (base, f"{base}history/", f"{base}history/1/", publisher.get_absolute_url()):
        page = visit(client, address)
        assert not page.xpath(".//form[@method='post'] | .//a[contains(@href, 'edit') or contains(@href, 'refresh')]")
    for action in ("delete/", "undelete/", "history/1/restore/", f"headings/{publisher.pk}/"):
        assert client.post(base + action, {"version": 2}).status_code == 403


@pytest.mark.parametrize("address", ["/records/999/", f"/records/{10**30}/", f"/records/{10**30}/history/{10**30}/"])
def test_an_unknown_record_is_not_found(client, address):
    assert client.get(address).status_code == 404


def test_queries_grow_with_neither_zones_nor_links_nor_versions(client):
    numbers = [str(10_000_000 + rank) for rank in range(30)]
    seldom, often, *_others = [store_authority(number=number) for number in numbers]
    small = store(serial(f"730 ## $3 {numbers[0]} $4 3250"))
    large = store(serial(*[f"730 ## $3 {number} $4 3250" for number in numbers[1:]]))
    store_linked(60, f"730 ## $3 {numbers[1]} $4 3250")
    for rank in range(25):
        edit(large, f"300 ## $a Note {rank}")
    for few, many, page in ((small, large, ""), (small, large, "history/"), (seldom, often, "")):
        assert query_count(client, few.get_absolute_url() + page) == query_count(client, many.get_absolute_url() + page)


def test_an_authority_lists_its_records_by_pages(client):
    publisher, linked = store_authority(), store_linked(27)
    page = visit(client, publisher.get_absolute_url() + "?page=2")
    assert "27 notices utilisent cette autorité" in words(page)
    assert page.xpath(".//*[@id='uses']//td/a/@href") == [each.get_absolute_url() for each in linked[25:]]
    assert "27 notices l’utilisent" in words(press(client, publisher.get_absolute_url(), "Supprimer"))
    assert fresh(publisher).deleted_at is None


def test_a_heading_that_differs_is_flagged_then_refreshed_on_request(client):
    one, *others = store_linked(3)
    publisher = store_authority(NEW_HEADING)
    assert words(visit(client, publisher.get_absolute_url())).count("Vedette à actualiser") == 3
    assert "La vedette diffère" in words(visit(client, one.get_absolute_url()))
    assert "La vedette diffère" not in words(press(client, one.get_absolute_url(), "Actualiser la vedette"))
    assert [fresh(each).version for each in others] == [1, 1]

    address = publisher.get_absolute_url() + "linked/refresh/"
    assert "dans 2 notices" in words(visit(client, address))
    assert "Vedette à actualiser" not in words(press(client, address, "Actualiser"))
    assert {(each.marc.first("730"), each.version) for each in map(fresh, [one, *others])} == {(zone(NEW_LINK), 2)}


def test_an_authority_says_while_its_heading_is_being_carried(client, monkeypatch):
    monkeypatch.setattr(propagation, "CHUNK_SIZE", 2)
    store_linked(3)
    address = edit(store_authority(), NEW_HEADING).get_absolute_url()
    assert "en cours de report" in words(visit(client, address))
    propagation.finish_pending()
    assert "en cours de report" not in words(visit(client, address))


def test_history_says_who_changed_what(client, cataloguer):
    stored = edit(store(serial(title="Annales du Midi")), "245 1# $a Annales du Nord", cataloguer)
    update_record(stored, stored.marc, author=None, base_version=2, retrospective=True)
    page = visit(client, stored.get_absolute_url() + "history/")
    second = page.get_element_by_id("version-2")
    assert "par cataloguer" in words(second)
    assert (second.xpath(".//del/text()")[-1], second.xpath(".//ins/text()")[-1]) == ("Midi", "Nord")
    assert "Conversion rétrospective cochée" in words(page.get_element_by_id("version-3"))


def test_the_last_version_of_a_page_is_compared_with_the_next_page(client):
    stored = store(serial())
    for version in range(2, 23):
        edit(stored, f"300 ## $a Note {version}")
    address = stored.get_absolute_url() + "history/"
    assert visit(client, address).get_element_by_id("version-3").xpath(".//del/text()") == ["2"]
    assert visit(client, address + "?page=2").xpath(".//section/@id") == ["version-2", "version-1"]


def test_restoring_a_heading_first_says_how_many_records_will_change(client):
    publisher, linked = store_authority(), store_linked(2)
    edit(publisher, NEW_HEADING)
    address = publisher.get_absolute_url() + "history/1/"
    assert "dans 2 notices liées" in words(visit(client, address))
    assert "La version 1 est rétablie" in words(press(client, address, "Rétablir cette version"))
    assert {fresh(each).marc.first("730") for each in linked} == {zone(LINK)}


@pytest.mark.parametrize("version", ["1", "", "x", "²"])
@pytest.mark.parametrize("action", ["delete/", "history/1/restore/"])
def test_a_change_from_an_outdated_page_is_refused(client, action, version):
    stored = edit(store(serial()), "300 ## $a Note")
    response = client.post(stored.get_absolute_url() + action, {"version": version}, follow=True)
    assert "modifiée entre-temps" in response.text
    assert fresh(stored).version == 2


def test_a_deleted_record_waits_in_the_bin(client):
    stored = store(serial(title="Almanach"))
    assert "est dans la corbeille" in words(press(client, stored.get_absolute_url(), "Supprimer"))
    (row,) = visit(client, "/bin/").xpath(".//tbody/tr")
    assert "Almanach" in words(row)
    assert "par cataloguer" in words(row)
    press(client, "/bin/", "Sortir de la corbeille")
    assert "La corbeille est vide" in words(visit(client, "/bin/"))


def test_examples_are_offered_marked_and_removed_in_one_step(client):
    press(client, "/records/", "Ajouter les exemples")
    assert "Exemple fictif" in words(visit(client, Record.objects.last().get_absolute_url()))
    assert "exemples retirés" in words(press(client, "/records/", "Retirer les exemples"))
    assert not Record.objects.exists()
    store(serial())
    assert "exemples" not in words(visit(client, "/records/"))


@pytest.mark.parametrize(
    "name", ["bnf-sample-bib-utf8.mrc", "bnf-sample-auth-iso5426.mrc", "gpo-legal-serials-utf8.mrc"]
)
def test_a_real_record_shows_every_value_in_order(client, corpus, name):
    marcs = [entry.record for entry in read_bytes((corpus / name).read_bytes())][::10]
    for stored, marc, _findings in create_records(marcs, author=None):
        shown = visit(client, stored.get_absolute_url()).xpath(".//*[@class='shown-value']/*[1]")
        values = [readable(value) for each in marc.zones for _code, value in each.subfields]
        assert [each.text_content().replace(" ", "#") for each in shown] == [each.replace(" ", "#") for each in values]
