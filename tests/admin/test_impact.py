"""What the confirmation says of the stored records."""

from dataclasses import replace

import pytest

from catalog.admin import impact
from catalog.definitions.registry import current_formats
from catalog.models import TableChange
from catalog.table_edits.types import EditableTypes
from tests.stored import serial, store, store_authority
from tests.zone_tables import TYPES, with_subfield

FORMAT = {"model": "format"}


def zone(tag):
    return current_formats()["intermarc"].zones[tag]


def retyped(base, group, code, **cells):
    rows = tuple(replace(row, **cells) if row.code == code else row for row in getattr(base, group))
    return replace(base, **{group: rows})


@pytest.fixture
def types(tables):
    return EditableTypes("intermarc").current()


def test_each_new_error_is_named(admin):
    store(serial("753 1# $a Sans dates"))
    wanted = with_subfield(zone("753"), "d", statuses=dict.fromkeys(TYPES, "O"))
    [detail] = admin.effects(zone("753"), wanted)["errors"]["Revue"]
    assert detail.startswith("753 $d : ") and "obligatoire" in detail


@pytest.mark.parametrize(
    ("group", "code", "guide_codes", "detail"),
    [
        ("document_types", "IMP", "22=z", "Type de document : IMP → (aucun)"),
        ("record_types", "PER", "08=z", "Type de notice : PER → (aucun)"),
    ],
)
def test_a_lost_type_is_counted_and_not_green(admin, types, group, code, guide_codes, detail):
    store(serial())
    wanted = retyped(types, group, code, guide_codes=guide_codes)
    assert admin.effects(types, wanted, **FORMAT) == {"types": {"Revue": [detail]}}
    page = admin.post("impact", types, wanted, **FORMAT).text
    assert "1 notice perdrait son type" in page and "alert-success" not in page


def test_a_changed_type_is_counted_even_in_a_faulty_record(admin, types):
    store(serial("753 1# $b Déjà fausse"), imported=True)
    wanted = retyped(types, "document_types", "IMP", guide_codes="22=g")
    wanted = retyped(wanted, "document_types", "SON", guide_codes="22=a")
    assert admin.effects(types, wanted, **FORMAT) == {"types": {"Revue": ["Type de document : IMP → SON"]}}


@pytest.mark.parametrize("cells", [None, {"indexed_as": ""}])
def test_a_zone_deleted_or_no_longer_indexed_is_counted(admin, cells):
    store(serial())
    wanted = cells and replace(zone("245"), **cells)
    assert admin.effects(zone("245"), wanted) == {"index": {"Revue": ["La zone 245 ne serait plus indexée."]}}
    assert "alert-success" not in admin.post("impact", zone("245"), wanted).text


def test_a_subfield_no_longer_indexed_counts_only_its_holders(admin):
    store(serial(title="Touchée $e bulletin"))
    store(serial(title="Épargnée"))
    assert admin.effects(zone("245"), replace(zone("245"), indexed_subfields="a")) == {
        "index": {"Touchée": ["Une partie de la zone 245 ne serait plus indexée."]}
    }


def test_a_lost_title_is_counted(admin, types):
    store(serial())
    assert admin.effects(types, replace(types, title_tag="753"), **FORMAT) == {
        "title": {"Revue": ["Plus aucun titre."]}
    }


def test_an_authority_that_would_lose_its_heading_is_counted(admin):
    store_authority()
    base = EditableTypes("intermarc-authority").current()
    wanted = retyped(base, "record_types", "ORG", heading_tag="100")
    assert "Buda musique" in admin.effects(base, wanted, format_code="intermarc-authority", **FORMAT)["title"]


@pytest.mark.parametrize("cells", [{"label": "Titre"}, {"indexed_subfields": ""}, {"indexed_as": "name"}])
def test_an_edit_that_hides_nothing_is_green(admin, cells):
    store(serial())
    assert "alert-success" in admin.post("impact", zone("245"), replace(zone("245"), **cells)).text


def test_an_undoing_counts_what_it_would_hide(admin):
    base = zone("245")
    admin.save(base, None)
    admin.save(None, base)
    store(serial())
    answer = admin.client.post(f"/admin/catalog/tablechange/zone/{TableChange.objects.first().pk}/impact/")
    assert "ne serait plus indexée" in answer.text


def test_counts_add_up_over_several_requests(admin, monkeypatch):
    records = [store(serial()) for _ in range(3)]
    monkeypatch.setattr(impact, "SECONDS_PER_REQUEST", 0)
    monkeypatch.setattr(impact, "IDS_AT_ONCE", records[1].pk)
    page = admin.post("impact", zone("245"), None)
    assert page.context["effects"][0]["count"] == 1
    while "next_url" in page.context:
        page = admin.client.post(page.context["next_url"], page.wsgi_request.POST.dict())
    assert page.context["effects"][0]["count"] == 3
