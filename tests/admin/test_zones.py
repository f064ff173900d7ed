import json
from dataclasses import replace

import pytest

from catalog.definitions.registry import current_formats
from catalog.marc.tables.json_values import from_json, to_json
from catalog.marc.tables.rows import PositionRow, SubfieldRow, ValueRow, ZoneTable
from catalog.models import TableChange, ZoneDefinition
from tests.stored import fresh, serial, store


def zone(tag):
    return current_formats()["intermarc"].zones.get(tag)


def with_subfield(table, code, **cells):
    return replace(
        table, subfields=tuple(replace(row, **cells) if row.code == code else row for row in table.subfields)
    )


def without_subfield(table, code):
    return replace(table, subfields=tuple(row for row in table.subfields if row.code != code))


def dates_required(table):
    return with_subfield(table, "d", statuses={**table.by_code["d"].statuses, "IMP": "O"})


@pytest.mark.parametrize("tag", ["LDR", "008", "730", "753", "$w"])
def test_the_page_holds_the_whole_table(admin, tag):
    for stored in ZoneDefinition.objects.filter(tag=tag):
        state = admin.client.get(f"/admin/catalog/zonedefinition/{stored.pk}/change/").context["state"]
        assert from_json(state["value"]) == current_formats()[stored.format_id].zones[tag]


def test_the_review_names_the_change_and_the_records_and_saves_nothing(admin):
    store(serial("753 1# $a Sans dates", title="Touchée"))
    store(serial("753 1# $a Datée $d 1990", title="Épargnée"))
    store(serial("753 1# $b Déjà fausse", title="Déjà en erreur"), imported=True)
    base = zone("753")
    assert admin.review(base, dates_required(base)).changes == ["$d : statut F → O pour IMP"]
    assert admin.affected(base, dates_required(base)) == ["Touchée"]
    assert zone("753") == base


def test_saving_is_logged_flags_records_and_alters_none(admin, django_capture_on_commit_callbacks):
    record = store(serial("753 1# $a Sans dates"))
    base = zone("753")
    with django_capture_on_commit_callbacks(execute=True):
        admin.save(base, dates_required(base))
    assert zone("753") == dates_required(base)
    assert TableChange.objects.first().author == admin.user
    assert (fresh(record).document, fresh(record).version, fresh(record).error_count) == (record.document, 1, 1)
    log = admin.client.get("/admin/catalog/tablechange/?format=intermarc&tag=753").text
    assert "statut F → O pour IMP" in log


def test_an_inconsistent_table_is_refused_with_the_reason(admin):
    base = zone("753")
    wanted = without_subfield(base, "b")
    response = admin.post("save", base, wanted, version=admin.review(base, wanted).version)
    assert "nomme la sous-zone $b" in response.text
    assert zone("753") == base


def test_a_table_of_thousands_of_cells_keeps_its_blanks(admin):
    statuses = dict.fromkeys(zone("753").statuses, "A")
    values = tuple(ValueRow(value=f" {number:03d} ", label=" espacé ", statuses=statuses) for number in range(300))
    position = PositionRow(start=0, end=4, values=values, statuses=statuses)
    table = ZoneTable(tag="9Z1", statuses=statuses, subfields=(SubfieldRow(code="a", positions=(position,)),))
    admin.save(None, table)
    assert zone("9Z1") == table


def test_a_new_zone_never_replaces_one_of_the_same_tag(admin):
    assert "existe déjà" in admin.review(None, ZoneTable(tag="753")).refusals[0]


def test_edits_of_different_cells_are_both_kept_and_said(admin, rival):
    base = zone("753")
    rival.save(base, with_subfield(base, "k", label="Introduction"))
    response = admin.post("review", base, dates_required(base))
    assert "rival" in response.text
    assert "Introduction" in response.context["review"].kept[0]
    assert response.context["review"].overridden == []
    admin.save(base, dates_required(base))
    assert zone("753") == with_subfield(dates_required(base), "k", label="Introduction")


def test_edits_of_one_cell_are_shown_for_a_choice(admin, rival):
    base = zone("753")
    rival.save(base, with_subfield(base, "k", label="La sienne"))
    response = admin.post("review", base, with_subfield(base, "k", label="La mienne"))
    [overridden] = response.context["review"].overridden
    assert overridden == f"$k : libellé, « {base.by_code['k'].label} » → « La sienne »"
    assert "Remplacer par ma saisie" in response.text


def test_a_change_made_after_the_review_asks_for_another(admin, rival):
    base = zone("753")
    mine = with_subfield(base, "k", label="La mienne")
    version = admin.review(base, mine).version
    rival.save(base, with_subfield(base, "k", label="La sienne"))
    assert admin.post("save", base, mine, version=version).context["review"].overridden
    assert zone("753").by_code["k"].label == "La sienne"


def test_editing_a_zone_deleted_meanwhile_says_so(admin, rival):
    base = zone("753")
    rival.save(base, None)
    assert admin.review(base, dates_required(base)).overridden


def test_undoing_keeps_later_changes(admin):
    base = zone("753")
    admin.save(base, dates_required(base))
    admin.save(zone("753"), with_subfield(zone("753"), "k", label="Introduction"))
    admin.undo(1)
    assert zone("753") == with_subfield(base, "k", label="Introduction")
    assert "déjà annulée" in admin.undo(2).text


def test_a_deletion_can_be_undone(admin):
    base = zone("753")
    admin.save(base, None)
    assert zone("753") is None
    admin.undo()
    assert zone("753") == base


def test_an_undoing_counts_the_records_it_would_put_in_error(admin):
    base = zone("753")
    admin.save(base, dates_required(base))
    admin.save(zone("753"), base)
    store(serial("753 1# $a Sans dates"))
    address = f"/admin/catalog/tablechange/zone/{TableChange.objects.first().pk}/"
    assert admin.client.get(address).context["undoing"] == ["$d : statut F → O pour IMP"]
    assert admin.client.post(f"{address}impact/").context["effects"][0]["count"] == 1


@pytest.mark.parametrize(
    "value", [[], {"tag": 753}, {"tag": "754"}, {"tag": "753", "extra": 1}, {"tag": "753", "label": "\ud800"}]
)
def test_what_no_page_would_post_is_a_bad_request(admin, value):
    assert admin.post("save", zone("753"), value).status_code == 400


@pytest.mark.parametrize("tag", ["", "7\x003", "7/3", "toolong", "Inf"])
def test_an_impossible_tag_is_refused(admin, tag):
    assert "n’est pas une étiquette" in admin.review(None, ZoneTable(tag=tag)).refusals[0]


def test_a_cataloguer_cannot_save(client, tables, cataloguer):
    client.force_login(cataloguer)
    assert client.post("/admin/catalog/zonedefinition/save/").status_code == 403


def preview(admin, table, document_type="IMP", format_code="intermarc"):
    data = {"format": format_code, "value": json.dumps(to_json(table)), "document_type": document_type}
    return admin.client.post("/reference/preview/", data).text


def test_the_preview_follows_the_unsaved_table_and_the_type(admin):
    table = with_subfield(zone("753"), "a", label="Titre <ancien>")
    assert "Titre &lt;ancien&gt;" in preview(admin, table)
    assert "Titre de dos" in preview(admin, table)
    assert "Titre de dos" not in preview(admin, table, "SON")
    assert "la zone est interdite" in preview(admin, table, "OBJ")
    assert "nomme la sous-zone $b" in preview(admin, without_subfield(table, "b"))


@pytest.mark.parametrize("tag", ["LDR", "001", "008", "550", "730", "$w"])
def test_every_kind_of_table_has_a_preview(admin, tag):
    for code, definitions in current_formats().items():
        if tag in definitions.zones:
            assert "zone-preview" in preview(admin, definitions.zones[tag], definitions.document_types[0].code, code)
