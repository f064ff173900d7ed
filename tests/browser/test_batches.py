"""From a search to a correction of all its hits, and back."""

from playwright.sync_api import expect

from catalog.models import Record
from tests.stored import serial, store

QUERY = "auteur:verne annee:2015"


def book(title, author, year):
    marc = serial(f"100 ## $a {author}", f"260 #1 $a Paris $c Fayrad $d {year}", title=title)
    fixed = marc.zones[0]
    return store(marc._replace(zones=(fixed._replace(value=fixed.value.replace("1991", year)), *marc.zones[1:])))


def publishers():
    return [record.marc.first("260").first("c") for record in Record.objects.order_by("pk")]


def test_a_publisher_is_corrected_in_the_records_of_an_author_and_a_year_then_undone(page, sign_in, cataloguer, axe):
    for title, author, year in [("Un", "Verne", "2015"), ("Deux", "Verne", "2015"), ("Trois", "Verne", "2016")]:
        book(title, author, year)
    book("Quatre", "Sand", "2015")
    sign_in(page, cataloguer)
    page.goto("/records/")
    page.locator("#words").fill(QUERY)
    page.keyboard.press("Enter")
    expect(page.locator("#hit-count")).to_have_text("2 notices")
    page.get_by_text("Modifier par lot").click()
    expect(page.get_by_label("Zone", exact=True)).to_be_focused()
    axe(page)
    for text, key in [("260", "Tab"), ("c", "Tab"), ("Fayrad", "Tab"), ("Fayard", "Enter")]:
        page.keyboard.type(text)
        page.keyboard.press(key)
    expect(page.locator("ins")).to_have_text(["Fayard", "Fayard"])
    assert publishers() == ["Fayrad"] * 4
    axe(page)
    page.get_by_role("button", name="Modifier 2 notices").click()
    expect(page.locator(".import-status")).to_have_text("Terminé")
    assert publishers() == ["Fayard", "Fayard", "Fayrad", "Fayrad"]
    axe(page)
    page.get_by_text("Annuler ce lot").click()
    page.get_by_role("button", name="Confirmer l’annulation").click()
    expect(page.locator(".import-status")).to_have_text("Annulé")
    assert publishers() == ["Fayrad"] * 4
    page.get_by_role("link", name="Tous les lots").click()
    axe(page)


def test_a_row_shows_the_fields_of_its_operation_and_keeps_what_was_typed(page, sign_in, cataloguer):
    book("Un", "Verne", "2015")
    sign_in(page, cataloguer)
    page.goto("/batches/new/")
    page.get_by_label("Zone", exact=True).fill("260")
    page.locator("#kind-0").select_option(label="Retirer une sous-zone")
    expect(page.get_by_label("Seulement si elle contient")).to_be_visible()
    page.get_by_label("Sous-zone", exact=True).fill("d")
    page.keyboard.press("Enter")
    expect(page.get_by_text("Retirer toutes les sous-zones 260 $d")).to_be_visible()
    page.get_by_role("button", name="Revenir à la saisie").click()
    expect(page.get_by_label("Sous-zone", exact=True)).to_have_value("d")
