"""What the form offers follows the tables."""

import pytest

from catalog.exchange import read_bytes
from catalog.models import SubfieldDefinition
from catalog.records.saving import create_records
from tests.editor.worksheet.desk import lines_of, texts
from tests.stored import serial, store

PRINTED = "#013456789"
SECOND_INDICATORS = {
    **{"IMP": PRINTED, "SON": "#013489", "IA": "#013489", "MM": "#013489", "INF": "#013489"},
    **{"IF": "#01345689", "CP": "#01345689", "MUS": "#01345689"},
}
TYPES = [*SECOND_INDICATORS, "MSM", "OBJ", "SPE"]


def values(select):
    return "".join(select.value_options).replace(" ", "#")


@pytest.mark.parametrize("document_type", SECOND_INDICATORS)
def test_753_offers_the_indicators_and_subfields_of_its_type(new, document_type):
    desk = new(document_type=document_type).add("753")
    assert values(desk.input("753", "i1")) == "#012"
    assert values(desk.input("753", "i2")) == SECOND_INDICATORS[document_type]
    assert desk.codes("753") == "abkw"
    assert desk.input("753", "a").get("aria-required") == "true"
    assert desk.do("add-box", "753", value="dates").codes("753") == "abdkw"


@pytest.mark.parametrize("document_type", TYPES)
def test_the_zone_list_says_why_a_zone_is_not_allowed(new, document_type):
    desk = new(document_type=document_type)

    def obstacle(tag):
        return "".join(texts(desk.suggestions("zones", tag)[0].find_class("obstacle")))

    forbidden = f"Interdite pour le type de document {document_type}."
    has_550 = document_type in ("IMP", "IF", "CP", "MUS", "MSM")
    assert obstacle("753") == obstacle("730") == ("" if document_type in SECOND_INDICATORS else forbidden)
    assert obstacle("550") == ("Réservée à la conversion rétrospective." if has_550 else forbidden)
    assert desk.add("550").refusals
    desk.set("retrospective", "on")
    assert obstacle("550") == ("" if has_550 else forbidden)
    assert bool(desk.add("550").refusals) != has_550


def test_a_zone_of_another_record_type_is_refused(new):
    assert "Réservée aux notices PER, COL." in new(record_type="MON").add("753").refusals


def test_550_comes_with_the_switch_at_hand(new):
    desk = new()
    switch = desk.suggestions("zones", "550")[1]
    desk.do(switch.get("data-pick"), value=switch.get("data-value"))
    assert desk.page.get_element_by_id("retrospective").checked
    assert (desk.codes("550"), values(desk.input("550", "i1"))) == ("adw", "#12")


@pytest.mark.parametrize("typed", ["753", "variante historique", "VARIANTE HIST", " 753 "])
def test_a_zone_is_added_by_tag_or_label(new, typed):
    assert new().add(typed).codes("753") == "abkw"


def test_a_zone_is_added_as_a_line_and_in_tag_order(new):
    desk = new().add("753 15 $a Bulletin $d 1901").add("300 ## $a Note").add("753 2#").type("753", "a", "B", rank=1)
    assert desk.lines()[-3:] == ["300 ## $a Note", "753 15 $a Bulletin $d 1901", "753 2# $a B"]


def test_what_a_new_type_forbids_stays_flagged(new):
    desk = new().add("753 15 $a Dos").set("document_type", "SON")
    assert desk.lines("753") == ["753 15 $a Dos"]
    assert desk.findings() == ["forbiddenIndicator"]
    assert texts(desk.input("753", "i2"))[-1] == "5 Titre de dos (non permis)"
    assert desk.input("753", "i2").get("aria-invalid") == "true"
    assert desk.set("document_type", "IMP").findings() == []


def test_untouched_zones_follow_the_type_and_filled_ones_stay(new):
    desk = new().type("326", "a", "Mensuel").set("record_type", "MON")
    assert desk.lines("326") == ["326 1# $a Mensuel"]
    assert not desk.page.xpath("//section[@data-tag='222']")


def test_a_saved_008_is_never_made_anew(new, edit):
    stored = new().save()
    before = lines_of(stored, "008", "009")
    assert edit(stored).set("document_type", "SON").set("record_type", "ANL").lines("008", "009") == before


def test_fault_01_unknown_and_forbidden_content_is_kept_and_flagged(edit):
    lines = ["550 1# $a Société $q inconnue", "999 9z $z local $z deux $9 x", "989 ## $a sans table"]
    stored = store(serial(*lines), imported=True)
    assert edit(stored).type("245", "a", "Corrigé").save()
    desk = edit(stored).set("document_type", "SON").type("999", "z", "modifié")
    assert desk.lines("550", "999", "989") == [lines[0], "999 9z $z modifié $z deux $9 x", lines[2]]
    assert desk.findings() == ["forbiddenField"]
    assert {"undefinedSubfield", "undefinedField"} <= set(desk.findings("warning"))
    assert lines_of(stored, "550", "999", "989") == lines


def test_fault_02_a_subfield_removed_from_its_table_survives(edit):
    stored = store(serial("753 15 $a Dos $d 1901"))
    SubfieldDefinition.objects.get(zone__tag="753", zone__format__code="intermarc", code="d").delete()
    desk = edit(stored).type("245", "a", "Corrigé")
    assert "undefinedSubfield" in desk.findings("warning")
    assert lines_of(desk.save(), "753") == ["753 15 $a Dos $d 1901"]


def test_fault_08_order_is_kept(edit):
    lines = ["520 ## $a Résumé", "500 ## $a Note", "606 ## $a A $x X $z Z $x Y", "300 ## $a  deux  blancs  $a "]
    stored = store(serial(*lines), imported=True)
    assert edit(stored).save().document == stored.document
    assert edit(stored).type("245", "a", "Corrigé").save().marc.zones[-4:] == stored.marc.zones[-4:]


def test_every_real_record_opens_and_saves_unchanged(edit, corpus):
    files = ("bnf-sample-bib-utf8.mrc", "sru-org.xml", "gpo-legal-serials-utf8.mrc")
    marcs = [entry.record for name in files for entry in list(read_bytes((corpus / name).read_bytes()))[::4]]
    for stored, _marc, _findings in create_records(marcs, author=None):
        desk = edit(stored)
        desk.text(desk.text())
        saved = desk.save()
        assert (saved.document, saved.version) == (stored.document, 1)


def test_subfields_and_zones_are_repeated_moved_and_removed(new):
    desk = new().add("300 ## $a Un").do("repeat-box", "300", "a")
    desk.set(desk.outcome.get("data-focus"), "Deux").do("move-box", "300", "a", value="down")
    desk.do("repeat-zone", "300").type("300", "a", "Trois", rank=1).do("move-zone", "300", rank=1, value="up")
    assert desk.lines("300") == ["300 ## $a Trois", "300 ## $a Deux $a Un"]
    assert desk.do("remove-box", "300", "a", rank=1).do("remove-zone", "300").lines("300") == ["300 ## $a Un"]


def test_what_does_not_repeat_is_not_offered_twice(new):
    assert "non répétable" in new().do("repeat-box", "245", "a").refusals
    assert "non répétable" in new().do("repeat-zone", "008").refusals


def test_the_identifier_is_protected(edit):
    desk = edit(store(serial()))
    before = desk.lines("001")
    assert desk.type("001", "value", "autre").refusals
    assert desk.do("remove-zone", "001").refusals
    assert desk.lines("001") == before


def test_550_repeats_in_three_ways(new):
    desk = new().set("retrospective", "on").add("550 1# $a Общество")
    assert texts(desk.zone("550").xpath(".//details//button")) == [
        "Autre forme du nom",
        "Changement de collectivité responsable",
        "Ajouter la forme parallèle",
    ]
    desk.do("add-parallel", "550").do("accept-proposals", "550")
    desk.do("repeat-zone", "550", rank=1).type("550", "a", "Société", rank=2)
    assert desk.findings() == []
    desk.do("repeat-zone", "550", rank=2, value="change").type("550", "a", "Académie", rank=3)
    assert desk.findings() == ["missingSubfield"]
    assert desk.save() is None
    assert lines_of(desk.type("550", "d", "1950-", rank=3).save(), "550") == [
        "550 1# $a Obŝestvo $w ....bafre.",
        "550 1# $a Общество $w ....c.fre.",
        "550 ## $a Société",
        "550 ## $a Académie $d 1950-",
    ]


@pytest.mark.parametrize(
    ("line", "code", "fixed"),
    [
        ("753 15 $a Dos $b Paris", "subfieldNeedsIndicator", "753 05 $a Dos $b Paris"),
        ("753 12 $a Dos", "invalidIndicator", "753 1# $a Dos"),
        ("753 15 $a Dos $w ...", "invalidLength", "753 15 $a Dos $w .........."),
        ("753 15 $a Dos $w 2...b.fre.", "reservedPosition", "753 15 $a Dos $w ....b.fre."),
        ("753 15 $a Dos $w ####b#fre#", "loadedOnlyPosition", "753 15 $a Dos $w ....b.fre."),
        ("730 ## $3 12345678 $a Buda", "missingSubfield", "730 ## $3 12345678 $a Buda $4 3250"),
    ],
)
def test_a_plain_fault_has_a_fix(new, line, code, fixed):
    desk = new().add(line).fix(code)
    assert (desk.lines(line[:3]), desk.findings()) == ([fixed], [])


def test_a_value_that_may_have_lost_inner_blanks_is_not_padded(new):
    desk = new().type("008", "value", "970701s#1856#frfre#b")
    assert "invalidLength" in desk.findings() + desk.findings("warning")
    assert not desk.page.xpath("//*[@data-value='invalidLength']")


def test_a_fix_goes_to_its_own_occurrence_of_a_subfield(new):
    desk = new().add("300 ## $a Un $a Deux")
    for box, text in zip(desk.zone("300").xpath(".//textarea"), ["U\x01n", "De\x01ux"], strict=True):
        desk.set(box.get("id"), text)
    button = desk.zone("300").find_class("fix")[-1]
    desk.do(**{name.removeprefix("data-"): value for name, value in button.items() if "data-" in name})
    assert [box.text.strip() for box in desk.zone("300").xpath(".//textarea")] == ["U␁n", "Deux"]


@pytest.mark.parametrize(
    ("typed", "subfields"),
    [
        ("Titre$esous-titre$fpar X", "$a Titre $e sous-titre $f par X"),
        ("Titre $esous-titre$f par X", "$a Titre $e sous-titre $f par X"),
        ("À US$25 ou $5$eessai", "$a À US$25 ou $5 $e essai"),
    ],
)
def test_subfield_marks_need_no_spaces(new, typed, subfields):
    desk = new(title=typed)
    assert desk.box("245", "a").find_class("typed-marks")
    assert lines_of(desk.do("split-box", "245", "a").save(), "245")[0][7:].replace("{dollar}", "$") == subfields


def test_a_zone_too_long_for_iso_2709_is_flagged_while_typing(new):
    assert "fieldTooLong" in new().add("300").type("300", "a", "é" * 5000).findings("warning")


def test_subfield_marks_typed_in_a_box_are_text_until_split(new):
    desk = new(title="Revue $e histoire $f Société, US$25")
    assert desk.codes("245") == "aef"
    assert "$e $f" in desk.box("245", "a").find_class("typed-marks")[0].text
    marc = desk.do("split-box", "245", "a").save().marc
    assert marc.first("245").subfields == (("a", "Revue"), ("e", "histoire"), ("f", "Société, US$25"))


def test_marc21_has_its_own_550(new):
    desk = new(format="marc21", document_type="CR").add("550 ## $a Issued by the Board")
    assert not desk.page.xpath("//*[@id='retrospective' or @id='record_type']")
    assert not desk.zone("550").xpath(".//select")
    assert desk.fix("missingFinalPunctuation").lines("550") == ["550 ## $a Issued by the Board."]
    assert desk.save().format_code == "marc21"
