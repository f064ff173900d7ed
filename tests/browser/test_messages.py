from tests.browser.worksheet import Worksheet


def test_short_messages_share_a_line(page, sign_in, cataloguer):
    sign_in(page, cataloguer)
    Worksheet(page, "/records/new/").play("Revue").save()
    saved, left_empty = (page.get_by_text(text).bounding_box() for text in ("Notice enregistrée.", "restées vides"))
    assert saved["y"] == left_empty["y"]
