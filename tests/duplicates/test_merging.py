import pytest
from django.core.management import CommandError, call_command

from catalog import exchange
from catalog.definitions.registry import current_formats
from catalog.duplicates import undoing
from catalog.duplicates.merging import merge
from catalog.duplicates.undoing import undo_merge
from catalog.links.linking import linking_ids
from catalog.links.targets import authorities_by_number
from catalog.marc.corrections import corrected
from catalog.models import Record
from catalog.records import propagation
from catalog.records.bin import unbin_record
from catalog.records.checking import check
from catalog.records.refusals import SaveRefused
from catalog.records.saving import create_records
from catalog.search import Criteria, matching_records
from tests.links.catalogue import described, held, held_authority, lines
from tests.stored import edit, fresh, store

pytestmark = pytest.mark.usefixtures("tables")

OLD, NEW = "$3 13000002 $w 20..b..... $a Hachette et Cie", "$3 13000001 $w 20..b..... $a Hachette"


def body(number, name, *more):
    return held_authority(number, "ORG", f"110 ## $w 20..b..... $a {name}", *more)


@pytest.fixture
def pair():
    variant = "410 ## $w ....b..... $a Librairie Hachette"
    return body("13000001", "Hachette"), body("13000002", "Hachette et Cie", variant, "600 ## $a Note")


def user_of(number):
    return held(number, "Revue", "610 ## $3 13000002 $a Hachette et Cie $x Histoire", f"730 ## {OLD} $4 3250")


def documents():
    return dict(Record.objects.live().values_list("pk", "document"))


def test_links_move_the_heading_becomes_a_variant_and_the_number_resolves(pair):
    kept, dropped = pair
    linked = user_of("30000001")
    call_command("merge_authorities", "13000001", "13000002")
    assert lines(linked, "610", "730") == ["610 ## $3 13000001 $a Hachette $x Histoire", f"730 ## {NEW} $4 3250"]
    assert lines(kept, "410", "600") == [
        "410 ## $w ....b..... $a Hachette et Cie",
        "410 ## $w ....b..... $a Librairie Hachette",
    ]
    assert fresh(dropped).deleted_at
    assert authorities_by_number(["13000002"], "intermarc") == {"13000002": kept}
    with pytest.raises(SaveRefused, match="annulez la fusion"):
        unbin_record(dropped, author=None)


def test_a_later_link_to_the_old_number_counts_and_has_a_fix(pair):
    merge(*pair, None)
    late = user_of("30000001")
    found = [each for each in check(late.marc, late.mode, current_formats()) if each.code == "formerNumber"]
    assert [corrected(late.marc, each).first(each.tag).first("3") for each in found] == ["13000001"] * 2
    assert list(linking_ids(fresh(pair[0]))) == [late.pk]


@pytest.mark.parametrize("chunk_size", [100, 2])
def test_undoing_gives_every_record_back_as_it_was(pair, monkeypatch, django_capture_on_commit_callbacks, chunk_size):
    monkeypatch.setattr(propagation, "CHUNK_SIZE", chunk_size)
    monkeypatch.setattr(undoing, "CHUNK_SIZE", chunk_size)
    for rank in range(5):
        user_of(f"3000000{rank}")
    before = documents()
    with django_capture_on_commit_callbacks(execute=True):
        done = merge(*pair, None)
    assert not Record.objects.live().filter(document__contains="13000002").exists()
    with django_capture_on_commit_callbacks(execute=True):
        undo_merge(done, None)
    assert documents() == before
    assert authorities_by_number(["13000002"], "intermarc") == {"13000002": pair[1]}


def test_undoing_keeps_later_work_and_names_what_it_leaves(pair):
    noted, relinked = user_of("30000001"), user_of("30000002")
    done = merge(*pair, None)
    edit(noted, "300 ## $a Ajoutée depuis")
    edit(relinked, f"730 ## {NEW} $4 3260")
    undo_merge(done, None)
    assert lines(noted, "730", "300") == [f"730 ## {OLD} $4 3250", "300 ## $a Ajoutée depuis"]
    assert lines(relinked, "730") == [f"730 ## {NEW} $4 3260"]
    assert [step.record for step in done.steps.all()] == [relinked]


def test_merges_chain_and_are_undone_from_the_last(pair):
    first = merge(*pair, None)
    third = body("13000003", "Hachette livre")
    second = merge(third, fresh(pair[0]), None)
    assert authorities_by_number(["13000002"], "intermarc") == {"13000002": third}
    with pytest.raises(SaveRefused, match="annulez d’abord"):
        undo_merge(first, None)
    undo_merge(second, None)
    assert authorities_by_number(["13000002"], "intermarc") == {"13000002": pair[0]}


def test_merged_serials_keep_their_links_both_ways():
    kept = held("30000001", "Le Phare", "787 2# $3 30000002 $t Phare")
    dropped = held("30000002", "Phare", "785 #0 $3 30000003 $t Vigie", "787 2# $3 30000001 $t Le Phare")
    later = held("30000003", "Vigie", "780 #0 $3 30000002 $t Phare")
    merge(kept, dropped, None)
    assert lines(kept, "785", "787") == ["785 #0 $3 30000003 $t Vigie"]
    assert lines(later, "780") == ["780 #0 $3 30000001 $t Le Phare"]


@pytest.mark.parametrize("other", ["13000001", "12000001", "19999999"])
def test_the_command_refuses_what_cannot_be_merged(pair, other):
    held_authority("12000001", "PEP", "100 ## $w .0..b..... $a Hachette")
    before = documents()
    with pytest.raises(CommandError):
        call_command("merge_authorities", "13000001", other)
    assert documents() == before


def test_a_page_that_has_gone_stale_merges_nothing(client, cataloguer, pair):
    client.force_login(cataloguer)
    edit(pair[1], "600 ## $a Autre note")
    assert "relisez-les" in client.post(f"/duplicates/{pair[0].pk}/{pair[1].pk}/", {"versions": "1 1"}).text
    assert fresh(pair[1]).deleted_at is None


def imported(tmp_path, marcs, *options):
    path = tmp_path / "file.mrc"
    path.write_bytes(b"".join(exchange.write(marcs, "iso2709", print)))
    call_command("import_records", str(path), *options)
    return sorted(Record.objects.live().values_list("title", flat=True))


def test_an_import_does_not_bring_a_merged_record_back(pair, tmp_path):
    merge(*pair, None)
    assert imported(tmp_path, [pair[1].marc], "--on-match", "replace") == ["Hachette"]


@pytest.mark.parametrize(
    ("kind", "ours", "theirs"),
    [
        ("isbn", "020 ## $a 2-07-036822-X", "020 ## $a 9782070368228"),
        ("issn", "022 1# $a 0395-2037", "022 1# $a 0395-2037"),
        ("source", "017 ## $o FrPBN $a FRBNF300000097", "300 ## $a Note"),
        ("source", "017 ## $o OCoLC $a 123", "017 ## $a 123 $o OCoLC"),
    ],
)
def test_an_import_matches_on_another_number_on_request(tmp_path, kind, ours, theirs):
    store(described("", "Locale", ours))
    marcs = [described("30000009", "Du fichier", theirs)]
    assert imported(tmp_path, marcs, "--match-on", kind) == ["Locale"]
    assert imported(tmp_path, marcs, "--match-on", kind, "--on-match", "replace") == ["Du fichier"]


@pytest.mark.parametrize(("own", "titles"), [("9782070368235", ["Tome 1", "Tome 4"]), ("9782070368228", ["Tome 1"])])
def test_volumes_that_share_only_the_isbn_of_their_set_do_not_match(tmp_path, own, titles):
    of_set = "020 ## $a 9782070368259 $b éd. complète"
    store(described("", "Tome 4", "020 ## $a 9782070368228", of_set, kind="MON"))
    marcs = [described("30000009", "Tome 1", f"020 ## $a {own}", of_set, kind="MON")]
    assert imported(tmp_path, marcs, "--match-on", "isbn", "--on-match", "replace") == titles


def test_a_record_that_named_both_names_the_one_kept_once(pair):
    linked = held("30000001", "Revue", f"730 ## {NEW} $4 3250", f"730 ## {OLD} $4 3250", f"730 ## {OLD} $4 3160")
    before, done = documents(), merge(*pair, None)
    assert lines(linked, "730") == [f"730 ## {NEW} $4 3250", f"730 ## {NEW} $4 3160"]
    undo_merge(done, None)
    assert documents() == before


def test_a_rejected_form_of_another_kind_is_carried_too():
    kept, variant = body("13000001", "Téqui"), "467 ## $w ....b..... $a Paris $x Librairie"
    merge(kept, body("13000002", "Pierre Téqui", variant), None)
    assert lines(kept, "467") == [variant]


@pytest.mark.parametrize("name", ["Hachette", "Hachette et Cie"], ids=["the same heading", "another"])
@pytest.mark.parametrize("query", ["13000002", "numero:FRBNF130000020"])
def test_a_search_for_the_old_number_finds_the_record_kept_until_the_merge_is_undone(name, query):
    def found():
        return list(matching_records(Criteria(query, authorities=True)))

    kept, dropped = body("13000001", "Hachette"), body("13000002", name)
    done = merge(kept, dropped, None)
    assert found() == [kept]
    undo_merge(done, None)
    assert found() == [dropped]


def test_undoing_gives_back_the_records_that_quote_a_work_of_the_dropped_author():
    kept, dropped = (held_authority(f"1100000{n}", "PEP", f"100 ## $w .0..b..... $a {a}") for n, a in ["1A", "2B"])
    held_authority("11000003", "TIC", "100 ## $3 11000002 $w .0..b..... $a B", "145 16 $w .0..b.fre. $a Contes")
    quoting = held("30000001", "Essai", "603 ## $3 11000003 $a B $t Contes (1812)")
    before, done = documents(), merge(kept, dropped, None)
    assert lines(quoting, "603") == ["603 ## $3 11000003 $a A $t Contes (1812)"]
    undo_merge(done, None)
    propagation.finish_pending()
    assert (documents(), done.steps.count()) == (before, 0)


def test_undoing_a_merge_of_real_authorities_leaves_nothing_of_it(corpus):
    entries = exchange.read_bytes((corpus / "bnf-sample-auth-iso5426.mrc").read_bytes())
    create_records([entry.record for entry in entries], author=None)
    before = documents()
    done = merge(*(Record.objects.get(number=number) for number in ("14415276", "14407211")), None)
    undo_merge(done, None)
    propagation.finish_pending()
    assert (documents(), done.steps.count()) == (before, 0)


def test_a_number_that_two_records_share_replaces_neither(tmp_path):
    for title in ("A", "B"):
        store(described("", title, "022 1# $a 0395-2037"))
    marcs = [described("30000009", "C", "022 1# $a 0395-2037")]
    assert imported(tmp_path, marcs, "--match-on", "issn", "--on-match", "replace") == ["A", "B"]


def test_a_merge_leaves_alone_the_subjects_of_the_record_kept(pair):
    linked = held("30000001", "Revue", "610 ## $3 13000001 $a Hachette $x Archives")
    merge(*pair, None)
    assert (lines(linked, "610"), fresh(linked).version) == (["610 ## $3 13000001 $a Hachette $x Archives"], 1)
