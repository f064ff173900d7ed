import pytest

from catalog.models import Reason
from catalog.records.history import restore_revision
from catalog.records.saving import StaleRecord, update_record
from tests.sample_records import zone
from tests.stored import LINK, NEW_HEADING, edit, fresh, serial, store, store_authority

pytestmark = pytest.mark.usefixtures("tables")


def test_restoring_adds_a_revision_with_exactly_the_old_content(cataloguer):
    first = store(serial("550 1# $a Société"), retrospective=True)
    update_record(first, serial(title="Autre"), author=None, base_version=1, retrospective=False)
    restored = fresh(restore_revision(first.revisions.get(version=1), author=cataloguer, base_version=2))
    assert (restored.document, restored.retrospective, restored.title) == (first.document, True, "Revue")
    latest = restored.revisions.get(version=3)
    assert (latest.reason, latest.restored_version, latest.author) == (Reason.RESTORED, 1, cataloguer)
    assert restored.revisions.get(version=2).marc.first("245").first("a") == "Autre"


def test_restoring_what_is_stored_adds_nothing():
    stored = store(serial())
    assert restore_revision(stored.revisions.get(), author=None, base_version=1).version == 1


def test_restoring_over_an_unseen_change_is_refused():
    stored = edit(edit(store(serial()), "245 1# $a Deux"), "245 1# $a Trois")
    with pytest.raises(StaleRecord):
        restore_revision(stored.revisions.get(version=1), author=None, base_version=2)
    assert fresh(stored).title == "Trois"


def test_a_restored_heading_reaches_the_linked_records():
    publisher, linked = store_authority(), store(serial(LINK))
    edit(publisher, NEW_HEADING)
    restore_revision(publisher.revisions.get(version=1), author=None, base_version=2)
    assert (fresh(linked).marc.first("730"), fresh(linked).version) == (zone(LINK), 3)
