"""Comparing, merging and serialising tables."""

import json
from dataclasses import replace

import pytest

from catalog.marc.tables.diff import changes
from catalog.marc.tables.json_values import MalformedTable, from_json, to_json
from catalog.marc.tables.merge import merge
from catalog.marc.tables.rows import SubfieldRow, ZoneTable
from catalog.table_edits.wording import describe_change
from tests.zone_tables import with_subfield, without_subfield


def zone(codes):
    return ZoneTable(tag="989", subfields=tuple(SubfieldRow(code=code) for code in codes))


def test_every_shipped_table_survives_json(intermarc):
    for table in intermarc.zones.values():
        assert from_json(json.loads(json.dumps(to_json(table)))) == table


@pytest.mark.parametrize(
    ("data", "place"),
    [
        ({}, "tag"),
        ({"tag": "989", "colour": ""}, "colour"),
        ({"tag": "989", "length": True}, "length"),
        ({"tag": "989", "subfields": [{"code": "a"}, {"code": 1}]}, "subfields.1.code"),
        ({"tag": "989", "statuses": {"IMP": None}}, "statuses"),
    ],
)
def test_malformed_json_names_its_place(data, place):
    with pytest.raises(MalformedTable, match=f"^{place}$"):
        from_json(data)


def test_changes_are_worded_one_by_one(intermarc):
    old = intermarc.zones["753"]
    new = with_subfield(without_subfield(old, "k"), "d", statuses=old.by_code["d"].statuses | {"IMP": "O", "SON": "O"})
    new = replace(new, record_types=(), subfields=(*new.subfields[::-1], SubfieldRow(code="9", label="Local")))
    assert sorted(describe_change(change, "753") for change in changes(old, new)) == [
        "753 : ordre des sous-zones, a b d w → w d b a",
        "753 : types de notice, PER COL → (tous)",
        "753, $9 : ajout (Local)",
        "753, $d : statut F → O pour IMP, SON",
        "753, $k : suppression (Formule introductive)",
    ]


@pytest.mark.parametrize(
    ("ours", "theirs", "merged"),
    [
        ("axbc", "abcy", "axbcy"),
        ("ac", "abcy", "acy"),
        ("cba", "abyc", "cbya"),
        ("axbc", "cba", "cbax"),
        ("ab", "bc", "b"),
    ],
)
def test_rows_merge_in_their_places(ours, theirs, merged):
    assert merge(zone("abc"), zone(ours), zone(theirs)) == (zone(merged), [])


def test_a_row_deleted_on_one_side_and_edited_on_the_other_is_a_conflict():
    edited = with_subfield(zone("ab"), "b", label="Autre")
    for ours, theirs in ((edited, zone("a")), (zone("a"), edited)):
        merged, [conflict] = merge(zone("ab"), ours, theirs)
        assert (merged, conflict.place[0].name) == (ours, "b")
