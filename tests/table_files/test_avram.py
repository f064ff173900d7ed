import json
import re
import shutil
import subprocess
from dataclasses import replace

import pytest

from catalog.definitions.shipped import shipped_definitions
from catalog.exchange import read_bytes, write
from catalog.marc.findings import ERROR, Mode
from catalog.marc.validation import validate
from catalog.table_edits.editing import TablesRefused
from catalog.table_files.exporting import export_tables
from tests.sample_records import record
from tests.zone_tables import imported, plan, shipped_with


def schema(definitions, document_type, *tags):
    return json.loads(export_tables(definitions, "avram", tags, document_type).data)


def marc21_schema(fields, **root):
    return json.dumps({"title": "MARC 21 local", "fields": fields, **root})


@pytest.fixture(scope="module")
def whole_marc21(corpus):
    content = (corpus.parent / "format" / "marc21-avram.json").read_bytes()
    return content, shipped_with(*plan(content).tables, format_code="marc21")


def test_a_schema_holds_what_one_document_type_allows(intermarc):
    printed, sound = (schema(intermarc, code, "550", "753")["fields"] for code in ("IMP", "son"))
    assert (list(printed), list(sound)) == (["550", "753"], ["753"])
    assert "".join(printed["753"]["indicator2"]["codes"]) == " 013456789"
    assert "".join(sound["753"]["indicator2"]["codes"]) == " 013489"
    assert printed["753"]["subfields"]["a"] == {"code": "a", "label": "Titre", "repeatable": False, "required": True}


def test_a_coded_subfield_has_its_positions_and_code_lists(intermarc):
    exported = schema(intermarc, "IMP", "730")
    subfields = exported["fields"]["730"]["subfields"]
    assert subfields["w"]["pattern"] == "^.{10}$"
    assert {"fre", "..."} < exported["codelists"][subfields["w"]["positions"]["06-08"]["codes"]]["codes"].keys()
    assert "3250" in exported["codelists"][subfields["4"]["codes"]]["codes"]


def test_flags_and_obsolete_rows():
    fields = schema(shipped_definitions()["marc21"], "CR", "008", "550")["fields"]
    assert {len(code) for code in fields["008"]["positions"]["25-27"]["flags"]} == {1}
    assert "18-21" not in fields["008"]["positions"]
    assert (
        fields["550"]["subfields"]["z"]["deprecated"] is fields["550"]["indicator1"]["codes"]["0"]["deprecated"] is True
    )


@pytest.mark.parametrize(
    ("arguments", "cause"), [((["753"], ""), "IMP, SON"), ((["753"], "XYZ"), "IMP, SON"), ((["550"], "SON"), "vide")]
)
def test_an_export_needs_a_document_type_that_has_the_zone(intermarc, arguments, cause):
    with pytest.raises(TablesRefused, match=cause):
        export_tables(intermarc, "avram", *arguments)


@pytest.mark.skipif(not shutil.which("marcvalidate"), reason="marcvalidate is not installed")
def test_another_validator_reads_the_schema(intermarc, tmp_path):
    (tmp_path / "schema.json").write_bytes(export_tables(intermarc, "avram", [], "SON").data)
    marc = record("753 14 $a Bon", "753 15 $a Mauvais $a Deux fois", "550 ## $a Interdite")
    (tmp_path / "in.mrc").write_bytes(b"".join(write([marc], "iso2709", pytest.fail)))
    command = ["marcvalidate", "--schema", "schema.json", "in.mrc"]
    output = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True).stdout
    assert sorted(line.split("\t")[1:] for line in output.splitlines()) == [
        ["550", "unknown field", ""],
        ["753", "subfield is not repeatable", "a"],
        ["753", "unknown second indicator", "5"],
    ]


@pytest.mark.parametrize(
    ("code", "document_type"),
    [("intermarc", "IMP"), ("intermarc", "SPE"), ("intermarc-authority", ""), ("marc21", "CR"), ("marc21", "MU")],
)
def test_importing_an_export_changes_nothing(code, document_type):
    result = plan(export_tables(shipped_definitions()[code], "avram", [], document_type).data)
    assert (result.format_code, [line for zone in result.zones for line in zone.changes(zone.after.tag)]) == (code, [])


def test_schemas_of_several_types_rebuild_their_columns(intermarc):
    files = [export_tables(intermarc, "avram", ["753"], code).data for code in ("SON", "IMP")]
    [table] = plan(*files, formats=shipped_with(deleted=["753"])).tables
    columns = ["IMP", "SON", "IA"]
    assert [table.by_code["a"].status(code) for code in columns] == ["O", "O", "I"]
    assert [table.indicators[1].by_value["4"].status(code) for code in columns] == ["A", "A", "I"]
    assert [table.indicators[1].by_value["7"].status(code) for code in columns] == ["A", "I", "I"]
    assert (table.by_code["w"].length, table.by_code["w"].filler) == (10, ".")
    assert [each.code_list for each in table.by_code["w"].positions] == ["", "", "", "", "scripts", "", "languages", ""]


def test_a_field_of_a_foreign_schema():
    field = {
        "label": "Local",
        "deprecated": True,
        "indicator1": None,
        "indicator2": {"label": "Skip", "pattern": "[0-2 ]"},
        "subfields": {
            "5": {"required": True, "positions": {"0-1": {"flags": "kinds"}, "2": {"codes": {"1-3": "Some"}}}},
            "a": {"repeatable": True, "pattern": "\\.$"},
            "a-c": {},
        },
    }
    content = marc21_schema({"989": field, "021A": {}}, codelists={"kinds": {"codes": {"x": {"deprecated": True}}}})
    result = plan(content)
    [table] = result.tables
    assert (table.obsolete, table.repeatable) == (True, False)
    assert [list(row.by_value) for row in table.indicators] == [[" "], ["0", "1", "2", " "]]
    assert [(row.code, row.status("CR"), row.repeatable) for row in table.subfields] == [
        ("a", "A", True),
        ("b", "F", None),
        ("c", "F", None),
        ("5", "O", False),
    ]
    assert [list(row.by_value) for row in table.by_code["5"].positions] == [["x"], ["1", "2", "3"]]
    assert [notice.rpartition(" : ")[2] for notice in result.notices] == ["989 $a.", "021A."]


def test_only_a_french_schema_replaces_labels():
    fields = {"550": {"label": "Autre", "repeatable": True}}
    assert plan(marc21_schema(fields, language="en")).zones == []
    assert imported(marc21_schema(fields, language="fr")) == replace(
        shipped_definitions()["marc21"].zones["550"], label="Autre"
    )


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ('{"fields": {\n"989": ', "Ligne 2, colonne 8"),
        ('// Schema\n{"fields": {}}', "Ligne 1, colonne 1"),
        ("[" * 100_000, "n’est pas un schéma Avram"),
        ('{"leader": "x", "fields": []}', "n’est pas un schéma Avram"),
        ('{"fields": {"989": {}}}', "Choisissez-le"),
        ('{"fields": {"989": {}, "989": {"label": "x"}}}', "deux fois « 989 »"),
        (marc21_schema({"989": {}}, family="pica"), "ni INTERMARC ni MARC 21"),
        (marc21_schema({"989": {"subfields": {"a": {"repeatable": "no"}}}}), "989 / subfields / a / repeatable"),
        (marc21_schema({"989": {"subfields": []}}), "fields / 989 / subfields"),
        (marc21_schema({"009": {"positions": {"x": {}}}}), "009 / positions / x"),
        (marc21_schema({"009": {"positions": {"0-2": {}, "2": {}}}}), "009, position 02 : elle chevauche"),
        (marc21_schema({"989": {"label": "\ud800"}}), "caractère de contrôle"),
        (marc21_schema({"989": {}}, profile="urn:bordereau:marc21:XX"), "type de document XX"),
    ],
    ids=lambda text: ascii(text[:30]),
)
def test_a_bad_schema_is_refused_with_its_cause(content, cause):
    with pytest.raises(TablesRefused, match=re.escape(cause)):
        plan(content)


def test_the_marc21_schema_gives_the_whole_format_and_keeps_our_550(whole_marc21):
    content, formats = whole_marc21
    zones, shipped = formats["marc21"].zones, shipped_definitions()["marc21"].zones
    for tag, field in json.loads(content)["fields"].items():
        assert {code for code in field.get("subfields", {}) if len(code) == 1} <= zones[tag].by_code.keys()
    assert zones["550"] == shipped["550"]
    assert zones["006"].positions == shipped["006"].positions
    assert list(zones["242"].indicators[1].by_value) == list("0123456789")
    assert plan(content, formats=formats).zones == []
    with pytest.raises(TablesRefused, match="MARC 21, et non INTERMARC"):
        plan(content, format_code="intermarc")


def test_real_serials_gain_no_false_error_from_the_marc21_schema(corpus, whole_marc21):
    records = [entry.record for entry in read_bytes((corpus / "gpo-legal-serials-utf8.mrc").read_bytes())]

    after = [each for marc in records for each in validate(marc, whole_marc21[1]["marc21"], Mode.LOADED)]
    assert [each for each in after if each.severity == ERROR] == []
    undefined = {each.tag for each in after if each.code == "undefinedField"}
    assert undefined.isdisjoint(json.loads(whole_marc21[0])["fields"])
