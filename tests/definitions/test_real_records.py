"""What the shipped tables make of the BnF's own records."""

import re
from collections import Counter
from pathlib import Path

import pytest

from catalog.exchange import read_bytes
from catalog.marc.findings import ERROR, NOTE, WARNING, Context, Mode
from catalog.marc.headings import authority_number, linked_numbers
from catalog.marc.validation import validate

MANUAL = Path(__file__).parents[2] / "docs" / "intermarc.md"
FILES = ("bnf-*.mrc", "sru-[aops]*.xml", "*-lines.txt")

UNLINKED_AUTHORS = ["377265710000009", "377266230000007", "37726703000000X", "377267470000004", "388339710000005"]
PUBLISHERS_WITHOUT_FUNCTION = ["384981230000008", "384934630000007", "384939440000009", "384928100000000"]
# Each was checked against the record and the source of its rule: (001, zone, code, subfield or indicator).
TRUE_ERRORS = [
    *((number, "100", "missingSubfield", code) for number in UNLINKED_AUTHORS for code in "3w"),
    *((number, "730", "missingSubfield", "4") for number in PUBLISHERS_WITHOUT_FUNCTION),
    ("388339710000005", "100", "missingSubfield", "4"),
    ("405751630000001", "730", "invalidIndicator", 1),
    ("407535970000000", "730", "invalidIndicator", 1),
    ("391754000000002", "245", "reservedPosition", "w"),
    ("391754000000002", "245", "reservedPosition", "w"),
    ("373848840000005", "245", "subfieldRequiredWithZone", "w"),
    ("402774480000002", "020", "invalidCheckDigit", "a"),
    ("152241224", "170", "missingField", None),
    ("15223684X", "170", "missingField", None),
    ("465205180000008", "008", "missingCompanionField", None),
]


@pytest.fixture(scope="module")
def checked(corpus, intermarc):
    """File name -> each record with its findings, as an import gives them."""

    def findings(record):
        return validate(record, intermarc.authorities if record.is_authority else intermarc, Mode.LOADED)

    return {
        path.name: [(entry.record, findings(entry.record)) for entry in read_bytes(path.read_bytes())]
        for pattern in FILES
        for path in corpus.glob(pattern)
    }


@pytest.fixture(scope="module")
def everything(checked):
    return [pair for pairs in checked.values() for pair in pairs]


def counts(pairs):
    severities = Counter(finding.severity for _, findings in pairs for finding in findings)
    in_error = sum(any(finding.severity == ERROR for finding in findings) for _, findings in pairs)
    return [len(pairs), in_error, severities[ERROR], severities[WARNING], severities[NOTE]]


def test_the_only_errors_are_true_ones(everything):
    errors = Counter(
        (record.identifier.removeprefix("FRBNF"), finding.tag, finding.code, finding.subfield or finding.indicator)
        for record, findings in everything
        for finding in findings
        if finding.severity == ERROR
    )
    assert errors == Counter(TRUE_ERRORS)


def test_the_manual_gives_the_measured_counts(checked, everything):
    rows = re.findall(r"^\| `?([\w.-]+)`? \|((?: [\d,]+ \|){5})$", MANUAL.read_text(encoding="utf-8"), re.MULTILINE)
    stated = {name: [int(cell.replace(",", "")) for cell in cells.split("|")[:-1]] for name, cells in rows}
    assert stated == {name: counts(pairs) for name, pairs in checked.items()} | {"All": counts(everything)}


def test_warnings_do_not_drown_a_record(everything):
    warnings = [sum(finding.severity == WARNING for finding in findings) for _, findings in everything]
    assert max(warnings) < 10
    assert warnings.count(0) > 0.85 * len(warnings)


def test_real_link_zones_hold_exactly_what_a_transfer_would_write(everything, intermarc):
    authorities = {authority_number(record): record for record, _ in everything if record.is_authority}
    linking = [
        record
        for record, _ in everything
        if not record.is_authority and linked_numbers(record, intermarc) & authorities.keys()
    ]
    codes = {
        finding.code for record in linking for finding in validate(record, intermarc, Mode.LOADED, Context(authorities))
    }
    assert len(linking) >= 5
    assert not codes & {"headingDiffers", "headingIncomplete", "wrongAuthorityType", "unlinkableAuthority"}
