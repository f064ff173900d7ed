import pytest
from playwright.sync_api import expect

from tests.browser.worksheet import Worksheet
from tests.editor.worksheet.desk import lines_of
from tests.stored import LINK, serial, store, store_authority

OUTSIDE_WINDOW = """() => [...document.querySelectorAll("#worksheet :is(button, input, select, textarea, label)")]
  .filter((each) => each.checkVisibility() && each.getBoundingClientRect().right > innerWidth + 1)
  .map((each) => each.outerHTML.slice(0, 120))"""


@pytest.fixture(autouse=True)
def _signed_in(page, sign_in, cataloguer):
    sign_in(page, cataloguer)


def opened(page, *lines):
    stored = store(serial(*lines), imported=True)
    return stored, Worksheet(page, f"/records/{stored.pk}/edit/")


def test_the_focus_stays_in_the_sheet_and_a_huge_paste_is_refused(page):
    stored, sheet = opened(page, "300 ## $a Note", "753 15 $a Dos $w ...")
    expect(sheet.field("245", "a")).to_be_focused()
    page.locator("#summary").get_by_role("button", name="Compléter").click()
    expect(sheet.settle().field("753", "w")).to_be_focused()
    sheet.field("300", "a").focus()
    sheet.paste("x" * 4_000_000)
    expect(page.get_by_text("Ce texte est trop long")).to_be_visible()
    sheet.save()
    assert lines_of(stored, "300", "753") == ["300 ## $a Note", "753 15 $a Dos $w .........."]


def test_enter_passes_over_indicators_that_offer_no_choice(page):
    _stored, sheet = opened(page, "300 ## $a Une", "300 ## $a Deux")
    sheet.zone("300").locator("textarea").last.focus()
    sheet.play("[Enter]")
    expect(sheet.field("300", "a", 1)).to_be_focused()


def test_a_record_folds_to_lines_and_is_still_edited(page, axe):
    stored, sheet = opened(page, "300 ## $a Une", "300 ## $a Deux")
    sheet.play("[Shift+F2]")
    line = sheet.zone("300", 1).locator(".zone-summary")
    expect(line).to_contain_text("Deux")
    assert sheet.zone("300", 1).bounding_box()["height"] < 32
    axe(page)
    line.click()
    sheet.play("[End]", " fois", "[PageUp]").settle()
    expect(sheet.field("300", "a")).to_be_focused()
    expect(line).to_contain_text("Deux fois")
    sheet.save()
    assert lines_of(stored, "300") == ["300 ## $a Une", "300 ## $a Deux fois"]


def test_nothing_is_cut_off_in_a_narrow_window(page):
    store_authority()
    _stored, sheet = opened(page, LINK, "753 12 $a Dos $b Paris $w ....b.fre.")
    sheet.box("753", "w").get_by_role("button", name="Positions").click()
    sheet.settle()
    for width in (1024, 800, 600, 380):
        page.set_viewport_size({"width": width, "height": 720})
        assert page.evaluate(OUTSIDE_WINDOW) == [], width
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        assert sheet.field("245", "a").bounding_box()["width"] > 200, width
