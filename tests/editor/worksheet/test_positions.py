import lxml.html
import pytest
from django import forms

from catalog.marc.findings import Mode
from catalog.marc.scope import Scope
from editor.worksheet.positions import PositionsWidget
from tests.editor.worksheet.desk import lines_of, texts
from tests.sample_records import PER_GUIDE, record
from tests.stored import serial, store

POSITIONS = ["00", "01", "02", "03", "04", "05", "06-08", "09"]


def test_w_is_built_position_by_position(new):
    desk = new().add("753").type("753", "a", "Vestnik")
    for position, typed, built in [
        ("04", "latin étendu", "....b....."),
        ("05", "a", "....ba...."),
        ("06-08", "Russe", "....barus."),
    ]:
        assert desk.type("753", "w", typed, position=position).input("753", "w").value == built
    box = desk.box("753", "w")
    assert "".join(box.xpath(".//@data-character")) == "....barus."
    assert texts(box.find_class("reading")) == ["latin étendu · système ISO de translittération complète · russe"]
    assert desk.type("753", "w", "", position="06-08").input("753", "w").value == "....ba...."


@pytest.mark.parametrize(
    ("name", "code"), [("espagnol", "spa"), ("roumain", "rum"), ("Occitan", "oci"), ("grec moderne", "gre")]
)
def test_a_language_is_set_by_any_of_its_names(new, name, code):
    desk = new().add("753").type("753", "w", name, position="06-08")
    assert desk.input("753", "w").value == f"......{code}."


def test_the_raw_value_sets_the_positions_and_is_never_trimmed(new):
    desk = new().set("retrospective", "on").add("753").type("753", "a", "Вестник").type("753", "w", "#  #c.rus ")
    assert (desk.position("753", "w", "04").value, desk.position("753", "w", "06-08").value) == ("c", "rus")
    assert desk.save().marc.first("753").first("w") == "    c.rus "


def test_reserved_positions_are_locked_outside_headings(new):
    desk = new().add("753")
    assert [name for name in POSITIONS if "disabled" not in desk.position("753", "w", name).attrib] == [
        "04",
        "05",
        "06-08",
    ]
    assert "Réservée aux zones transférées" in desk.type("753", "w", "2", position="00").refusals
    authority = new(title="", format="intermarc-authority")
    assert all("disabled" not in authority.position("110", "w", name).attrib for name in POSITIONS)
    assert authority.type("110", "w", "9", position="00").input("110", "w").value == "90..b....."


def test_a_blank_is_offered_only_in_retrospective_conversion(new):
    desk = new().add("753")
    assert "".join(desk.position("753", "w", "05").value_options) == ".abcdmux"
    assert "".join(desk.set("retrospective", "on").position("753", "w", "05").value_options) == " .abcdmux"


def test_the_language_is_required_for_a_performance(new):
    desk = new(document_type="SPE").do("add-box", "245", value="w").type("245", "w", "b", position="04")
    assert desk.findings() == ["missingPosition"]


def test_fault_06_a_short_value_is_padded_and_the_code_is_at_its_place(edit):
    desk = edit(store(record("008 920131", "245 1# $a Revue", "753 15 $a Dos $w ..."), imported=True))
    desk.type("008", "value", "ger", position="31-33").type("753", "w", "ger", position="06-08")
    marc = desk.save().marc
    assert marc.first("008").value == "920131" + " " * 25 + "ger" + " " * 12
    assert marc.first("753").first("w") == "......ger."


@pytest.mark.parametrize(("typed", "code"), [("grp", "grp"), ("RUS", "rus"), ("allemand", "ger"), ("finnois", "fin")])
def test_a_language_is_named_by_code_or_label(new, typed, code):
    assert new().add("753").type("753", "w", typed, position="06-08").input("753", "w").value == f"......{code}."


@pytest.mark.parametrize("typed", ["klingonais", "r", "langues"])
def test_a_text_that_names_no_one_code_is_refused_not_cut(new, typed):
    desk = new().add("753").type("753", "w", typed, position="06-08")
    assert f"« {typed} »" in desk.refusals
    assert desk.input("753", "w").value == ""


def test_code_lists_are_searched_without_accents(new):
    assert new().suggestions("codes", "hebreu", list="languages")[0].get("data-value") == "heb"


def test_the_guide_keeps_its_computed_positions(edit):
    desk = edit(store(serial()))
    guide = desk.input("LDR", "value").value
    assert desk.type("LDR", "value", "99999", position="00-04").refusals
    assert desk.type("LDR", "value", "9" + guide[1:]).refusals
    assert desk.type("LDR", "value", guide[:-1]).refusals
    assert desk.type("LDR", "value", "g", position="22").page.get_element_by_id("document_type").value == "SON"
    assert desk.save().document_type == "SON"


def test_a_real_number_sign_in_a_coded_value_is_kept(edit):
    value = "920131d 1991 1995" + " " * 12 + "fr###" + " " * 12
    marc = serial()
    stored = store(marc._replace(zones=(marc.zones[0]._replace(value=value), *marc.zones[1:])), imported=True)
    desk = edit(stored).type("008", "value", "be", position="29-30")
    desk.type("008", "value", desk.input("008", "value").value.replace("1995", "1996"))
    assert desk.save().marc.first("008").value == value.replace("fr", "be").replace("1995", "1996")
    assert lines_of(stored, "245") == ["245 1# $a Revue"]


def test_the_widget_serves_in_a_plain_form(intermarc):
    layout = intermarc.layout(intermarc.zones["753"].by_code["w"])

    class Plain(forms.Form):
        w = forms.CharField(strip=False, widget=PositionsWidget(layout, Scope.of(PER_GUIDE, intermarc, Mode.CURRENT)))

    posted = dict(lxml.html.fromstring(f"<form>{Plain(initial={'w': '....b.fre '})['w']}</form>").form_values())
    for change, expected in [({}, "....b.fre "), ({"w-p05": "a"}, "....bafre "), ({"w": "....c.rus."}, "....c.rus.")]:
        form = Plain(posted | change)
        assert form.is_valid()
        assert form.cleaned_data["w"] == expected
