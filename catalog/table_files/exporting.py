"""The tables of a format as a file."""

import json
from collections.abc import Sequence
from typing import NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from catalog.marc.tables.definitions import Definitions
from catalog.table_edits.editing import TablesRefused
from catalog.table_edits.zone_list import in_reading_order
from catalog.table_files.avram_writer import avram_schema
from catalog.table_files.layout import read_tag
from catalog.table_files.sheets import as_text, as_workbook
from catalog.table_files.table_writer import table_rows

TABLE, WORKBOOK, AVRAM = "table", "xlsx", "avram"
FORMS = {
    WORKBOOK: gettext_lazy("Classeur (.xlsx)"),
    TABLE: gettext_lazy("Texte à tabulations (.txt)"),
    AVRAM: gettext_lazy("Schéma Avram (.json)"),
}


class ExportedFile(NamedTuple):
    name: str
    data: bytes


def export_tables(
    definitions: Definitions, form: str, tags: Sequence[str] = (), document_type: str = ""
) -> ExportedFile:
    """Export every zone, or those that `tags` names. Raises `TablesRefused`."""
    tags = list(dict.fromkeys(read_tag(tag) or tag for tag in tags))
    if unknown := [tag for tag in tags if tag not in definitions.zones]:
        message = _("Le format %(format)s n’a pas de zone %(tag)s.")
        raise TablesRefused(message % {"format": definitions.label, "tag": tag} for tag in unknown)
    tables = [definitions.zones[tag] for tag in tags] or in_reading_order(definitions)
    name = f"{definitions.code}-{tags[0].lstrip('$')}" if len(tags) == 1 else definitions.code
    if form == AVRAM:
        code = _document_type(definitions, document_type)
        schema = avram_schema(tables, definitions, code)
        if not schema["fields"]:
            message = _("Une notice de type %(type)s n’a aucune de ces zones : le schéma serait vide.")
            raise TablesRefused([message % {"type": code}])
        return ExportedFile(f"{name}-{code}.json", f"{json.dumps(schema, ensure_ascii=False, indent=2)}\n".encode())
    if document_type:
        raise TablesRefused([_("Un tableau donne tous les types de document. N’en choisissez un que pour Avram.")])
    rows = table_rows(tables, definitions)
    if form == WORKBOOK:
        return ExportedFile(f"{name}.xlsx", as_workbook(rows))
    return ExportedFile(f"{name}.txt", as_text(rows).encode())


def _document_type(definitions: Definitions, wanted: str) -> str:
    codes = {row.code.upper(): row.code for row in definitions.document_types}
    if code := codes.get(wanted.upper() or (next(iter(codes)) if len(codes) == 1 else "")):
        return code
    message = _("Un schéma Avram décrit un seul type de document. Choisissez-en un (--document-type) : %(types)s.")
    raise TablesRefused([message % {"types": ", ".join(codes.values())}])
