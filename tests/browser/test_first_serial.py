"""A new user's whole walk, on a new installation with the real settings."""

import shutil
import subprocess

import pytest
from playwright.sync_api import expect

from tests.browser.worksheet import Worksheet
from tests.conftest import PASSWORD
from tests.installation import Installation


def options(select):
    return "".join(text[0] for text in select.locator("option").all_text_contents())


def test_a_serial_is_catalogued_from_the_first_link_to_a_marc_file(page, tmp_path):
    if not shutil.which("yaz-marcdump"):
        pytest.skip("yaz-marcdump is not installed")
    with Installation(tmp_path).serving() as server:
        page.goto(server.link)
        page.get_by_label("Nom d’utilisateur").fill("première")
        page.locator("[name=password1]").fill(PASSWORD)
        page.locator("[name=password2]").fill(PASSWORD)
        page.get_by_role("button", name="Créer le compte").click()

        page.get_by_role("button", name="Ajouter les exemples").click()
        expect(page.get_by_role("link", name="Garonne d’hier")).to_be_visible()

        page.get_by_role("link", name="Nouvelle notice").click()
        sheet = Worksheet(page)
        expect(page.get_by_label("Type de notice")).to_have_value("PER")
        expect(page.get_by_label("Type de document", exact=True)).to_have_value("IMP")
        sheet.field("245", "a").fill("Revue de l’Agenais")

        variant = sheet.add("variante historique").zone("753")
        variant.get_by_label("Forme du titre").select_option("1")
        nature = variant.get_by_label("Nature de la variante")
        nature.select_option(label="5 Titre de dos")
        sheet.field("753", "a").fill("Вестник")
        variant.get_by_role("button", name="Positions").click()
        expect(variant.get_by_label("Référence de la forme")).to_be_disabled()
        for label, typed, choice in [
            ("Jeu de caractères", "cyril", "cyrillique"),
            ("Langue de la forme", "russ", "rus russe"),
        ]:
            variant.get_by_label(label).fill(typed)
            page.get_by_role("option", name=choice).first.click()
        expect(sheet.field("753", "w")).to_have_value("....c.rus.")
        expect(variant.locator(".cell")).to_have_count(10)
        expect(variant.get_by_text("cyrillique · russe")).to_be_visible()

        sheet.add("730").field("730", "3").fill("héron cen")
        page.get_by_role("option", name="99000001").click()
        expect(sheet.field("730", "a")).not_to_be_editable()

        page.get_by_label("Ajouter une zone").fill("550")
        expect(page.get_by_role("option", name="Réservée à la conversion rétrospective")).to_be_disabled()
        page.get_by_label("Conversion rétrospective").check()
        sheet.add("550").field("550", "a").fill("Société académique d’Agen")

        assert options(nature) == "#013456789"
        page.get_by_label("Type de document", exact=True).select_option("SON")
        expect(page.locator("#summary")).to_contain_text("2 erreurs")
        page.get_by_role("button", name="Enregistrer").click()
        expect(page.get_by_text("La notice n’est pas enregistrée")).to_be_visible()
        page.locator("#summary").get_by_role("link", name="753").click()
        expect(nature).to_be_focused()
        nature.select_option("4")
        sheet.settle()
        assert options(nature) == "#013489"
        expect(sheet.field("550", "a")).to_have_value("Société académique d’Agen")
        page.get_by_label("Type de document", exact=True).select_option("IMP")
        expect(page.locator("#summary")).to_contain_text("Aucune erreur")
        sheet.save()

        for label, syntax in [("ISO 2709", "marc"), ("MarcXchange", "marcxchange")]:
            page.get_by_text("Télécharger", exact=True).click()
            with page.expect_download() as download:
                page.get_by_role("link", name=label).first.click()
            command = ["yaz-marcdump", "-i", syntax, download.value.path()]
            dump = subprocess.run(command, capture_output=True, encoding="utf-8", check=True).stdout.splitlines()
            assert [line for line in dump if line[:4] in ("001 ", "245 ", "550 ", "730 ", "753 ")] == [
                "001 LOCAL80000001",
                "245 1  $a Revue de l’Agenais",
                "550    $a Société académique d’Agen",
                "730    $3 99000001 $w 20..b..... $a Éditions du Héron cendré $c Agen $4 3250",
                "753 14 $a Вестник $w ....c.rus.",
            ]
