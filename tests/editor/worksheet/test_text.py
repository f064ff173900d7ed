"""Text mode, and text that forms tend to damage."""

import json

import pytest
from django.core.management import call_command

from catalog.exchange import SYNTAXES, read_bytes, write
from catalog.exchange.text.lines import record_text
from catalog.marc.record import Zone
from tests.editor.worksheet.desk import Desk, lines_of
from tests.stored import serial, store


def test_fault_05_edits_as_text_and_in_the_form_are_both_kept(edit):
    desk = edit(store(serial("753 15 $a Dos")))
    desk.text(desk.text().replace("Dos", "Tranche") + "\n300 ## $a Note")
    stored = desk.form().type("245", "a", "Corrigé").save()
    assert lines_of(stored)[-3:] == ["245 1# $a Corrigé", "753 15 $a Tranche", "300 ## $a Note"]


@pytest.mark.parametrize("value", ["US$25", "A$ap", "{dollar}", "C:\\x", " a  b ", "n° #1", "<b>&amp;</b>", "e\u0301"])
def test_fault_11_text_goes_through_form_and_text_mode_unchanged(new, value):
    desk = new(title=value)
    desk.text(desk.text() + "\n300 ## $a Note")
    assert desk.form().input("245", "a").text == value
    assert desk.save().marc.first("245").first("a") == value


def test_fault_12_a_line_break_is_not_stored(new):
    desk = new(title="Revue\r\nde l’Agenais")
    assert "sauts de ligne" in desk.notices
    assert desk.save().title == "Revue de l’Agenais"


@pytest.mark.parametrize("character", ["\x1f", "\x1e", "\x1d", "\x0b", "\x00", "\ud800"])
def test_fault_13_a_control_character_is_reported_and_every_export_parses(new, character):
    desk = new(title=f"Re{character}vue")
    assert desk.findings() == ["controlCharacter"]
    assert desk.save() is None
    marc = desk.fix("controlCharacter").save().marc
    assert marc.first("245").first("a") in ("Revue", "Re vue")
    for syntax in SYNTAXES:
        assert [entry.record for entry in read_bytes(b"".join(write([marc], syntax, pytest.fail)))] == [marc]


def test_a_stored_control_character_survives_an_edit_of_its_subfield(edit):
    marc = serial()
    stored = store(marc._replace(zones=(*marc.zones, Zone("300", "  ", (("a", "a\r\nb\x00"),)))), imported=True)
    desk = edit(stored)
    desk.type("300", "a", desk.input("300", "a").text + "!")
    assert desk.save().marc.first("300").first("a") == "a\r\nb\x00!"


def test_unreadable_text_is_kept_blocks_the_save_and_can_be_undone(new):
    desk = new()
    typed = desk.text() + "\nceci n’est pas une zone"
    assert desk.text(typed) == typed
    assert desk.save() is None
    assert desk.form().outcome.get("data-view") == "text"
    assert Desk(desk.client, desk.url).page.get_element_by_id("text").text.strip() == typed
    assert desk.do("undo").form().lines("245") == ["245 1# $a Revue"]


def test_a_record_pasted_from_the_bnf_is_taken(new, corpus):
    pasted = (corpus / "nerval-display-lines.txt").read_text()
    desk = new(title="")
    desk.text(pasted)
    [expected] = [entry.record for entry in read_bytes(pasted.encode())]
    assert desk.text().splitlines()[1:] == record_text(expected).splitlines()[1:]
    assert desk.page.get_element_by_id("record_type").value == "MON"


def test_fault_25_form_duplicate_text_and_command_give_the_same_findings(new, edit, desk_of, cataloguer, capsys):
    lines = ["550 1# $a Société", "730 1# $3 12345678 $a Buda $4 32", "753 12 $b Paris $z ? $w 2..", "999 ## $a x"]
    stored = store(serial(*lines))

    def found(desk):
        return sorted(desk.findings() + desk.findings("warning") + desk.findings("note"))

    in_form = found(edit(stored))
    as_text = new(title="")
    as_text.text(record_text(stored.marc))
    client = as_text.client
    duplicate = Desk(client, client.post(f"/records/{stored.pk}/duplicate/").url)
    with pytest.raises(SystemExit):
        call_command("validate_records", "--json", "--mode", "current")
    by_command = sorted(json.loads(line)["code"] for line in capsys.readouterr().out.splitlines())
    assert len(in_form) > 8
    assert in_form == found(as_text) == found(duplicate) == by_command
