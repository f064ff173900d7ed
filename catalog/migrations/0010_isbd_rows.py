from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("catalog", "0009_change_feed"),
    ]

    operations = [
        migrations.AddField(
            model_name="zonedefinition",
            name="isbd_rows",
            field=models.JSONField(blank=True, default=list, verbose_name="affichage ISBD"),
        ),
    ]
