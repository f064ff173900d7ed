from playwright.sync_api import expect

from catalog.models import Record
from tests.browser.worksheet import Worksheet
from tests.links.catalogue import DATES
from tests.sample_records import ORG_GUIDE, authority, record

EAN = "9782070368228"
AUTHOR = "100 ## $3 12000001 $w .0..b..... $a Orvet $m Gisèle"


def test_from_a_scanned_isbn_to_a_saved_linked_record_in_two_keystrokes(page, sign_in, axe, cataloguer, sru_server):
    lines = [DATES.replace("c#1991#9999", "s#1991#####"), "020 ## $a 2-07-036822-X", f"{AUTHOR} $4 0070"]
    sru_server.hold(
        record("001 FRBNF300000010000000", *lines, "245 1# $a La ferme", guide="00000n0 m 2200000   45a "),
        authority("12000001", AUTHOR.replace("$3 12000001 ", ""), guide=ORG_GUIDE.replace("ac", "ap")),
    )
    sign_in(page, cataloguer)
    page.goto("/bnf/")
    page.keyboard.type(f"{EAN}\n")
    expect(page.get_by_role("button", name="Avec ses autorités")).to_be_focused()
    axe(page)
    page.keyboard.press("Enter")
    expect(page.locator("#summary").get_by_role("button", name="Ajouter la barre")).to_be_visible()
    Worksheet(page).play("[Control+s]")
    expect(page.locator("#links").get_by_role("link", name="Orvet, Gisèle")).to_be_visible()
    assert Record.objects.get(is_authority=False).marc.first("017").first("a") == "FRBNF300000010000000"

    page.goto(f"/bnf/?q={EAN}")
    page.get_by_role("link", name="Déjà au catalogue").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("La ferme")
