from catalog.marc.record import Zone
from editor.worksheet.zone_view import MOST_BOXES
from tests.stored import serial, store


def test_a_zone_too_long_for_a_form_is_kept_whole_and_edited_as_text(edit):
    marc, long = serial(), Zone("753", "15", (("w", "..."),) * (MOST_BOXES + 1))
    desk = edit(store(marc._replace(zones=(*marc.zones, long)), imported=True))
    assert desk.codes("753") == ""
    assert "301 sous-zones" in desk.zone("753").text_content()
    assert "invalidLength" in desk.findings()
    assert desk.text().count("$w") == MOST_BOXES + 1
    assert desk.form().type("245", "a", "Autre").save().marc.first("753") == long
