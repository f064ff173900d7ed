import pytest

from catalog.exchange.writing import write
from catalog.marc.findings import Mode
from catalog.marc.record import Zone
from catalog.marc.validation import validate
from tests.sample_records import record


def with_notes(*texts):
    return record()._replace(zones=tuple(Zone("300", "  ", (("a", text),)) for text in texts))


@pytest.mark.parametrize(
    ("texts", "expected"),
    [
        (["é" * 4997], []),
        (["é" * 4997 + "e"], [("fieldTooLong", 0, "10000")]),
        (["court", "𝄞" * 2499], [("fieldTooLong", 1, "10001")]),
        (["e" * 9000] * 10 + ["e" * 9786], []),
        (["e" * 9000] * 10 + ["e" * 9787], [("recordTooLong", None, "100000")]),
    ],
)
def test_the_warning_comes_exactly_when_iso_2709_leaves_the_record_out(intermarc, texts, expected):
    marc, problems = with_notes(*texts), []
    found = [each for each in validate(marc, intermarc, Mode.CURRENT) if each.code.endswith("TooLong")]
    assert [(each.code, each.zone_index, each.value) for each in found] == expected
    assert bool(b"".join(write([marc], "iso2709", lambda *problem: problems.append(problem)))) != bool(expected)
