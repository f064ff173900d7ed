from playwright.sync_api import expect

from catalog.models import ZoneDefinition
from tests.browser.worksheet import Worksheet
from tests.stored import serial, store


def test_the_description_follows_the_typing_and_is_printed(page, sign_in, cataloguer, axe):
    sign_in(page, cataloguer)
    stored = store(serial("260 #1 $a Paris $d 1991"))
    sheet = Worksheet(page, f"/records/{stored.pk}/edit/").play("[End]", " du Lot", "[Control+d]", "e", "bulletin")
    expected = "Revue du Lot : bulletin. - Paris, 1991"
    expect(page.locator("#isbd .isbd")).to_have_text(expected)
    expect(page.locator("#isbd")).to_be_in_viewport()
    expect(page.locator("#preview")).to_be_in_viewport()
    sheet.save()
    axe(page)
    page.emulate_media(media="print")
    expect(page.get_by_role("region", name="Description ISBD")).to_have_text(expected)


def test_an_administrator_puts_a_zone_in_the_description(page, sign_in, administrator, axe):
    sign_in(page, administrator)
    stored = store(serial("393 ## $a Relié"))
    page.goto(f"/admin/catalog/zonedefinition/{ZoneDefinition.objects.get(format='intermarc', tag='393').pk}/change/")
    page.get_by_role("button", name="+ affichage").click()
    page.get_by_label("Zone de l’ISBD").select_option(label="Description matérielle")
    page.get_by_label("Autour de la zone").fill("Exemplaire : …")
    axe(page)
    page.keyboard.press("Control+s")
    page.get_by_role("button", name="Enregistrer", exact=True).click()
    expect(page.get_by_text("Modification enregistrée")).to_be_visible()
    page.goto(stored.get_absolute_url())
    expect(page.locator(".isbd")).to_have_text("Revue. - Exemplaire : Relié")
