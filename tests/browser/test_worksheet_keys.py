"""The keyboard, and typing that nothing disturbs."""

import pytest
from playwright.sync_api import expect

from catalog.models import Record
from tests.browser.worksheet import Worksheet
from tests.editor.worksheet.desk import lines_of
from tests.stored import LINK, serial, store, store_authority

VARIANTS = [f"753 1# $a {title}" for title in ("Un", "Deux", "Trois")]
CARET = "field => [field.selectionStart, field.selectionEnd]"


@pytest.fixture
def sheet(page, sign_in, cataloguer):
    sign_in(page, cataloguer)
    return Worksheet(page, "/records/new/")


@pytest.mark.parametrize("is_slow", [False, True])
def test_a_whole_record_is_typed_with_no_mouse_and_no_pause(sheet, page, is_slow):
    store_authority()
    let_through = sheet.delay_answers() if is_slow else None
    sheet.play("Revue de l’Agenais", "[Control+d]", "e", "histoire", "[Shift+Enter]", "lettres", "[Alt+ArrowUp]")
    sheet.play("[Control+Enter]", "753 14", "[Enter]", "Couverture", "[Control+d]", "d", "1901")
    sheet.play("[Control+Shift+Enter]", "Dos", "[Shift+Tab]", "5", "[Alt+Shift+ArrowUp]")
    sheet.play("[Control+Enter]", "300", "[Enter]", "À retirer", "[Alt+Shift+Delete]", "[Control+z]", "[Control+y]")
    sheet.play("[Control+Enter]", "730", "[Enter]", "buda", "[Enter]", "[Control+s]")
    if is_slow:
        let_through()
    expect(page.get_by_text("Notice enregistrée.")).to_be_visible()
    assert lines_of(Record.objects.get(is_authority=False), "245", "300", "730", "753") == [
        "245 1# $a Revue de l’Agenais $e lettres $e histoire",
        LINK,
        "753 #5 $a Dos",
        "753 14 $a Couverture $d 1901",
    ]


def test_fault_10_undo_puts_a_zone_back_in_the_middle(sheet, page):
    sheet = Worksheet(page, f"/records/{store(serial(*VARIANTS)).pk}/edit/")
    sheet.zone("753", 1).get_by_role("button", name="Supprimer la zone").click()
    assert sheet.lines("753") == VARIANTS[::2]
    assert sheet.play("[Control+z]").lines("753") == VARIANTS
    expect(sheet.field("753", "a", 1)).to_have_value("Deux")
    expect(sheet.field("753", "a", 1)).to_be_focused()


def test_fault_21_altgr_dead_keys_and_input_methods_fire_no_shortcut(sheet, page):
    browser = page.context.new_cdp_session(page)
    control_and_alt = 3

    def key(name, code, **details):
        for kind in ("keyDown", "keyUp"):
            browser.send("Input.dispatchKeyEvent", {"type": kind, "key": name, "code": code, **details})

    # AltGr as Windows sends it, on the keys of our own shortcuts too.
    for character, code in [("|", "Digit6"), ("€", "KeyE"), ("s", "KeyS"), ("d", "KeyD"), ("z", "KeyW")]:
        key(character, code, modifiers=control_and_alt)
        browser.send("Input.insertText", {"text": character})
    key("Dead", "BracketLeft")
    browser.send("Input.imeSetComposition", {"text": "^", "selectionStart": 1, "selectionEnd": 1})
    sheet.settle()
    browser.send("Input.insertText", {"text": "ê"})
    browser.send("Input.imeSetComposition", {"text": "zhong", "selectionStart": 5, "selectionEnd": 5})
    sheet.settle()
    key("Enter", "Enter", windowsVirtualKeyCode=229)
    browser.send("Input.insertText", {"text": "中"})
    assert sheet.lines("245") == ["245 1# $a |€sdzê中"]
    expect(sheet.field("245", "a")).to_be_focused()

    key("z", "KeyW", modifiers=2)  # Ctrl and AZERTY's Z
    assert sheet.lines("245") != ["245 1# $a |€sdzê中"]


def test_fault_22_a_slow_answer_leaves_focus_caret_and_text_alone(sheet):
    field = sheet.field("245", "a")
    field.evaluate("field => field.original = true")
    let_through = sheet.delay_answers()
    with sheet.page.expect_request("**/apply/"):
        sheet.play("Revue")
    sheet.play(" d’Agen", "[Home]", "La ", "[Shift+ArrowRight]")
    let_through()
    assert sheet.lines("245") == ["245 1# $a La Revue d’Agen"]
    expect(field).to_be_focused()
    expect(sheet.page.locator("#summary")).to_contain_text("Aucune erreur")
    assert (field.input_value(), field.evaluate(CARET)) == ("La Revue d’Agen", [3, 4])
    assert field.evaluate("field => field.original")


def test_fault_23_arrows_home_and_end_only_move_the_caret(sheet):
    before, field = sheet.play("Revue d’Agen").lines(), sheet.field("245", "a")
    moves = [("Home", 0), ("ArrowRight", 1), ("End", 12), ("ArrowLeft", 11), ("ArrowUp", 0), ("ArrowDown", 12)]
    for key, caret in [*moves, ("Control+Home", 0), ("ArrowLeft", 0), ("Control+ArrowRight", 5)]:
        sheet.keys.press(key)
        expect(field).to_be_focused()
        assert field.evaluate(CARET) == [caret, caret]
    assert sheet.lines() == before


def test_fault_12_two_pasted_lines_become_one(sheet, page):
    sheet.paste("Revue\r\nde l’Agenais\n")
    expect(sheet.field("245", "a")).to_have_value("Revue de l’Agenais")
    expect(page.get_by_text("Les sauts de ligne")).to_be_visible()
    assert sheet.lines("245") == ["245 1# $a Revue de l’Agenais"]


def test_fault_13_pasted_control_characters_are_reported_and_removed_on_request(sheet):
    sheet.paste("Re\x1fv\x1eue\x0bX")
    expect(sheet.box("245", "a")).to_contain_text("U+001F, U+001E, U+000B")
    sheet.box("245", "a").get_by_role("button", name="Retirer").click()
    expect(sheet.field("245", "a")).to_have_value("Revue X")


def test_faults_05_and_11_text_mode_edits_the_same_draft(sheet, page):
    tricky = "US$25 A$ap {dollar} C:\\x"
    sheet.play(tricky, "[Control+m]").settle()
    sheet.play("[Control+End]", "[Enter]", "753 15 $b Paris").settle()
    expect(page.locator("#summary")).to_contain_text("2 erreurs")
    sheet.play("[Control+m]").settle()
    expect(sheet.field("245", "a")).to_have_value(tricky)
    page.locator("#summary").get_by_role("button", name="Ajouter $a").click()
    sheet.play("Dos").settle()  # the answer moves the next button
    page.locator("#summary").get_by_role("button", name="Mettre 0").click()
    sheet.save()
    stored = Record.objects.get()
    assert (stored.title, lines_of(stored, "753")) == (tricky, ["753 05 $a Dos $b Paris"])


def test_the_palette_types_at_the_caret(sheet, page):
    sheet.play("La Revue", "[Home]", *["[ArrowRight]"] * 3, "[Control+k]", "[Enter]", "[End]", " c")
    page.locator("#palette summary").click()
    page.get_by_role("button", name="U+030C").click()
    assert sheet.play("!").lines("245") == ["245 1# $a La |Revue c\u030c!"]


def test_a_parallel_form_and_its_positions_by_keyboard(sheet):
    sheet.play("Вестник", "[F4]", "[F4]", "[F2]", "[Enter]", "[Enter]", "russe", "[Enter]")
    assert sheet.lines("245") == ["245 1# $a Vestnik $w ....barus.", "245 1# $a Вестник $w ....c.fre."]


def test_one_key_lists_the_shortcuts(sheet, page):
    sheet.play("[F1]")
    expect(page.get_by_role("dialog", name="Raccourcis clavier")).to_be_visible()
    sheet.play("[Escape]")
    expect(sheet.field("245", "a")).to_be_focused()


def test_typing_on_after_repeating_a_550_takes_the_first_way(sheet, page):
    page.get_by_label("Conversion rétrospective").check()
    sheet.add("550").play("Société").settle().play("[Control+Shift+Enter]", "Amis du Lot")
    sheet.play("[Control+Shift+Enter]", "[ArrowDown]", "[Enter]", "Comité")
    assert sheet.lines("550") == ["550 ## $a Société", "550 ## $a Amis du Lot", "550 ## $a Comité"]


def test_text_overwritten_by_accident_is_undone_on_its_own(sheet):
    assert sheet.play("Revue de Paris", "[Control+a]", "xy", "[Control+z]").lines("245") == ["245 1# $a Revue de Paris"]


def test_text_meant_for_a_refused_subfield_runs_into_no_other(sheet, page):
    sheet.play("Revue", "[Shift+Enter]", "Sui").settle().play("te", "[Control+s]")
    expect(page.get_by_text("n’est pas enregistré : « Suite »")).to_be_visible()
    assert Record.objects.get().title == "Revue"


def test_a_save_typed_ahead_of_a_refusal_is_not_made(sheet, page):
    let_through = sheet.play("Revue").settle().delay_answers()
    sheet.play("[Control+Enter]", "550", "[Enter]", "Société des amis", "[Control+s]")
    let_through()
    expect(page.locator(".unplaced")).to_contain_text("Société des amis")
    sheet.settle()
    assert not Record.objects.exists()
