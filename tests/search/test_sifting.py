"""Reading entries is only a quicker way to the hits that the index gives."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from catalog.records.saving import create_records
from catalog.search import Criteria, Sort, finding, fulltext, matching_records, postgresql, search, sifting
from catalog.search.conditions import Term
from catalog.search.suggesting import suggest
from tests.stored import serial

pytestmark = pytest.mark.usefixtures("tables")

WORDS = ["revue", "revues", "france", "français", "de", "des", "annales", "文学"]
QUERIES = [
    *(
        "revue",
        "rev*",
        "r*",
        "fran* de",
        "annales d*",
        "d* f* r*",
        "a* d* f* r* 文*",
        "titre:rev* -note:f*",
        "-titre:ann*",
    ),
    *("zone:3XX", "300$a:*", "文*", "fran* zzz", "zz*", "revue -zone:300"),
]


@pytest.fixture
def records():
    def words(bits):
        return " ".join(word for place, word in enumerate(WORDS) if bits >> place & 1) or "Bulletin"

    marcs = [
        serial(
            f"100 ## $a Auteur {rank * 7 % 10}", *[f"300 ## $a {words(rank * 11)}"][: rank % 2], title=words(rank * 37)
        )
        for rank in range(60)
    ]
    return [each.record for each in create_records(marcs, author=None)]


def set_bounds(monkeypatch, most_read, latest):
    monkeypatch.setattr(sifting, "MOST_READ", most_read)
    monkeypatch.setattr(sifting, "_READ_AT_ONCE", 5)
    monkeypatch.setattr(finding, "MOST_READ", most_read)
    monkeypatch.setattr(finding, "LATEST", latest)


def answers():
    pages = [(query, sort, page) for query in QUERIES for sort in Sort for page in (1, 2, 9)]
    return {each: search(Criteria(each[0]), sort=each[1], page=each[2], page_size=3) for each in pages}


@pytest.mark.parametrize(("most_read", "latest"), [(2, 5), (15, 20), (25, 40), (500, 2_000)])
def test_the_hits_and_their_order_do_not_depend_on_how_many_entries_are_read(records, monkeypatch, most_read, latest):
    set_bounds(monkeypatch, 0, 0)
    expected = answers()
    for query in QUERIES:
        assert expected[query, Sort.BEST, 1].count == matching_records(Criteria(query)).count()
    set_bounds(monkeypatch, most_read, latest)
    assert answers() == expected


def test_a_picker_asks_the_index_for_no_start_that_many_records_have(records, monkeypatch):
    set_bounds(monkeypatch, 30, 40)
    with CaptureQueriesContext(connection) as queries:
        assert len(suggest("d f", family="intermarc", authorities=False, limit=3)) == 3
    assert not [each for each in queries if "_t_d" in each["sql"]]


@pytest.mark.parametrize("most_read", [0, 2, 500])
@pytest.mark.parametrize("limit", [3, 100])
def test_a_picker_offers_only_hits_and_as_many_as_it_can(records, monkeypatch, most_read, limit):
    set_bounds(monkeypatch, most_read, 40)
    monkeypatch.setattr(sifting, "_MOST_ENDINGS", 1)
    for text in ("f", "fr d", "anna de", "d re", "fr zz"):
        hits = set(matching_records(Criteria(" ".join(f"titre:{word}*" for word in text.split()))))
        offered = suggest(text, family="intermarc", authorities=False, limit=limit)
        assert set(offered) <= hits
        assert len(offered) == min(limit, len(hits))


def test_a_picker_asks_for_whole_words_when_the_newest_records_are_no_hits(records, monkeypatch):
    create_records([serial(title="Volume")] * 20, author=None)
    monkeypatch.setattr(sifting, "_SAMPLE", 10**9)  # on PostgreSQL, earlier tests have used up the low ids
    set_bounds(monkeypatch, 10, 40)
    with CaptureQueriesContext(connection) as queries:
        assert len(suggest("ann fran", family="intermarc", authorities=False, limit=3)) == 3
    assert not [each for each in queries if "*" in each["sql"].replace("count(*)", "")]


@pytest.mark.skipif(connection.vendor != "postgresql", reason="only PostgreSQL reads its index by stretches")
@pytest.mark.parametrize(("sample", "hits_to_a_test"), [(1, 0), (7, 0), (7, 1_000), (200, 1_000)])
def test_the_newest_hits_do_not_depend_on_the_stretches_read(records, monkeypatch, sample, hits_to_a_test):
    monkeypatch.setattr(postgresql, "_SHORTEST_STRETCH", 1)
    monkeypatch.setattr(postgresql, "_SAMPLE", sample)
    monkeypatch.setattr(postgresql, "_HITS_TO_A_TEST", hits_to_a_test)
    for word in ("revue", "bulletin", "zzz"):
        condition = Term(f"_t_{word}")
        hits = list(matching_records(Criteria(f"titre:{word}")).order_by("-pk").values_list("pk", flat=True))
        for limit in (1, 4, 100):
            assert fulltext.newest(condition, limit, authorities=False) == hits[:limit]
            below = records[30].pk
            older = fulltext.newest(condition, limit, authorities=False, below=below)
            assert older == [pk for pk in hits if pk < below][:limit]
    assert connection.cursor().execute("SHOW cpu_tuple_cost").fetchone() == ("0.01",)
