import gc
import weakref
from dataclasses import replace

from catalog.definitions.registry import current_formats
from catalog.table_edits.editing import apply_tables


def test_past_versions_of_the_tables_are_freed(new, client, cataloguer):
    """Each round validates, draws a sheet, suggests, saves, indexes and shows, so that every cache has its turn."""
    client.force_login(cataloguer)
    versions = []
    for number in range(3):
        apply_tables("intermarc", [replace(current_formats()["intermarc"].zones["753"], label=f"N° {number}")], None)
        versions += map(weakref.ref, current_formats().values())
        desk = new().type("260", "d", "1999")
        desk.suggestions("zone", "titre")
        assert client.get(desk.save().get_absolute_url()).status_code == 200
    in_force = list(current_formats().values())
    gc.collect()
    assert [version().code for version in versions if version() and version() not in in_force] == []
