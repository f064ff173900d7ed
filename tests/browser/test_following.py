"""Codes follow the typing in the page itself, and the rules behind them are edited in the admin site."""

from dataclasses import replace

from playwright.sync_api import expect

from catalog.definitions.registry import current_formats
from catalog.models import ZoneDefinition
from tests.browser.worksheet import Worksheet


def test_a_new_serial_opens_calm_and_codes_itself(page, sign_in, cataloguer, axe):
    sign_in(page, cataloguer)
    sheet = Worksheet(page, "/records/new/?record_type=PER")
    expect(page.locator("#summary-title")).to_contain_text("1 zone à remplir")
    expect(page.locator(".error, [aria-invalid]")).to_have_count(0)
    sheet.field("245", "a").fill("La |Revue")
    sheet.field("260", "d").press_sequentially("1995-2003")
    sheet.add("022 1# $a 0035-1288")
    sheet.zone("222").get_by_role("button", name="Reprendre de 245").click()
    expect(sheet.field("222", "a")).to_have_value("La |Revue")
    assert sheet.lines("222") == ["222 0# $a La |Revue"]
    assert "d#1995#2003" in sheet.lines("008")[0]
    axe(page)


def test_an_administrator_changes_an_agreement(page, sign_in, administrator):
    sign_in(page, administrator)
    before = current_formats()["intermarc"].zones["008"].rules
    page.goto(f"/admin/catalog/zonedefinition/{ZoneDefinition.objects.get(format='intermarc', tag='008').pk}/change/")
    page.locator("summary", has_text="Signe d’un chiffre inconnu").click()
    page.get_by_label("Signe d’un chiffre inconnu").fill("?")
    page.keyboard.press("Control+s")
    page.get_by_role("button", name="Enregistrer", exact=True).click()
    expect(page.get_by_text("Modification enregistrée")).to_be_visible()
    assert current_formats()["intermarc"].zones["008"].rules == tuple(
        replace(rule, options={**rule.options, "unknown": "?"}) if "unknown" in rule.options else rule
        for rule in before
    )
