"""Links made and followed with no mouse."""

from playwright.sync_api import expect

from tests.browser.worksheet import Worksheet
from tests.links.catalogue import held, lines, rameau


def press(page, role, name, within=None):
    """Tab to the control, and press Enter on it."""
    control = (within or page).get_by_role(role, name=name).first
    expect(control).to_be_visible()
    for _press in range(150):
        if control.evaluate("element => element === document.activeElement"):
            return page.keyboard.press("Enter")
        page.keyboard.press("Tab")
    raise AssertionError(f"Tab does not reach {name}")


def sheet(page):
    expect(page.locator("#worksheet")).to_be_visible()
    return Worksheet(page)


def save(worksheet):
    worksheet.play("[Control+s]")
    expect(worksheet.page.get_by_text("Notice enregistrée.")).to_be_visible()


def is_at(page, title):
    expect(page.get_by_role("heading", level=1)).to_have_text(title)


def test_a_periodical_changes_title_then_merges_with_another(page, sign_in, axe, cataloguer):
    sign_in(page, cataloguer)
    first = held("30000001", "Le |Phare", "022 1# $a 0395-2037", "255 2# $a n° 1 (1991)")
    other = held("30000002", "L'|Écho des îles")
    page.goto(first.get_absolute_url())
    press(page, "button", "Le titre change")
    worksheet = sheet(page).play("[Control+a]", "La |Vigie").settle()
    save(worksheet)
    expect(page.get_by_text("Le lien inverse est ajouté dans « Le Phare ».")).to_be_visible()
    axe(page)
    page.get_by_label("Dernière année").focus()
    page.keyboard.type("2019\tn° 96 (2019)\n")
    expect(page.get_by_text("« Le Phare » est clos en 2019.")).to_be_visible()

    press(page, "button", "Le titre change")
    worksheet = sheet(page).play("[Control+a]", "La |Vigie des îles", "[Control+Enter]", "780 #4", "[Enter]", "écho")
    expect(page.get_by_role("option", name="Écho des îles")).to_contain_text("Périodique")
    axe(page)
    worksheet.play("[Enter]").settle().play("[PageUp]", "[Shift+Tab]", "4")
    assert [line[:6] for line in worksheet.lines("780")] == ["780 #4"] * 2
    save(worksheet)
    assert [line.split(" $t ")[1] for line in lines(other, "785")] == ["La |Vigie des îles"]
    assert lines(other, "785")[0].startswith("785 #8")
    for title in ("Le Phare", "L'Écho des îles", "La Vigie des îles"):
        press(page, "link", title, page.locator("#titles svg"))
        is_at(page, title)
    axe(page)


def test_a_book_joins_a_series_and_gets_a_subject(page, sign_in, axe, cataloguer):
    sign_in(page, cataloguer)
    rameau()
    book, _series = held("30000001", "Contes du soir", kind="MON"), held("30000002", "Pavillons", kind="COL")
    worksheet = Worksheet(page, f"{book.get_absolute_url()}edit/")
    worksheet.play("[Control+Enter]", "410", "[Enter]", "pavillons", "[Enter]", "12")
    worksheet.play("[Control+Enter]", "606", "[Enter]", "légendes", "[Enter]", "bretagne", "[Enter]", "Trégor")
    expect(page.get_by_role("option", name="Subdivision géographique").last).to_contain_text("Créer")
    axe(page)
    worksheet.play("[Control+a]", "histoire", "[Enter]").settle().play("[Shift+Tab]", "[Alt+ArrowUp]")
    subject = "606 ## $3 11000001 $a Légendes $3 11000002 $x Histoire $3 11000003 $y Bretagne $g France"
    assert worksheet.lines("410", "606") == ["410 ## $3 30000002 $t Pavillons $v 12", subject]
    expect(page.locator(".picker").last).to_have_value("")
    with page.context.expect_page() as opened:
        worksheet.play("[Control+o]")
    is_at(opened.value, "Histoire")
    save(worksheet)

    press(page, "link", "Bretagne", page.locator("#links"))
    is_at(page, "Bretagne, France")
    press(page, "link", "Modifier")
    sheet(page).play("[Control+a]", "Armorique", "[Control+s]")
    expect(page.get_by_role("dialog")).to_contain_text("1 notice liée")
    press(page, "button", "Enregistrer et mettre à jour")
    press(page, "link", "Contes du soir", page.locator("main:has(.record-layout) #uses"))
    is_at(page, "Contes du soir")
    assert lines(book, "606") == [subject.replace("Bretagne", "Armorique")]
    press(page, "link", "Pavillons", page.locator("#links"))
    is_at(page, "Pavillons")
    axe(page)
    press(page, "link", "Modifier")
    sheet(page).play("[Control+o]", "[Tab]")
    with page.context.expect_page() as opened:
        page.keyboard.press("Enter")
    is_at(opened.value, "Contes du soir")
