"""Does each task of the French guide in a new installation, and takes its pictures: `python -m tests.screenshots`."""

import io
import shutil
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import expect, sync_playwright

from tests.browser.conftest import QUIET_NETWORK
from tests.browser.worksheet import Worksheet
from tests.installation import ROOT, Installation
from tests.sample_records import ORG_GUIDE, authority, record
from tests.sru_server import SruServer

PICTURES = ROOT / "static" / "help"
WINDOW = {"width": 1200, "height": 680}
QUALITY = 70
END_OF_RECORD = b"\x1d"
ISBN = "978-2-9500000-1-9"
AUTHOR = "$w .0..b..... $a Orvet $m Gisèle"
BOOK = record(
    "001 FRBNF300000010000000",
    "008 250106s#2021#################frfre#####b######",
    "009 a##################",
    f"020 ## $a {ISBN} $b br. $d 18 EUR",
    "051 ## $a txt $b n",
    f"100 ## $3 12000001 {AUTHOR} $4 0070",
    "245 1# $a La maison de l’éclusier $d Texte imprimé $e récit $f Gisèle Orvet",
    "260 ## $a Agen $c Éditions du Héron cendré $d 2021",
    "280 ## $a 1 vol. (142 p.) $d 21 cm",
    guide="00000n0 m 2200000   45a ",
)
WRITER = authority("12000001", f"100 ## {AUTHOR}", guide=ORG_GUIDE.replace("ac", "ap"))


class Walk:
    def __init__(self, page, folder):
        self.page, self.folder = page, folder

    def picture(self, name, height=None, top=0, of=None):
        """The window, a band of it, or one element."""
        self.page.mouse.move(0, 0)
        clip = {"x": 0, "y": top, "width": WINDOW["width"], "height": height or WINDOW["height"] - top}
        png = of.screenshot() if of else self.page.screenshot(clip=clip, animations="disabled")
        Image.open(io.BytesIO(png)).save(self.folder / f"{name}.webp", quality=QUALITY)

    def press(self, name, role="button"):
        self.page.get_by_role(role, name=name, exact=True).first.click()

    def see(self, text):
        expect(self.page.get_by_text(text).first).to_be_visible()

    def search(self, words):
        self.page.get_by_role("searchbox", name="Recherche rapide").fill(words)
        self.page.keyboard.press("Enter")
        self.page.wait_for_url("**/records/?q=*")

    def open(self, title):
        self.search(title)
        self.press(title, "link")
        expect(self.page.get_by_role("heading", level=1)).to_have_text(title)

    def sheet(self):
        return Worksheet(self.page)

    def first_account(self, link):
        self.page.goto(link)
        self.page.get_by_label("Nom d’utilisateur").fill("camille")
        for name in ("password1", "password2"):
            self.page.locator(f"[name={name}]").fill("le-guide-en-images")
        self.press("Créer le compte")
        self.press("Ajouter les exemples")
        self.see("Retirer les exemples")

    def serial(self):
        self.press("Nouvelle notice", "link")
        sheet = self.sheet()
        sheet.field("245", "a").fill("La |Gazette des écluses")
        for code, text in [("a", "Agen"), ("c", "Éditions du Héron cendré"), ("d", "2019-")]:
            sheet.field("260", code).fill(text)
        sheet.field("326", "a").fill("Trimestriel")
        sheet.settle()
        self.press("Reprendre de 245")
        sheet.settle()
        sheet.zone("222").evaluate("zone => zone.scrollIntoView({block: 'start'})")
        self.picture("serial-sheet")
        sheet.add("753 15 $a Gazette des éclusiers").add("730").play("héron")
        expect(self.page.get_by_role("option", name="99000001")).to_be_visible()
        self.picture("serial-publisher", top=400)
        sheet.play("[Enter]").settle()
        sheet.save()

    def isbn(self):
        self.press("BnF", "link")
        self.page.locator("main input:focus").fill(ISBN)
        self.page.keyboard.press("Enter")
        expect(self.page.get_by_role("button", name="Avec ses autorités")).to_be_focused()
        self.picture("isbn-result", 360)
        self.page.keyboard.press("Enter")
        self.page.locator("#summary").get_by_role("button", name="Ajouter la barre").click()
        self.sheet().save()
        expect(self.page.locator("#links").get_by_role("link", name="Orvet, Gisèle")).to_be_visible()
        self.see("FRBNF300000010000000")

    def title_change(self):
        self.open("La Gazette des écluses")
        self.press("Le titre change")
        sheet = self.sheet().play("[Control+a]", "Écluses et canaux")
        sheet.field("260", "d").fill("2025-")
        sheet.settle()
        self.press("Reprendre de 245")
        sheet.settle().save()
        self.page.get_by_label("Dernière année").fill("2024")
        self.page.get_by_label("Dernier numéro").fill("n° 24 (déc. 2024)")
        self.picture("title-closing", 400)
        self.press("Clore ce titre")
        self.see("est clos en 2024")
        self.press("Le titre change")
        sheet = self.sheet().play("[Control+a]", "Voies d’eau")
        self.press("Reprendre de 245")
        sheet.settle().zone("780").get_by_label("Nature du lien").select_option("4")
        sheet.add("780 #4").play("vestnik")
        expect(self.page.get_by_role("option", name="Vestnik rečnyh")).to_be_visible()
        sheet.play("[Enter]").settle().save()
        self.see("Le lien inverse est ajouté dans « Vestnik")
        self.open("Garonne d’hier")
        self.picture("title-history", of=self.page.locator("#titles"))

    def subjects(self):
        self.open("La maison de l’éclusier")
        self.press("Modifier", "link")
        sheet = self.sheet().add("606").play("batellerie", "[Enter]", "garonne", "[Enter]", "19e")
        expect(self.page.get_by_role("option", name="99000009")).to_be_visible()
        sheet.play("[Enter]").settle()
        self.picture("subject")
        assert [part[0] for part in sheet.lines("606")[0].split(" $")[1:]] == list("3a3yog3z")
        sheet.save()

    def batch(self):
        self.search("auteur:castagnède")
        for title in ("meuniers", "Gabares", "passeur"):
            self.page.get_by_role("checkbox", name=title).check()
        self.picture("batch-selection", of=self.page.locator("#hits"))
        self.press("Modifier par lot", "link")
        typed = {"Zone": "280", "Sous-zone": "c", "Texte à remplacer": "ill.", "Nouveau texte": "illustrations"}
        for label, text in typed.items():
            self.page.get_by_label(label, exact=True).fill(text)
        self.picture("batch-operation", 320)
        self.press("Voir les changements")
        self.see("Modifier 3 notices")
        self.picture("batch-preview", 600)
        self.press("Modifier 3 notices")
        self.page.get_by_text("Annuler ce lot").click()
        self.press("Confirmer l’annulation")
        expect(self.page.locator(".import-status")).to_have_text("Annulé")

    def local_zone(self):
        self.press("Administration", "link")
        self.press("Zones", "link")
        self.press("Nouvelle zone", "link")
        keys = self.page.keyboard
        self.page.get_by_label("Étiquette").press_sequentially("959")
        keys.press("Tab")
        keys.type("Provenance")
        self.press("+ sous-zone")
        for text, key in [("a", "Tab"), ("Donateur", "Enter"), ("d", "Tab"), ("Année du don", "Tab")]:
            keys.type(text)
            keys.press(key)
        expect(self.page.locator("#preview")).to_contain_text("Année du don")
        self.picture("zone-table", 470)
        self.press("Vérifier et enregistrer…")
        self.press("Enregistrer")
        self.see("Modification enregistrée")
        self.open("Gabares et gabariers")
        self.press("Modifier", "link")
        sheet = self.sheet().add("provenance").play("Famille Lacombe", "[Enter]", "2019")
        assert sheet.lines("959") == ["959 ## $a Famille Lacombe $d 2019"]
        self.picture("zone-sheet", top=530)
        sheet.save()

    def export(self):
        self.search("auteur:castagnède")
        self.press("Décocher, et prendre tous les résultats")
        self.page.get_by_text("Télécharger ces résultats").click()
        self.page.get_by_text("Koha, PMB, Sudoc").click()
        self.picture("export-menu", of=self.page.locator("#hits"))
        converted = self.iso2709()
        assert converted.count(END_OF_RECORD) == 4 and b"Gabares" in converted and b"Lacombe" not in converted
        self.press("Autorités", "link")
        self.page.get_by_text("Tout télécharger").click()
        assert b"Orvet" in self.iso2709()

    def iso2709(self):
        with self.page.expect_download() as download:
            self.page.get_by_role("link", name="ISO 2709").click()
        return download.value.path().read_bytes()


def take_pictures(page, scratch, folder):
    bnf = SruServer()
    try:
        bnf.hold(BOOK, WRITER)
        with Installation(scratch, BORDEREAU_SRU_URL=bnf.url, no_proxy="127.0.0.1").serving() as server:
            page.set_viewport_size(WINDOW)
            walk = Walk(page, folder)
            walk.first_account(server.link)
            walk.serial()
            walk.isbn()
            walk.title_change()
            walk.subjects()
            walk.batch()
            walk.local_zone()
            walk.export()
    finally:
        bnf.stop()


if __name__ == "__main__":
    PICTURES.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET_NETWORK)
        take_pictures(browser.new_page(locale="fr-FR"), Path(scratch), PICTURES)
