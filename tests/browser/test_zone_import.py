from playwright.sync_api import expect

from catalog.models import Record
from tests.records import zone
from tests.zone_tables import LOCAL_ZONE, text


def test_a_pasted_local_zone_is_catalogued_at_once(new_page, sign_in, administrator, cataloguer, axe):
    admin, page = new_page(), new_page()
    sign_in(page, cataloguer)
    page.goto("/records/new/")

    sign_in(admin, administrator)
    admin.goto("/admin/catalog/zonedefinition/")
    admin.get_by_role("link", name="Coller ou importer").click()
    admin.get_by_label("Collez un tableau").fill(text(LOCAL_ZONE).replace("Cave\t\tA", "Cave\t\tX"))
    admin.get_by_role("button", name="Voir les changements").click()
    expect(admin.get_by_role("alert")).to_contain_text("Ligne 16, colonne IMP")
    axe(admin)
    pasted = admin.get_by_label("Collez un tableau")
    pasted.fill(pasted.input_value().replace("\tX", "\tA"))
    admin.get_by_role("button", name="Voir les changements").click()
    expect(admin.get_by_text("Aucune notice")).to_be_visible()
    axe(admin)
    admin.get_by_role("button", name="Enregistrer").click()
    expect(admin.get_by_text("Import enregistré")).to_be_visible()

    page.locator('[data-tag="245"] [data-code="a"]').get_by_role("textbox").fill("Chants")
    page.get_by_label("Ajouter une zone").fill("989")
    page.get_by_role("option", name="État de l’œuvre").click()
    local = page.locator('[data-tag="989"]')
    local.get_by_label("Remarque").fill("Pochette usée")
    coded = local.locator('[data-code="c"]')
    coded.get_by_role("button", name="Positions").click()
    expect(coded.get_by_label("Conservation")).to_contain_text("bonne")
    expect(coded.get_by_label("Conservation")).not_to_contain_text("rayée")
    page.get_by_label("Type de document", exact=True).select_option("SON")
    expect(coded.get_by_label("Conservation")).to_contain_text("rayée")
    coded.get_by_label("Conservation").select_option("r")
    coded.get_by_label("Magasin").select_option("12")
    local.get_by_role("combobox", name="Examen").select_option("1")
    expect(coded.locator(".reading")).to_have_text("rayée · Grenier")
    page.get_by_role("button", name="Enregistrer", exact=True).click()
    page.wait_for_url("**/records/*/")
    assert Record.objects.get().marc.first("989") == zone("989 1# $a Pochette usée $c r12.")
