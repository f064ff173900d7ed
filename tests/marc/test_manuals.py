"""A rule that was read in one type's manual is an error for that type only."""

import pytest

from catalog.definitions.shipped import shipped_definitions
from catalog.marc.findings import ERROR, WARNING, Mode
from catalog.marc.new_records import with_types
from catalog.marc.tables.rows import Source
from catalog.marc.validation import validate
from tests.sample_records import PER_GUIDE, record


def severities(types, code, *lines):
    definitions = shipped_definitions()["intermarc"]
    marc = record(*lines, guide=with_types(PER_GUIDE, definitions, *types.split()))
    found = validate(marc, definitions, Mode.RETROSPECTIVE)
    return {each.severity for each in found if (each.tag, each.code) == (lines[0][:3], code)}


@pytest.mark.parametrize(
    ("lines", "code", "read", "other"),
    [
        (["017 ## $a 1"], "missingSubfield", "SON PER", "IMP MON"),
        (["020 ## $d 9 EUR", "020 ## $d 12 EUR"], "nonrepeatableField", "CP MON", "IMP MON"),
        (["100 ## $3 11000001 $w .0..b..... $a Sand"], "missingSubfield", "IMP MON", "MUS MON"),
        (["243 1# $a Croquis $d Image $d Film"], "nonrepeatableSubfield", "IA MON", "IF MON"),
        (["245 1# $a Hernani $d Texte $d Spectacle"], "nonrepeatableSubfield", "SPE MON", "IMP MON"),
        (["302 ## $a Basque", "302 ## $a Breton"], "nonrepeatableField", "IMP COL", "IMP MON"),
        (["700 ## $3 11000001 $w .0..b..... $a Sand"], "missingSubfield", "IF MON", "IMP MON"),
    ],
)
def test_a_fault_is_an_error_where_the_manual_was_read(lines, code, read, other):
    assert (severities(read, code, *lines), severities(other, code, *lines)) == ({ERROR}, {WARNING})


@pytest.mark.parametrize(
    ("lines", "code"),
    [
        (["020 ## $a 2-07-036822-1"], "invalidCheckDigit"),
        (["245 1# $a Mir $w ...b"], "invalidLength"),
        (["245 1# $e roman"], "missingSubfield"),
    ],
)
def test_a_title_a_check_digit_and_the_coded_subfield_hold_for_every_type(lines, code):
    assert severities("IMP MON", code, *lines) == {ERROR}


def test_every_documented_zone_names_types_that_exist():
    definitions = shipped_definitions()["intermarc"]
    known = {row.code for row in (*definitions.document_types, *definitions.record_types)}
    documented = [table for table in definitions.zones.values() if table.source == Source.DOCUMENTED]
    assert documented
    assert [table.tag for table in documented if not set() < set(table.documented_for) <= known] == []
