import pytest

from catalog.definitions.registry import current_formats
from catalog.marc.findings import Mode
from catalog.models import Record
from catalog.records.checking import check, errors_brought_in
from catalog.records.error_counts import recount_errors
from catalog.records.saving import create_records, replace_records
from catalog.search import Criteria, search
from tests.stored import HEADING, LINK, fresh, serial, store, store_authority

pytestmark = pytest.mark.usefixtures("tables")

FAULTY = "753 1# $a Ancien titre $b Paris"
OTHER_FAULTY = "753 1# $a Tout autre chose $b Lyon"


@pytest.mark.parametrize(
    ("before", "after", "codes"),
    [
        ([FAULTY], [FAULTY, "300 ## $a Note"], []),
        ([FAULTY], ["300 ## $a Note", FAULTY], []),
        ([FAULTY], ["753 1# $a Ancien titre corrigé $b Paris"], []),
        ([FAULTY], [FAULTY, OTHER_FAULTY], ["subfieldNeedsIndicator"]),
        ([FAULTY], [FAULTY, FAULTY], ["subfieldNeedsIndicator"]),
        ([FAULTY, "753 1# $a Tout autre chose"], ["753 1# $a Ancien titre", OTHER_FAULTY], ["subfieldNeedsIndicator"]),
        (["753 X# $a Titre"], ["753 Y# $a Titre"], ["invalidIndicator"]),
        ([LINK], [LINK.removesuffix(" $4 3250")], ["missingSubfield"]),
    ],
)
def test_only_the_errors_of_this_edit_block_it(before, after, codes):
    stored, marc, formats = store(serial(*before), imported=True), serial(*after), current_formats()
    findings = check(marc, Mode.LOADED, formats)
    assert [each.code for each in errors_brought_in(stored, marc, findings, formats)] == codes


def test_every_error_of_a_new_record_blocks_it():
    marc, formats = serial(FAULTY), current_formats()
    assert len(errors_brought_in(None, marc, check(marc, Mode.CURRENT, formats), formats)) == 1


def test_recounting_errors_alters_no_record():
    stored = store(serial(FAULTY))
    Record.objects.update(error_count=0)
    assert recount_errors([stored.pk]) == 1
    assert (fresh(stored).error_count, fresh(stored).version, fresh(stored).document) == (1, 1, stored.document)


def test_the_search_for_errors_follows_a_recount():
    stored = store(serial(LINK))
    assert search(Criteria("revue", has_errors=True)).records == []
    store_authority("100 ## $a Bach", guide="00000n1 ap2200000   45  ")
    assert search(Criteria("revue", has_errors=True)).records == [stored]


def test_records_stored_together_come_back_with_their_warnings_too():
    store_authority()
    marcs = [serial(LINK.replace("musique", ending)) for ending in ("records", "disques")]
    (created,) = create_records(marcs[:1], author=None)
    (replaced,) = replace_records({created.record.pk: marcs[1]}, author=None)
    for stored in (created, replaced):
        assert "headingDiffers" in [finding.code for finding in stored.findings]


def test_errors_are_counted_again_when_an_authority_of_no_known_type_arrives():
    (stored,) = create_records([serial(LINK)], author=None)
    store_authority(HEADING, guide="00000n0 aq2200000   45  ")
    assert (stored.record.error_count, fresh(stored.record).error_count) == (0, 1)
