"""A code list, as a table to edit."""

import zlib
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from django.utils.text import slugify
from django.utils.translation import gettext as _

from catalog.marc.tables.definitions import CodeListTable, Formats, joined
from catalog.marc.tables.tree import walk
from catalog.models import Code, CodeList, TableChange
from catalog.table_edits.fields import field_faults, repeated_codes
from catalog.table_edits.tables import EditableTable
from catalog.wording.findings import tag_name

_NAME_LENGTH = 50


def code_lists_in(formats: Formats) -> Mapping[str, CodeListTable]:
    """Every format holds all the lists, so any of them gives the answer."""
    return next((definitions.code_lists for definitions in formats.values()), {})


def zones_by_code_list(formats: Formats) -> Mapping[str, set[str]]:
    zones: defaultdict[str, set[str]] = defaultdict(set)
    for table in (table for definitions in formats.values() for table in definitions.zones.values()):
        for _place, row in walk(table):
            zones[getattr(row, "code_list", "")].add(tag_name(table.tag))
    return zones


def name_for(label: str) -> str:
    """Make the key by which zones name a new list. A label with no Latin letter gets a number."""
    return slugify(label)[:_NAME_LENGTH] or f"list-{zlib.crc32(label.encode())}"


@dataclass(frozen=True)
class EditableCodeList(EditableTable[CodeListTable]):
    kind = TableChange.Kind.CODE_LIST
    value_type = CodeListTable

    key: str

    @property
    def name(self) -> str:
        table = self.current()
        return table.label if table else _("Liste de codes")

    @property
    def address(self) -> dict[str, str]:
        return {"format_code": "", "key": self.key}

    def value_in(self, formats: Formats) -> CodeListTable | None:
        return code_lists_in(formats).get(self.key)

    def written_into(self, formats: Formats, value: CodeListTable | None) -> Formats:
        lists = {name: table for name, table in {**code_lists_in(formats), self.key: value}.items() if table}
        return joined(replace(definitions, code_lists=lists) for definitions in formats.values())

    def faults(self, old: CodeListTable | None, new: CodeListTable | None) -> Iterator[str]:
        if new is not None:
            yield from field_faults(_("Liste"), CodeList, new)
            for number, row in enumerate(new.codes, 1):
                yield from field_faults(_("Ligne %(number)s") % {"number": number}, Code, row)
            yield from repeated_codes(new.codes)

    def formats_to_check(self, formats: Formats, value: CodeListTable | None) -> list[str]:
        return list(formats) if value and not value.partial and self.value_in(formats) else []
