import pytest

from catalog.links.linking import links_to
from catalog.models import Reason, Record, SearchEntry
from catalog.records.bin import bin_record, unbin_record
from catalog.records.saving import SaveRefused, StaleRecord, matching_ids
from tests.sample_records import record
from tests.stored import LINK, NEW_HEADING, edit, fresh, serial, store, store_authority, store_linked

pytestmark = pytest.mark.usefixtures("tables")


def binned(stored):
    return bin_record(stored, author=None, base_version=stored.version)


def test_a_binned_record_leaves_the_catalogue_and_comes_back_whole():
    publisher, stored = store_authority(), store(serial(LINK))

    def presence():
        indexed = SearchEntry.objects.filter(pk=stored.pk).count()
        return indexed, links_to(publisher).count(), matching_ids([stored.marc])

    binned(stored)
    assert presence() == (0, 0, [None])
    unbin_record(stored, author=None)
    assert presence() == (1, 1, [stored.pk])
    assert fresh(stored).document == stored.document
    reasons = stored.revisions.order_by("version").values_list("reason", flat=True)
    assert list(reasons) == [Reason.CREATED, Reason.BINNED, Reason.UNBINNED]


def test_a_linked_authority_cannot_be_deleted():
    publisher, linked = store_authority(), store_linked(2)
    with pytest.raises(SaveRefused, match="2 notices l’utilisent"):
        binned(publisher)
    for each in linked:
        binned(each)
    assert binned(publisher).deleted_at
    assert not Record.objects.live().exists()


def test_a_binned_record_is_neither_edited_nor_reached_by_a_heading():
    publisher, stored = store_authority(), binned(store(serial(LINK)))
    with pytest.raises(SaveRefused, match="corbeille"):
        edit(stored, "300 ## $a Note")
    edit(publisher, NEW_HEADING)
    assert fresh(stored).document == stored.document


def test_a_record_changed_since_it_was_seen_is_not_deleted():
    stored = store(serial())
    edit(stored, "300 ## $a Note")
    with pytest.raises(StaleRecord):
        binned(stored)


def test_a_record_whose_001_was_taken_meanwhile_stays_in_the_bin():
    stored = binned(store(record("001 X1")))
    store(record("001 X1", "245 1# $a Remplaçante"))
    with pytest.raises(SaveRefused, match="Remplaçante"):
        unbin_record(stored, author=None)
    assert fresh(stored).deleted_at
