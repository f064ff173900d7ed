"""FTS5 merges its segments 16 at a time instead of 4, and so rewrites each term half as often. No entry changes."""

from functools import partial
from typing import Any

from django.db import migrations


def configure(settings: dict[str, int], apps: Any, schema_editor: Any) -> None:
    if schema_editor.connection.vendor == "sqlite":
        for setting in settings.items():
            schema_editor.execute("INSERT INTO catalog_fulltext (catalog_fulltext, rank) VALUES (%s, %s)", setting)


class Migration(migrations.Migration):
    dependencies = [("catalog", "0015_search_indexes")]
    operations = [
        migrations.RunPython(
            partial(configure, {"automerge": 16, "crisismerge": 32}),
            partial(configure, {"automerge": 4, "crisismerge": 16}),
        )
    ]
