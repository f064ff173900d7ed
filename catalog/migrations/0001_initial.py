import uuid

import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

import catalog.models.formats
import catalog.models.records


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="CodeList",
            fields=[
                ("name", models.SlugField(primary_key=True, serialize=False, verbose_name="nom")),
                ("label", models.CharField(max_length=100, verbose_name="libellé")),
                (
                    "partial",
                    models.BooleanField(
                        default=True,
                        help_text="Un code absent de la liste ne vaut qu’un avertissement.",
                        verbose_name="liste incomplète",
                    ),
                ),
            ],
            options={
                "verbose_name": "liste de codes",
                "verbose_name_plural": "listes de codes",
                "ordering": ["name"],
            },
        ),
        migrations.CreateModel(
            name="Disagreement",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("sentence", models.TextField()),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("is_read", models.BooleanField(default=False)),
            ],
            options={
                "ordering": ["-created_at", "id"],
            },
        ),
        migrations.CreateModel(
            name="FindingGroup",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("format_code", models.CharField(max_length=50)),
                ("severity", models.CharField(max_length=10)),
                ("code", models.CharField(blank=True, max_length=50, null=True)),
                ("tag", models.TextField(blank=True, null=True)),
                ("finding_count", models.PositiveIntegerField()),
                ("record_count", models.PositiveIntegerField()),
                ("record_ids", models.JSONField()),
            ],
        ),
        migrations.CreateModel(
            name="Format",
            fields=[
                ("code", models.SlugField(primary_key=True, serialize=False, verbose_name="code")),
                ("label", models.CharField(max_length=100, verbose_name="libellé")),
                (
                    "family",
                    models.CharField(
                        choices=[("intermarc", "INTERMARC"), ("marc21", "MARC 21")],
                        max_length=20,
                        verbose_name="famille",
                    ),
                ),
                ("is_authority", models.BooleanField(default=False, verbose_name="format d’autorités")),
                ("new_guide", models.CharField(max_length=24, verbose_name="Guide d’une nouvelle notice")),
                ("title_tag", models.CharField(blank=True, max_length=3, verbose_name="zone du titre")),
                (
                    "unlinkable_guide",
                    models.CharField(
                        blank=True,
                        max_length=100,
                        validators=[catalog.models.formats.validate_guide_pattern],
                        verbose_name="Guide des autorités à ne pas lier",
                    ),
                ),
            ],
            options={
                "verbose_name": "format",
                "verbose_name_plural": "formats",
                "ordering": ["code"],
            },
        ),
        migrations.CreateModel(
            name="Impact",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("consequences", models.JSONField()),
            ],
        ),
        migrations.CreateModel(
            name="IndicatorDefinition",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("label", models.TextField(blank=True, verbose_name="libellé")),
                ("statuses", models.JSONField(blank=True, default=dict, verbose_name="statut par type de document")),
                (
                    "source",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("published", "Tableau publié"),
                            ("documented", "Documentée"),
                            ("inferred", "Déduite, non confirmée"),
                            ("local", "Locale"),
                        ],
                        max_length=20,
                        verbose_name="origine",
                    ),
                ),
                ("obsolete", models.BooleanField(default=False, verbose_name="périmé")),
                ("partial", models.BooleanField(default=False, verbose_name="liste de valeurs incomplète")),
                ("default", models.TextField(blank=True, verbose_name="valeur par défaut")),
                (
                    "number",
                    models.PositiveSmallIntegerField(
                        choices=[(1, "1er indicateur"), (2, "2e indicateur")], verbose_name="indicateur"
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Link",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("family", models.CharField(max_length=20)),
                ("number", models.TextField()),
                ("wanted_type", models.CharField(blank=True, max_length=10)),
            ],
        ),
        migrations.CreateModel(
            name="LocalCounter",
            fields=[
                ("series", models.CharField(max_length=20, primary_key=True, serialize=False)),
                ("last", models.PositiveBigIntegerField()),
            ],
        ),
        migrations.CreateModel(
            name="PositionDefinition",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("label", models.TextField(blank=True, verbose_name="libellé")),
                ("statuses", models.JSONField(blank=True, default=dict, verbose_name="statut par type de document")),
                (
                    "source",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("published", "Tableau publié"),
                            ("documented", "Documentée"),
                            ("inferred", "Déduite, non confirmée"),
                            ("local", "Locale"),
                        ],
                        max_length=20,
                        verbose_name="origine",
                    ),
                ),
                ("obsolete", models.BooleanField(default=False, verbose_name="périmé")),
                ("partial", models.BooleanField(default=False, verbose_name="liste de valeurs incomplète")),
                ("default", models.TextField(blank=True, verbose_name="valeur par défaut")),
                ("start", models.PositiveSmallIntegerField(verbose_name="début")),
                ("end", models.PositiveSmallIntegerField(verbose_name="fin")),
                ("code_list", models.CharField(blank=True, max_length=50, verbose_name="liste de codes")),
                (
                    "role",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("computed", "Calculée par le logiciel"),
                            ("record_status", "État de la notice"),
                            ("creation_date", "Date de création"),
                            ("language", "Langue"),
                            ("script", "Écriture"),
                            ("transliteration", "Translittération"),
                        ],
                        max_length=20,
                        verbose_name="rôle",
                    ),
                ),
                ("transferred_only", models.BooleanField(default=False, verbose_name="réservée aux zones transférées")),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Record",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("document", models.TextField()),
                ("retrospective", models.BooleanField(default=False)),
                ("imported", models.BooleanField(default=False)),
                (
                    "heading_display",
                    models.CharField(
                        blank=True,
                        choices=[("transliterated", "Forme translittérée"), ("original", "Écriture originale")],
                        max_length=20,
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1)),
                ("is_example", models.BooleanField(default=False)),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("updated_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("deleted_at", models.DateTimeField(blank=True, null=True)),
                ("format_code", models.CharField(max_length=50)),
                ("is_authority", models.BooleanField(default=False)),
                ("identifier", models.TextField(blank=True)),
                ("number", models.TextField(blank=True)),
                ("document_type", models.CharField(blank=True, max_length=10)),
                ("record_type", models.CharField(blank=True, max_length=10)),
                ("title", models.TextField(blank=True)),
                ("sort_title", catalog.models.records.SortKeyField(blank=True)),
                ("error_count", models.PositiveIntegerField(default=0)),
            ],
        ),
        migrations.CreateModel(
            name="RecordTemplate",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("name", models.CharField(max_length=100)),
                ("format_code", models.CharField(max_length=50)),
                ("record_type", models.CharField(blank=True, max_length=10)),
                ("document_type", models.CharField(blank=True, max_length=10)),
                ("document", models.TextField()),
            ],
            options={
                "ordering": ["format_code", "record_type", "document_type", "name"],
            },
        ),
        migrations.CreateModel(
            name="RecordType",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("code", models.SlugField(max_length=10, verbose_name="code")),
                ("label", models.CharField(max_length=100, verbose_name="libellé")),
                (
                    "guide_codes",
                    models.CharField(
                        blank=True,
                        help_text="Par exemple « 07=1 08=s ». # est un blanc. Si une position a plusieurs codes, le premier est écrit.",
                        max_length=100,
                        validators=[catalog.models.formats.validate_guide_pattern],
                        verbose_name="codes du Guide",
                    ),
                ),
                (
                    "provisional",
                    models.BooleanField(
                        default=False,
                        help_text="Aucune source ne confirme ces codes du Guide.",
                        verbose_name="codes provisoires",
                    ),
                ),
                ("order", models.PositiveIntegerField(default=0, verbose_name="rang")),
                ("heading_tag", models.CharField(blank=True, max_length=3, verbose_name="zone de la vedette")),
                ("variant_tag", models.CharField(blank=True, max_length=3, verbose_name="zone des formes rejetées")),
            ],
            options={
                "verbose_name": "type de notice",
                "verbose_name_plural": "types de notice",
                "ordering": ["format", "order", "id"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Revision",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("document", models.TextField()),
                ("retrospective", models.BooleanField(default=False)),
                ("imported", models.BooleanField(default=False)),
                (
                    "heading_display",
                    models.CharField(
                        blank=True,
                        choices=[("transliterated", "Forme translittérée"), ("original", "Écriture originale")],
                        max_length=20,
                    ),
                ),
                ("version", models.PositiveIntegerField()),
                (
                    "reason",
                    models.CharField(
                        choices=[
                            ("created", "Création"),
                            ("imported", "Import"),
                            ("replaced", "Remplacement par un import"),
                            ("import_undone", "Annulation d’un import"),
                            ("edited", "Modification"),
                            ("heading", "Mise à jour d’une vedette"),
                            ("restored", "Retour à une version antérieure"),
                            ("binned", "Mise à la corbeille"),
                            ("unbinned", "Sortie de la corbeille"),
                        ],
                        default="edited",
                        max_length=20,
                    ),
                ),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("import_id", models.BigIntegerField(blank=True, null=True)),
                ("restored_version", models.PositiveIntegerField(blank=True, null=True)),
            ],
        ),
        migrations.CreateModel(
            name="Rule",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            (
                                "subfield_needs_indicator",
                                "Sous-zone permise seulement avec certaines valeurs d’un indicateur",
                            ),
                            ("subfield_required_with_zone", "Sous-zone obligatoire en présence d’une autre zone"),
                            ("parallel_forms", "Sous-zone codée obligatoire dans les formes parallèles"),
                            ("repeats_only_as_parallel", "Zone répétable seulement dans une autre écriture"),
                            ("change_needs_subfield", "Sous-zone obligatoire quand la répétition note un changement"),
                            ("zone_expected", "Zone attendue dans chaque notice"),
                            ("needs_zone", "Zone qui en appelle une autre"),
                            (
                                "loaded_only_in",
                                "Zone réservée à la conversion rétrospective dans certains types de notice",
                            ),
                            ("final_punctuation", "Ponctuation finale"),
                        ],
                        max_length=40,
                        verbose_name="règle",
                    ),
                ),
                ("subfield", models.CharField(blank=True, max_length=1, verbose_name="sous-zone")),
                (
                    "indicator",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        choices=[(1, "1er indicateur"), (2, "2e indicateur")],
                        null=True,
                        verbose_name="indicateur",
                    ),
                ),
                ("position", models.CharField(blank=True, max_length=7, verbose_name="position")),
                ("values", models.JSONField(blank=True, default=list, verbose_name="valeurs")),
                ("other_tag", models.CharField(blank=True, max_length=3, verbose_name="autre zone")),
                (
                    "severity",
                    models.CharField(
                        choices=[("error", "Erreur"), ("warning", "Avertissement"), ("note", "Remarque")],
                        default="error",
                        max_length=10,
                        verbose_name="gravité",
                    ),
                ),
                (
                    "source",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("published", "Tableau publié"),
                            ("documented", "Documentée"),
                            ("inferred", "Déduite, non confirmée"),
                            ("local", "Locale"),
                        ],
                        max_length=20,
                        verbose_name="origine",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="ShippedTable",
            fields=[
                ("key", models.CharField(max_length=120, primary_key=True, serialize=False)),
                ("content", models.TextField()),
            ],
        ),
        migrations.CreateModel(
            name="SubfieldDefinition",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("label", models.TextField(blank=True, verbose_name="libellé")),
                ("statuses", models.JSONField(blank=True, default=dict, verbose_name="statut par type de document")),
                (
                    "source",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("published", "Tableau publié"),
                            ("documented", "Documentée"),
                            ("inferred", "Déduite, non confirmée"),
                            ("local", "Locale"),
                        ],
                        max_length=20,
                        verbose_name="origine",
                    ),
                ),
                ("obsolete", models.BooleanField(default=False, verbose_name="périmé")),
                ("repeatable", models.BooleanField(blank=True, null=True, verbose_name="répétable")),
                ("length", models.PositiveSmallIntegerField(blank=True, null=True, verbose_name="longueur fixe")),
                ("filler", models.CharField(default=" ", max_length=1, verbose_name="caractère de remplissage")),
                ("code", models.CharField(max_length=1, verbose_name="code")),
                (
                    "positions_from",
                    models.CharField(blank=True, max_length=3, verbose_name="positions de la zone de référence"),
                ),
                ("code_list", models.CharField(blank=True, max_length=50, verbose_name="liste de codes")),
                (
                    "check_digit",
                    models.CharField(
                        blank=True,
                        choices=[("issn", "ISSN"), ("isbn", "ISBN")],
                        max_length=10,
                        verbose_name="clé de contrôle",
                    ),
                ),
                ("default", models.TextField(blank=True, verbose_name="valeur par défaut")),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Survey",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("started_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("active_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("finished_at", models.DateTimeField(blank=True, null=True)),
                ("catalogue_state", models.CharField(blank=True, max_length=80)),
                ("total", models.PositiveIntegerField(default=0)),
                ("done", models.PositiveIntegerField(default=0)),
                ("records_by_format", models.JSONField(default=dict)),
            ],
        ),
        migrations.CreateModel(
            name="TableChange",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("format_code", models.CharField(max_length=50, verbose_name="format")),
                ("tag", models.CharField(max_length=3, verbose_name="zone")),
                ("before", models.JSONField(blank=True, null=True)),
                ("after", models.JSONField(blank=True, null=True)),
                (
                    "origin",
                    models.CharField(
                        choices=[
                            ("edited", "Modification"),
                            ("imported", "Import d’un fichier"),
                            ("reverted", "Annulation"),
                            ("upgraded", "Mise à jour du logiciel"),
                        ],
                        default="edited",
                        max_length=20,
                        verbose_name="nature",
                    ),
                ),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now, verbose_name="date")),
            ],
            options={
                "verbose_name": "modification d’une zone",
                "verbose_name_plural": "modifications des zones",
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="TablesVersion",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("token", models.CharField(max_length=32)),
            ],
        ),
        migrations.CreateModel(
            name="VocabularyChange",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("kind", models.CharField(choices=[("format", "Format"), ("code_list", "Code List")], max_length=20)),
                ("key", models.CharField(max_length=50)),
                ("before", models.JSONField(blank=True, null=True)),
                ("after", models.JSONField(blank=True, null=True)),
                ("copies", models.JSONField(blank=True, default=dict)),
                (
                    "origin",
                    models.CharField(
                        choices=[
                            ("edited", "Modification"),
                            ("imported", "Import d’un fichier"),
                            ("reverted", "Annulation"),
                            ("upgraded", "Mise à jour du logiciel"),
                        ],
                        default="edited",
                        max_length=20,
                    ),
                ),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
            ],
            options={
                "ordering": ["-id"],
            },
        ),
        migrations.CreateModel(
            name="ZoneDefinition",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("label", models.TextField(blank=True, verbose_name="libellé")),
                ("statuses", models.JSONField(blank=True, default=dict, verbose_name="statut par type de document")),
                (
                    "source",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("published", "Tableau publié"),
                            ("documented", "Documentée"),
                            ("inferred", "Déduite, non confirmée"),
                            ("local", "Locale"),
                        ],
                        max_length=20,
                        verbose_name="origine",
                    ),
                ),
                ("obsolete", models.BooleanField(default=False, verbose_name="périmé")),
                ("repeatable", models.BooleanField(blank=True, null=True, verbose_name="répétable")),
                ("length", models.PositiveSmallIntegerField(blank=True, null=True, verbose_name="longueur fixe")),
                ("filler", models.CharField(default=" ", max_length=1, verbose_name="caractère de remplissage")),
                ("tag", models.CharField(max_length=3, verbose_name="étiquette")),
                ("help", models.TextField(blank=True, verbose_name="aide")),
                ("record_types", models.JSONField(blank=True, default=list, verbose_name="types de notice")),
                ("system", models.BooleanField(default=False, verbose_name="gérée par le logiciel")),
                (
                    "indexed_as",
                    models.CharField(
                        blank=True,
                        choices=[("title", "Titres"), ("name", "Noms"), ("number", "Numéros")],
                        max_length=10,
                        verbose_name="index",
                    ),
                ),
                ("indexed_subfields", models.CharField(blank=True, max_length=64, verbose_name="sous-zones indexées")),
                (
                    "nonfiling_indicator",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        choices=[(1, "1er indicateur"), (2, "2e indicateur")],
                        null=True,
                        verbose_name="indicateur des caractères à ignorer au classement",
                    ),
                ),
                ("transferred", models.BooleanField(default=False, verbose_name="transférée d’une autorité")),
                ("link_type", models.CharField(blank=True, max_length=10, verbose_name="type de l’autorité liée")),
                ("link_subfield", models.CharField(blank=True, max_length=1, verbose_name="sous-zone du lien")),
                (
                    "transferred_subfields",
                    models.CharField(blank=True, max_length=64, verbose_name="sous-zones transférées"),
                ),
                (
                    "transferred_indicator",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        choices=[(1, "1er indicateur"), (2, "2e indicateur")],
                        null=True,
                        verbose_name="indicateur transféré",
                    ),
                ),
            ],
            options={
                "verbose_name": "zone",
                "verbose_name_plural": "zones",
                "ordering": ["format", "tag"],
            },
        ),
        migrations.CreateModel(
            name="Code",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("code", models.CharField(max_length=20, verbose_name="code")),
                ("label", models.TextField(verbose_name="libellé")),
                (
                    "source",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("published", "Tableau publié"),
                            ("documented", "Documentée"),
                            ("inferred", "Déduite, non confirmée"),
                            ("local", "Locale"),
                        ],
                        max_length=20,
                        verbose_name="origine",
                    ),
                ),
                ("equivalent", models.CharField(blank=True, max_length=20, verbose_name="code international")),
                ("order", models.PositiveIntegerField(default=0, verbose_name="rang")),
                (
                    "code_list",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        to="catalog.codelist",
                        verbose_name="liste de codes",
                    ),
                ),
            ],
            options={
                "verbose_name": "code",
                "verbose_name_plural": "codes",
                "ordering": ["code_list", "order", "id"],
            },
        ),
        migrations.CreateModel(
            name="Draft",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                ("base_version", models.PositiveIntegerField(default=0)),
                ("base_document", models.TextField(blank=True)),
                ("document", models.TextField()),
                ("unread_text", models.TextField(blank=True)),
                ("has_changes", models.BooleanField(default=False)),
                ("next_key", models.PositiveIntegerField(default=1)),
                ("updated_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("first_step", models.PositiveIntegerField(default=0)),
                ("step", models.PositiveIntegerField(default=0)),
                ("last_step", models.PositiveIntegerField(default=0)),
                ("typing_in", models.CharField(blank=True, max_length=50)),
                ("applied", models.JSONField(blank=True, default=list)),
                (
                    "owner",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="drafts", to=settings.AUTH_USER_MODEL
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="DraftStep",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("slot", models.PositiveIntegerField()),
                ("document", models.TextField()),
                (
                    "draft",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="steps",
                        to="catalog.draft",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="DocumentType",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("code", models.SlugField(max_length=10, verbose_name="code")),
                ("label", models.CharField(max_length=100, verbose_name="libellé")),
                (
                    "guide_codes",
                    models.CharField(
                        blank=True,
                        help_text="Par exemple « 07=1 08=s ». # est un blanc. Si une position a plusieurs codes, le premier est écrit.",
                        max_length=100,
                        validators=[catalog.models.formats.validate_guide_pattern],
                        verbose_name="codes du Guide",
                    ),
                ),
                (
                    "provisional",
                    models.BooleanField(
                        default=False,
                        help_text="Aucune source ne confirme ces codes du Guide.",
                        verbose_name="codes provisoires",
                    ),
                ),
                ("order", models.PositiveIntegerField(default=0, verbose_name="rang")),
                (
                    "format",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, to="catalog.format", verbose_name="format"
                    ),
                ),
            ],
            options={
                "verbose_name": "type de document",
                "verbose_name_plural": "types de document",
                "ordering": ["format", "order", "id"],
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="ImportBatch",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("language", models.CharField(blank=True, max_length=10)),
                ("file_name", models.TextField()),
                ("size", models.PositiveBigIntegerField()),
                ("fingerprint", models.CharField(blank=True, max_length=64)),
                ("family", models.CharField(blank=True, max_length=20)),
                ("encoding", models.CharField(blank=True, max_length=30)),
                (
                    "on_match",
                    models.CharField(
                        choices=[
                            ("skip", "Garder celles du catalogue"),
                            ("replace", "Les remplacer par celles du fichier"),
                            ("add", "Ajouter celles du fichier, en double"),
                        ],
                        default="skip",
                        max_length=10,
                    ),
                ),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("reading", "Lecture en cours"),
                            ("unreadable", "Fichier non lu"),
                            ("ready", "À confirmer"),
                            ("running", "Import en cours"),
                            ("stopped", "Interrompu"),
                            ("done", "Terminé"),
                            ("undoing", "Annulation en cours"),
                            ("undone", "Annulé"),
                        ],
                        default="reading",
                        max_length=12,
                    ),
                ),
                ("turn", models.PositiveIntegerField(default=0)),
                ("percent", models.PositiveSmallIntegerField(default=0)),
                ("problem", models.TextField(blank=True)),
                ("detected", models.JSONField(blank=True, default=dict)),
                ("preview", models.JSONField(blank=True, default=dict)),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("started_at", models.DateTimeField(blank=True, null=True)),
                ("touched_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("read_count", models.PositiveIntegerField(default=0)),
                ("created_count", models.PositiveIntegerField(default=0)),
                ("replaced_count", models.PositiveIntegerField(default=0)),
                ("unchanged_count", models.PositiveIntegerField(default=0)),
                ("skipped_count", models.PositiveIntegerField(default=0)),
                ("rejected_count", models.PositiveIntegerField(default=0)),
                ("faulty_count", models.PositiveIntegerField(default=0)),
                ("authority_count", models.PositiveIntegerField(default=0)),
                ("undone_count", models.PositiveIntegerField(default=0)),
                ("kept_count", models.PositiveIntegerField(default=0)),
                (
                    "author",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "undone_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="ImportNote",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("rejected", "Rejetée"),
                            ("kept", "Non annulée"),
                            ("overwrote", "Travail local écrasé"),
                            ("skipped", "Laissée de côté"),
                            ("warning", "Avertissement"),
                            ("faulty", "Importée avec des erreurs"),
                        ],
                        max_length=10,
                    ),
                ),
                ("number", models.PositiveIntegerField(blank=True, null=True)),
                ("identifier", models.TextField(blank=True)),
                ("title", models.TextField(blank=True)),
                ("message", models.TextField()),
                (
                    "batch",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="notes",
                        to="catalog.importbatch",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="ImportPiece",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("number", models.PositiveIntegerField()),
                ("data", models.BinaryField()),
                (
                    "batch",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="pieces",
                        to="catalog.importbatch",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="IndicatorValue",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("label", models.TextField(blank=True, verbose_name="libellé")),
                ("statuses", models.JSONField(blank=True, default=dict, verbose_name="statut par type de document")),
                (
                    "source",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("published", "Tableau publié"),
                            ("documented", "Documentée"),
                            ("inferred", "Déduite, non confirmée"),
                            ("local", "Locale"),
                        ],
                        max_length=20,
                        verbose_name="origine",
                    ),
                ),
                ("obsolete", models.BooleanField(default=False, verbose_name="périmé")),
                ("value", models.CharField(max_length=1, verbose_name="valeur")),
                (
                    "indicator",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="values",
                        to="catalog.indicatordefinition",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="PositionValue",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("label", models.TextField(blank=True, verbose_name="libellé")),
                ("statuses", models.JSONField(blank=True, default=dict, verbose_name="statut par type de document")),
                (
                    "source",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("published", "Tableau publié"),
                            ("documented", "Documentée"),
                            ("inferred", "Déduite, non confirmée"),
                            ("local", "Locale"),
                        ],
                        max_length=20,
                        verbose_name="origine",
                    ),
                ),
                ("obsolete", models.BooleanField(default=False, verbose_name="périmé")),
                ("value", models.TextField(verbose_name="valeur")),
                (
                    "position",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="values",
                        to="catalog.positiondefinition",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="Propagation",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("previous_document", models.TextField(blank=True)),
                ("last_record_id", models.BigIntegerField(default=0)),
                (
                    "author",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="SearchEntry",
            fields=[
                (
                    "record",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="search_entry",
                        serialize=False,
                        to="catalog.record",
                    ),
                ),
                ("terms", models.TextField()),
            ],
        ),
        migrations.AddIndex(
            model_name="record",
            index=models.Index(fields=["identifier"], name="record_identifier"),
        ),
        migrations.AddIndex(
            model_name="record",
            index=models.Index(
                condition=models.Q(("deleted_at__isnull", True), ("is_authority", False)),
                fields=["sort_title", "id"],
                name="record_by_title",
            ),
        ),
        migrations.AddIndex(
            model_name="record",
            index=models.Index(
                condition=models.Q(("deleted_at__isnull", True), ("is_authority", False)),
                fields=["updated_at", "id"],
                name="record_by_change",
            ),
        ),
        migrations.AddIndex(
            model_name="record",
            index=models.Index(condition=models.Q(("is_authority", True)), fields=["number"], name="authority_number"),
        ),
        migrations.AddIndex(
            model_name="record",
            index=models.Index(
                condition=models.Q(("deleted_at__isnull", True), ("is_authority", True)),
                fields=["sort_title", "id"],
                name="authority_by_title",
            ),
        ),
        migrations.AddIndex(
            model_name="record",
            index=models.Index(
                condition=models.Q(("deleted_at__isnull", True), ("is_authority", True)),
                fields=["updated_at", "id"],
                name="authority_by_change",
            ),
        ),
        migrations.AddIndex(
            model_name="record",
            index=models.Index(
                condition=models.Q(("deleted_at__isnull", False)), fields=["deleted_at"], name="record_in_bin"
            ),
        ),
        migrations.AddIndex(
            model_name="record",
            index=models.Index(condition=models.Q(("is_example", True)), fields=["id"], name="record_example"),
        ),
        migrations.AddField(
            model_name="propagation",
            name="authority",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="propagations", to="catalog.record"
            ),
        ),
        migrations.AddField(
            model_name="link",
            name="record",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="links", to="catalog.record"
            ),
        ),
        migrations.AddField(
            model_name="importnote",
            name="record",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="+",
                to="catalog.record",
            ),
        ),
        migrations.AddField(
            model_name="draft",
            name="record",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="drafts",
                to="catalog.record",
            ),
        ),
        migrations.AddField(
            model_name="recordtemplate",
            name="author",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="recordtype",
            name="format",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, to="catalog.format", verbose_name="format"
            ),
        ),
        migrations.AddField(
            model_name="revision",
            name="author",
            field=models.ForeignKey(
                blank=True,
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="revision",
            name="record",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="revisions",
                to="catalog.record",
            ),
        ),
        migrations.AddField(
            model_name="positiondefinition",
            name="subfield",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="positions",
                to="catalog.subfielddefinition",
            ),
        ),
        migrations.AddField(
            model_name="findinggroup",
            name="survey",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="groups", to="catalog.survey"
            ),
        ),
        migrations.AddField(
            model_name="tablechange",
            name="author",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
                verbose_name="auteur",
            ),
        ),
        migrations.AddField(
            model_name="vocabularychange",
            name="author",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="zonedefinition",
            name="format",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, to="catalog.format", verbose_name="format"
            ),
        ),
        migrations.AddField(
            model_name="subfielddefinition",
            name="zone",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="subfields", to="catalog.zonedefinition"
            ),
        ),
        migrations.AddField(
            model_name="rule",
            name="zone",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="rules", to="catalog.zonedefinition"
            ),
        ),
        migrations.AddField(
            model_name="positiondefinition",
            name="zone",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="positions", to="catalog.zonedefinition"
            ),
        ),
        migrations.AddField(
            model_name="indicatordefinition",
            name="zone",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE, related_name="indicators", to="catalog.zonedefinition"
            ),
        ),
        migrations.AddConstraint(
            model_name="code",
            constraint=models.UniqueConstraint(fields=("code_list", "code"), name="code_once_in_list"),
        ),
        migrations.AddConstraint(
            model_name="draftstep",
            constraint=models.UniqueConstraint(fields=("draft", "slot"), name="slot_once_in_draft"),
        ),
        migrations.AddConstraint(
            model_name="documenttype",
            constraint=models.UniqueConstraint(fields=("format", "code"), name="documenttype_code"),
        ),
        migrations.AddConstraint(
            model_name="importpiece",
            constraint=models.UniqueConstraint(fields=("batch", "number"), name="piece_once_in_batch"),
        ),
        migrations.AddConstraint(
            model_name="link",
            constraint=models.UniqueConstraint(fields=("number", "family", "record"), name="link_once"),
        ),
        migrations.AddIndex(
            model_name="importnote",
            index=models.Index(fields=["batch", "kind", "id"], name="note_by_batch"),
        ),
        migrations.AddConstraint(
            model_name="recordtype",
            constraint=models.UniqueConstraint(fields=("format", "code"), name="recordtype_code"),
        ),
        migrations.AddIndex(
            model_name="revision",
            index=models.Index(fields=["import_id", "record"], name="revision_by_import"),
        ),
        migrations.AddConstraint(
            model_name="revision",
            constraint=models.UniqueConstraint(fields=("record", "version"), name="version_once_in_record"),
        ),
        migrations.AddIndex(
            model_name="tablechange",
            index=models.Index(fields=["format_code", "tag"], name="table_change_by_zone"),
        ),
        migrations.AddConstraint(
            model_name="zonedefinition",
            constraint=models.UniqueConstraint(fields=("format", "tag"), name="tag_once_in_format"),
        ),
        migrations.AddConstraint(
            model_name="subfielddefinition",
            constraint=models.UniqueConstraint(fields=("zone", "code"), name="subfield_once_in_zone"),
        ),
        migrations.AddConstraint(
            model_name="indicatordefinition",
            constraint=models.UniqueConstraint(fields=("zone", "number"), name="indicator_once_in_zone"),
        ),
    ]
