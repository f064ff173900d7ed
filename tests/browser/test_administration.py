from dataclasses import replace

import pytest
from django.conf import settings
from playwright.sync_api import expect

from catalog.admin import impact
from catalog.definitions.registry import current_formats
from catalog.marc.tables.rows import RuleRow
from catalog.models import ZoneDefinition
from catalog.table_edits.editing import apply_tables
from tests.stored import serial, store


@pytest.fixture
def admin(page, sign_in, administrator):
    sign_in(page, administrator)
    page.on("dialog", lambda dialog: dialog.accept())
    return page


def zone(tag):
    return current_formats()["intermarc"].zones.get(tag)


def letters(row):
    return "".join(row.statuses[column.code] for column in current_formats()["intermarc"].document_types)


def open_zone(page, tag):
    page.goto(f"/admin/catalog/zonedefinition/{ZoneDefinition.objects.get(format='intermarc', tag=tag).pk}/change/")


def cell(page, label, column):
    return page.locator(f'#grid .status[aria-label*="{label} {column} "]')


def row(page, label):
    return page.locator("#grid tr").filter(has=page.locator(f'.status[aria-label*="{label} IMP "]'))


def type_cells(page, text):
    """Each tab in `text` is the Tab key."""
    for rank, part in enumerate(text.split("\t")):
        if rank:
            page.keyboard.press("Tab")
        page.keyboard.type(part)


def save(page):
    page.keyboard.press("Control+s")
    page.get_by_role("button", name="Enregistrer", exact=True).click()
    expect(page.get_by_text("Modification enregistrée")).to_be_visible()


def test_cells_are_typed_filled_moved_and_undone(admin, axe):
    open_zone(admin, "753")
    cell(admin, "Dates", "IMP").click()
    admin.keyboard.type("oaCx")
    cell(admin, "Formule introductive", "IA").click()
    admin.keyboard.press("Shift+Space")
    admin.keyboard.press("f")
    admin.keyboard.press("Alt+ArrowUp")
    admin.locator("[data-column=SPE]").click()
    admin.get_by_role("button", name="Applicable").first.click()
    admin.locator("[data-column=OBJ]").click()
    admin.keyboard.press("o")
    admin.keyboard.press("Control+z")
    row(admin, "Dates").get_by_label("Autres réglages").click()
    axe(admin)
    save(admin)
    table = zone("753")
    assert [each.code for each in table.subfields] == list("abkdw")
    assert [letters(table.by_code[code]) for code in "dk"] == ["OACFFFFFIIA", "FFFFFFFFFFA"]
    assert table.indicator(1).values[0].value == " "


def test_letters_are_pasted_whole_or_not_at_all(admin):
    def paste(text):
        script = """text => {
            const clipboardData = new DataTransfer();
            clipboardData.setData("text", text);
            document.activeElement.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
        }"""
        admin.evaluate(script, text)

    open_zone(admin, "753")
    cell(admin, "Dates", "IMP").click()
    paste("I\tX")
    expect(admin.get_by_text("Rien n’a été collé")).to_be_visible()
    expect(cell(admin, "Dates", "IMP")).to_have_text("F")
    paste("c\ti\r\nf\tf\r\n")
    save(admin)
    assert [letters(zone("753").by_code[code])[:3] for code in "dk"] == ["CIF", "FFA"]


def test_a_zone_is_made_from_nothing(admin):
    admin.goto("/admin/catalog/zonedefinition/add/")
    admin.get_by_label("Étiquette").press_sequentially("9Z1")
    type_cells(admin, "\tReliure")
    admin.get_by_role("button", name="+ indicateur").click()
    type_cells(admin, "\tÉtat\n#\tInconnu\n1\tRestaurée")
    admin.get_by_role("button", name="+ sous-zone").click()
    type_cells(admin, "a\tDescription\nc\tCodes")
    admin.get_by_role("button", name="+ position").click()
    admin.keyboard.press("Control+a")
    type_cells(admin, "00-01\tMatière\t\ncu\tCuir")
    admin.get_by_role("group", name="Types de notice").get_by_label("MON Monographie").check()
    admin.get_by_label("Index de recherche").select_option(label="Titres")
    admin.get_by_role("group", name="Sous-zones indexées").get_by_label("Description").check()
    admin.get_by_role("button", name="+ règle").click()
    rule = admin.get_by_role("group", name="Règle", exact=True)
    rule.locator("[data-field=subfield]").select_option("c")
    rule.get_by_label("Selon l’indicateur").select_option("1")
    rule.get_by_label("Restaurée").check()
    expect(admin.locator("#preview")).to_contain_text("Description")
    save(admin)
    table = zone("9Z1")
    assert (table.label, table.record_types, table.indexed_subfields) == ("Reliure", ("MON",), "a")
    assert [(each.value, each.label) for each in table.indicator(1).values] == [(" ", "Inconnu"), ("1", "Restaurée")]
    assert [(each.name, [*each.by_value]) for each in table.by_code["c"].positions] == [("00-01", ["cu"])]
    assert table.rules == (RuleRow(kind="subfield_needs_indicator", subfield="c", indicator=1, values=("1",)),)


def test_the_review_links_to_the_records_it_would_put_in_error(admin, axe):
    store(serial("753 1# $a Sans dates", title="Revue touchée"))
    open_zone(admin, "753")
    cell(admin, "Dates", "IMP").press("o")
    admin.get_by_role("button", name="Vérifier et enregistrer").click()
    with admin.context.expect_page() as opened:
        admin.get_by_role("link", name="1 notice aujourd’hui sans erreur").click()
    expect(opened.value.get_by_role("link", name="Revue touchée")).to_be_visible()
    axe(admin)


def test_a_long_search_for_records_shows_progress_and_moves_no_button(admin, axe, monkeypatch):
    faulty = [store(serial("753 1# $a Sans dates")) for _ in range(3)]
    monkeypatch.setattr(impact, "SECONDS_PER_REQUEST", 0)
    monkeypatch.setattr(impact, "IDS_AT_ONCE", faulty[1].pk)
    held = []
    admin.route("**/impact/?from=*", lambda route: held.append(route), times=1)
    open_zone(admin, "753")
    cell(admin, "Dates", "IMP").press("o")
    with admin.expect_request("**/impact/?from=*"):
        admin.keyboard.press("Control+s")
    expect(admin.get_by_role("link", name="1 notice aujourd’hui sans erreur")).to_be_visible()
    axe(admin)
    button = admin.get_by_role("button", name="Enregistrer", exact=True)
    place = button.bounding_box()
    held[0].continue_()
    expect(admin.get_by_role("link", name="3 notices aujourd’hui sans erreur")).to_be_visible()
    assert button.bounding_box() == place


def test_the_save_button_answers_in_the_instant_that_it_appears(admin):
    open_zone(admin, "753")
    cell(admin, "Dates", "IMP").press("o")
    admin.evaluate("""() => {
        const review = document.getElementById("review");
        new MutationObserver(() => review.querySelector("[type=submit]")?.click()).observe(review, { childList: true });
    }""")
    admin.keyboard.press("Control+s")
    expect(admin.get_by_text("Modification enregistrée")).to_be_visible()
    assert letters(zone("753").by_code["d"])[0] == "O"


def test_a_late_review_of_an_earlier_state_is_never_shown(admin):
    admin.route("**/review/", lambda route: None, times=1)
    open_zone(admin, "753")
    cell(admin, "Dates", "IMP").press("o")
    with admin.expect_request("**/review/"):
        admin.keyboard.press("Control+s")
    admin.keyboard.press("Escape")
    cell(admin, "Dates", "IMP").press("c")
    admin.keyboard.press("Control+s")
    expect(admin.locator("#review")).to_contain_text("F → C")
    expect(admin.locator("#review-failure")).to_be_hidden()


def test_typing_survives_a_refusal_a_reload_an_expired_session_and_a_colleague(admin, sign_in, administrator):
    open_zone(admin, "753")
    admin.get_by_label("Aide pour le catalogueur").fill("Mon aide")
    row(admin, "Éléments additionnels").get_by_label("Retirer la ligne").click()
    admin.keyboard.press("Control+s")
    expect(admin.locator("#review")).to_contain_text("nomme la sous-zone $b")
    admin.keyboard.press("Escape")
    admin.get_by_label("Défaire").click()

    apply_tables("intermarc", [replace(zone("753"), label="Libellé d’un collègue")], None)
    admin.reload()
    expect(admin.get_by_label("Aide pour le catalogueur")).to_have_value("Mon aide")

    admin.context.clear_cookies(name=settings.SESSION_COOKIE_NAME)
    admin.keyboard.press("Control+s")
    expect(admin.get_by_text("Votre saisie est intacte")).to_be_visible()
    admin.keyboard.press("Escape")
    sign_in(admin, administrator)
    save(admin)
    assert (zone("753").help, zone("753").label) == ("Mon aide", "Libellé d’un collègue")
    expect(admin.locator("#restored")).to_be_hidden()


def test_a_document_type_is_copied_then_undone(admin, axe):
    admin.goto("/admin/catalog/format/")
    admin.get_by_role("button", name="Copier").nth(1).click()
    type_cells(admin, "VIN\tDisque vinyle\t\t22=y")
    axe(admin)
    save(admin)
    open_zone(admin, "753")
    expect(cell(admin, "Titre de dos", "VIN")).to_have_text("I")
    admin.get_by_role("link", name="Journal", exact=True).click()
    admin.get_by_role("link", name="Voir ou annuler").click()
    admin.get_by_role("button", name="Annuler cette modification").click()
    expect(admin.get_by_text("La modification est annulée")).to_be_visible()
    assert current_formats()["intermarc"].document_type("VIN") is None


def test_a_code_is_added_while_the_list_is_filtered(admin):
    before = current_formats()["intermarc"].code_lists["scripts"].codes
    admin.goto("/admin/catalog/codelist/scripts/change/")
    admin.get_by_label("Chercher un code").fill("GEORGIEN")
    expect(admin.locator("tbody tr:visible")).to_have_count(1)
    admin.locator("tbody tr:visible input").first.press("Enter")
    type_cells(admin, "zz\tbraille")
    save(admin)
    after = current_formats()["intermarc"].code_lists["scripts"].codes
    assert tuple(each for each in after if each.code != "zz") == before
    assert after[[each.code for each in after].index("d") + 1].label == "braille"


def test_the_quality_page_surveys_by_itself_and_leads_to_the_reference(admin, axe):
    store(serial("753 1# $d 1990", title="Revue fautive"), imported=True)
    admin.goto("/quality/")
    expect(admin.locator(".bar")).to_have_count(2)
    axe(admin)
    admin.locator(".bar").last.click()
    expect(admin.get_by_role("link", name="Revue fautive")).to_be_visible()
    admin.get_by_role("link", name="Voir la définition").click()
    expect(admin.get_by_role("heading", level=1)).to_contain_text("Variante historique du titre")
    axe(admin)


def test_a_code_with_no_origin_says_so(admin):
    admin.goto("/admin/catalog/codelist/languages/change/")
    expect(admin.get_by_label("Origine").first.locator("option:checked")).to_have_text("Non précisée")


def test_the_entries_found_in_the_journal_are_undone_together(admin, axe):
    before = zone("730"), zone("753")
    for tag in ("245", "730", "753"):
        apply_tables("intermarc", [replace(zone(tag), label="Autre")], None)
    admin.goto("/admin/catalog/tablechange/")
    admin.get_by_label("Chercher une zone par étiquette").fill("7")
    with admin.expect_navigation():
        admin.keyboard.press("Enter")
    admin.get_by_label("Cocher toute la page").check()
    axe(admin)
    admin.get_by_role("button", name="Annuler les modifications cochées").click()
    expect(admin.get_by_text("Aucune notice")).to_be_visible()
    axe(admin)
    admin.get_by_role("button", name="Confirmer l’annulation").click()
    expect(admin.get_by_text("Annulation enregistrée pour 2 zones.")).to_be_visible()
    assert ((zone("730"), zone("753")), zone("245").label) == (before, "Autre")
