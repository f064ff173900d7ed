import re

from playwright.sync_api import expect

from catalog.imports import staging
from catalog.imports.working import work_on
from catalog.models import ImportBatch
from tests.exchange.files import iso2709, records_in, serial, written
from tests.stored import store, store_authority

MARCS = [serial(1, title="Le |Zèbre illustré"), serial(2, "753 15 $d 1925", title="L'|Abeille illustrée")]


def upload(page, content):
    page.goto("/imports/")
    page.get_by_label("Fichier de notices").set_input_files({"name": "a.mrc", "mimeType": "", "buffer": content})
    page.get_by_role("button", name="Lire le fichier").click()


def test_import_search_download_and_undo(page, sign_in, cataloguer, axe, no_worker, monkeypatch):
    sign_in(page, cataloguer)
    upload(page, written([*MARCS, serial(3)], "iso2709")[:-20])
    expect(page.get_by_text("Le Zèbre illustré")).to_be_visible()
    axe(page)
    with monkeypatch.context() as patch:
        patch.setattr(staging, "BACKGROUND_BYTES", 0)
        page.get_by_role("button", name="Importer", exact=True).click()
        expect(page.get_by_role("progressbar")).to_be_visible()
        axe(page)
    work_on(ImportBatch.objects.get().pk)
    expect(page.get_by_role("heading", name="Notices rejetées")).to_be_visible()
    axe(page)
    report = page.url

    page.get_by_role("link", name="Voir les notices importées").click()
    page.get_by_label("Mots ou numéro à chercher").fill("illustr")
    page.keyboard.press("Enter")
    page.get_by_role("link", name="Chercher les mots qui commencent ainsi").click()
    hits = page.locator(".hit-title > a")
    expect(hits).to_have_count(2)
    axe(page)
    page.get_by_label("Avec des erreurs").check()
    expect(hits).to_have_text(["L'Abeille illustrée"])
    expect(page).to_have_url(re.compile("errors=1"))
    expect(page.get_by_label("Avec des erreurs")).to_be_focused()
    page.get_by_text("Télécharger ces résultats").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="ISO 2709").click()
    assert records_in(download.value.path().read_bytes()) == MARCS[1:]

    page.goto(report)
    page.get_by_text("Annuler cet import").click()
    page.get_by_role("button", name="Confirmer l’annulation").click()
    expect(page.get_by_text("Import annulé par cataloguer : 2 notices")).to_be_visible()


def test_the_other_pages_are_accessible(page, sign_in, cataloguer, axe):
    store_authority()
    too_long = store(serial(1, "300 ## $a " + "é" * 5000))
    sign_in(page, cataloguer)
    upload(page, iso2709(b"Bj\xf8rn"))
    expect(page.get_by_role("button", name="Lire en Windows-1252")).to_be_visible()
    axe(page)
    for address in ("/imports/", "/authorities/", "/records/download/", f"/records/{too_long.pk}/conversion/"):
        page.goto(address)
        axe(page)
