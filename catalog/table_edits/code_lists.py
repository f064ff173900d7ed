"""Editing a code list."""

from collections.abc import Iterator
from dataclasses import replace

from django.utils.translation import gettext as _

from catalog.definitions.registry import current_formats
from catalog.definitions.store import model_for
from catalog.marc.record import INTERMARC
from catalog.marc.tables.definitions import CodeListTable, Formats, joined
from catalog.models import Code, CodeList, VocabularyChange
from catalog.table_edits.vocabulary import VocabularySubject, field_faults, repeated_codes


class CodeListSubject(VocabularySubject[CodeListTable]):
    value_type = CodeListTable
    kind = VocabularyChange.Kind.CODE_LIST

    @property
    def name(self) -> str:
        table = self.current()
        return table.label if table else _("Liste de codes")

    def current(self) -> CodeListTable | None:
        # Every format holds all the lists.
        return current_formats()[INTERMARC].code_lists.get(self.key)

    def _faults(self, value: CodeListTable | None) -> Iterator[str]:
        if value is not None:
            yield from field_faults(_("Liste"), CodeList, value)
            for number, row in enumerate(value.codes, 1):
                yield from field_faults(_("Ligne %(number)s") % {"number": number}, Code, row)
            yield from repeated_codes(value.codes)

    def _trial(self, formats: Formats, value: CodeListTable | None) -> Formats:
        lists = {name: table for name, table in {**formats[INTERMARC].code_lists, self.key: value}.items() if table}
        return joined(replace(definitions, code_lists=lists) for definitions in formats.values())

    def _formats_at_risk(self, formats: Formats, value: CodeListTable | None) -> list[str]:
        return list(formats) if value and not value.partial and self.current() else []

    def _write(self, value: CodeListTable | None, before: Formats, after: Formats) -> None:
        CodeList.objects.filter(name=self.key).delete()
        if value is not None:
            model_for(CodeList, value).save()
            Code.objects.bulk_create(
                model_for(Code, row, code_list_id=self.key, order=order) for order, row in enumerate(value.codes)
            )
