"""Zones 550, 730 and 753. The expected findings come from the BnF's tables and comments, not from the shipped files."""

import pytest

from catalog.marc.findings import Mode
from tests.marc.judging import DOCUMENT_TYPES, RECORD_TYPES, judge

LINES = {
    "550": "550 1# $a Société $d 1950-",
    "730": "730 ## $3 10000001 $w 20..b..... $a Buda $4 3250",
    "753": "753 13 $a Revue",
}
ALLOWED_DOCUMENTS = {"550": ["IMP", "IF", "CP", "MUS", "MSM"], "730": DOCUMENT_TYPES[:8], "753": DOCUMENT_TYPES[:8]}
ALLOWED_RECORDS = {"550": ("PER", "COL"), "730": ("REC", "MON", "ENS", "PER", "COL", "HIS"), "753": ("PER", "COL")}

RUSSIAN, TRANSLITERATED, FRENCH = "$w ....c.rus.", "$w ....barus.", "$w ....b.fre."


@pytest.mark.parametrize("document_type", DOCUMENT_TYPES)
@pytest.mark.parametrize("tag", LINES)
def test_where_a_zone_is_allowed(intermarc, tag, document_type):
    for record_type in RECORD_TYPES:
        for mode in Mode:
            if document_type not in ALLOWED_DOCUMENTS[tag]:
                expected = [f"error forbiddenField {tag}"]
            elif record_type not in ALLOWED_RECORDS[tag]:
                expected = [f"error wrongRecordType {tag}"]
            else:
                expected = ["error loadedOnlyField 550"] if (tag, mode) == ("550", Mode.CURRENT) else []
            found = judge(intermarc, LINES[tag], mode=mode, document_type=document_type, record_type=record_type)
            assert found == expected, (record_type, mode)


@pytest.mark.parametrize("mode", Mode)
@pytest.mark.parametrize("document_type", ALLOWED_DOCUMENTS["753"])
def test_753_indicators(intermarc, document_type, mode):
    allowed = "#013489" + {"IMP": "567", "IF": "56", "CP": "56", "MUS": "56"}.get(document_type, "")
    for value in "#0123456789a":
        first = judge(intermarc, f"753 {value}# $a Revue", document_type=document_type, mode=mode)
        assert first == ([] if value in "#012" else ["error invalidIndicator 753 ind. 1"])
        second = judge(intermarc, f"753 #{value} $a Revue", document_type=document_type, mode=mode)
        code = "forbiddenIndicator" if value in "567" else "invalidIndicator"
        assert second == ([] if value in allowed else [f"error {code} 753 ind. 2"])


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("550 ## $a Société", []),
        ("550 2# $a Société $a Section $d 1950- $w ....b.fre.", []),
        ("550 1# $d 1950-", []),
        ("550 0# $a Société", ["error invalidIndicator 550 ind. 1"]),
        ("550 11 $a Société", ["error invalidIndicator 550 ind. 2"]),
        ("550 1# $a Société $d 1950 $d 1960", ["error nonrepeatableSubfield 550 $d"]),
        (f"550 1# $a Société {FRENCH} {FRENCH}", ["error nonrepeatableSubfield 550 $w"]),
        ("550 1# $a Société $q Paris", ["warning undefinedSubfield 550 $q"]),
        ("550 1# $a Société $6 880-01", ["warning undefinedSubfield 550 $6"]),
        ("550 1#", ["warning emptyField 550"]),
        ("753 0# $a Revue $b Paris $d 1950 $k Devenu $w ....b.fre.", []),
        ("753 ## $a Revue $b Paris", ["error subfieldNeedsIndicator 753 $b"]),
        ("753 1# $a Revue $b Paris", ["error subfieldNeedsIndicator 753 $b"]),
        ("753 20 $a Revue $b Paris", ["error subfieldNeedsIndicator 753 $b"]),
        ("753 ## $d 1950", ["error missingSubfield 753 $a"]),
        ("753 ## $a   ", ["error missingSubfield 753 $a"]),
        ("753 ##", ["error missingSubfield 753 $a"]),
        ("753 ## $a Revue $d ", ["warning emptySubfield 753 $d"]),
        ("753 ## $a  $a Revue", ["error nonrepeatableSubfield 753 $a", "warning emptySubfield 753 $a"]),
        *((f"753 0# $a R ${c} x ${c} y", [f"error nonrepeatableSubfield 753 ${c}"]) for c in "bdk"),
        ("753 ## $a Revue $a Bulletin", ["error nonrepeatableSubfield 753 $a"]),
        ("730 ## $3 1 $w 20..b..... $w 20..b..... $a A $a A $b B $b B $c C $c C $p P $p P $q Q $q Q $4 3250", []),
        ("730 ## $3 1 $4 3250 $4 3260 $7 label", []),
        ("730 ## $a Buda $4 3250", ["error missingSubfield 730 $3"]),
        ("730 ## $3 1 $a Buda", ["error missingSubfield 730 $4"]),
        ("730 ## $3 1 $3 2 $4 3250", ["error nonrepeatableSubfield 730 $3"]),
        ("730 ## $3 1 $4 3250 $7 x $7 y", ["error nonrepeatableSubfield 730 $7"]),
        ("730 ## $3 1 $4 325", ["error invalidLength 730 $4"]),
        ("730 ## $3 1 $4 3250 ", ["error invalidLength 730 $4"]),
        ("730 ## $3 1 $4 3999", ["warning undefinedCode 730 $4"]),
        ("730 ## $3 1 $4 0070", ["warning undefinedCode 730 $4"]),
        ("730 1# $3 1 $4 3250", ["error invalidIndicator 730 ind. 1"]),
        # What is transferred is only warned of, once there is a link.
        ("730 #5 $3 1 $4 3250", ["warning invalidIndicator 730 ind. 2"]),
        ("730 #5 $4 3250", ["error invalidIndicator 730 ind. 2", "error missingSubfield 730 $3"]),
        ("730 ## $3 1 $w 20..b $4 3250", ["warning invalidLength 730 $w"]),
        ("730 ## $3 1 $w 70..b..... $4 3250", ["warning invalidPosition 730 $w/00"]),
        ("730 ## $w 70..b..... $4 3250", ["error invalidPosition 730 $w/00", "error missingSubfield 730 $3"]),
        ("730 ## $3 1 $a Bu\x0bda $4 3250", ["warning controlCharacter 730 $a"]),
        ("730 ## $3 1 $4 3250 $7 la\x0bbel", ["error controlCharacter 730 $7"]),
    ],
)
def test_inside_a_zone(intermarc, line, expected):
    for document_type in ALLOWED_DOCUMENTS[line[:3]]:
        assert judge(intermarc, line, mode=Mode.RETROSPECTIVE, document_type=document_type) == expected


@pytest.mark.parametrize("mode", Mode)
def test_730_other_number_is_loaded_data(intermarc, mode):
    expected = ["error loadedOnlySubfield 730 $1"] if mode == Mode.CURRENT else []
    assert judge(intermarc, "730 ## $3 1 $1 ISNI0000 $4 3250", mode=mode) == expected


def test_a_refused_zone_says_so_once_and_its_own_faults_still_show(intermarc):
    assert judge(intermarc, "550 7# $a Société $w ####b#fre#") == [
        "error loadedOnlyField 550",
        "error invalidIndicator 550 ind. 1",
    ]
    assert judge(intermarc, "753 17 $a Revue $d 1950", document_type="MSM") == ["error forbiddenField 753"]


@pytest.mark.parametrize("tag", ["550", "753"])
@pytest.mark.parametrize(
    ("contents", "expected"),
    [
        (["Вестник"], []),
        (["Revue", "Bulletin"], []),
        (["Tạp chí Việt", "Ḥadīṯ ʿan"], []),
        ([f"Vestnik {TRANSLITERATED}", f"Вестник {RUSSIAN}"], []),
        ([f"Вестник {RUSSIAN}", f"Vestnik {TRANSLITERATED}", "Messager"], []),
        ([f"Вестник {RUSSIAN}", f"Messager {FRENCH}"], []),
        (["Vestnik", "Вестник"], ["error uncodedParallelForm {} $w (2)"]),
        (["Вестник", f"Vestnik {TRANSLITERATED}"], ["error uncodedParallelForm {} $w"]),
        (["人民日报", "مجلة"], ["error uncodedParallelForm {} $w", "error uncodedParallelForm {} $w (2)"]),
        ([f"Вестник {RUSSIAN}", "Vestnik"], ["warning undeclaredTransliteration {} $w (2)"]),
        ([f"Вестник {RUSSIAN}", f"Messager {FRENCH}", "Vestnik"], ["warning undeclaredTransliteration {} $w (3)"]),
        (["Vestnik $w ....b#rus.", f"Вестник {RUSSIAN}", "Revue"], ["warning undeclaredTransliteration {} $w (3)"]),
        # Only the letters of $a count, and a tie is Latin.
        (["Revue", "Revue Мир"], []),
        (["Revue", "Pax Мир 1917"], []),
        (["Revue", "XX Мир 1917"], ["error uncodedParallelForm {} $w (2)"]),
        (["Revue", "Revue $d девятнадцатый век"], []),
    ],
)
def test_parallel_forms(intermarc, tag, contents, expected):
    found = judge(intermarc, *(f"{tag} ## $a {content}" for content in contents), mode=Mode.RETROSPECTIVE)
    assert [each for each in found if not each.startswith("note")] == [each.format(tag) for each in expected]


@pytest.mark.parametrize(
    ("contents", "noted"),
    [
        (["Société"], None),
        (["Société", "Sté"], 2),
        (["Société", "Sté", "Soc."], 2),
        (["Société", "Académie $d 1950-"], None),
        (["Société $d 1900-1949", "Académie $d 1950-"], None),
        (["Société", "Académie $d 1950-", "Sté"], 3),
        ([f"Obŝestvo {TRANSLITERATED}", f"Общество {RUSSIAN}"], None),
        ([f"Obŝestvo {TRANSLITERATED}", f"Общество {RUSSIAN}"] * 2, None),
        (["Société", f"Obŝestvo {TRANSLITERATED}", f"Общество {RUSSIAN}", "Sté"], 4),
        ([f"Общество {RUSSIAN}", f"Союз {RUSSIAN}"], 2),
        ([f"Общество {RUSSIAN}", f"Société {FRENCH}"], 2),
    ],
)
def test_550s_that_are_neither_parallel_nor_dated_yield_one_note(intermarc, contents, noted):
    found = judge(intermarc, *(f"550 1# $a {content}" for content in contents), mode=Mode.RETROSPECTIVE)
    assert found == ([f"note undatedRepetition 550 $d ({noted})"] if noted else [])


@pytest.mark.parametrize(("dates", "missing"), [("", True), (" $d  ", True), (" $d 1950-", False)])
def test_a_550_added_for_a_change_of_body_needs_its_dates(intermarc, dates, missing):
    lines = ("550 1# $a Société", f"550 1# $a Académie{dates}")
    found = judge(intermarc, *lines, mode=Mode.RETROSPECTIVE, demanded={1: "d"})
    assert ("error missingSubfield 550 $d (2)" in found) == missing
