import threading

import pytest
from django.db import connection

from catalog.exchange import read_bytes, write
from catalog.marc.record import MarcRecord, Zone, with_computed_lengths
from catalog.models import Reason, Record
from catalog.records.saving import (
    SaveRefused,
    StaleRecord,
    create_records,
    matching_ids,
    replace_records,
    update_record,
)
from tests.sample_records import ORG_GUIDE, PER_GUIDE, record, zone
from tests.stored import HEADING, LINK, edit, fresh, serial, store, store_authority, with_zone

pytestmark = pytest.mark.usefixtures("tables")


def test_a_new_record_gets_a_local_001_its_columns_and_a_revision(cataloguer):
    stored = fresh(store(serial(title="La |Revue /"), cataloguer))
    assert stored.marc.zones[0] == zone("001 LOCAL80000001")
    assert stored.marc == with_computed_lengths(stored.marc)
    assert (stored.title, stored.record_type, stored.document_type, stored.error_count) == ("La Revue", "PER", "IMP", 0)
    revision = stored.revisions.get()
    assert (revision.version, revision.reason, revision.author) == (1, Reason.CREATED, cataloguer)
    assert (revision.document, revision.created_at) == (stored.document, stored.updated_at)


def test_a_local_authority_number_skips_those_that_are_taken_or_awaited():
    store_authority(number="90000001")
    store(serial("730 ## $3 90000002 $4 3250"))
    assert store(record(HEADING, guide=ORG_GUIDE)).number == "90000003"


def test_a_001_names_one_record():
    store(record("001 X1", "245 1# $a Première"))
    other = store(record("001 X2", "245 1# $a Seconde"))
    with pytest.raises(SaveRefused, match="Première"):
        store(record("001 X1"))
    with pytest.raises(SaveRefused, match="Première"):
        edit(other, "001 X1")
    assert (Record.objects.count(), fresh(other).version) == (2, 1)


def test_an_authority_in_use_keeps_its_number():
    linked = store_authority()
    store(serial(LINK))
    with pytest.raises(SaveRefused, match="ne peut pas changer"):
        edit(linked, "001 FRBNF111111110")


def test_an_edit_is_a_revision_and_marks_the_guide_corrected(cataloguer):
    stored = store(serial())
    edited = fresh(edit(stored, "245 1# $a Bulletin", cataloguer))
    assert (edited.version, edited.title, edited.marc.guide[5]) == (2, "Bulletin", "c")
    assert [(each.marc.first("245").first("a"), each.author) for each in edited.revisions.order_by("version")] == [
        ("Revue", None),
        ("Bulletin", cataloguer),
    ]


def test_an_edit_that_lost_its_001_gets_it_back():
    stored = store(serial())
    assert update_record(stored, serial(title="Autre"), author=None, base_version=1).identifier == stored.identifier


def test_a_switch_alone_is_a_revision_and_leaves_the_content():
    stored = store(serial("550 1# $a Société"))
    switched = update_record(stored, stored.marc, author=None, base_version=1, retrospective=True)
    assert (stored.error_count, switched.error_count) == (1, 0)
    assert (switched.version, switched.document) == (2, stored.document)


def test_fault_08_an_untouched_record_is_saved_identical():
    marc = record("001 X1", "520 ## $a Résumé ", "500 ## $a Note", "606 ## $a A $x B $z C $x D", "245 1# $a e\u0301")
    stored = store(marc, imported=True)
    saved = fresh(update_record(stored, stored.marc, author=None, base_version=1))
    assert (saved.marc, saved.version) == (marc, 1)
    assert fresh(edit(stored, "300 ## $a Ajout")).marc.zones == (*marc.zones, zone("300 ## $a Ajout"))


def test_fault_08_real_records_come_back_byte_for_byte_after_a_save(corpus):
    data = (corpus / "bnf-sample-bib-utf8.mrc").read_bytes()
    for stored, marc, _findings in create_records([entry.record for entry in read_bytes(data)], author=None):
        update_record(stored, marc, author=None, base_version=1)
    assert b"".join(write([each.marc for each in Record.objects.order_by("pk")], "iso2709", pytest.fail)) == data


@pytest.mark.parametrize("by_import", [False, True])
def test_fault_20_a_save_over_someone_elses_is_refused_with_their_version(by_import):
    opened = store(serial())
    if by_import:
        replace_records({opened.pk: with_zone(opened.marc, "245 1# $a Leur titre")}, author=None)
    else:
        edit(opened, "245 1# $a Leur titre")
    with pytest.raises(StaleRecord) as refusal:
        update_record(opened, with_zone(opened.marc, "245 1# $a Mon titre"), author=None, base_version=1)
    assert (refusal.value.current.version, refusal.value.current.title) == (2, "Leur titre")
    assert fresh(opened).title == "Leur titre"
    assert opened.revisions.get(version=1).document == opened.document


def at_once(work, count):
    results, barrier = [], threading.Barrier(count)

    def run(rank):
        try:
            barrier.wait()
            results.append(work(rank))
        except SaveRefused as refusal:
            results.append(refusal)
        finally:
            connection.close()

    threads = [threading.Thread(target=run, args=[rank]) for rank in range(count)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    return results


@pytest.mark.django_db(transaction=True)
def test_fault_20_of_simultaneous_saves_exactly_one_is_taken():
    opened = store(serial())
    results = at_once(lambda rank: update_record(opened, serial(title=f"T{rank}"), author=None, base_version=1), 6)
    (winner,) = [each for each in results if isinstance(each, Record)]
    assert sum(isinstance(each, StaleRecord) for each in results) == 5
    assert (fresh(opened).title, opened.revisions.count()) == (winner.title, 2)


@pytest.mark.django_db(transaction=True)
def test_simultaneous_creations_never_share_a_001():
    assert len({each.identifier for each in at_once(lambda _rank: store(serial()), 6)}) == 6
    assert sum(isinstance(each, Record) for each in at_once(lambda _rank: store(record("001 X1")), 6)) == 1


@pytest.mark.parametrize("text", ["a\x00b", "a\ud800b", "é" * 5000, "\U0001f4da" * 3000], ids=range(4))
def test_any_text_is_kept_and_matched(text):
    zones = (Zone("001", value=text), Zone("245", "1 ", (("a", text),)), Zone("730", "  ", (("3", text),)))
    marc = MarcRecord(PER_GUIDE, zones)
    stored = store(marc, imported=True)
    assert fresh(stored).marc == marc
    assert matching_ids([marc, marc._replace(zones=(Zone("001", value=f"{text}2"),))]) == [stored.pk, None]


def test_an_import_stores_records_as_they_came_in_order():
    marcs = [record("001 X1", "245 1# $a A"), record("245 1# $a B"), record("001 X1", "245 1# $a C")]
    first, *_others = create_records(marcs, author=None, import_id=7)
    assert [each.marc for each in Record.objects.order_by("pk")] == marcs
    assert first.record.revisions.get().import_id == 7
    assert matching_ids([marcs[2], marcs[1], record("001 X1", guide=ORG_GUIDE)]) == [first.record.pk, None, None]


def test_replacing_with_the_same_content_changes_nothing():
    stored = store(record("001 X1", "245 1# $a A"), imported=True)
    assert replace_records({stored.pk: with_computed_lengths(stored.marc)}, author=None) == []
    assert fresh(stored).version == 1


def test_an_import_takes_as_many_queries_for_forty_records_as_for_two(django_assert_num_queries):
    create_records([serial(LINK)], author=None)
    with django_assert_num_queries(20, exact=False) as few:
        create_records([serial(LINK)] * 2, author=None)
    with django_assert_num_queries(len(few)):
        create_records([serial(LINK)] * 40, author=None)
