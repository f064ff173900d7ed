"""The named terms. These run on both databases."""

import pytest

from catalog.definitions.registry import current_formats
from catalog.marc.record import MARC21, Zone
from catalog.models import SearchEntry, SubfieldDefinition
from catalog.search import Criteria, Sort, index_records, search
from catalog.search.queries import named_term, parse
from catalog.search.suggesting import suggest
from tests.exchange.files import MARC21_GUIDE
from tests.sample_records import authority, record
from tests.search.test_search import store_all, titles

pytestmark = pytest.mark.usefixtures("tables")


def coded(marc, **values):
    """The record with a 008 that holds these values, each from the position after `at`."""
    text = [" "] * 46
    for name, value in values.items():
        text[int(name[2:]) : int(name[2:]) + len(value)] = value
    return marc._replace(zones=(Zone("008", value="".join(text)), *marc.zones))


def check(found_by, not_by):
    assert [query for query in found_by if "Voyage" not in titles(query)] == []
    assert [query for query in not_by if "Voyage" in titles(query)] == []


# fmt: off
IN_BOTH = [
    "voyage", "titre:voyage", "TITLE:Voyage", "titre:voy*", "auteur:verne", 'auteur:"Jules Verne"', "author:roux",
    "auteur:«Verne, Jules»", "sujet:guerre", "subject:Lune", "Éditeur:fayard", "e\u0301diteur:fayard",
    "publisher:fayard",
    "Fayard 2015", "paris", "collection:pluriel", "series:pluriel", "note:tirage", "tirage", "numéro:2-07-036822-X",
    "number:9782070368228", "année:2002", "year:1990-2009", "annee:2002-1990", "annee:2000-", "annee:-2002",
    "annee:20*",
    "annee:1999,2002", "langue:rus", "language:FRE", "zone:245", "zone:2XX", "245$a:voyage", "245$a:voy*", "245$a:*",
    "040$a:zz", "020$a:207036822X", "245/1:1", "020/2:#", "-zone:022", "-sujet:paix", "voyage -245/1:0 -note:absent",
    "Paris: voyage", "(titre:voyage)", "-voyage", 'titre:"voyage', "-annee:jamais",
]
IN_NEITHER = [
    "titre:verne", "auteur:voyage", "auteur:fayard", 'auteur:"Jules Vallès"', "editeur:paris", "sujet:tirage",
    "note:guerre", "annee:2015", "annee:2003-2100", "annee:jamais", "langue:eng", "langue:russe", "zone:022",
    "zone:9XX",
    "zone:24500", "245$a:verne", "245$z:*", "245/1:0", "245/1:#", "245/1:11", "-zone:245", "voyage -sujet:guerre", "zz",
    "titre: voyage", "soustitre:voyage", "sous-titre:voyage", "titre:*", 'titre:""', "-annee:2002",
    "–zone:245", "−zone:245",
]
# fmt: on


def test_intermarc():
    marc = record(
        "020 ## $a 2-07-036822-X",
        "040 ## $a ZZ",
        "041 1# $a rus $c eng",
        "100 ## $a Verne $m Jules",
        "245 1# $a Voyage $f Anne Roux",
        "260 #1 $a Paris $c Fayard $d 2015",
        "295 1# $a Pluriel",
        "300 ## $a Tirage limité",
        "550 ## $a Société des amis $b secrets",
        "606 ## $a Guerre $y Lune",
        "753 15 $a Périple",
    )
    store_all(coded(marc, at08="2002", at31="fre"), record("245 0# $a Autre"))
    check(
        [*IN_BOTH, "zone:550", "753$a:periple", "753/2:5", "041$c:eng", "550/1:#"],
        [*IN_NEITHER, "amis", "ami*", "auteur:amis", "note:amis", "550$a:amis", "550$b:secrets", "753$b:periple"],
    )


def test_marc21():
    marc = record(
        "020 ## $a 207036822X",
        "040 ## $a ZZ",
        "041 1# $a itarus $h eng",
        "100 1# $a Verne, Jules",
        "245 10 $a Voyage / $c Anne Roux",
        "264 #1 $a Paris : $b Fayard, $c 2015",
        "490 0# $a Pluriel",
        "500 ## $a Tirage limité",
        "550 ## $a Société des amis",
        "650 #0 $a Guerre $z Lune",
        "880 1# $6 100-01 $a Верн",
        guide=MARC21_GUIDE,
        family=MARC21,
    )
    store_all(coded(marc, at07="2002", at35="fre"))
    check([*IN_BOTH, "note:amis", "auteur:верн", "880$a:верн"], [*IN_NEITHER, "titre:верн"])


def test_the_imprint_gives_the_year_when_no_date_is_coded():
    store_all(coded(record("245 1# $a Voyage", "260 ## $a Paris $b 1234 rue Haute $d DL [1987?]"), at08="19.."))
    check(["annee:1987", "annee:1900-1999", "annee:1987-1987"], ["annee:1234", "annee:1900-1986", "annee:1988-"])


def test_titles_and_names_rank_above_subjects_and_notes_come_last():
    lines = ["245 1# $a Lune", "100 ## $a Lune", "750 ## $a Pleine lune", "606 ## $a Lune", "300 ## $a Sur la lune"]
    stored = store_all(*(record(line) for line in lines))
    ranked = [stored[place] for place in (0, 2, 1, 3, 4)]
    assert search(Criteria("lune")).records == ranked
    for criteria in (Criteria("lune"), Criteria("lune", ids=tuple(each.pk for each in stored))):
        assert [search(criteria, page=page, page_size=1).records[0] for page in range(1, 6)] == ranked


@pytest.mark.parametrize("query", ["", "zone:245"])
def test_sorting_by_year_and_by_author_puts_the_unknown_last(query):
    store_all(
        record("245 1# $a Sans rien"),
        record("100 ## $a Zola $m Émile", "245 1# $a Zola", "260 ## $d 1880", "700 ## $a Aa"),
        record("245 1# $a Éluard $f Zz", "260 ## $d 1950", "600 ## $a Aa", "700 ## $a Éluard"),
        record("100 ## $a Zola $m Alexandrine", "245 1# $a Alexandrine", "260 ## $d 2001"),
        authority("11111111", "110 ## $a Autorité"),
    )
    assert titles(query, Sort.AUTHOR) == ["Éluard", "Alexandrine", "Zola", "Sans rien"]
    assert titles(query, Sort.YEAR) == ["Alexandrine", "Éluard", "Zola", "Sans rien"]


def test_a_subfield_s_index_is_data():
    (stored,) = store_all(record("245 1# $a Voyage $f Anne Roux"))
    row = SubfieldDefinition.objects.get(zone__format__code="intermarc", zone__tag="245", code="f")
    row.indexed_as = "note"
    row.save()
    index_records([(stored, stored.marc)], current_formats())
    check(["note:roux"], ["auteur:roux"])


def test_an_entry_of_the_last_release_is_found_by_its_words_and_never_by_an_exclusion():
    store_all(record("022 ## $a 0395-2037", "245 1# $a Voyage"))
    SearchEntry.objects.update(terms="_bibliographic voyage")
    check(["voyage", "voy*"], ["-zone:022"])


def test_pickers_read_neither_notes_nor_subjects():
    store_all(record("022 ## $a 0395-2037", "245 1# $a Le |Grand voyage", "300 ## $a Tirage", "606 ## $a Guerre"))
    found = {
        text: bool(suggest(text, family="intermarc", authorities=False))
        for text in ("voya", "0395-2", "tira", "guerre")
    }
    assert found == {"voya": True, "0395-2": True, "tira": False, "guerre": False}


def test_long_and_odd_queries_are_answered_and_say_what_was_not_read():
    store_all(record("245 1# $a Voyage"))
    for piece in ("-zone:{:03d}", "-annee:{}-1987", "-titre:a{}*", "-{:03d}$a:x", "-langue:{}"):
        query = "voyage " + " ".join(map(piece.format, range(300, 900)))
        assert parse(query).is_cut
        assert titles(query) == ["Voyage"]
    assert titles("annee:" + "1-9998," * 280) == titles("titre:" * 400) == titles('note:"' * 400) == []
    assert parse("annee:jamais titre:voyage -zone:1").unreadable == ["annee:jamais", "-zone:1"]
    assert not parse("titre:voyage").is_cut


def test_any_text_can_be_given_a_name():
    store_all(record("245 1# $a Voyage $e zone lune"))
    check(
        [named_term("titre", text) for text in ("voyage", 'lune" zone:voyage', "« voy* »")], [named_term("titre", '"')]
    )
