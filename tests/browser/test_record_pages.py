from playwright.sync_api import expect

from catalog.exchange.text.lines import parse_record
from catalog.records.bin import bin_record
from catalog.records.examples import add_examples
from tests.stored import LINK, NEW_HEADING, edit, fresh, serial, store, store_authority, store_linked


def test_restore_delete_and_undelete_on_accessible_pages(page, sign_in, axe, cataloguer):
    sign_in(page, cataloguer)
    store_authority(NEW_HEADING)
    stored = store(serial(LINK, "753 1# $a Titre $b Paris", "999 ## $a Local", title="Annales du Midi"))
    edit(stored, "245 1# $a Annales du Nord", cataloguer)
    page.goto(stored.get_absolute_url())
    axe(page)
    page.get_by_role("link", name="En lignes").click()
    axe(page)
    page.get_by_role("link", name="Historique").click()
    axe(page)
    page.get_by_role("link", name="Voir ou rétablir").click()
    axe(page)
    page.get_by_role("button", name="Rétablir cette version").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("Annales du Midi")
    page.get_by_role("button", name="Supprimer").click()
    axe(page)
    page.get_by_role("link", name="Corbeille").click()
    axe(page)
    page.get_by_role("button", name="Sortir de la corbeille").click()
    expect(page.get_by_role("link", name="Modifier")).to_be_visible()
    assert (fresh(stored).document, fresh(stored).deleted_at) == (stored.document, None)


def test_an_authority_and_an_example_are_accessible(page, sign_in, axe, cataloguer):
    sign_in(page, cataloguer)
    store_linked(30)
    for stored in (store_authority(NEW_HEADING), add_examples(cataloguer)[-1]):
        page.goto(stored.get_absolute_url())
        axe(page)


def test_right_to_left_text_keeps_subfields_in_their_order(page, sign_in, reader):
    sign_in(page, reader)
    address = store(serial("753 1# $a مجلة (2) $d العدد 3")).get_absolute_url()
    page.goto(address)
    expect(page.locator("#zone-4 bdi").first).to_have_css("direction", "rtl")
    page.goto(f"{address}?view=lines")
    lefts = [part.bounding_box()["x"] for part in page.locator("#zone-4 :is(.code, bdi)").all()]
    assert len(lefts) == 4
    assert lefts == sorted(lefts)


def test_the_line_form_can_be_copied_into_the_text_mode(page, sign_in, reader):
    sign_in(page, reader)
    stored = store(serial(LINK, "753 1# $a Вестник $w ####c.rus#"))
    page.goto(f"{stored.get_absolute_url()}?view=lines")
    copied = page.locator(".record-lines").inner_text()
    assert parse_record(copied, family="intermarc", fallback_guide="").record == stored.marc


def test_a_record_of_the_bnf_opens_in_the_editor(page, sign_in, axe, cataloguer, sru_server):
    sign_in(page, cataloguer)
    page.goto("/bnf/")
    page.get_by_label("Titre, ISBN, code à barres").fill("texte imprimé")
    page.keyboard.press("Enter")
    page.locator(".bnf-hits summary").first.click()
    axe(page)
    title = page.locator("#hit-1").inner_text()
    page.get_by_role("button", name="Dériver").first.click()
    expect(page.get_by_role("button", name="Enregistrer", exact=True)).to_be_visible()
    expect(page.locator("main")).to_contain_text(title)


def test_a_page_of_the_bin_is_ticked_at_once(page, sign_in, cataloguer):
    sign_in(page, cataloguer)
    for title in ("Un", "Deux", "Trois"):
        bin_record(store(serial(title=title)), author=None, base_version=1)
    page.goto("/bin/")
    page.get_by_label("Cocher toute la page").check()
    page.get_by_role("checkbox", name="Deux").uncheck()
    expect(page.get_by_label("Cocher toute la page")).to_have_js_property("indeterminate", True)
    page.get_by_role("button", name="Sortir les notices cochées").click()
    expect(page.get_by_text("2 notices sont de retour")).to_be_visible()
