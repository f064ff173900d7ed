"""From a pasted table to a saved record, in one running server."""

from playwright.sync_api import expect

from catalog.marc.record import Zone
from catalog.models import Record
from tests.browser.worksheet import Worksheet
from tests.links.catalogue import held
from tests.stored import serial, store

HEADER = "Zone\tPos / Ind / SZ\tPos SZ\tValeur\tLibellé\tRép.\tIMP\tSON\tIA\tMM\tINF\tIF\tCP\tMUS\tMSM\tOBJ\tSPE"
ROWS = [
    ("959\t\t\t\tÉtat de conservation\tR", "AAAAAAAAIII"),
    ("\t~1\t\t\tPartie examinée\t", "OOOOOOOOIII"),
    ("\t\t\t#\tEnsemble\t", "AAAAAAAAIII"),
    ("\t\t\t1\tReliure\t", "AIIIIIIIIII"),
    ("\t\t\t2\tPochette\t", "IAIIIIIIIII"),
    ("\t$a\t\t\tConstat\tNR", "OOOOOOOOIII"),
    ("\t$c\t\t\tCodes (2 positions)\tNR", "AAAAAAAAIII"),
    ("\t\t00\t\tUsure\t", "AAAAAAAAIII"),
    ("\t\t\tb\tbon état\t", "AAAAAAAAIII"),
    ("\t\t\td\tpages déchirées\t", "AIIIIIIIIII"),
    ("\t\t\tr\tsillons rayés\t", "IAIIIIIIIII"),
    ("\t\t01\t\tCommunication\t", "AAAAAAAAIII"),
    ("\t\t\tl\tlibre\t", "AAAAAAAAIII"),
    ("\t\t\ts\tsur place\t", "AAAAAAAAIII"),
]
TABLE = "\n".join([HEADER, *("\t".join([cells, *letters]) for cells, letters in ROWS)])


def expect_offer(choice, offered, withheld):
    expect(choice).to_contain_text(offered)
    expect(choice).not_to_contain_text(withheld)


def test_a_pasted_local_zone_is_catalogued_at_once(new_page, sign_in, administrator, cataloguer, axe):
    record = store(serial())
    editor, admin = new_page(), new_page()
    sign_in(editor, cataloguer)
    sign_in(admin, administrator)
    editor.goto(f"/records/{record.pk}/edit/")

    admin.goto("/admin/")
    admin.get_by_role("link", name="Coller ou importer un tableau").click()
    pasted = admin.get_by_label("Collez un tableau")
    pasted.fill(TABLE.replace("libre\t\tA", "libre\t\tX"))
    admin.get_by_role("button", name="Voir les changements").click()
    expect(admin.get_by_role("alert")).to_contain_text("Ligne 14, colonne IMP")
    axe(admin)
    pasted.fill(pasted.input_value().replace("\tX", "\tA"))
    admin.get_by_role("button", name="Voir les changements").click()
    expect(admin.get_by_text("Aucune notice")).to_be_visible()
    axe(admin)
    admin.get_by_role("button", name="Enregistrer").click()
    admin.get_by_role("link", name="État de conservation").click()
    expect_offer(admin.locator("#preview"), "Reliure", "Pochette")

    # The cataloguer's page was opened before the zone existed, and is not reloaded.
    editor.get_by_label("Ajouter une zone").press_sequentially("959")
    editor.get_by_role("option", name="État de conservation").click()
    zone = editor.locator(".zone[data-tag='959']")
    part, wear = zone.get_by_label("Partie examinée"), zone.get_by_label("Usure")
    zone.get_by_label("Constat").fill("Coins écornés")
    zone.get_by_role("button", name="Positions").click()
    expect_offer(part, "Reliure", "Pochette")
    expect_offer(wear, "pages déchirées", "sillons rayés")

    editor.get_by_label("Type de document").select_option("SON")
    expect_offer(part, "Pochette", "Reliure")
    expect_offer(wear, "sillons rayés", "pages déchirées")
    part.select_option("2")
    wear.select_option("r")
    zone.get_by_label("Communication").select_option("s")
    expect(zone.get_by_role("textbox", name="$c Codes")).to_have_value("rs")
    editor.get_by_role("button", name="Enregistrer", exact=True).click()
    editor.wait_for_url(f"**/records/{record.pk}/")

    saved = Record.objects.get(pk=record.pk)
    assert saved.marc.tagged("959") == [Zone("959", "2 ", (("a", "Coins écornés"), ("c", "rs")))]
    assert (saved.document_type, saved.error_count) == ("SON", 0)


def test_a_local_zone_links_two_records(page, sign_in, administrator):
    book, _other = held("30000001", "Contes", kind="MON"), held("30000002", "Fables", kind="MON")
    rows = ["958\t\t\t\tRelié avec\tR", "\t$3\t\t\tNuméro\tNR", "\t$t\t\t\tTitre\tNR"]
    sign_in(page, administrator)
    page.goto("/admin/catalog/zonedefinition/import/")
    page.get_by_label("Collez un tableau").fill("\n".join([HEADER, *(row + "\tA" * 11 for row in rows)]))
    page.get_by_role("button", name="Voir les changements").click()
    page.get_by_role("button", name="Enregistrer").click()
    page.get_by_role("link", name="Relié avec").click()
    expect(page.locator("#preview")).to_contain_text("Numéro")
    page.locator("[data-field=link_type]").select_option("MON")
    expect(page.locator("[data-field=link_kind]")).to_have_value("record")
    page.locator("[data-field=link_subfield]").select_option("3")
    page.locator("[data-set=transferred_subfields] label", has_text="$t").click()
    page.get_by_role("button", name="Vérifier et enregistrer").click()
    with page.expect_navigation():
        page.get_by_role("button", name="Enregistrer", exact=True).click()

    sheet = Worksheet(page, f"{book.get_absolute_url()}edit/").add("958").play("fables", "[Enter]")
    assert sheet.lines("958") == ["958 ## $3 30000002 $t Fables"]
    sheet.save()
    page.locator("#links").get_by_role("link", name="Fables").click()
    expect(page.locator("#uses")).to_contain_text("Contes")
