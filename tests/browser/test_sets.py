"""Working through the hits of a search."""

from playwright.sync_api import expect

from catalog.models import Record
from tests.search.test_search import store_all
from tests.stored import serial


def test_ticks_last_across_pages_and_every_action_takes_them(page, sign_in, cataloguer, axe):
    store_all(*(serial(title=f"Revue {number:02d}") for number in range(27)))
    sign_in(page, cataloguer)
    page.goto("/records/?q=revue&sort=title")
    page.get_by_role("checkbox", name="Revue 03").check()
    page.get_by_role("link", name="Page suivante").click()
    page.get_by_label("Cocher toute la page").check()
    expect(page.locator("#ticked-count")).to_have_text("3")
    axe(page)
    page.get_by_role("link", name="Imprimer").click()
    expect(page.locator(".printed li")).to_contain_text(["Revue 03", "Revue 25", "Revue 26"])
    expect(page.locator(".printed li")).to_have_count(3)
    axe(page)
    page.go_back()
    page.get_by_role("link", name="Tableau CSV").click()
    axe(page)
    with page.expect_download() as download:
        page.get_by_role("button", name="Télécharger le tableau").click()
    assert download.value.path().read_text().count("Revue") == 3
    page.go_back()
    page.get_by_role("link", name="Modifier par lot").click()
    expect(page.get_by_role("link", name="3 notices")).to_be_visible()
    page.go_back()
    page.get_by_role("button", name="Décocher").click()
    page.get_by_role("link", name="Modifier par lot").click()
    expect(page.get_by_role("link", name="27 notices")).to_be_visible()


def test_hits_are_corrected_one_after_the_other_though_each_stops_being_one(page, sign_in, cataloguer, axe):
    store_all(*(serial(title=f"Rveue {letter}") for letter in "ABC"), serial(title="Autre"))
    sign_in(page, cataloguer)
    page.goto("/records/advanced/")
    axe(page)
    page.get_by_label("Titre", exact=True).fill("rveue")
    page.keyboard.press("Enter")
    expect(page.locator("#words")).to_have_value("titre:rveue")
    page.get_by_role("link", name="Rveue C").click()
    expect(page.locator("#trail-rank")).to_have_text("1 / 3")
    page.get_by_role("link", name="Modifier", exact=True).click()
    for letter in "CB":
        expect(page).to_have_title(f"Modifier « Rveue {letter} » · Bordereau")
        expect(page.locator("#save-and-next")).to_be_visible()
        page.locator("section[data-tag='245'] textarea").first.fill(f"Revue {letter}")
        page.keyboard.press("Control+Shift+S")
    expect(page).to_have_title("Modifier « Rveue A » · Bordereau")
    expect(page.locator("#save-and-next")).to_be_hidden()
    page.get_by_role("button", name="Enregistrer", exact=True).click()
    expect(page.locator("#trail-rank")).to_have_text("3 / 3")
    axe(page)
    page.get_by_role("link", name="Résultat précédent").click()
    expect(page.locator("h1")).to_have_text("Revue B")
    assert sorted(Record.objects.values_list("title", flat=True)) == ["Autre", "Revue B", "Revue C", "Rveue A"]
    page.get_by_role("link", name="Retour aux résultats").click()
    expect(page.locator("#hit-count")).to_have_text("1 notice")
    page.get_by_role("link", name="Liste de A à Z").click()
    axe(page)
