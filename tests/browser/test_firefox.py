"""The core of a first serial in Firefox: pickers, positions, shortcuts, typing ahead of the server, a refusal."""

import pytest
from marionette_driver.keys import Keys

from tests.browser.firefox import EXECUTABLE, firefox
from tests.conftest import PASSWORD
from tests.installation import Installation

ADD_ZONE, SAVE = (Keys.CONTROL, Keys.ENTER), (Keys.CONTROL, "s")
SUGGESTION = "#suggestions:not([aria-busy]) [role=option]"


def field(tag, code):
    return f'section[data-tag="{tag}"] .box[data-code="{code}"] :is(textarea, input)'


@pytest.mark.skipif(not EXECUTABLE, reason="firefox-esr is not installed")
def test_a_serial_is_catalogued_in_firefox(tmp_path):
    installation = Installation(tmp_path)
    with installation.serving() as server, firefox(tmp_path / "firefox") as browser:
        find, click, press = browser.find, browser.click, browser.type

        def settle():
            find('#worksheet[data-state="idle"]')

        browser.driver.navigate(server.link)
        for name, text in [("username", "première"), ("password1", PASSWORD), ("password2", PASSWORD)]:
            find(f"[name={name}]").send_keys(text)
        click("button", "Créer le compte")
        click("button", "Ajouter les exemples")
        find("button", "Retirer les exemples")
        click("a", "Nouvelle notice")
        settle()
        click(field("245", "a"))
        press("Revue de l’Agenais", ADD_ZONE, "753 15", Keys.ENTER, "Вестник")
        settle()

        click('section[data-tag="753"] button', "Positions")
        for label, typed, choice in [("Jeu de caractères", "cyril", "cyrillique"), ("Langue de la", "russ", "russe")]:
            click('section[data-tag="753"] label', label)
            press(typed)
            click(SUGGESTION, choice)
            settle()

        press(ADD_ZONE, "730", Keys.ENTER, "héron")
        find(SUGGESTION, "99000001")
        press(Keys.ENTER)
        find("#preview", "Éditions du Héron cendré")

        click("option", "SON")
        find("#summary", "1 erreur")
        press(SAVE)
        find("body", "La notice n’est pas enregistrée")
        click("option", "IMP")
        find("#summary", "Aucune erreur")
        press(SAVE)
        find(".alert", "Notice enregistrée.")
        find("#links a", "Éditions du Héron cendré")

    saved = installation.run("export_records", "--as", "text").split("001 LOCAL80000001")[1].splitlines()
    assert [line for line in saved if line[:4] in ("245 ", "730 ", "753 ")] == [
        "245 1# $a Revue de l’Agenais",
        "730 ## $3 99000001 $w 20..b..... $a Éditions du Héron cendré $c Agen $4 3250",
        "753 15 $a Вестник $w ....c.rus.",
    ]
