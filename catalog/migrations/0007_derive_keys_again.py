"""Search terms, sort titles and the 001 as a key are derived otherwise. No record is altered."""

from typing import Any

from django.db import migrations
from django.db.models.functions import Trim

from catalog.work.queue import QUEUE_MIGRATION, schedule_on_upgrade

_FORMATS = ("intermarc", "intermarc-authority", "marc21", "marc21-authority")


def trim_keys(apps: Any, schema_editor: Any) -> None:
    """This cannot wait for the worker: an import that came first would make duplicates."""
    records = apps.get_model("catalog", "Record").objects
    records.exclude(identifier=Trim("identifier")).update(identifier=Trim("identifier"))


class Migration(migrations.Migration):
    dependencies = [("catalog", "0006_usual_rows"), QUEUE_MIGRATION]

    operations = [
        migrations.RunPython(trim_keys, migrations.RunPython.noop),
        *(schedule_on_upgrade("tables.follow_tables", code, None) for code in _FORMATS),
    ]
