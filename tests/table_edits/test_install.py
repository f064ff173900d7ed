"""Upgrades, from one small release of the tables to the next."""

import io
import json
from dataclasses import replace

import pytest
from django.core.management import call_command

from catalog.definitions.registry import current_formats
from catalog.marc.tables.rows import RuleRow, SubfieldRow, ZoneTable
from catalog.marc.tables.usual_rows import UsualRow
from catalog.models import Code, DocumentType, ShippedTable, TableChange
from catalog.table_edits.editing import apply_tables
from catalog.table_edits.install import install_shipped
from tests.stored import fresh, serial, store
from tests.zone_tables import with_subfield, without_subfield

RELEASE = {
    "code-lists/colours.toml": """label = "Couleurs"
        codes = [{ code = "r", label = "rouge" }, { code = "v", label = "vert" }]""",
    "demo/format.toml": """label = "Démo"
        family = "marc21"
        new_guide = "00000nam#a2200000#i#4500"
        document_types = [{ code = "T", label = "Texte" }, { code = "S", label = "Son" }]
        record_types = []""",
    "demo/usual.toml": "# No usage yet.",
    "demo/zones/all.toml": """[900]
        label = "Note"
        rows = [
          { status = "AA", subfield = "a", label = "Texte" },
          { status = "FF", subfield = "b", label = "Date" },
        ]
        [901]
        label = "Cote" """,
}


@pytest.fixture
def release(tables, tmp_path):
    """Installs the first release. `release(old, new, …)` then ships one with these words replaced."""
    files = dict(RELEASE)

    def ship(*words):
        for old, new in zip(words[::2], words[1::2], strict=True):
            [name] = [name for name, content in files.items() if old in content]
            files[name] = files[name].replace(old, new)
        for name, content in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(content, encoding="utf-8")
        return install_shipped(tmp_path)

    ship()
    return ship


def zones():
    return current_formats()["demo"].zones


def edit(*tables, **options):
    apply_tables("demo", tables, None, **options)


def test_with_nothing_new_it_makes_one_query(tables, django_assert_num_queries):
    with django_assert_num_queries(1):
        assert install_shipped() == ([], [])


def test_newer_tables_come_in_and_are_logged(release):
    upgrade = release('"Date"', '"Dates"', "[901]", "[902]")
    assert (sorted(upgrade.updated), upgrade.disagreements) == (["Démo 900", "Démo 901", "Démo 902"], [])
    assert (list(zones()), zones()["900"].by_code["b"].label) == (["900", "902"], "Dates")
    assert set(TableChange.objects.values_list("origin", flat=True)) == {"upgraded"}


def test_shipped_usages_join_the_local_ones_even_if_they_name_a_subfield_that_was_removed(release):
    local = UsualRow(document_types=("S",), example="$a Ici")
    edit(replace(without_subfield(zones()["900"], "b"), usual=(local,)))
    upgrade = release("# No usage yet.", '900 = [{ document_types = "T", starts = true, subfields = "ab" }]')
    assert upgrade.disagreements == []
    assert set(zones()["900"].usual) == {local, UsualRow(document_types=("T",), starts=True, subfields="ab")}
    assert list(zones()["900"].by_code) == ["a"]


def test_local_edits_stay_beside_the_newer_cells(release):
    table = with_subfield(zones()["900"], "b", statuses={"T": "O", "S": "F"})
    table = replace(table, help="À nous", subfields=(*table.subfields, SubfieldRow(code="9")))
    edit(table, ZoneTable(tag="999"), deleted=["901"])
    assert release('"FF"', '"FI"').disagreements == []
    assert zones() == {"900": with_subfield(table, "b", statuses={"T": "O", "S": "I"}), "999": ZoneTable(tag="999")}


def test_where_both_changed_the_local_edit_stays_and_is_listed(release):
    table = with_subfield(zones()["900"], "b", statuses={"T": "O", "S": "F"}, label="Quand")
    edit(table, deleted=["901"])
    assert release('"FF"', '"IF"', '"Date"', '"Dates"', '"Cote"', '"Cotes"').disagreements == [
        "Démo 900, $b : libellé, « Quand » ici et « Dates » dans la version livrée. Votre choix est gardé.",
        "Démo 900, $b : statut O ici et I dans la version livrée, pour T. Votre choix est gardé.",
        "Démo 901 : suppression ici, modification dans la version livrée. Votre suppression est gardée.",
    ]
    assert release() == ([], [])
    release('"Note"', '"Notes"')
    assert zones() == {"900": replace(table, label="Notes")}


def test_an_edited_zone_outlives_its_removal(release):
    edit(replace(zones()["901"], help="À nous"))
    assert "Votre version est gardée" in release("[901]", "[902]").disagreements[0]
    assert zones()["901"].help == "À nous"


def test_a_local_zone_whose_tag_comes_to_be_shipped_stays_as_it_is(release):
    local = ZoneTable(tag="902", label="Fonds", source="local", subfields=(SubfieldRow(code="f"),))
    edit(local)
    [line] = release("[900]", "[902]").disagreements
    assert line.startswith("Démo 902 : ")
    assert zones()["902"] == local


def test_an_upgrade_that_would_break_a_local_rule_waits(release):
    table = replace(zones()["900"], rules=(RuleRow(kind="change_needs_subfield", subfield="b"),))
    edit(table)
    [line] = release('subfield = "b"', 'subfield = "c"').disagreements
    assert "elle nomme la sous-zone $b" in line
    assert zones()["900"] == table
    edit(replace(table, rules=()))
    release('"Cote"', '"Cotes"')
    assert list(zones()["900"].by_code) == ["a", "c"]


def test_types_and_code_lists_are_merged_too(release):
    Code.objects.filter(code_list="colours", code="v").delete()
    Code.objects.create(code_list_id="colours", code="b", label="bleu", order=5)
    sound = DocumentType.objects.get(format="demo", code="S")
    sound.label = "Disque"
    sound.save()
    upgrade = release('"rouge"', '"rubis"', '"Son"', '"Audio"', '"T", label = "Texte"', '"T", label = "Imprimé"')
    definitions = current_formats()["demo"]
    assert [row.label for row in definitions.code_lists["colours"].codes] == ["rubis", "bleu"]
    assert [row.label for row in definitions.document_types] == ["Imprimé", "Disque"]
    assert DocumentType.objects.get(pk=sound.pk).code == "S"
    assert [line.partition(" :")[0] for line in upgrade.disagreements] == ["Démo, type de document S"]


def test_init_reports_an_upgrade_and_the_flags_follow(tables, django_capture_on_commit_callbacks):
    current = current_formats()["intermarc"].zones["753"]
    apply_tables("intermarc", [replace(without_subfield(current, "k"), label="À nous")], None)
    last = ShippedTable.objects.get(key="zone/intermarc/753")
    change = TableChange.objects.get()
    last.content = json.dumps(change.after | {"label": "Ancien"})
    last.save()
    ShippedTable.objects.filter(key="digest").update(content="earlier")
    stored, errors = store(serial("753 ## $a Variante $k Un $k Deux")), io.StringIO()
    with django_capture_on_commit_callbacks(execute=True):
        call_command("init", stderr=errors)
    assert "Tableaux mis à jour : INTERMARC (B) 753." in errors.getvalue()
    assert "- INTERMARC (B) 753 : libellé, « À nous » ici" in errors.getvalue()
    assert fresh(stored).error_count == 1


def test_disagreements_wait_in_the_admin_site_until_they_are_read(release, client, administrator):
    client.force_login(administrator)
    address = "/admin/catalog/disagreement/"
    assert address not in client.get("/admin/").text
    edit(replace(zones()["901"], label="À nous"), replace(zones()["900"], label="À nous aussi"))
    [sentence] = release('"Cote"', '"Cotes"').disagreements
    assert address in client.get("/admin/").text
    page = client.get(address)
    assert sentence in page.text

    release('"Note"', '"Notes"')
    client.post(address, {"last": page.context["last_unread"]})
    assert "sur 1 point." in client.get("/admin/").text
    client.post(address, {"last": client.get(address).context["last_unread"]})
    assert address not in client.get("/admin/").text
    assert sentence in client.get(address).text
