import pytest

from catalog.definitions.registry import current_formats
from catalog.definitions.shipped import shipped_definitions
from catalog.marc.tables.rows import RuleKind, RuleRow, ZoneTable
from editor.reference.lines import printed_lines
from editor.reference.sentences import rule_sentences, usage_sentences


@pytest.fixture(autouse=True)
def _signed_in(client, tables, reader):
    client.force_login(reader)


@pytest.mark.parametrize(("query", "tag"), [("753", "753"), ("EDITEUR commercial", "730"), ("guide", "LDR")])
def test_zones_are_found_by_tag_or_label(client, query, tag):
    tags = [zone.table.tag for zone in client.get("/reference/", {"q": query}).context["zones"]]
    assert tag in tags
    assert "245" not in tags


def test_a_zone_shows_its_cells_and_its_rules(client):
    response = client.get("/reference/intermarc/753/")
    assert {line.row.label: "".join(line.letters) for line in response.context["lines"]}[
        "Titre de dos"
    ] == "AIIIIAAAIII"
    assert "$b n’est permise que si le 1er indicateur vaut 0." in response.text
    assert "Modifier le tableau" not in response.text


def test_every_link_out_of_a_shipped_table_leads_somewhere(client):
    addresses = {
        remark.url
        for definitions in shipped_definitions().values()
        for table in definitions.zones.values()
        if usage_sentences(table, definitions) + rule_sentences(table)
        for line in printed_lines(table, definitions)
        for remark in line.remarks
        if remark.url
    }
    assert {client.get(address).status_code for address in addresses} == {200}


def test_every_kind_of_rule_has_its_own_sentence():
    table = ZoneTable(tag="900", rules=tuple(RuleRow(kind=kind) for kind in RuleKind))
    assert len(set(rule_sentences(table))) == len(RuleKind)


def test_every_format_is_listed_and_provisional_types_are_marked(client):
    for code, definitions in current_formats().items():
        page = client.get("/reference/", {"format": code}).text
        types = (*definitions.document_types, *definitions.record_types)
        assert page.count('class="provisional"') == sum(row.provisional for row in types)


def test_an_undefined_zone_is_explained(client):
    response = client.get("/reference/intermarc/9ZZ/")
    assert (response.status_code, "Zone sans définition" in response.text) == (404, True)
