import pytest

from tests.editor.worksheet.desk import texts


@pytest.mark.parametrize(
    ("language", "text", "script", "proposal"),
    [("rus", "Вестник Европы", "c", "Vestnik Evropy"), ("gre", "Νέα Εστία", "g", "Néa Estía")],
)
def test_a_transliteration_is_proposed_not_imposed(new, language, text, script, proposal):
    desk = new().type("008", "value", language, position="31-33").add(f"753 14 $a {text} $d 1802-1830")
    desk.do("add-parallel", "753")
    assert texts(desk.zone("753").find_class("proposal")) == [proposal]
    assert desk.input("753", "a").text is None
    assert desk.do("accept-proposals", "753").lines("753") == [
        f"753 14 $a {proposal} $d 1802-1830 $w ....ba{language}.",
        f"753 14 $a {text} $d 1802-1830 $w ....{script}.{language}.",
    ]
    assert desk.findings() + desk.findings("warning") == []


def test_another_script_is_coded_and_its_system_left_to_the_cataloguer(new):
    desk = new(title="الهلال").type("008", "value", "ara", position="31-33").do("add-parallel", "245")
    assert "système de translittération" in desk.notices
    assert desk.type("245", "a", "al-Hilāl").lines("245") == [
        "245 1# $a al-Hilāl $w ....b.ara.",
        "245 1# $a الهلال $w ....f.ara.",
    ]


def test_the_twin_of_a_latin_zone_takes_the_script_typed_in_it(new):
    desk = new(title="Vestnik").do("add-parallel", "245").type("245", "a", "Вестник", rank=1)
    assert desk.lines("245") == ["245 1# $a Vestnik $w ....b.fre.", "245 1# $a Вестник $w ....c.fre."]


def test_positions_already_set_are_left_alone(new):
    desk = new().add("753 14 $a Вісник $w ....c.ukr.").do("add-parallel", "753").do("accept-proposals", "753")
    assert [line[-10:] for line in desk.lines("753")] == ["....baukr.", "....c.ukr."]


def test_the_twins_of_a_heading_share_its_other_codes(new):
    desk = new(title="", format="intermarc-authority").type("110", "a", "Общество")
    desk.do("add-parallel", "110").do("accept-proposals", "110")
    assert [line[10:16] for line in desk.lines("110")] == ["20..ba", "20..c."]


def test_a_language_that_nobody_chose_is_pointed_out(new):
    assert "« fre »" in new(title="Вестник").do("add-parallel", "245").notices


def test_an_empty_zone_has_no_parallel_form(new):
    assert "Saisissez d’abord" in new().add("753").do("add-parallel", "753").refusals


def test_a_repeated_non_latin_zone_gets_its_w_in_one_click(new):
    desk = new().add("753 14 $a Вестник").add("753 14 $a Messager").fix("uncodedParallelForm")
    assert desk.lines("753")[0] == "753 14 $a Вестник $w ....c.fre."
