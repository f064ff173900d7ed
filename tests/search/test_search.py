"""These run on both databases, and so hold them to the same results."""

import pytest
from django.core.management import call_command
from django.db import connection
from django.test.utils import CaptureQueriesContext
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from catalog.marc.record import MARC21, Zone
from catalog.models import Record, SearchEntry, ZoneDefinition
from catalog.records.bin import bin_record, unbin_record
from catalog.records.saving import create_records
from catalog.search import Criteria, Sort, finding, matching_records, search, suggest_authorities
from editor.templatetags.marc import zone_line
from tests.exchange.files import MARC21_GUIDE
from tests.sample_records import PER_GUIDE, authority, record
from tests.stored import LINK, edit, fresh, serial, store, store_authority, store_linked

pytestmark = pytest.mark.usefixtures("tables")


def store_all(*marcs):
    return [each.record for each in create_records(marcs, author=None)]


def titled(*titles):
    return store_all(*(serial(title=title) for title in titles))


def titles(query="", sort=Sort.BEST, **filters):
    criteria = Criteria(query, **filters)
    found = search(criteria, sort=sort).records
    assert set(found) == set(matching_records(criteria))
    return [each.title for each in found]


@pytest.mark.parametrize(
    ("line", "found_by", "not_by"),
    [
        ("753 15 $a L'|Œuvre d'été", ["oeuvre", "ŒUVRE ete", "l’œuvre", "L'|Œuvre", "oeuv*"], ["oeuv", "oeuvre x"]),
        ("753 15 $a Вестник Европы $w ....c.rus.", ["вестник", "ЕВРОПЫ", "вест*"], ["rus", "вест"]),
        ("753 15 $a 中国文学史2000年", ["中国", "文学史", "学", "2000", "史2000年", "文学*"], ["国中", "中文"]),
        ("753 15 $a 한국문학 ガイド", ["문학", "ガイド"], ["カイト"]),
        ("753 15 $a ال|كِتاب", ["الكتاب", "كتاب"], []),
        ("753 15 $a Tretʹâkov Obʺem", ["tret'akov", "tretakov", "tret’ak*", 'ob"em', "ob''em", "tret´akov"], ["t'a"]),
        ("753 15 $a Sanʼa d'O'Hara", ["sana", "san'a", "sanʿa", "ohara", "o'hara", "hara", "d'o'har*"], ["l'hara"]),
        ("753 15 $a हिन्दी", ["हिन्दी"], ["ह"]),
        ("753 15 $a S.N.C.F. 1914-1918", ["sncf", "S.N.C.F.", "s n c f", "1914", "1914-1918"], ["1915"]),
        ("753 15 $a SNCF de 1914 à 1918", ["S.N.C.F.", "1914-1918", "1918 1914"], []),
        ("753 15 $a Near and far, or not", ["NEAR(and far)", "OR", "not", '"far', "-far", "far:*"], ["far OR x"]),
        ("753 15 $a " + "a" * 3000, ["a" * 3000], ["aaa"]),
        ("550 ## $a Société des amis", [], ["amis"]),
        ("300 ## $a Une note", ["note"], []),
        (LINK, ["buda", "musique revue"], ["3250"]),
        (
            "022 ## $a 0395-203X",
            ["0395-203X", "0395203x", "0395 203X", "ISSN 0395-203X", "issn:0395–203x", "0395-2*", "revue 0395-203x"],
            ["0395", "0395-2037"],
        ),
        ("022 ## $a 03952037", ["0395-2037", "03952037"], []),
        ("020 ## $a 2-07-036822-X", ["207036822X", "2-07-036822-x", "978-2-07-036822-8", "ISBN 2 07 036822 X"], []),
        ("020 ## $a 9782070368228", ["978-2-07-036822-8", "2-07-036822-X"], []),
        ("001 FRBNF344939710000009", ["FRBNF344939710000009", "frbnf3449*", "34493971"], ["34493972"]),
    ],
)
def test_what_finds_a_zone(line, found_by, not_by):
    store_all(serial(line), serial(title="Autre"))
    assert {query: titles(query) for query in found_by} == {query: ["Revue"] for query in found_by}
    assert {query: titles(query) for query in not_by} == {query: [] for query in not_by}


def test_text_with_no_word_finds_nothing_and_no_text_finds_all():
    titled("Revue")
    assert [titles(query) for query in ['"', "*", "' & !", "\x00", "_"]] == [[]] * 5
    assert titles("  ") == ["Revue"]


def test_any_text_is_a_query_and_a_title_finds_itself():
    pieces = st.sampled_from([*"\"'*-.|:()\\%_ 0x\x00中é", "AND", "issn ", "1234-5678", "a.b.c"])

    @settings(max_examples=120, deadline=None, derandomize=True, suppress_health_check=list(HealthCheck))
    @given(st.lists(pieces | st.text(max_size=4), max_size=8).map("".join))
    def check(text):
        title = f"Revue {text}"
        (stored,) = store_all(record()._replace(zones=(Zone("245", "1 ", (("a", title),)),)))
        assert stored in matching_records(Criteria(title))
        assert search(Criteria(text, authorities=True)).count == 0
        assert suggest_authorities(text, family="intermarc") == []

    check()


def test_a_very_long_query_and_a_very_long_record():
    many_words = " ".join(f"mot{number}" for number in range(150_000))
    store_all(serial(f"753 15 $a {many_words}"))
    assert titles(many_words) == ["Revue"]
    assert titles("中" + "".join(map(chr, range(0x4E00, 0x6000)))) == []
    assert titles("-".join(map(str, range(900)))) == []


def test_the_index_follows_edits_the_bin_and_deletion():
    stored = store(serial(title="Avant"))
    edit(stored, "245 1# $a Après")
    assert (titles("avant"), titles("apres")) == ([], ["Après"])
    bin_record(stored, author=None, base_version=2)
    assert titles("apres") == titles() == []
    unbin_record(fresh(stored), author=None)
    assert titles("apres") == ["Après"]
    Record.objects.all().delete()
    assert search(Criteria("apres")).count == 0


def test_what_is_indexed_comes_from_the_tables():
    store_all(serial("550 ## $a Société des amis", "753 15 $a Variante"))
    for tag, index in [("550", "name"), ("753", "")]:
        table = ZoneDefinition.objects.get(format__code="intermarc", tag=tag)
        table.indexed_as = index
        table.save()
    call_command("rebuild_index")
    assert (titles("amis"), titles("variante")) == (["Revue"], [])


def test_rebuild_index_brings_back_lost_entries():
    titled("Revue")
    SearchEntry.objects.all().delete()
    call_command("rebuild_index")
    assert titles("revue") == ["Revue"]


def test_filters(intermarc):
    sound = intermarc.document_type("SON").pattern.written_into(PER_GUIDE)
    collection = intermarc.record_type("COL").pattern.written_into(PER_GUIDE)
    org = store_authority("110 ## $w 20..b..... $a Revue autorité")
    store_all(
        serial(title="Revue son")._replace(guide=sound),
        serial(title="Revue collection")._replace(guide=collection),
        serial(LINK, title="Revue liée"),
        record("245 00 $a Revue américaine", guide=MARC21_GUIDE, family=MARC21),
    )
    create_records([serial("753 15 $d 1925", title="Revue fautive")], author=None, import_id=7)
    for query in ("", "revue"):
        assert titles(query, document_type="SON") == ["Revue son"]
        assert titles(query, record_type="COL") == ["Revue collection"]
        assert titles(query, record_type="COL", document_type="SON") == titles(query, record_type="?'\x00") == []
        assert titles(query, family=MARC21) == ["Revue américaine"]
        assert titles(query, has_errors=True, record_type="PER", document_type="IMP") == ["Revue fautive"]
        assert titles(query, linked_to=org) == ["Revue liée"]
        assert titles(query, import_id=7) == ["Revue fautive"]
        assert titles(query, authorities=True) == ["Revue autorité"]


def test_orders():
    first, *_others = titled("Le |Monde", "Zoo du monde", "L'|Été du monde", "Le Mans et le monde", "abc monde")
    store_all(record("753 15 $a Monde sans titre propre"))
    by_title = ["abc monde", "L'Été du monde", "Le Mans et le monde", "Le Monde", "Zoo du monde", ""]
    assert titles("monde", Sort.TITLE) == titles("", Sort.TITLE) == by_title
    assert titles("le monde") == ["Le Monde", "Le Mans et le monde"]
    assert titles("monde")[:3] == ["Le Monde", "", "abc monde"]
    edit(first, "753 15 $a Autre")
    assert titles("", Sort.CHANGED)[0] == "Le Monde"


@pytest.mark.parametrize("sort", Sort)
@pytest.mark.parametrize("query", ["", "revue"])
def test_the_count_is_capped_yet_every_hit_is_on_one_page(monkeypatch, sort, query):
    monkeypatch.setattr(finding, "COUNT_CAP", 10)
    stored = titled("Revue", *(f"Revue {number * 7 % 23:02d}" for number in range(22)), "Revue")
    pages = [search(Criteria(query), sort=sort, page=page, page_size=5) for page in range(1, 6)]
    assert [(hits.count, hits.is_capped) for hits in pages] == [(10, True)] * 2 + [(15, True), (20, True), (24, False)]
    assert [hits.has_next for hits in pages] == [True] * 4 + [False]
    listed = [each for hits in pages for each in hits.records]
    assert sorted(each.pk for each in listed) == [each.pk for each in stored]
    if sort == Sort.TITLE:
        assert [each.title for each in listed] == sorted(each.title for each in stored)
    assert search(Criteria(query), sort=sort, page=10**15, page_size=5).records == pages[-1].records


def test_the_type_ahead():
    person = "00000n1 ap2200000   45  "
    store_all(
        authority("13887425", "110 ## $w 20..b..... $a Buda musique", "410 ## $w ....b..... $a Disques Budapest"),
        authority("11111111", "110 ## $w 20..b..... $a Amis de Buda", "110 ## $w 20..1.chi. $a 布达之友"),
        authority("22222222", "100 ## $w .0..b..... $a Buda $m Jean", guide=person),
        authority("33333333", "110 ## $w 20..b..... $a Anticonstitutionnellement vôtre"),
        serial(title="Buda"),
    )

    def suggested(query, record_type="ORG", family="intermarc", **options):
        return [each.number for each in suggest_authorities(query, family=family, record_type=record_type, **options)]

    assert suggested("bu") == ["13887425", "11111111"]
    assert suggested("bu", limit=1) == ["13887425"]
    assert suggested("bu", record_type="") == ["22222222", "13887425", "11111111"]
    for query in ("MUS bud", "disq", "1388", "13887425", "FRBNF138874250"):
        assert suggested(query) == ["13887425"]
    assert suggested("达之") == ["11111111"]
    assert suggested("votre anticonstitutionnellem") == ["33333333"]
    assert suggested("") == suggested("uda") == suggested("bu", family=MARC21) == []


def test_query_counts_do_not_grow_with_the_hits():
    def counts():
        found = []
        for sort in Sort:
            with CaptureQueriesContext(connection) as queries:
                assert search(Criteria("revue"), sort=sort).records
                assert suggest_authorities("bud", family="intermarc", record_type="ORG")
            found.append(len(queries))
        return found

    store_authority()
    store_linked(60)
    with_some = counts()
    store_linked(300)
    store_all(*(authority(f"2000{number:04d}", "110 ## $a Buda") for number in range(30)))
    assert all(many <= some for many, some in zip(counts(), with_some, strict=True))
    assert max(with_some) <= (7 if connection.vendor == "sqlite" else 7 + 5 * 4)  # it surveys before it reads


def test_non_sort_marks_are_kept_but_not_shown():
    (stored,) = store_all(record("245 1# $a \x98L'\x9cOr <b>"))
    zone = fresh(stored).marc.first("245")
    assert zone.first("a") == "\x98L'\x9cOr <b>"
    assert titles("or") == ["L'Or <b>"]
    assert '<bdi><u title="Ignoré au classement">L&#x27;</u>Or &lt;b&gt;</bdi>' in zone_line(zone)
