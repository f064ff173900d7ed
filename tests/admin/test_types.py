from dataclasses import replace

import pytest

from catalog.definitions.registry import current_formats
from catalog.marc.tables.json_values import to_json
from catalog.marc.tables.rows import Row
from catalog.marc.tables.tree import walk
from catalog.models import TableChange
from catalog.table_edits.types import EditableTypes
from tests.stored import serial, store

FORMAT = {"model": "format"}
VINYL = {"code": "VIN", "label": "Disque vinyle", "guide_codes": "22=y", "model": "SON"}


def current(code="intermarc"):
    return EditableTypes(code).current()


def with_type(row, group="document_types"):
    data = to_json(current())
    return {**data, group: [*data[group], row]}


def without(code, group):
    return replace(current(), **{group: tuple(row for row in getattr(current(), group) if row.code != code)})


def test_every_shipped_format_can_be_renamed(admin):
    for code in current_formats():
        assert admin.client.get(f"/admin/catalog/format/{code}/change/").status_code == 200
        admin.save(current(code), replace(current(code), label="Autre nom"), format_code=code, **FORMAT)
        assert current_formats()[code].label == "Autre nom"


def test_a_new_document_type_starts_as_a_copy(admin):
    assert "les statuts de SON" in admin.review(current(), with_type(VINYL), **FORMAT).changes[-1]
    admin.save(current(), with_type(VINYL), **FORMAT)
    zones = current_formats()["intermarc"].zones
    rows = [row for table in zones.values() for _place, row in walk(table) if isinstance(row, Row)]
    assert all(row.status("VIN") == row.status("SON") for row in rows)
    assert zones["753"].indicator(2).by_value["5"].statuses["VIN"] == "I"
    assert "y" in next(row for row in zones["LDR"].positions if row.start == 22).by_value
    marc = serial("753 1# $a Face B")
    record = store(marc._replace(guide=f"{marc.guide[:22]}y "))
    assert (record.document_type, record.error_count) == ("VIN", 0)
    assert "les statuts de SON" in admin.client.get("/admin/catalog/tablechange/?key=intermarc").text


@pytest.mark.parametrize(
    ("cells", "reason"),
    [
        ({"guide_codes": "22=g"}, "serait prise pour une notice de type SON"),
        ({"guide_codes": ""}, "VIN n’a pas de codes du Guide"),
        ({"guide_codes": "99=y"}, "n’est pas compris"),
        ({"code": "SON"}, "figure plusieurs fois"),
        ({"code": "A B"}, "ligne 12, code"),
        ({"label": ""}, "ligne 12, libellé"),
        ({"label": "x" * 101}, "ligne 12, libellé"),
        ({"label": "a\x00"}, "caractère de contrôle"),
        ({"model": "XXX"}, "autre modèle"),
    ],
)
def test_an_unusable_type_is_refused(admin, cells, reason):
    assert reason in " ".join(admin.review(current(), with_type(VINYL | cells), **FORMAT).refusals)


def test_a_type_in_use_cannot_be_removed(admin):
    store(serial())
    assert "1 notice est de type IMP" in admin.review(current(), without("IMP", "document_types"), **FORMAT).refusals[0]
    assert any("753" in each for each in admin.review(current(), without("COL", "record_types"), **FORMAT).refusals)


def test_undoing_the_removal_of_a_type_brings_its_column_back(admin):
    before = current_formats()["intermarc"]
    admin.save(current(), without("MUS", "document_types"), **FORMAT)
    assert current_formats()["intermarc"].document_type("MUS") is None
    assert TableChange.objects.get().author == admin.user
    admin.undo()
    after = current_formats()["intermarc"]
    assert (after.document_types, after.zones) == (before.document_types, before.zones)


def test_new_guide_codes_say_which_records_they_put_in_error(admin):
    store(serial("753 15 $a Titre de dos", title="Imprimée"))
    swapped = {"IMP": "22=g", "SON": "22=a"}
    types = tuple(replace(row, guide_codes=swapped.get(row.code, row.guide_codes)) for row in current().document_types)
    assert admin.affected(current(), replace(current(), document_types=types), **FORMAT) == ["Imprimée"]


def test_the_guide_of_a_new_record_keeps_its_length(admin):
    wanted = replace(current(), new_guide=current().new_guide[:-1])
    assert "24 caractères" in admin.review(current(), wanted, **FORMAT).refusals[0]


def test_a_type_with_no_guide_code_is_named_once_though_it_hides_every_other(admin):
    data = to_json(current())
    data["document_types"] = [VINYL | {"guide_codes": ""}, *data["document_types"]]
    [refusal] = admin.review(current(), data, **FORMAT).refusals
    assert "VIN n’a pas de codes du Guide" in refusal
