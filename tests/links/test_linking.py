import pytest

from catalog.definitions.registry import current_formats
from catalog.links.copying import records_out_of_step, records_to_change
from catalog.links.linking import links_to
from catalog.links.targets import authorities_by_number
from catalog.models import Propagation, Reason, Record, Revision
from catalog.records import propagation
from catalog.records.bin import bin_record
from catalog.records.checking import check
from catalog.records.saving import create_records, replace_records
from tests.sample_records import authority, record, zone
from tests.stored import (
    HEADING,
    LINK,
    NEW_HEADING,
    NEW_LINK,
    NUMBER,
    edit,
    fresh,
    serial,
    store,
    store_authority,
    store_linked,
    with_zone,
)

pytestmark = pytest.mark.usefixtures("tables")


def link_codes(stored):
    stored = fresh(stored)
    return [each.code for each in check(stored.marc, stored.mode, current_formats()) if each.tag == "730"]


def test_fault_09_a_heading_keeps_its_order_and_the_record_its_own_subfields():
    publisher, linked = store_authority(), store(serial(f"{LINK} $7 diffuseur $4 3260"))
    edit(publisher, "110 ## $w 20..b..... $a France $b Ministère $c Paris $b Bureau")
    heading = "$w 20..b..... $a France $b Ministère $c Paris $b Bureau"
    assert fresh(linked).marc.first("730") == zone(f"730 ## $3 {NUMBER} {heading} $4 3250 $7 diffuseur $4 3260")


def test_fault_24_a_note_touches_no_record_and_a_heading_touches_all(cataloguer, django_capture_on_commit_callbacks):
    publisher, bystander = store_authority(), store(serial("730 ## $3 87654321 $a Buda musique $4 3250"))
    store_linked(2_000)
    revisions = Revision.objects.exclude(record=publisher)

    assert records_to_change(publisher, with_zone(publisher.marc, "600 ## $a Note")) == 0
    with django_capture_on_commit_callbacks(execute=True):
        edit(publisher, "600 ## $a Note")
    assert not revisions.filter(version__gt=1).exists()

    assert records_to_change(publisher, with_zone(publisher.marc, NEW_HEADING)) == 2_000
    with django_capture_on_commit_callbacks(execute=True):
        edit(publisher, NEW_HEADING, cataloguer)
    linked = Record.objects.filter(is_authority=False).exclude(pk=bystander.pk)
    assert {(each.marc.first("730"), each.version) for each in linked} == {(zone(NEW_LINK), 2)}
    assert revisions.filter(reason=Reason.HEADING, author=cataloguer).count() == 2_000
    assert fresh(bystander).version == 1
    assert not Propagation.objects.exists()


def test_every_link_zone_of_a_record_follows_in_one_revision():
    publisher = store_authority()
    linked = store(serial(f"710 ## $3 {NUMBER} $w 20..b..... $a Buda musique $4 0070", LINK))
    edit(publisher, NEW_HEADING)
    linked = fresh(linked)
    assert [linked.marc.first(tag).first("a") for tag in ("710", "730")] == ["Buda records"] * 2
    assert linked.version == 2


def test_a_zone_that_holds_another_parallel_heading_keeps_it():
    publisher = store_authority(HEADING, "110 ## $w 20..b.eng. $a Buda Music")
    linked = store(serial(f"730 ## $3 {NUMBER} $w 20..b.eng. $a Buda Music $4 3250"))
    edit(publisher, NEW_HEADING)
    assert fresh(linked).version == 1


def test_the_later_of_two_headings_wins_whichever_is_carried_last(monkeypatch):
    monkeypatch.setattr(propagation, "CHUNK_SIZE", 2)
    publisher, linked = store_authority(), store_linked(5)
    edit(publisher, "110 ## $w 20..b..... $a Buda provisoire")
    first = Propagation.objects.get()
    propagation.advance(first.pk)
    edit(publisher, NEW_HEADING)
    propagation.run(Propagation.objects.latest("pk").pk)
    propagation.run(first.pk)
    assert {fresh(each).marc.first("730") for each in linked} == {zone(NEW_LINK)}


def test_an_authority_imported_later_resolves_links_and_rewrites_nothing():
    same, other = store(serial(NEW_LINK)), store(serial(LINK))
    assert link_codes(same) == ["unknownAuthority"]
    publisher = create_records([authority(NUMBER, NEW_HEADING)], author=None)[0].record
    assert [link.record_id for link in links_to(publisher)] == [same.pk, other.pk]
    assert (link_codes(same), link_codes(other)) == ([], ["headingDiffers"])
    assert (fresh(other).document, records_out_of_step(publisher)) == (other.document, 1)

    assert propagation.refresh_record(other, publisher, None)
    assert not propagation.refresh_record(same, publisher, None)
    assert (fresh(other).marc.first("730"), link_codes(other)) == (zone(NEW_LINK), [])


def test_a_heading_replaced_by_an_import_is_carried_only_on_request():
    publisher, linked = store_authority(), store_linked(3)
    replace_records({publisher.pk: authority(NUMBER, NEW_HEADING)}, author=None)
    assert [fresh(each).version for each in linked] == [1, 1, 1]
    propagation.refresh_all(fresh(publisher), None)
    assert {fresh(each).marc.first("730") for each in linked} == {zone(NEW_LINK)}


@pytest.mark.parametrize("guide", ["00000n11ac2200000   45  ", "00000n1 ap2200000   45  "])
def test_the_error_count_follows_an_authority_that_may_not_be_linked(guide):
    linked = store(serial(LINK))
    publisher = store_authority(guide=guide)
    assert (linked.error_count, fresh(linked).error_count) == (0, 1)
    replace_records({publisher.pk: authority(NUMBER, HEADING)}, author=None)
    assert (fresh(linked).error_count, fresh(linked).version) == (0, 1)


def test_of_twin_authorities_the_older_answers():
    older, newer = (each.record for each in create_records([authority(NUMBER, HEADING)] * 2, author=None))
    store(serial(LINK))
    assert (links_to(older).count(), links_to(newer).count()) == (1, 0)
    bin_record(older, author=None, base_version=1)
    assert authorities_by_number([NUMBER], "intermarc") == {NUMBER: newer}


def test_links_follow_the_edits_of_a_record():
    publisher, linked = store_authority(), store(record(LINK, LINK))
    assert links_to(publisher).count() == 1
    replace_records({linked.pk: record("245 1# $a Sans lien")}, author=None)
    assert links_to(publisher).count() == 0
