"""On a new sheet, a code that nobody has chosen follows what is typed."""

import pytest

from catalog.definitions.shipped import shipped_definitions
from tests.editor.worksheet.desk import Desk
from tests.stored import serial, store


def fixed(desk, start, end):
    return desk.input("008", "value").get("value")[start : end + 1].replace(" ", "#")


def indicators(desk, tag):
    return desk.lines(tag)[0][4:6]


def test_the_dates_follow_260_and_go_with_it(new):
    desk = new(record_type="PER")
    for typed, expected in [("199", "n##########"), ("1995-", "c#1995#####"), ("1995-2003", "d#1995#2003")]:
        assert fixed(desk.type("260", "d", typed), 6, 16) == expected
    assert "yearDisagrees" not in desk.findings("warning")
    assert fixed(desk.set("record_type", "MON"), 6, 16) == "m#1995#2003"
    assert fixed(desk.type("260", "d", ""), 6, 16) == "n##########"
    assert fixed(desk.do("undo"), 6, 16) == "m#1995#2003"


def test_a_chosen_code_stays_even_if_it_once_agreed(new):
    desk = new(record_type="MON").type("008", "value", "1999", position="08-11").type("260", "d", "1999")
    assert fixed(desk.type("260", "d", "2001"), 8, 11) == "1999"
    assert fixed(desk.fix("yearDisagrees"), 8, 11) == "2001"


def test_choosing_one_position_leaves_the_others_free(new):
    desk = new(record_type="MON").type("008", "value", "q", position="06").type("260", "d", "1999")
    assert fixed(desk, 6, 11) == "q#1999"
    assert fixed(desk.add("041 1# $a eng $c fre"), 31, 33) == "eng"


def test_an_issn_sets_the_guide_and_222_which_is_filled_from_245(new):
    desk = new(title="La |Revue", record_type="PER").add("022 1# $a 0035-1288").fix("titleToCopy")
    assert desk.lines("222") == ["222 0# $a La |Revue"]
    assert indicators(desk.type("222", "b", "Paris"), "222") == "1#"
    assert desk.save().marc.guide[19] == "3"


def test_a_zone_typed_whole_keeps_its_indicators(new):
    desk = new(record_type="PER").add("222 00 $a Autre").add("022 1# $a 0035-1288")
    assert desk.lines("222") == ["222 00 $a Autre"]
    assert {"presenceDisagrees", "titleDisagrees"} <= set(desk.findings("warning"))


def test_text_mode_writes_nothing_for_the_cataloguer(new):
    desk = new(record_type="MON")
    desk.text(desk.text() + "\n260 #1 $d 1999")
    assert fixed(desk.form(), 8, 11) == "####"
    assert "yearDisagrees" in desk.findings("warning")


def test_a_stored_record_is_only_warned(edit, tables):
    desk = edit(store(serial("260 #1 $d 1991-1995")))
    assert fixed(desk.type("260", "d", "1996-"), 8, 11) == "1991"
    assert "yearDisagrees" in desk.findings("warning")


def test_marc21_follows_too(new):
    assert fixed(new(format="marc21", document_type="CR").type("264", "c", "1995-2003"), 6, 14) == "d19952003"


@pytest.mark.parametrize("format_code", shipped_definitions())
def test_a_blank_sheet_does_not_open_in_red(new, format_code):
    definitions = shipped_definitions()[format_code]
    kinds = [{"document_type": row.code} for row in definitions.document_types]
    for kind in kinds + [{"record_type": row.code} for row in definitions.record_types]:
        desk = new(title="", format=format_code, **kind)
        assert (desk.findings("error"), desk.findings("warning")) == ([], []), kind


def test_what_a_blank_sheet_lacks_is_said_and_still_stops_the_save(new):
    desk = new(title="")
    assert "à remplir" in desk.page.get_element_by_id("summary-title").text_content()
    assert desk.save() is None
    assert "245 $a" in desk.refusals


def test_a_copy_follows_too_but_keeps_a_code_that_still_agrees(new):
    desk = new(record_type="MON").type("008", "value", "mmm", position="31-33").type("260", "d", "1999")
    original = desk.add("041 0# $a fre $a eng").save()
    copy = Desk(desk.client, desk.client.post(f"/records/{original.pk}/duplicate/").url)
    copy.type("260", "d", "2005").type("041", "a", "ger")
    assert (fixed(copy, 6, 11), fixed(copy, 31, 33)) == ("s#2005", "mmm")
