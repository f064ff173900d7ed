"""The entries about types and code lists join those about zones, in one journal. A code may be longer."""

from typing import Any

from django.db import migrations, models

_SHARED = ("kind", "key", "before", "after", "copies", "origin", "author_id", "created_at")


def join_journals(apps: Any, schema_editor: Any) -> None:
    journal = apps.get_model("catalog", "TableChange")
    for row in apps.get_model("catalog", "VocabularyChange").objects.order_by("pk").iterator(100):
        journal.objects.create(
            format_code=row.key if row.kind == "format" else "",
            former_id=row.pk,
            **{name: getattr(row, name) for name in _SHARED},
        )
    _settle_foreign_keys(schema_editor.connection)


def split_journal(apps: Any, schema_editor: Any) -> None:
    rows = apps.get_model("catalog", "TableChange").objects.exclude(kind="zone").order_by("pk")
    for row in rows.iterator(100):
        apps.get_model("catalog", "VocabularyChange").objects.create(**{name: getattr(row, name) for name in _SHARED})
    rows.delete()
    _settle_foreign_keys(schema_editor.connection)


def _settle_foreign_keys(connection: Any) -> None:
    """PostgreSQL alters no table that has checks pending."""
    if connection.vendor == "postgresql":
        connection.check_constraints()


class Migration(migrations.Migration):
    dependencies = [("catalog", "0004_link_rows")]

    operations = [
        migrations.RemoveIndex("tablechange", "table_change_by_zone"),
        migrations.RenameField("tablechange", "tag", "key"),
        migrations.AlterField("tablechange", "key", models.CharField(max_length=50)),
        migrations.AlterField("tablechange", "format_code", models.CharField(blank=True, max_length=50)),
        migrations.AddField(
            "tablechange",
            "kind",
            models.CharField(
                choices=[("zone", "Zone"), ("format", "Format"), ("code_list", "Code List")],
                default="zone",
                max_length=20,
            ),
        ),
        migrations.AddField("tablechange", "copies", models.JSONField(blank=True, default=dict)),
        migrations.AddField("tablechange", "former_id", models.BigIntegerField(blank=True, null=True)),
        migrations.AddIndex("tablechange", models.Index(fields=["format_code", "key"], name="table_change_by_zone")),
        migrations.AlterModelOptions(
            "tablechange",
            {
                "ordering": ["-created_at", "-id"],
                "verbose_name": "modification d’un tableau",
                "verbose_name_plural": "modifications des tableaux",
            },
        ),
        migrations.AlterField("code", "code", models.CharField(max_length=100, verbose_name="code")),
        migrations.RunPython(join_journals, split_journal),
        migrations.DeleteModel("VocabularyChange"),
    ]
