"""Work survives what happens to pages, sessions and networks."""

import pytest
from django.contrib.sessions.models import Session
from playwright.sync_api import expect

from catalog.models import Draft, Record
from tests.browser.worksheet import Worksheet
from tests.conftest import PASSWORD
from tests.editor.worksheet.desk import lines_of
from tests.installation import wait_until
from tests.stored import edit, serial, store

TITLE = "Revue de l’Agenais"


@pytest.fixture
def sheet(page, sign_in, cataloguer):
    sign_in(page, cataloguer)
    return Worksheet(page, "/records/new/")


def test_fault_04_a_reload_in_the_middle_of_typing_loses_nothing(sheet, page):
    sheet.play(TITLE)
    page.reload()
    expect(sheet.field("245", "a")).to_have_value(TITLE)


def test_a_reloaded_page_shows_what_was_sent_while_it_was_on_its_way(sheet, page):
    earlier = page.request.get(page.url)
    sheet.play(TITLE).settle()
    page.route(page.url, lambda route: route.fulfill(response=earlier))
    page.reload()
    expect(sheet.field("245", "a")).to_have_value(TITLE)


def test_fault_04_a_closed_tab_leaves_its_draft_on_the_home_page(sheet, page):
    other = page.context.new_page()
    sheet.play(TITLE)
    page.close(run_before_unload=True)
    wait_until(lambda: other.goto("/") and other.get_by_role("link", name=TITLE).count())
    other.get_by_role("link", name=TITLE).click()
    expect(Worksheet(other).field("245", "a")).to_have_value(TITLE)


def test_fault_04_an_expired_login_is_said_and_the_text_goes_after_signing_in(sheet, page):
    Session.objects.all().delete()
    sheet.play(TITLE)
    with page.expect_popup() as opened:
        page.get_by_role("link", name="Se reconnecter").click()
    opened.value.get_by_label("Nom d’utilisateur").fill("cataloguer")
    opened.value.get_by_label("Mot de passe").fill(PASSWORD)
    opened.value.keyboard.press("Enter")
    expect(opened.value.get_by_role("heading", name="Vos brouillons")).to_be_visible()
    sheet.save()
    assert Record.objects.get().title == TITLE


def test_a_failed_request_is_shown_and_retried_with_the_text_intact(sheet, page):
    page.route("**/apply/", lambda route: route.abort())
    sheet.play(TITLE)
    expect(page.get_by_text("Le serveur ne répond pas")).to_be_visible()
    expect(sheet.field("245", "a")).to_have_value(TITLE)
    page.wait_for_timeout(500)
    page.unroute("**/apply/")
    page.get_by_role("button", name="Réessayer").click()
    assert sheet.lines("245") == [f"245 1# $a {TITLE}"]
    expect(page.get_by_text("Le serveur ne répond pas")).to_be_hidden()


def test_text_typed_with_no_network_outlasts_the_page(sheet, page):
    page.context.route("**/apply/", lambda route: route.abort())
    page.evaluate("navigator.sendBeacon = () => false")
    sheet.play(TITLE)
    expect(page.get_by_text("Le serveur ne répond pas")).to_be_visible()
    address = page.url
    page.goto("/")
    assert not Draft.objects.get().has_changes
    page.context.unroute("**/apply/")
    expect(Worksheet(page, address).field("245", "a")).to_have_value(TITLE)


def test_an_operation_whose_answer_was_lost_is_not_done_twice(sheet, page):
    page.route("**/apply/", lambda route: (route.fetch(), route.abort()), times=1)
    sheet.play("[Control+Enter]", "300", "[Enter]", "Note")
    page.get_by_role("button", name="Réessayer").click()
    assert sheet.lines("300") == ["300 ## $a Note"]
    expect(page.locator("section[data-tag='300']")).to_have_count(1)


def test_fault_20_a_clash_is_shown_side_by_side(sheet, page, administrator, axe):
    stored = store(serial("300 ## $a Note"))
    sheet = Worksheet(page, f"/records/{stored.pk}/edit/")
    sheet.field("245", "a").fill("Revue de Paris")
    edit(stored, "245 1# $a Revue de Lyon", administrator)
    edit(stored, "300 ## $a Note revue", administrator)
    sheet.play("[Control+s]")
    mine, theirs = (page.get_by_role("dialog").locator("label", has_text=city) for city in ("Paris", "Lyon"))
    assert mine.bounding_box()["y"] == theirs.bounding_box()["y"]
    axe(page)
    mine.click()
    page.get_by_role("button", name="Enregistrer ces choix").click()
    expect(page.get_by_text("Notice enregistrée.")).to_be_visible()
    assert lines_of(stored, "245", "300") == ["245 1# $a Revue de Paris", "300 ## $a Note revue"]


def test_keys_held_during_an_outage_outlast_the_page(sheet, page):
    page.context.route("**/apply/", lambda route: route.abort())
    sheet.play("[Control+Enter]", "300", "[Enter]", "Une note", "[Shift+Enter]", "Une autre")
    expect(page.get_by_text("Le serveur ne répond pas")).to_be_visible()
    page.context.unroute("**/apply/")
    page.reload()
    expect(page.locator("#preview")).to_contain_text("Une autre")
    assert sheet.lines("300") == ["300 ## $a Une note $a Une autre"]


def test_typing_after_a_save_keeps_the_editor_open(sheet, page):
    let_through = sheet.play("Revue").settle().delay_answers()
    sheet.play("[Control+s]", " de Lyon")
    let_through()
    expect(page.get_by_text("Ce que vous avez tapé depuis")).to_be_visible()
    assert (sheet.lines("245"), Record.objects.get().title) == (["245 1# $a Revue de Lyon"], "Revue")


def test_a_tab_that_is_behind_is_refreshed_and_gives_the_text_back(sheet, page):
    other = Worksheet(page.context.new_page(), page.url)
    page.evaluate("addEventListener('focus', (event) => event.stopImmediatePropagation(), true)")
    other.play("Ailleurs").settle()
    sheet.field("245", "a").fill("Ici")
    expect(page.get_by_text("Ressaisissez : « Ici »")).to_be_visible()
    expect(sheet.field("245", "a")).to_have_value("Ailleurs")
    assert sheet.play("[End]", " et ici").lines("245") == ["245 1# $a Ailleurs et ici"]
