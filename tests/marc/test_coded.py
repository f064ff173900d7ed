import pytest

from catalog.marc import coded
from catalog.marc.tables.guide import GuidePattern
from catalog.marc.tables.rows import Role
from tests.sample_records import PER_GUIDE, record


def write_language(definitions, tag, text, language):
    table = definitions.zones[tag]
    layout = definitions.layout(table.by_code.get("w", table))
    return coded.write(text, layout, coded.position_with_role(layout, Role.LANGUAGE), language)


@pytest.mark.parametrize(
    ("tag", "before", "language", "after"),
    [
        ("753", "", "rus", "......rus."),
        ("753", "20.", "rus", "20....rus."),
        ("753", "  ", "rus", "  ....rus."),
        ("753", "    c fre ", "rus", "    c rus "),
        ("753", "....c.fre.", "", "....c....."),
        ("753", "....c.fre.trop", "rus", "....c.rus.trop"),
        ("008", "920131", "ger", "920131" + " " * 25 + "ger" + " " * 12),
    ],
)
def test_fault_06_a_short_value_is_padded_and_a_long_one_is_not_cut(intermarc, tag, before, language, after):
    assert write_language(intermarc, tag, before, language) == after


def test_a_code_wider_than_its_position_is_refused(intermarc):
    with pytest.raises(ValueError, match="06-08"):
        write_language(intermarc, "753", "....c.fre.", "russe")


@pytest.mark.parametrize(("text", "language"), [("#" * 31 + "ger" + "#" * 12, "ger"), ("#" * 46, ""), ("920131", "")])
def test_the_language_of_a_record(intermarc, text, language):
    assert coded.record_value(record(f"008 {text}"), intermarc, Role.LANGUAGE) == language


def test_a_correction_changes_one_character_of_the_guide(intermarc):
    assert coded.marked_corrected(record(), intermarc).guide == PER_GUIDE[:5] + "c" + PER_GUIDE[6:]


def test_a_guide_pattern_writes_only_what_does_not_suit():
    pattern = GuidePattern.parse("00=#0 01=ab 02=x*")
    assert pattern.matches("0bz")
    assert not pattern.matches("0cz")
    assert not pattern.matches("0b")
    assert pattern.written_into("0cz") == "0ax".ljust(24)


@pytest.mark.parametrize("text", ["7=1", "24=a", "07=", "07=*"])
def test_a_wrong_guide_pattern_is_refused(text):
    with pytest.raises(ValueError, match="="):
        GuidePattern.parse(text)


def test_a_code_in_words(intermarc):
    table = intermarc.zones["730"]
    language = coded.position_with_role(intermarc.layout(table.by_code["w"]), Role.LANGUAGE)
    status = coded.position_with_role(intermarc.zones["LDR"], Role.RECORD_STATUS)
    assert [coded.in_words(code, language, intermarc) for code in ("rus", "???")] == ["russe", ""]
    assert coded.in_words("c", status, intermarc) == "Notice modifiée"
    assert coded.in_words("0070", intermarc.zones["100"].by_code["4"], intermarc) == "Auteur du texte"
