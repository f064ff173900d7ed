"""Two people on one record."""

import pytest

from catalog.records.saving import replace_records
from tests.editor.worksheet.desk import Desk, lines_of, texts
from tests.stored import LINK, NEW_HEADING, NEW_LINK, serial, store, store_authority, with_zone
from tests.stored import edit as edit_elsewhere

NOTES = ["300 ## $a Un", "300 ## $a Deux", "300 ## $a Trois"]


@pytest.fixture
def stored(tables):
    return store(serial(*NOTES))


@pytest.fixture
def both(stored, edit, make_user):
    return edit(stored), edit(stored, make_user("other"))


def choose(desk, choice):
    fields = dict(desk.dialog.xpath(".//form")[0].form_values())
    return desk.save(**fields, **dict.fromkeys(desk.dialog.xpath(".//input[@type='radio']/@name"), choice))


def test_changes_to_different_zones_merge(both):
    mine, theirs = both
    theirs.type("300", "a", "Deux bis", rank=1).do("remove-zone", "300", rank=2).add("753 14 $a Eux").save()
    mine.type("300", "a", "Un bis").add("730 ## $3 12345678 $4 3250").set("document_type", "SON")
    merged = mine.save()
    assert lines_of(merged, "300", "730", "753") == [
        "300 ## $a Un bis",
        "300 ## $a Deux bis",
        "730 ## $3 12345678 $4 3250",
        "753 14 $a Eux",
    ]
    assert (merged.document_type, merged.version) == ("SON", 3)


def test_a_new_heading_and_an_edit_of_the_zones_own_subfields_merge(edit):
    authority, stored = store_authority(), store(serial(f"{LINK} $7 Moscou"))
    desk = edit(stored).type("730", "7", "Leningrad")
    edit_elsewhere(authority, NEW_HEADING)
    assert lines_of(desk.save(), "730") == [f"{NEW_LINK} $7 Leningrad"]


def test_two_edits_of_a_linked_zones_own_subfields_clash(edit):
    store_authority()
    stored = store(serial(f"{LINK} $7 Moscou"))
    desk = edit(stored).type("730", "7", "Leningrad")
    edit_elsewhere(stored, f"{LINK} $7 Kiev")
    assert desk.save() is None


def test_a_move_and_an_edit_of_one_zone_merge(both):
    mine, theirs = both
    theirs.do("move-zone", "300", rank=2, value="up").save()
    assert lines_of(mine.type("300", "a", "3", rank=2).save(), "300") == [NOTES[0], "300 ## $a 3", NOTES[1]]


def test_the_same_change_made_twice_is_no_clash(both):
    for desk in both:
        merged = desk.type("245", "a", "Corrigé").add("753 14 $a Dos").save()
    assert (lines_of(merged, "753"), merged.version) == (["753 14 $a Dos"], 2)


@pytest.mark.parametrize(("choice", "kept"), [("mine", ["Moi"]), ("theirs", ["Eux"]), ("both", ["Eux", "Moi"])])
def test_fault_20_a_clash_shows_both_versions_for_a_choice(both, stored, choice, kept):
    mine, theirs = both
    theirs.type("300", "a", "Eux").save()
    assert mine.type("300", "a", "Moi").type("245", "a", "Corrigé").save() is None
    assert texts(mine.dialog.find_class("zone-line")) == ["300 ## $a Moi", "300 ## $a Eux"]
    merged = choose(mine, choice)
    assert lines_of(merged, "245", "300") == ["245 1# $a Corrigé", *(f"300 ## $a {each}" for each in kept), *NOTES[1:]]
    assert "Eux" in stored.revisions.get(version=2).document


def test_fault_20_an_import_is_someone_else_too(both, stored):
    mine = both[0].type("245", "a", "Moi")
    replace_records({stored.pk: with_zone(stored.marc, "245 1# $a Import")}, author=None)
    assert mine.save() is None
    assert texts(mine.dialog.find_class("zone-line")) == ["245 1# $a Moi", "245 1# $a Import"]


def test_removing_a_zone_that_the_other_changed_is_a_clash(both):
    mine, theirs = both
    theirs.type("300", "a", "Un bis").save()
    assert mine.do("remove-zone", "300").save() is None
    assert lines_of(choose(mine, "theirs"), "300") == ["300 ## $a Un bis", *NOTES[1:]]


def test_two_changes_of_type_clash(both):
    mine, theirs = both
    theirs.set("document_type", "SON").save()
    assert mine.set("document_type", "MUS").save() is None
    assert choose(mine, "mine").document_type == "MUS"


def test_a_choice_holds_only_for_the_version_that_was_shown(both, stored):
    mine, theirs = both
    theirs.type("245", "a", "Eux").save()
    mine.type("245", "a", "Moi").save()
    edit_elsewhere(stored, "245 1# $a Encore un autre")
    assert choose(mine, "mine") is None
    assert "Encore un autre" in mine.dialog.text_content()


def test_a_draft_with_no_change_follows_its_record(both, stored):
    edit_elsewhere(stored, "245 1# $a Corrigé")
    assert Desk(both[0].client, both[0].url).lines("245") == ["245 1# $a Corrigé"]


def test_fault_20_two_tabs_of_one_person_meet_as_two_people(stored, edit):
    one, other = edit(stored), edit(stored)
    other.type("245", "a", "Ailleurs").save()
    assert one.type("245", "a", "Ici").save() is None
    assert "Ailleurs" in one.dialog.text_content()


def test_a_tab_that_is_behind_on_a_shared_draft_overwrites_nothing(new):
    one = new()
    name, text = one.input("245", "a").get("id"), one.text()
    other = Desk(one.client, one.url).type("245", "a", "Revue BBB")
    assert "« Revue C »" in one.do("set", name=name, was="Revue", value="Revue C").refusals
    assert "« 753 14 $a Dos »" in one.do("set", name="text", was=text, value=f"{text}\n753 14 $a Dos").refusals
    assert other.do("look").lines("245", "753") == ["245 1# $a Revue BBB"]
    assert not one.form().do("set", name=name, was="Revue BBB", value="Revue BBB C").refusals
