"""Searching the journal, and undoing several of its entries at once."""

from dataclasses import replace

import pytest

from catalog.definitions.registry import current_formats
from catalog.marc.tables.rows import SubfieldRow, ZoneTable
from catalog.models import TableChange
from catalog.table_edits.code_lists import EditableCodeList
from catalog.table_edits.editing import TableEdit, apply_tables
from catalog.table_edits.types import EditableTypes
from catalog.table_edits.undoing import UndoingEdit
from tests.stored import fresh, serial, store
from tests.zone_tables import TYPES, plan, with_subfield

LOG = "/admin/catalog/tablechange/"
UNDO = f"{LOG}undo/"

pytestmark = pytest.mark.usefixtures("tables")


def zones(code="intermarc"):
    return current_formats()[code].zones


def relabel(*tags, label="Autre", code="intermarc"):
    return apply_tables(code, [replace(zones(code)[tag], label=label) for tag in tags], None)


def ask(admin, entries):
    return admin.client.get(UNDO, {"entries": [entry.pk for entry in entries]})


def confirm(admin, page):
    return admin.client.post(UNDO, {"entries": page.context["entries"], "version": page.context["plan"].version})


@pytest.mark.parametrize(
    ("query", "tags"),
    [
        ("753", ["753"]),
        (" 7 ", ["730", "753"]),
        ("245, $w", ["$w", "245"]),
        ("guide", ["LDR"]),
        ("%", []),
        ("\x00", []),
        (",", []),
    ],
)
def test_the_journal_is_searched_by_tag(admin, query, tags):
    relabel("245", "730", "753", "$w", "LDR")
    assert sorted(entry.row.key for entry, _batch in admin.client.get(LOG, {"q": query}).context["rows"]) == tags


def test_a_whole_avram_import_is_undone_from_any_of_its_entries(admin, corpus):
    apply_tables("marc21", [], None, deleted=["505", "520", "586"])
    before = zones("marc21")
    tables = plan((corpus.parent / "format" / "marc21-avram.json").read_bytes(), formats=current_formats()).tables
    entries = apply_tables("marc21", tables, None, origin="imported")
    relabel("753")
    assert f"le lot de {len(entries)} zones" in admin.client.get(LOG).text
    page = admin.client.get(UNDO, {"batch": entries[1].pk})
    assert zones("marc21") != before
    assert confirm(admin, page).status_code == 302
    assert (zones("marc21"), zones()["753"].label) == (before, "Autre")
    assert TableChange.objects.filter(origin="reverted", author=admin.user).count() == len(entries)


def test_entries_of_one_zone_and_of_two_formats_are_undone_together_and_redone(admin):
    before = zones(), zones("marc21")
    entries = [*relabel("753", label="Un"), *relabel("753", label="Deux"), *relabel("245", code="marc21")]
    after = zones(), zones("marc21")
    confirm(admin, ask(admin, entries))
    assert (zones(), zones("marc21")) == before
    confirm(admin, admin.client.get(UNDO, {"batch": TableChange.objects.first().pk}))
    assert (zones(), zones("marc21")) == after


def test_one_blocked_entry_undoes_nothing_and_can_be_left_aside(admin):
    original = zones()["730"]
    entries = relabel("730", "753")
    relabel("753", label="Plus tard")
    refused = confirm(admin, ask(admin, entries))
    assert "753 : une modification plus récente" in refused.text
    assert zones()["730"].label == "Autre"
    confirm(admin, admin.client.post(UNDO, {"entries": refused.context["unblocked"]}))
    assert (zones()["730"], zones()["753"].label) == (original, "Plus tard")


def test_an_entry_already_undone_is_passed_over(admin):
    before, entries = zones(), relabel("730", "753")
    UndoingEdit(entries[:1]).save(None)
    confirm(admin, ask(admin, entries))
    assert zones() == before
    assert "déjà annulées" in ask(admin, entries).text


def test_an_undoing_that_would_break_another_zone_is_refused(admin):
    reference = ZoneTable(tag="$q", subfields=(replace(zones()["$w"].subfields[0], code="q"),))
    added = apply_tables("intermarc", [reference], None)
    user = ZoneTable(tag="989", subfields=(SubfieldRow(code="q", positions_from="$q"),))
    using = apply_tables("intermarc", [user], None)
    assert "zone de référence $q" in confirm(admin, ask(admin, added)).text
    confirm(admin, ask(admin, added + using))
    assert not {"$q", "989"} & zones().keys()


def test_a_confirmation_of_older_tables_is_asked_again(admin):
    page = ask(admin, relabel("753"))
    relabel("730")
    assert "Les tableaux ont changé" in confirm(admin, page).text
    assert zones()["753"].label == "Autre"


def test_the_records_are_counted_first_and_flagged_after(admin, django_capture_on_commit_callbacks):
    base = zones()["753"]
    apply_tables("intermarc", [with_subfield(base, "d", statuses=dict.fromkeys(TYPES, "O"))], None)
    page = ask(admin, apply_tables("intermarc", [base], None))
    record = store(serial("753 1# $a Sans dates"))
    assert "1 notice aujourd’hui" in admin.client.post(f"{UNDO}impact/", {"entries": page.context["entries"]}).text
    with django_capture_on_commit_callbacks(execute=True):
        confirm(admin, page)
    assert (fresh(record).error_count, fresh(record).document) == (1, record.document)


@pytest.mark.parametrize(("query", "status"), [("", 302), ("entries=x", 400), ("entries=987", 404), ("batch=987", 404)])
def test_a_selection_of_nothing_changes_nothing(admin, query, status):
    assert admin.client.get(f"{UNDO}?{query}").status_code == status


def test_zones_types_and_code_lists_are_undone_together(admin):
    tables = EditableTypes("intermarc"), EditableCodeList("scripts")
    before = zones(), [table.current() for table in tables]
    entries = relabel("753")
    for table in tables:
        entries += TableEdit({table: replace(table.current(), label="Autre")}).save(None)
    assert [entry.kind for entry in entries] == ["zone", "format", "code_list"]
    confirm(admin, ask(admin, entries))
    assert (zones(), [table.current() for table in tables]) == before
