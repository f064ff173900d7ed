"""The questions on an encoding, and the repair of garbled text, in a real browser."""

from playwright.sync_api import expect

from catalog.models import Record
from tests.browser.test_import_and_search import upload
from tests.browser.worksheet import Worksheet
from tests.exchange.files import iso2709, serial
from tests.stored import store


def test_the_user_picks_the_reading_that_is_right(page, sign_in, cataloguer, axe):
    sign_in(page, cataloguer)
    upload(page, iso2709(b"Shire \xd6hol"))
    expect(page.get_by_role("heading", name="Quel est le codage de ce fichier")).to_be_visible()
    axe(page)
    page.get_by_role("row").filter(has_text="ḥol").get_by_role("button").click()
    expect(page.get_by_text("Shire ḥol")).to_be_visible()

    upload(page, iso2709("Été".encode()) + iso2709(b"Bj\xf8rn").replace(b"X1", b"X2"))
    expect(page.get_by_role("heading", name="Quel est le codage des notices douteuses")).to_be_visible()
    axe(page)
    page.get_by_role("button", name="Lire en Windows-1252").click()
    page.get_by_role("button", name="Importer", exact=True).click()
    expect(page.get_by_role("button", name="Importer", exact=True)).to_have_count(0)
    assert sorted(Record.objects.values_list("title", flat=True)) == ["Bjørn", "Été"]


def test_garbled_text_is_repaired_in_one_click(page, sign_in, cataloguer):
    record = store(serial(title="Bulletin de la SociÃ©tÃ©"))
    sign_in(page, cataloguer)
    sheet = Worksheet(page, f"/records/{record.pk}/edit/")
    page.get_by_role("button", name="Rétablir les accents").first.click()
    expect(sheet.field("245", "a")).to_have_value("Bulletin de la Société")
