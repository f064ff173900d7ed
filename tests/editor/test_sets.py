"""Facets, the advanced form, the alphabetical lists, and what can be done with the hits."""

import csv
import io
from urllib.parse import parse_qs, urlsplit

import lxml.html
import pytest
from django.core.management import CommandError, call_command
from django_tasks_db.models import DBTaskResult

from catalog.definitions.registry import current_formats
from catalog.models import ZoneDefinition
from catalog.records.bin import bin_record
from catalog.search import browsing, facets
from catalog.table_edits.follow_up import queue_follow_up
from catalog.work.queue import queued, schedule
from tests.editor.test_lists import get, listed  # noqa: F401
from tests.links.catalogue import held, held_authority
from tests.sample_records import authority, record
from tests.search.test_search import store_all
from tests.stored import edit

# ruff: noqa: F811
pytestmark = pytest.mark.usefixtures("tables")


def book(title, year=2015, *lines):
    return record(f"245 1# $a {title}", f"260 #1 $a Paris $c Fayard $d {year}", *lines)


def page_of(response):
    assert response.status_code == 200
    return lxml.html.fromstring(response.text)


def texts(elements):
    return [" ".join(each.text_content().split()) for each in elements]


def facet_links(response):
    items = page_of(response).xpath("//aside[@class='facets']//li")
    return dict(zip(texts(items), (next(iter(item.xpath("a/@href")), None) for item in items), strict=True))


def rows(content):
    return list(csv.reader(io.StringIO(content.decode("utf-8-sig")), delimiter=";"))


def test_each_facet_leads_to_as_many_hits_as_it_counts(get):
    store_all(*(book("Lune", 1985 + n, "041 0# $a fre" + " $a rus" * (n % 3 == 0)) for n in range(12)), book("Mer"))
    links = facet_links(get("/records/", q="lune", page=1))
    assert {"1990-1999 7", "1980-1989 5", "Français 12", "Russe 4"} < links.keys()
    for label, link in links.items():
        assert len(listed(get(f"/records/{link}"))) == int(label.split()[-1]), label
    assert facet_links(get("/records/", q="lune annee:1986"))["1986 1"] is None


def test_a_partial_count_says_so_and_offers_the_whole(get, monkeypatch):
    monkeypatch.setattr(facets, "LATEST", 2)
    store_all(book("Un"), book("Deux"))
    assert "2015 2" in facet_links(get("/records/"))
    store_all(book("Trois"), authority("11111111", "110 ## $a Fayard"))
    assert ("2015 2+" in facet_links(get("/records/")), "Tout compter" in get("/records/").text) == (True, True)
    for query in ("", "fayard"):
        assert "2015 3" in facet_links(get("/records/", q=query, facets="all"))


def test_the_advanced_form_writes_the_query(get):
    found, _other = store_all(book("Lune", 1995, "100 ## $a Verne $m Jules", "041 0# $a rus"), book("Lune"))
    filled = {
        **{"q": "lune", "auteur": 'Jules "Verne"', "first_year": "1990", "langue": "rus", "without_zone": "022"},
        **{"subfield": "260 $c", "subfield_words": "Fayard", "indicator": "245/1", "indicator_value": "1"},
        **{"excluded_index": "sujet", "excluded_words": "guerre"},
    }
    address = get("/records/advanced/", search=1, **filled).url
    assert parse_qs(urlsplit(address).query)["q"] == [
        'lune auteur:"Jules Verne" annee:1990- langue:rus -zone:022 -sujet:guerre 260$c:Fayard 245/1:1'
    ]
    assert listed(get(address)) == [found.pk]
    refused = page_of(get("/records/advanced/", search=1, first_year="hier", subfield_words="Fayard"))
    assert refused.xpath("//*[@aria-invalid]/@name") == ["first_year", "subfield"]


def browsed(response):
    return texts(page_of(response).xpath("//*[@class='hit-title']/*[self::a or self::bdi]"))


def test_a_variant_leads_to_its_heading_and_follows_its_record(get):
    buda, _amis = store_all(
        authority("11111111", "110 ## $a Buda musique", "410 ## $a Les |Éditions Buda", "410 ## $a BUDA musique"),
        authority("22222222", "110 ## $a Amis"),
    )
    assert browsed(get("/authorities/browse/")) == ["Amis", "Buda musique", "Les Éditions Buda", "Buda musique"]
    assert browsed(get("/authorities/browse/", **{"from": "Édi"})) == ["Les Éditions Buda", "Buda musique"]
    assert browsed(get("/records/browse/")) == []
    bin_record(buda, author=None, base_version=1)
    assert browsed(get("/authorities/browse/")) == ["Amis"]


def test_titles_are_paged_both_ways_even_among_equals(get, monkeypatch):
    monkeypatch.setattr(browsing, "PAGE_SIZE", 2)
    stored = store_all(*(record(f"245 1# $a {title}") for title in ["Mer", "La |Mer", "Mer", "Zoo", "Abc"]))
    edit(stored[4], "750 ## $a Nuit")

    def walk(address, direction):
        page = page_of(get(address))
        ids = [int(link.split("/")[2]) for link in page.xpath("//*[@class='hit-title']/a/@href")]
        link = page.xpath(f"//a[@rel='{direction}']/@href")
        return [ids, *(walk(f"/records/browse/{link[0]}", direction) if link else [])]

    pages = [[stored[place].pk for place in places] for places in ([4, 0], [1, 2], [4, 3])]
    assert walk("/records/browse/", "next") == pages
    assert walk("/records/browse/?from=zzz", "prev") == pages[::-1]


def test_ticked_records_are_those_that_every_action_takes(client, get, cataloguer):
    first, _second, third = store_all(book("Un", 2001), book("Deux", 2002), book("Trois", 2003))
    ids = f"{first.pk}.{third.pk}"
    assert listed(get("/records/", ids=ids)) == [third.pk, first.pk]
    assert texts(page_of(get("/records/print/", ids=ids, sort="year")).xpath("//ol/li")) == [
        "Trois. - Paris : Fayard, 2003",
        "Un. - Paris : Fayard, 2001",
    ]
    assert get("/records/trail/", ids=ids, sort="title").json()["ids"] == [third.pk, first.pk]
    assert rows(get("/records/download/", ids=ids, columns="245$a", **{"as": "csv"}).getvalue())[1:] == [
        ["Un"],
        ["Trois"],
    ]
    assert (listed(get("/records/", ids="")), get("/records/", ids="1.x").status_code) == ([], 404)
    client.force_login(cataloguer)
    assert "2 notices</a> · <bdi>Notices cochées" in get("/batches/new/", ids=ids).text


def test_a_table_has_the_chosen_columns_and_no_formula(get):
    store_all(book("=1+1", 2015, "100 ## $a Verne $m Jules", "300 ## $a @SUM(1)", "300 ## $a -2", "700 ## $a Roux"))
    assert "300$a" in page_of(get("/records/columns/")).xpath("//input[@name='column']/@value")
    address = get("/records/columns/", download=1, column=["titre", "auteur", "annee"], columns="300 $a, 260").url
    assert rows(get(address).getvalue()) == [
        ["titre", "auteur", "annee", "300$a", "260"],
        ["'=1+1", "Verne Jules | Roux", "2015", "'@SUM(1) | -2", "$a Paris $c Fayard $d 2015"],
    ]
    assert "n’est pas une colonne" in get("/records/columns/", download=1, columns="=A1").text
    assert get("/records/download/", columns="=A1", **{"as": "csv"}).status_code == 400


def test_a_table_gives_the_guide_and_values_as_they_are_read(get):
    subject = "606 ## $a Art $z +* 0500......- 1500......+:Moyen âge:"
    lines = ["020 ## $a 2-07-036822-X $z 2-07-036823-8", "245 1# $a Un $f Anne Roux", "260 #1 $c Plon $c INA", subject]
    (stored,) = store_all(record(*lines))
    table = get("/records/download/", columns="LDR,auteur,editeur,numero,sujet", **{"as": "csv"})
    assert rows(table.getvalue())[1] == [
        *(stored.marc.guide, "Anne Roux", "Plon | INA", "2-07-036822-X | 2-07-036823-8", "Art Moyen âge")
    ]
    assert [len(listed(get("/records/", q=query))) for query in ("sujet:moyen", "sujet:1500")] == [1, 0]


def test_each_count_of_an_authority_s_uses_leads_to_as_many(get):
    held_authority("11000001", "RAM", "166 ## $w ....b..... $a Légendes")
    held_authority("11000002", "RAM", "166 ## $w ....b..... $a Contes", "301 ## $3 11000001 $a Légendes")
    for number in ("30000001", "30000002"):
        held(number, "Recueil", "606 ## $3 11000001 $a Légendes")
    links = page_of(get("/authorities/browse/")).xpath("//a[contains(@href, 'authority=')]")
    assert [(link.text, len(listed(get(link.get("href"))))) for link in links] == [("2 notices", 2), ("1 autorité", 1)]


def test_the_command_writes_a_table(tmp_path):
    store_all(book("Le |Tour"), book("Autre", 1999))
    call_command("export_records", "--as", "csv", "--query", "annee:2015", "--output", tmp_path / "a.csv")
    assert rows((tmp_path / "a.csv").read_bytes())[1][1:] == ["Le Tour", "", "Fayard", "2015", ""]
    for wrong in (["--columns", "245$a"], ["--as", "csv", "--columns", "2450"], ["--as", "csv", "--convert", "marc21"]):
        with pytest.raises(CommandError):
            call_command("export_records", *wrong, "--output", tmp_path / "b.csv")


def test_the_list_says_why_it_may_not_hold_what_was_meant(get):
    def remarks(query):
        return " ".join(texts(page_of(get("/records/", q=query)).find_class("alert-warning")))

    assert remarks("titre:lune") == ""
    assert "« annee:hier » n’est pas compris" in remarks("annee:hier")
    assert "il n’exclut aucune notice" in remarks("-annee:hier")
    assert "zone:550 la trouve" in remarks("550$a:amis")
    assert "trop longue" in remarks("a " * 2000)
    schedule("tables.follow_tables", "intermarc", [])
    assert remarks("lune") == ""
    schedule("tables.follow_tables", "intermarc", None)
    assert "réindexation" in remarks("lune")
    DBTaskResult.objects.update(status="SUCCESSFUL")
    assert remarks("lune") == ""
    schedule("tables.follow_tables", "intermarc", None)
    call_command("rebuild_index")
    assert remarks("lune") == ""


def test_an_edit_of_the_tables_adds_no_pass_to_a_full_one_that_waits():
    store_all(book("Un"))
    before = current_formats()
    table = ZoneDefinition.objects.get(format__code="intermarc", tag="300")
    table.indexed_as = "title"
    table.save()
    schedule("tables.follow_tables", "intermarc", None)
    queue_follow_up(before, current_formats())
    assert queued("tables.follow_tables").count() == 1
    DBTaskResult.objects.update(status="RUNNING")
    queue_follow_up(before, current_formats())
    assert queued("tables.follow_tables").count() == 2


@pytest.mark.parametrize("path", ["advanced", "browse", "trail", "print", "columns"])
def test_odd_parameters_break_no_page(get, path):
    store_all(book("Un"))
    for value in ("\x00", "9" * 15, "\U0010ffff'\""):
        for name in ("q", "from", "at", "ids", "page", "sort", "columns", "titre"):
            assert get(f"/records/{path}/", **{name: value}, search=1, download=1).status_code in (200, 302, 404)
