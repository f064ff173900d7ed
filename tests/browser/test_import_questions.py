from playwright.sync_api import expect

from catalog.models import Record
from catalog.records.saving import create_records
from tests.browser.test_import_and_search import upload
from tests.exchange.files import SERIALS, written
from tests.sample_records import record


def test_the_format_is_asked_and_then_what_to_do_with_deletions(page, sign_in, cataloguer, axe):
    create_records(SERIALS, author=None)
    sign_in(page, cataloguer)
    upload(page, written([record("001 FRBNF2", guide="00000d    2200000   45  ")], "iso2709"))
    axe(page)
    page.get_by_role("button", name="Lire en INTERMARC").click()
    page.get_by_label("Les mettre à la corbeille").check()
    axe(page)
    page.get_by_role("button", name="Importer", exact=True).click()
    expect(page.get_by_role("heading", name="Notices mises à la corbeille")).to_be_visible()
    axe(page)
    assert Record.objects.binned().get().identifier == "FRBNF2"
