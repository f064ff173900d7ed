"""Changing a zone table: its effect on records, the refusals, the log and the follow-up."""

from dataclasses import replace

import pytest

from catalog.definitions.registry import current_formats
from catalog.definitions.version import tables_version
from catalog.marc.tables.rows import RuleRow, SubfieldRow, ZoneTable
from catalog.models import Link, Record, Revision, TableChange
from catalog.search import Criteria, matching_records
from catalog.table_edits.editing import TablesRefused, apply_tables, zones_edit
from catalog.table_edits.undoing import JournalEntry, UndoingEdit
from tests.stored import NUMBER, fresh, serial, store, store_authority
from tests.zone_tables import TYPES, with_subfield, without_subfield

pytestmark = pytest.mark.usefixtures("tables")

REQUIRED, FORBIDDEN = dict.fromkeys(TYPES, "O"), dict.fromkeys(TYPES, "I")


def zone(tag):
    return current_formats()["intermarc"].zones.get(tag)


def revert(entry, author):
    [written] = UndoingEdit([entry]).save(author)
    return written


def newly_in_error(table):
    consequences = zones_edit("intermarc", [table]).comparison().consequences()
    return [each.record_id for each in consequences if each.effect == "errors"]


@pytest.fixture
def apply(django_capture_on_commit_callbacks, administrator):
    def applied(*tables, **options):
        with django_capture_on_commit_callbacks(execute=True):
            return apply_tables("intermarc", tables, administrator, **options)

    return applied


def test_only_records_without_an_error_are_newly_in_error():
    undated = store(serial("753 ## $a Variante"))
    store(serial("753 ## $a Variante $d 1990"))
    store(serial("753 ## $b Déjà fautive"), imported=True)
    store(serial(title='["753",'))
    assert newly_in_error(with_subfield(zone("753"), "d", statuses=REQUIRED)) == [undated.pk]
    assert newly_in_error(replace(zone("753"), label="Autre")) == []


def test_a_required_zone_concerns_the_records_that_lack_it():
    lacking, _holding = store(serial()), store(serial("753 ## $a Variante"))
    assert newly_in_error(replace(zone("753"), statuses=REQUIRED)) == [lacking.pk]


def test_a_reference_table_concerns_the_zones_that_borrow_it():
    coded, _plain = store(serial("753 ## $a Variante $w ....b.fre.")), store(serial("753 ## $a Variante"))
    assert newly_in_error(with_subfield(zone("$w"), "w", length=11)) == [coded.pk]


def test_flags_follow_and_no_record_is_altered(apply):
    stored, original = store(serial("753 ## $a Variante $d 1990")), zone("753")
    kept = list(Record.objects.values("document", "version", "updated_at")), Revision.objects.count()
    apply(with_subfield(original, "d", statuses=FORBIDDEN))
    assert fresh(stored).error_count == 1
    apply(replace(without_subfield(original, "d"), indexed_as=""))
    assert fresh(stored).error_count == 0
    assert (list(Record.objects.values("document", "version", "updated_at")), Revision.objects.count()) == kept


def test_the_search_index_follows(apply):
    stored = store(serial("989 ## $a Introuvable"))
    local = ZoneTable(tag="989", subfields=(SubfieldRow(code="a"),), indexed_as="title")
    assert not matching_records(Criteria("introuvable"))
    apply(local)
    assert list(matching_records(Criteria("introuvable"))) == [stored]
    apply(deleted=["989"])
    assert not matching_records(Criteria("introuvable"))


def test_links_follow(apply):
    store_authority()
    stored = store(serial(f"989 ## $3 {NUMBER}"))
    local = ZoneTable(tag="989", subfields=(SubfieldRow(code="3"),), link_type="ORG", link_subfield="3")
    apply(local)
    assert list(Link.objects.values_list("record", "wanted_type")) == [(stored.pk, "ORG")]
    apply(replace(local, link_type="PEP"))
    assert list(Link.objects.values_list("record", "wanted_type")) == [(stored.pk, "PEP")]
    assert fresh(stored).error_count == 1


def test_a_new_label_starts_no_background_work(django_capture_on_commit_callbacks):
    store(serial("753 ## $a Variante"))
    with django_capture_on_commit_callbacks() as callbacks:
        apply_tables("intermarc", [replace(zone("753"), label="Autre", help="Autre")], None)
    assert callbacks == []


@pytest.mark.parametrize(
    ("edit", "reason"),
    [
        (lambda: {"tables": [without_subfield(zone("753"), "b")]}, r"nomme la sous-zone \$b"),
        (lambda: {"tables": [zone("753"), zone("753")]}, "donnée deux fois"),
        (lambda: {"tables": [], "deleted": ["LDR"]}, "Le Guide"),
        (lambda: {"tables": [], "deleted": ["$w"]}, r"zone de référence \$w"),
        (
            lambda: {"tables": [ZoneTable(tag="988", rules=(RuleRow(kind="final_punctuation", values=("\0",)),))]},
            "contrôle",
        ),
        (lambda: {"tables": [], "seen_version": "earlier"}, "ont changé"),
    ],
)
def test_a_refused_edit_changes_nothing(apply, edit, reason):
    version, options = tables_version(), edit()
    with pytest.raises(TablesRefused, match=reason):
        apply(ZoneTable(tag="989"), *options.pop("tables"), **options)
    assert (tables_version(), zone("989"), TableChange.objects.count()) == (version, None, 0)


def test_a_change_is_logged_and_can_be_reverted_under_later_ones(apply, administrator):
    original = zone("753")
    [first] = apply(without_subfield(original, "d"), zone("550"))
    entry = JournalEntry(first)
    assert (first.author, entry.before, entry.after) == (administrator, original, zone("753"))
    apply(replace(zone("753"), help="Plus tard"))
    assert revert(TableChange.objects.get(pk=first.pk), administrator).origin == "reverted"
    assert zone("753") == replace(original, help="Plus tard")
    with pytest.raises(TablesRefused, match="déjà annulée"):
        revert(first, administrator)


def test_a_change_that_was_changed_again_is_not_reverted(apply):
    [first] = apply(with_subfield(zone("753"), "d", label="Un"))
    apply(with_subfield(zone("753"), "d", label="Deux"))
    with pytest.raises(TablesRefused, match=r"753, \$d : une modification plus récente"):
        revert(first, None)


def test_a_creation_and_a_deletion_can_be_reverted(apply):
    original = zone("730")
    for change in apply(ZoneTable(tag="989"), deleted=["730"]):
        revert(change, None)
    assert (zone("989"), zone("730")) == (None, original)
