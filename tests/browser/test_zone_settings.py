"""The lists below a zone's table: rules, usages, link rows and ISBD rows."""

from playwright.sync_api import expect

from catalog.marc.tables.link_rows import LinkRow
from tests.browser.test_administration import open_zone, save, zone


def test_link_rows_fold_under_the_link_and_are_edited_by_keyboard(page, sign_in, administrator, axe):
    sign_in(page, administrator)
    before = zone("785").links
    open_zone(page, "785")
    link = page.locator("section", has=page.get_by_role("heading", name="Lien", exact=True))
    lines = link.locator("summary")
    expect(lines).to_have_count(len(before))
    expect(lines.nth(2)).to_have_text("Lien réciproque · Si indicateurs *0 · Zone 780 · Ses indicateurs #0")
    expect(link.get_by_role("button", name="Retirer")).to_have_count(0)

    link.get_by_role("button", name="+ précision").press("Enter")
    page.keyboard.press("Tab")
    page.keyboard.type("MON")
    expect(lines.last).to_have_text("Cible permise · MON Monographie")
    link.get_by_role("button", name="Monter").press("Enter")
    page.keyboard.press("Enter")
    lines.first.press("Enter")
    axe(page)
    link.get_by_role("button", name="Retirer").first.press("Enter")
    save(page)
    assert zone("785").links == (*before[1:-2], LinkRow(role="target", record_type="MON"), *before[-2:])


def test_a_refused_value_is_unfolded_when_saving(page, sign_in, administrator):
    sign_in(page, administrator)
    open_zone(page, "245")
    row = page.locator("[data-rows=isbd] details").first
    row.locator("summary").click()
    row.get_by_label("Rang").fill("100")
    row.locator("summary").click()
    page.keyboard.press("Control+s")
    expect(row.get_by_label("Rang")).to_be_focused()
