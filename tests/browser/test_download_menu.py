import pymarc
from playwright.sync_api import expect

from tests.stored import serial, store


def test_the_menu_asks_for_the_format_then_the_syntax(page, sign_in, cataloguer, axe):
    stored = store(serial("550 ## $a Club alpin", "753 14 $a L'|Alpe", title="La |Cordée"), imported=True)
    sign_in(page, cataloguer)
    page.goto(stored.get_absolute_url())
    page.get_by_text("Télécharger", exact=True).click()
    expect(page.get_by_role("link", name="MARCXML")).to_have_count(0)
    page.get_by_text("Koha, PMB, Sudoc").locator("..").press("Enter")
    expect(page.get_by_role("link", name="ISO 2709")).to_have_count(1)
    axe(page)
    with page.expect_download() as download:
        page.get_by_role("link", name="ISO 2709").click()
    (converted,) = pymarc.MARCReader(download.value.path().read_bytes(), force_utf8=True)
    assert (converted["200"]["a"], converted["314"]["a"]) == ("\x98La \x9cCordée", "Club alpin")

    page.get_by_text("Télécharger", exact=True).click()
    page.get_by_role("link", name="Voir ce que la conversion ne reprend pas").click()
    expect(page.get_by_role("heading", name="Conversion en UNIMARC")).to_be_visible()
    axe(page)
