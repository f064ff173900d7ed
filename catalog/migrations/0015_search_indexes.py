"""More indexes, and keys to count and sort by. The pass that migration 0007 queues fills them."""

import django.db.models.deletion
from django.db import migrations, models

import catalog.models.records


class Migration(migrations.Migration):
    dependencies = [
        ("catalog", "0014_duplicates"),
    ]

    operations = [
        migrations.AddField(
            model_name="subfielddefinition",
            name="indexed_as",
            field=models.CharField(
                blank=True,
                choices=[
                    ("title", "Titres"),
                    ("name", "Noms"),
                    ("subject", "Sujets"),
                    ("publisher", "Éditeurs"),
                    ("series", "Collections"),
                    ("note", "Notes"),
                    ("number", "Numéros"),
                    ("year", "Date de publication"),
                    ("language", "Codes de langue"),
                    ("other", "Lieux, dates et autres mots"),
                    ("linked", "Comme la zone liée"),
                ],
                max_length=10,
                verbose_name="index",
            ),
        ),
        migrations.AddField(
            model_name="zonedefinition",
            name="unsearchable",
            field=models.BooleanField(default=False, verbose_name="mots introuvables"),
        ),
        migrations.AlterField(
            model_name="zonedefinition",
            name="indexed_as",
            field=models.CharField(
                blank=True,
                choices=[
                    ("title", "Titres"),
                    ("name", "Noms"),
                    ("subject", "Sujets"),
                    ("publisher", "Éditeurs"),
                    ("series", "Collections"),
                    ("note", "Notes"),
                    ("number", "Numéros"),
                    ("year", "Date de publication"),
                    ("language", "Codes de langue"),
                    ("other", "Lieux, dates et autres mots"),
                    ("linked", "Comme la zone liée"),
                ],
                max_length=10,
                verbose_name="index",
            ),
        ),
        migrations.CreateModel(
            name="SearchKeys",
            fields=[
                (
                    "record",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="search_keys",
                        serialize=False,
                        to="catalog.record",
                    ),
                ),
                ("record_type", models.CharField(blank=True, max_length=10)),
                ("document_type", models.CharField(blank=True, max_length=10)),
                ("format_code", models.CharField(max_length=50)),
                ("year", models.PositiveSmallIntegerField()),
                ("languages", models.TextField(blank=True)),
                ("author", catalog.models.records.SortKeyField()),
            ],
            options={
                "indexes": [
                    models.Index(fields=["year", "record", "format_code"], name="keys_by_year"),
                    models.Index(fields=["author", "record", "format_code"], name="keys_by_author"),
                ],
            },
        ),
        migrations.CreateModel(
            name="Variant",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("kind", models.PositiveSmallIntegerField()),
                ("key", catalog.models.records.SortKeyField()),
                ("text", models.TextField()),
                (
                    "record",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="catalog.record"
                    ),
                ),
            ],
            options={
                "indexes": [models.Index(fields=["kind", "key", "record"], name="variant_by_key")],
            },
        ),
        # Until then, a sorted list must still hold every record.
        migrations.RunSQL(
            "INSERT INTO catalog_searchkeys "
            "(record_id, record_type, document_type, format_code, year, languages, author) "
            "SELECT id, record_type, document_type, format_code, 0, '', '' "
            "FROM catalog_record WHERE deleted_at IS NULL",
            migrations.RunSQL.noop,
        ),
    ]
