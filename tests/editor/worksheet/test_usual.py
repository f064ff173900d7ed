"""Each kind of document has its own sheet."""

import pytest

from tests.editor.worksheet.desk import lines_of, texts


def tags(desk):
    return " ".join(desk.page.xpath("//section/@data-tag")[1:])


def offered(options):
    return [option.get("data-value") for option in options]


@pytest.fixture
def blank(new):
    return lambda document_type, record_type="MON": new(document_type=document_type, record_type=record_type)


@pytest.mark.parametrize(
    ("document_type", "record_type", "expected", "content"),
    [
        ("IMP", "MON", "008 009 020 051 100 245 260 280", "$a txt $b n"),
        ("IMP", "PER", "008 009 022 051 222 245 260 326", "$a txt $b n"),
        ("CP", "MON", "008 009 042 051 245 256 260 280", "$a cri $b n"),
        ("MUS", "MON", "008 009 024 048 051 100 245 258 260 280", "$a ntm $b n"),
        ("SON", "MON", "008 009 028 050 051 245 260 280 701", "$a prm $b s"),
    ],
)
def test_a_sheet_starts_with_its_usual_zones_and_saves_only_the_filled_ones(
    blank, document_type, record_type, expected, content
):
    desk = blank(document_type, record_type)
    assert tags(desk) == expected
    assert desk.findings() == []
    assert [line for line in lines_of(desk.save()) if line[:3] > "009"] == [f"051 ## {content}", "245 1# $a Revue"]


def test_a_content_type_that_the_document_type_does_not_tell_is_not_guessed(blank):
    assert lines_of(blank("INF").save(), "051") == []


@pytest.mark.parametrize(("document_type", "function"), [("IMP", "0070"), ("MUS", "0220"), ("CP", "0150"), ("IF", "")])
def test_the_function_of_an_author_follows_the_type(blank, document_type, function):
    assert blank(document_type).add("100").input("100", "4").get("value", "") == function


def test_changing_type_swaps_the_untouched_proposals(blank):
    desk = blank("IMP").set("document_type", "MUS")
    assert tags(desk) == tags(blank("MUS"))
    assert desk.input("100", "4").get("value") == "0220"
    assert desk.lines("051") == ["051 ## $a ntm $b n"]
    assert desk.set("document_type", "SON").codes("245") == "aefj"


def test_changing_type_leaves_what_was_typed_added_or_removed(blank):
    desk = blank("IMP").type("020", "b", "br.").type("051", "a", "sti").type("245", "g", "Roux").add("300")
    desk.do("remove-zone", "100").set("document_type", "MUS")
    assert tags(desk) == "008 009 020 024 048 051 245 258 260 280 300"
    assert desk.lines("020", "051", "245") == ["020 ## $b br.", "051 ## $a sti $b n", "245 1# $a Revue $g Roux"]


def test_changing_the_type_of_a_stored_record_proposes_nothing(blank, edit):
    desk = edit(blank("IMP").save()).set("document_type", "CP")
    assert tags(desk) == "001 008 009 051 245"
    assert desk.lines("051") == ["051 ## $a txt $b n"]


def test_a_typed_line_takes_the_place_of_an_untouched_proposal(blank):
    desk = blank("IMP").add("020 ## $b br.").add("051 ## $a sti $b n")
    assert tags(desk) == tags(blank("IMP"))
    assert desk.add("051 ## $a txt $b n").lines("051") == ["051 ## $a sti $b n", "051 ## $a txt $b n"]


def test_the_list_of_zones_shows_the_usual_ones_and_folds_the_rest(blank):
    desk = blank("CP")
    *usual, more = desk.suggestions("zones")
    assert {"043", "647"} <= set(offered(usual)) and "048" not in offered(usual)
    assert offered(usual).index("647") < offered(usual).index("245") and "008" not in offered(usual)
    assert more.get("data-pick") == "more"
    unfolded = offered(desk.suggestions("zones", start=more.get("data-value")))
    assert unfolded[: len(usual)] == offered(usual) and "048" in unfolded


def test_the_list_of_subfields_folds_the_rare_ones(blank):
    desk = blank("SON")
    *usual, more = desk.suggestions("subfields", tag="245")
    assert offered(usual)[:4] == list("aefj") and "u" not in offered(usual)
    assert "u" in offered(desk.suggestions("subfields", tag="245", start=more.get("data-value")))


@pytest.mark.parametrize(
    ("document_type", "query", "tag"),
    [("CP", "échelle", "042"), ("IMP", "echelle", "042"), ("IMP", "traducteur", "700"), ("IMP", "éditeur", "730")],
)
def test_a_zone_is_found_by_its_subfields_and_its_help(blank, document_type, query, tag):
    assert blank(document_type).add(query).zone(tag) is not None


def test_a_zone_that_is_named_and_refused_is_not_replaced_by_one_that_mentions_the_word(blank):
    assert "020" in blank("IMP", "PER").add("isbn").refusals


def test_the_example_suits_the_type(blank):
    assert "1 carte" in texts(blank("CP").zone("280").find_class("zone-example"))[0]
