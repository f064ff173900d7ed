from dataclasses import replace

from catalog.definitions.registry import current_formats
from catalog.definitions.shipped import shipped_definitions
from catalog.definitions.store import save_tables
from catalog.models import SubfieldDefinition, ZoneDefinition


def test_the_database_gives_back_exactly_the_shipped_tables(tables):
    stored = current_formats()
    assert stored.keys() == shipped_definitions().keys()
    for code, shipped in shipped_definitions().items():
        assert stored[code].zones == shipped.zones
        assert stored[code].code_lists == shipped.code_lists
        assert stored[code].document_types == shipped.document_types
        assert stored[code].record_types == shipped.record_types


def test_unchanged_tables_cost_one_query(tables, django_assert_num_queries):
    first = current_formats()
    with django_assert_num_queries(1):
        assert current_formats() is first


def test_an_edited_row_is_in_force_at_once(tables):
    assert "d" in current_formats()["intermarc"].zones["753"].by_code
    SubfieldDefinition.objects.filter(zone__format="intermarc", zone__tag="753", code="d").delete()
    assert "d" not in current_formats()["intermarc"].zones["753"].by_code


def test_a_replaced_zone_keeps_its_key(tables):
    before = ZoneDefinition.objects.get(format="intermarc", tag="753")
    table = replace(current_formats()["intermarc"].zones["753"], label="Autre")
    save_tables("intermarc", [table])
    assert ZoneDefinition.objects.get(pk=before.pk).label == "Autre"
    assert current_formats()["intermarc"].zones["753"] == table
