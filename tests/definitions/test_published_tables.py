"""The shipped 550, 730, 753 and $w against the BnF's own tables, read here without the product's table importer."""

import re

import pytest

from catalog.marc.tables.rows import Source

ROW_COUNTS = {"550": 10, "730": 15, "753": 22, "$w": 54}
REPEATS = {True: "R", False: "NR", None: ""}


def published_text(corpus, tag):
    return (corpus.parent / "format" / f"intermarc-{tag.lstrip('$')}.txt").read_text(encoding="utf-8")


def published_rows(text):
    """(what the row is, label, R or NR, its cells by document type), in printed order."""
    lines = [line.replace("\\$", "$").split("\t") for line in text.splitlines() if "\t" in line]
    columns = lines[0][6:]
    for _, element, position, value, label, repeats, *cells in lines:
        is_heading = label in ("INDICATEURS", "SOUS-ZONES", "POSITIONS DE SOUS-ZONE")
        if cells != columns and not is_heading:
            key = element + position + value
            yield key, label if key else label.upper(), repeats, dict(zip(columns, cells, strict=True))


def shipped_rows(table):
    def row(key, each):
        return key, each.label, REPEATS[getattr(each, "repeatable", None)], dict(each.statuses)

    def choice(key, each):
        yield row(key, each)
        yield from (row(value.value.replace(" ", "#"), value) for value in each.values if not value.source)

    yield "", table.label.upper(), *row("", table)[2:]
    for indicator in table.indicators:
        yield from choice(f"~{indicator.number}", indicator)
    for subfield in table.subfields:
        yield row(f"${subfield.code}", subfield)
        for position in subfield.positions:
            yield from choice(position.name.replace("-", ""), position)


@pytest.mark.parametrize(("tag", "row_count"), ROW_COUNTS.items())
def test_every_published_cell_is_shipped(corpus, intermarc, tag, row_count):
    published = list(published_rows(published_text(corpus, tag)))
    assert len(published) == row_count
    assert list(shipped_rows(intermarc.zones[tag])) == published


@pytest.mark.parametrize("tag", ["550", "730", "753"])
def test_record_types_are_those_of_the_published_comment(corpus, intermarc, tag):
    sentence = re.search("s'applique aux notices (.*)", published_text(corpus, tag))[1]
    assert intermarc.zones[tag].record_types == tuple(re.findall("[A-Z]{3}", sentence))


def test_document_types_are_the_published_columns(corpus, intermarc):
    *_, cells = next(published_rows(published_text(corpus, "550")))
    assert [row.code for row in intermarc.document_types] == list(cells)


def test_only_these_four_tables_claim_to_be_published(intermarc):
    tables = (*intermarc.zones.values(), *intermarc.authorities.zones.values())
    assert {table.tag for table in tables if table.source == Source.PUBLISHED} == set(ROW_COUNTS)


def test_the_one_row_added_to_w_says_where_it_comes_from(intermarc):
    positions = intermarc.zones["$w"].subfields[0].positions
    added = [(row.name, value.value, value.source) for row in positions for value in row.values if value.source]
    assert added == [("00", "9", Source.DOCUMENTED)]


def test_w_reserves_the_positions_whose_label_says_so(intermarc):
    subfield = intermarc.zones["$w"].subfields[0]
    assert (subfield.length, subfield.filler) == (10, ".")
    reserved = [row.name for row in subfield.positions if row.transferred_only]
    assert reserved == [row.name for row in subfield.positions if "Uniquement" in row.label]
    assert reserved == ["00", "01", "02", "03", "09"]
    assert {row.name: row.code_list for row in subfield.positions if row.code_list} == {
        "04": "scripts",
        "06-08": "languages",
    }


def test_the_published_comments_are_rules_and_settings(intermarc):
    name, publisher, title = (intermarc.zones[tag] for tag in ("550", "730", "753"))
    assert {(rule.kind, rule.subfield) for rule in name.rules} == {
        ("parallel_forms", "w"),
        ("change_needs_subfield", "d"),
    }
    assert {(rule.kind, rule.subfield, rule.indicator, rule.values) for rule in title.rules} == {
        ("subfield_needs_indicator", "b", 1, ("0",)),
        ("parallel_forms", "w", None, ()),
    }
    assert (name.indexed_as, title.indexed_as) == ("", "title")
    assert (publisher.link_type, publisher.link_subfield, publisher.transferred_indicator) == ("ORG", "3", 2)
    assert set(publisher.by_code) - set(publisher.transferred_subfields) == set("1347")
    assert (publisher.by_code["4"].length, publisher.by_code["4"].code_list) == (4, "distributor-functions")
    assert {table.by_code["w"].positions_from for table in (name, publisher, title)} == {"$w"}
