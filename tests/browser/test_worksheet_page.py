import pytest
from playwright.sync_api import expect

from catalog.models import Record
from tests.browser.worksheet import Worksheet
from tests.editor.worksheet.desk import lines_of
from tests.stored import LINK, serial, store, store_authority, store_linked


@pytest.fixture(autouse=True)
def _signed_in(page, sign_in, cataloguer):
    sign_in(page, cataloguer)


def test_the_editor_is_accessible_and_fits_the_window(page, axe):
    store_authority()
    stored = store(serial(LINK, "753 12 $a الهلال $b Le Caire $w ....f.ara.", "999 ## $a local"), imported=True)
    sheet = Worksheet(page, f"/records/{stored.pk}/edit/")
    sheet.box("753", "w").get_by_role("button", name="Positions").click()
    sheet.settle().field("753", "b").fill("القاهرة")
    page.get_by_label("Ajouter une zone").fill("55")
    expect(page.get_by_role("option").filter(has_text="550").first).to_be_visible()
    axe(page)
    assert page.evaluate("document.documentElement.scrollWidth") <= 1280
    assert page.locator(".bench-head").bounding_box()["height"] < 60
    expect(sheet.field("753", "a")).to_have_css("direction", "rtl")
    sheet.play("[Escape]", "[Control+m]").settle()
    axe(page)
    page.goto("/")
    axe(page)


def test_a_long_record_unfolds_as_one_goes(page):
    stored = store(serial(*(f"300 ## $a Note {rank}" for rank in range(300)), "753 1# $a Dos $b Paris"), imported=True)
    sheet = Worksheet(page, f"/records/{stored.pk}/edit/")
    assert page.locator(".folded").count() > 200
    page.locator("#summary").get_by_role("link", name="753").click()
    expect(sheet.field("753", "b")).to_be_focused()
    expect(sheet.field("753", "b")).to_be_in_viewport()
    expect(page.locator("textarea", has_text="Note 295")).to_be_attached()
    assert sheet.settle().field("753", "b").bounding_box()["y"] < page.locator(".zone-adder").bounding_box()["y"] - 20
    sheet.play("[Alt+Delete]").save()
    assert len(lines_of(stored, "300")) == 300
    assert lines_of(stored, "753") == ["753 1# $a Dos"]


def test_an_authority_is_created_from_the_picker(page, axe):
    sheet = Worksheet(page, "/records/new/").play("Revue").add("730").play("Éditions du Lot")
    page.get_by_role("option", name="Créer l’autorité").click()
    dialog = page.get_by_role("dialog")
    dialog.get_by_label("Valeur de la forme").select_option("1")
    dialog.get_by_label("Lieu").fill("Cahors")
    expect(dialog.get_by_label("Informations codées")).to_have_value("21..b.....")
    axe(page)
    dialog.get_by_role("button", name="Créer et lier").click()
    expect(sheet.field("730", "4")).to_be_focused()
    assert sheet.lines("730") == ["730 ## $3 90000001 $w 21..b..... $a Éditions du Lot $c Cahors $4 3250"]


def test_a_namesake_is_linked_from_the_creation_form(page):
    store_authority()
    sheet = Worksheet(page, "/records/new/").play("Revue").add("730").play("Buda musique")
    page.get_by_role("option", name="Créer l’autorité").click()
    page.get_by_role("button", name="Créer et lier").click()
    page.get_by_role("button", name="Lier celle-ci").click()
    expect(page.get_by_role("dialog")).to_be_hidden()
    assert sheet.lines("730") == [LINK]


def test_a_double_click_removes_one_zone(page):
    stored = store(serial("300 ## $a Un", "300 ## $a Deux", "300 ## $a Trois"))
    sheet = Worksheet(page, f"/records/{stored.pk}/edit/")
    sheet.zone("300").locator("[data-action=remove-zone]").click()
    sheet.settle()
    page.mouse.down(click_count=2)
    page.mouse.up(click_count=2)
    assert sheet.lines("300") == ["300 ## $a Deux", "300 ## $a Trois"]


def test_a_refusal_goes_when_its_input_is_filled_again(page):
    sheet = Worksheet(page, "/records/new/").add("753")
    sheet.box("753", "w").get_by_role("button", name="Positions").click()
    for name, refusals in (("martien", 1), ("russe", 0)):
        sheet.settle().box("753", "w").locator("[name$='-p06-08']").fill(name)
        sheet.play("[Enter]").settle()
        expect(page.locator("#notices .refusal")).to_have_count(refusals)


def test_a_top_bar_on_two_rows_hides_no_finding(page):
    page.set_viewport_size({"width": 1024, "height": 600})
    stored = store(serial(*(f"300 ## $a Note {rank}" for rank in range(20))))
    Worksheet(page, f"/records/{stored.pk}/edit/")
    page.evaluate("scrollTo(0, 400)")
    bar = page.locator(".bench-top").bounding_box()
    assert page.locator("#summary").bounding_box()["y"] >= bar["y"] + bar["height"] - 1


def test_fault_24_a_new_heading_says_how_many_records_change(page):
    authority, linked = store_authority(), store_linked(12)
    Worksheet(page, f"/records/{authority.pk}/edit/").field("110", "a").fill("Buda records")
    page.keyboard.press("Control+s")
    expect(page.get_by_role("dialog")).to_contain_text("12 notices liées")
    page.get_by_role("button", name="Enregistrer et mettre à jour").click()
    expect(page.get_by_text("Notice enregistrée.")).to_be_visible()
    assert all("Buda records" in lines_of(each, "730")[0] for each in linked)


def test_a_template_is_kept_and_a_draft_given_up(page):
    sheet = Worksheet(page, "/records/new/").add("753 14")
    page.get_by_text("Plus", exact=True).click()
    page.get_by_role("button", name="Garder comme modèle").click()
    page.get_by_label("Nom du modèle").fill("Revue locale")
    page.keyboard.press("Enter")
    expect(page.get_by_text("est proposé sur la page d’accueil")).to_be_visible()
    page.get_by_text("Plus", exact=True).click()
    page.get_by_role("button", name="Abandonner le brouillon…").click()
    page.get_by_role("dialog").get_by_role("button", name="Abandonner le brouillon").click()
    expect(page.get_by_text("Aucun brouillon")).to_be_visible()
    page.get_by_role("link", name="Revue locale").click()
    expect(sheet.zone("753").get_by_label("Nature")).to_have_value("4")
    sheet.settle().play("Revue").save()
    assert lines_of(Record.objects.get(), "245", "753") == ["245 1# $a Revue"]
