"""An administrator says what is usual, and the cataloguer's sheet follows."""

from playwright.sync_api import expect

from catalog.marc.tables.usual_rows import UsualRow
from catalog.models import Record
from tests.browser.test_administration import open_zone, save, zone
from tests.browser.worksheet import Worksheet


def test_a_usage_added_in_the_admin_site_shapes_the_next_sheet(page, sign_in, administrator, axe):
    sign_in(page, administrator)
    open_zone(page, "930")
    page.get_by_role("button", name="+ usage").click()
    row = page.locator("[data-rows=usual] details").last
    for label in ("CP Ressource cartographique", "Une nouvelle notice commence", "$c Sigle", "$v Code à barres"):
        row.get_by_label(label).check()
    row.locator(".usual-defaults").get_by_label("$c").fill("BM Gap")
    row.get_by_label("Exemple").fill("$c BM Gap $v 0412")
    expect(row.locator("summary")).to_have_text("CP · présente dans une nouvelle notice · $c $v · $c BM#Gap")
    axe(page)
    save(page)
    assert zone("930").usual[-1] == UsualRow(
        document_types=("CP",), starts=True, subfields="cv", defaults={"$c": "BM Gap"}, example="$c BM Gap $v 0412"
    )

    sheet = Worksheet(page, "/records/new/?document_type=CP&record_type=MON")
    expect(sheet.field("930", "c")).to_have_value("BM Gap")
    sheet.field("930", "v").focus()
    expect(page.locator("#help")).to_contain_text("$c BM Gap $v 0412")


def test_enter_passes_through_the_proposals_without_taking_them(page, sign_in, cataloguer):
    sign_in(page, cataloguer)
    sheet = Worksheet(page, "/records/new/?document_type=MUS&record_type=MON").play("Berceuse")
    sheet.field("024", "a").focus()
    sheet.play(*["[Enter]"] * 14).save()
    assert [zone.tag for zone in Record.objects.get().marc.zones] == ["001", "008", "009", "051", "245"]


def test_the_folded_zones_unfold_by_keyboard(page, sign_in, cataloguer):
    sign_in(page, cataloguer)
    sheet = Worksheet(page, "/records/new/?document_type=CP&record_type=MON")
    sheet.play("[Control+Enter]", "[ArrowDown]")
    options = page.get_by_role("option")
    expect(options.filter(has_text="Typologie des cartes")).to_be_visible()
    expect(options.filter(has_text="ISRC")).to_have_count(0)
    sheet.play("[ArrowUp]", "[Enter]")
    expect(options.filter(has_text="ISRC")).to_have_count(1)
