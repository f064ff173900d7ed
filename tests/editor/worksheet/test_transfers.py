"""Faults from other systems are mended in the sheet, by one click each."""

from catalog.records.saving import create_records
from tests.marc.test_transfers import BOOK, GUIDE


def test_one_click_blanks_every_sign_and_another_mends_the_layout(edit):
    identifier, fixed, title, note = BOOK.zones
    zones = (identifier, fixed._replace(value=fixed.value.replace(" ", "^")), title, note._replace(indicators="^^"))
    marc = BOOK._replace(guide=GUIDE.replace(" ", "^").replace("a22", "a44"), zones=zones)
    desk = edit(create_records([marc], author=None)[0].record)
    assert desk.findings() == ["signForBlank"]
    saved = desk.fix("signForBlank").fix("wrongLayout").save().marc
    assert (saved.guide[6:12], saved.guide[17:]) == ("am a22", " i 4500")
    assert [saved.first(zone.tag) for zone in BOOK.zones] == list(BOOK.zones)
