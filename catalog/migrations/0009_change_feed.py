from django.db import migrations, models

import catalog.models.changes


class Migration(migrations.Migration):
    dependencies = [
        ("catalog", "0008_import_deletions"),
    ]

    operations = [
        migrations.CreateModel(
            name="ChangeFeed",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("epoch", models.CharField(default=catalog.models.changes.new_epoch, max_length=8)),
                ("last_position", models.BigIntegerField(default=0)),
            ],
        ),
        migrations.CreateModel(
            name="RecordChange",
            fields=[
                ("record_id", models.BigIntegerField(primary_key=True, serialize=False)),
                ("changed_at", models.DateTimeField()),
                ("position", models.BigIntegerField(null=True)),
                ("format_code", models.CharField(max_length=50)),
                ("is_authority", models.BooleanField()),
                ("identifier", models.TextField(blank=True)),
            ],
            options={
                "indexes": [models.Index(fields=["position", "changed_at"], name="change_in_feed")],
            },
        ),
        migrations.RunSQL(
            "INSERT INTO catalog_recordchange (record_id, changed_at, format_code, is_authority, identifier) "
            "SELECT id, updated_at, format_code, is_authority, identifier FROM catalog_record",
            migrations.RunSQL.noop,
        ),
    ]
