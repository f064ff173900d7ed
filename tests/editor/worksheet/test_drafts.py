"""No lost work: drafts, undo, saving, copies and templates."""

from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from catalog.drafts import undo
from catalog.exchange import limits
from catalog.models import Draft, Record, RecordTemplate
from catalog.records.bin import bin_record
from catalog.records.saving import create_records
from tests.editor.worksheet.desk import Desk, lines_of
from tests.sample_records import authority
from tests.stored import LINK, serial, store, store_authority


def test_a_new_record_gets_its_guide_008_and_001(new):
    desk = new(record_type="COL", document_type="SON")
    stored = desk.save()
    assert (stored.marc.guide[5:12], stored.marc.guide[20:]) == ("n02s 22", "45g ")
    assert stored.marc.first("008").value.startswith(f"{timezone.localdate():%y%m%d}")
    assert stored.marc.zones[0].value == "LOCAL80000001"
    assert all(zone.value or zone.subfields for zone in stored.marc.zones)
    assert "Zones restées vides" in desk.client.get(stored.get_absolute_url()).text


def test_a_record_needs_its_title(new):
    desk = new(title="")
    assert desk.save() is None
    assert desk.outcome.get("data-focus") == desk.input("245", "a").get("id")


def test_fault_03_a_refused_save_keeps_all_input(new):
    desk = new()
    lines = [f"753 1# $a Titre {rank}" for rank in range(9)] + ["753 1# $a Faux $b Paris"]
    for line in lines:
        desk.add(line)
    assert desk.save() is None
    assert "1 erreur à corriger" in desk.refusals
    assert desk.lines("753") == Desk(desk.client, desk.url).lines("753") == lines
    assert not Record.objects.exists()


def test_only_errors_that_the_edit_brought_in_stop_a_save(edit):
    stored = store(serial("753 1# $a Faux $b Paris"), imported=True)
    assert edit(stored).type("753", "a", "Toujours faux").save().error_count == 1
    assert edit(stored).add("753 1# $a Autre $b Lyon").save() is None


def test_fault_10_a_removed_zone_comes_back_in_its_place(edit):
    lines = [f"753 1# $a {title}" for title in ("Un", "Deux", "Trois")]
    desk = edit(store(serial(*lines))).do("remove-zone", "753", rank=1)
    assert desk.lines("753") == lines[::2]
    assert desk.do("undo").lines("753") == lines
    assert desk.outcome.get("data-has-changes") == "false"
    assert desk.do("redo").lines("753") == lines[::2]
    assert desk.do("undo").add("300 ## $a Note").do("redo").refusals


def test_typing_is_undone_as_one_step_and_old_steps_go(new, monkeypatch):
    monkeypatch.setattr(undo, "STEPS_KEPT", 3)
    desk = new(title="R").type("245", "a", "Re").type("245", "a", "Rev")
    assert desk.do("undo").lines("245") == []
    for rank in range(5):
        desk.add(f"300 ## $a {rank}")
    while not desk.do("undo").refusals:
        pass
    assert desk.lines("300") == ["300 ## $a 0", "300 ## $a 1"]
    assert len(desk.do("redo").do("redo").do("redo").lines("300")) == 5


def test_an_operation_sent_twice_is_applied_once(new):
    desk = new()
    operation = {"number": 50, "action": "add-zone", "value": "300 ## $a Note"}
    desk.post(operation)
    desk.post(operation, {"number": 51, "action": "add-zone", "value": "300 ## $a Autre"})
    assert desk.do("look").lines("300") == ["300 ## $a Note", "300 ## $a Autre"]


def test_a_save_sent_twice_makes_one_record(new):
    desk = new()
    first = desk.save()
    desk.number -= 1
    assert desk.save() == first == Record.objects.get(version=1)


def test_typing_into_a_zone_that_another_tab_removed_is_given_back(new):
    desk = new().add("300 ## $a Note")
    Desk(desk.client, desk.url).do("remove-zone", "300")
    assert "« Longue note »" in desk.type("300", "a", "Longue note").refusals


def test_the_home_page_lists_only_one_s_own_changed_drafts(new, desk_of, make_user):
    desk_of(make_user("other"), "/records/new/").type("245", "a", "À un autre")
    untouched, desk = new(title=""), new(title="En cours")
    home = desk.client.get("/").text
    assert (desk.url in home, untouched.url in home, "À un autre" in home) == (True, False, False)
    desk.client.post(f"{desk.url}discard/")
    assert desk.url not in desk.client.get("/").text


def test_nobody_reaches_another_s_draft(new, client, administrator):
    desk = new()
    client.force_login(administrator)
    answers = [client.get(desk.url), client.get(f"{desk.url}suggestions/")]
    answers += [client.post(f"{desk.url}{action}/") for action in ("apply", "discard")]
    assert [answer.status_code for answer in answers] == [404] * 4


def test_only_drafts_with_no_change_expire(new):
    changed, _untouched = new(), new(title="")
    Draft.objects.update(updated_at=timezone.now() - timedelta(days=400))
    latest = new(title="")
    assert {draft.get_absolute_url() for draft in Draft.objects.all()} == {changed.url, latest.url}


def test_editing_a_record_again_resumes_its_draft(edit):
    stored = store(serial())
    edit(stored).type("245", "a", "En cours")
    assert edit(stored).lines("245") == ["245 1# $a En cours"]


def test_a_draft_outlives_a_record_put_in_the_bin(edit, cataloguer):
    stored = store(serial())
    desk = edit(stored).type("245", "a", "Corrigé")
    bin_record(stored, author=cataloguer, base_version=1)
    assert desk.save() is None
    assert "corbeille" in desk.refusals
    assert not desk.notices
    assert desk.lines("245") == ["245 1# $a Corrigé"]


def test_a_duplicate_has_its_own_identifier_and_date(new):
    original = store(serial("003 http://example.org/ark", "753 15 $a Dos"), retrospective=True)
    client = new().client
    copy = Desk(client, client.post(f"/records/{original.pk}/duplicate/").url).save()
    assert copy.identifier not in ("", original.identifier)
    assert lines_of(copy, "003", "245", "753") == lines_of(original, "245", "753")
    assert copy.marc.first("008").value == f"{timezone.localdate():%y%m%d}" + original.marc.first("008").value[6:]
    assert copy.retrospective


@pytest.mark.parametrize(("fields", "kept"), [({"with_text": "on"}, ["260 #1 $a Agen"]), ({}, [])])
def test_a_template_proposes_its_zones_and_imposes_no_empty_one(new, fields, kept):
    author = new(title="", document_type="MUS").type("260", "a", "Agen").add("753 14").add("730")
    author.do("save-template", fields={"name": "Revue locale", **fields})
    template = RecordTemplate.objects.get(record_type="PER", document_type="MUS")
    assert "Revue locale" in author.client.get("/").text
    desk = Desk(author.client, f"/templates/{template.pk}/new/").type("245", "a", "Revue")
    assert (desk.codes("753"), desk.codes("730"), desk.findings()) == ("abkw", "34", [])
    stored = desk.type("753", "a", "Couverture").save()
    assert lines_of(stored, "260", "730", "753") == [*kept, "753 14 $a Couverture"]


def test_a_template_without_text_has_no_box_for_a_transferred_heading(new):
    author = new().add("730 ## $3 12345678 $w 20..b..... $a Buda $4 3250").do("save-template", fields={"name": "Vide"})
    assert Desk(author.client, f"/templates/{RecordTemplate.objects.get().pk}/new/").codes("730") == "34"


def test_unknown_zones_come_last_among_the_warnings(edit):
    desk = edit(store(serial("599 ## $a local", "730 ## $3 12345678 $4 3250"), imported=True))
    assert desk.findings("warning") == ["unknownAuthority", "missingField", "undefinedField"]


def test_a_template_is_deleted_by_its_author_only(new, client, make_user):
    desk = new().do("save-template", fields={"name": "Mien"})
    address = f"/templates/{RecordTemplate.objects.get().pk}/delete/"
    client.force_login(make_user("other"))
    assert client.post(address).status_code == 404
    desk.client.post(address)
    assert not RecordTemplate.objects.exists()


def test_a_record_cannot_grow_past_the_limit(new, monkeypatch):
    monkeypatch.setattr(limits, "MAX_RECORD_BYTES", 5000)
    desk = new().type("245", "a", "é" * 2600)
    assert "taille maximale" in desk.refusals
    assert desk.lines("245") == ["245 1# $a Revue"]


@pytest.mark.parametrize(
    "operations", ["", "{}1", "[1]", '[{"action": "set"}]', '[{"number": 1, "action": "?"}]', "[" * 9999]
)
def test_a_malformed_request_changes_nothing(new, operations):
    desk = new()
    assert desk.client.post(f"{desk.url}apply/", {"operations": operations}).status_code == 400


def test_an_edit_sends_back_only_what_changed(edit):
    desk = edit(store(serial(*(f"300 ## $a Note {rank}" for rank in range(100)))))
    seen = {part.get("id"): part.get("data-signature") for part in desk.page.xpath("//*[@data-signature]")}
    assert len(desk.page.find_class("folded")) > 50
    answer = desk.post(
        {"number": 1, "action": "set", "name": desk.input("300", "a").get("id"), "value": "x"}, seen=seen
    )
    assert answer.text.count("data-signature") == 2  # the zone, and the ISBD description


def test_queries_do_not_grow_with_the_zones(edit):
    store_authority()

    def queries(repeats):
        stored = store(serial(*[LINK, "753 15 $a Dos"] * repeats))
        client = edit(store(serial())).client
        with CaptureQueriesContext(connection) as captured:
            Desk(client, f"/records/{stored.pk}/edit/").type("245", "a", "Corrigé").save()
        return len(captured)

    assert queries(2) == queries(150)


def test_queries_do_not_grow_with_the_suggested_authorities(edit):
    store_authority()
    desk = edit(store(serial(LINK)))

    def suggested():
        with CaptureQueriesContext(connection) as captured:
            found = desk.suggestions("authorities", "bud", LINK[:3])
        return len(found), len(captured)

    few, queries_for_few = suggested()
    create_records([authority(f"2000{number:04d}", "110 ## $a Buda") for number in range(30)], author=None)
    many, queries_for_many = suggested()
    assert many > few + 5
    assert queries_for_many <= queries_for_few
