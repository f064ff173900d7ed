"""Editing a format's document types, record types and settings."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from types import MappingProxyType

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from catalog.definitions.registry import current_formats
from catalog.definitions.store import model_for, save_tables
from catalog.marc.record import GUIDE_LENGTH, GUIDE_TAG
from catalog.marc.tables.definitions import Definitions, Formats, TypeRow, joined
from catalog.marc.tables.new_types import with_column, with_guide_codes
from catalog.models import DocumentType, Format, Record, RecordType, VocabularyChange
from catalog.table_edits.vocabulary import VocabularySubject, field_faults, repeated_codes


@dataclass(frozen=True, kw_only=True)
class FormatTable:
    """The part of `Definitions` that is edited on the format's own page."""

    label: str
    new_guide: str = ""
    title_tag: str = ""
    unlinkable_guide: str = ""
    document_types: tuple[TypeRow, ...] = ()
    record_types: tuple[TypeRow, ...] = ()


_FIELDS = [field.name for field in fields(FormatTable)]


class FormatSubject(VocabularySubject[FormatTable]):
    value_type = FormatTable
    kind = VocabularyChange.Kind.FORMAT

    def __init__(self, key: str, copies: Mapping[str, str] = MappingProxyType({})) -> None:
        """`copies` names, for each new document type, the one whose statuses it starts with."""
        super().__init__(key)
        self.copies = copies

    @property
    def name(self) -> str:
        return self.current().label

    def current(self) -> FormatTable:
        definitions = current_formats()[self.key]
        return FormatTable(**{name: getattr(definitions, name) for name in _FIELDS})

    def describe(self, old: FormatTable | None, new: FormatTable | None) -> list[str]:
        copied = _("%(new)s reprend dans toutes les zones les statuts de %(model)s.")
        added = _codes(new.document_types) - _codes(old.document_types) if old and new else set()
        return super().describe(old, new) + [
            copied % {"new": code, "model": model} for code, model in self.copies.items() if code in added
        ]

    def _faults(self, value: FormatTable | None) -> Iterator[str]:
        if value is None:
            yield _("Un format ne peut pas être supprimé.")
            return
        if malformed := list(_malformed(value)):
            yield from malformed
            return
        current = self.current()
        for column, old, new in (
            ("document_type", current.document_types, value.document_types),
            ("record_type", current.record_types, value.record_types),
        ):
            known = set(_unrecognisable(old, current.new_guide))
            yield from dict.fromkeys(fault for fault in _unrecognisable(new, value.new_guide) if fault not in known)
            yield from self._still_used(column, _codes(old) - _codes(new))
        for model in sorted(set(self.copies.values()) - _codes(current.document_types)):
            yield _("Le type de document « %(code)s » n’existe pas. Choisissez un autre modèle.") % {"code": model}

    def _still_used(self, column: str, removed: set[str]) -> Iterator[str]:
        for code in sorted(removed):
            if count := Record.objects.live().filter(format_code=self.key, **{column: code}).count():
                yield ngettext(
                    "%(count)s notice est de type %(code)s. Changez son type avant de le supprimer.",
                    "%(count)s notices sont de type %(code)s. Changez leur type avant de le supprimer.",
                    count,
                ) % {"count": count, "code": code}

    def _trial(self, formats: Formats, value: FormatTable | None) -> Formats:
        assert value is not None
        edited = replace(formats[self.key], **{name: getattr(value, name) for name in _FIELDS})
        return joined({**formats, self.key: self._with_zones_completed(edited, formats[self.key])}.values())

    def _with_zones_completed(self, edited: Definitions, before: Definitions) -> Definitions:
        """The cells of a removed type stay in the tables, unseen, so that undoing the removal brings them back."""
        zones = dict(edited.zones)
        for new, model in self.copies.items():
            if edited.document_type(new) and not before.document_type(new):
                zones = {tag: with_column(table, new, model) for tag, table in zones.items()}
        known = {row.guide_codes for row in (*before.document_types, *before.record_types)}
        columns = [row.code for row in edited.document_types]
        for row in (*edited.document_types, *edited.record_types):
            if GUIDE_TAG in zones and row.guide_codes not in known:
                zones[GUIDE_TAG] = with_guide_codes(zones[GUIDE_TAG], row, columns)
        return replace(edited, zones=zones)

    def _formats_at_risk(self, formats: Formats, value: FormatTable | None) -> list[str]:
        own = formats[self.key]
        linking = [code for code, other in formats.items() if own.is_authority and other.authorities is own]
        return [self.key, *linking]

    def _write(self, value: FormatTable | None, before: Formats, after: Formats) -> None:
        old, new = before[self.key], after[self.key]
        model_for(Format, new).save()
        for model, rows in ((DocumentType, new.document_types), (RecordType, new.record_types)):
            model.objects.filter(format_id=self.key).delete()
            for order, row in enumerate(rows):
                model_for(model, row, format_id=self.key, order=order).save()
        save_tables(self.key, [table for tag, table in new.zones.items() if table != old.zones[tag]])


def _codes(rows: Sequence[TypeRow]) -> set[str]:
    return {row.code for row in rows}


def _malformed(value: FormatTable) -> Iterator[str]:
    yield from field_faults(_("Réglages"), Format, value)
    if 0 < len(value.new_guide) < GUIDE_LENGTH:
        yield _("Le Guide d’une nouvelle notice a exactement 24 caractères. Un blanc s’écrit #.")
    if not value.document_types:
        yield _("Il faut au moins un type de document.")
    for model, rows in ((DocumentType, value.document_types), (RecordType, value.record_types)):
        name = str(model._meta.verbose_name)
        for number, row in enumerate(rows, 1):
            where = _("%(type)s, ligne %(number)s") % {"type": name.capitalize(), "number": number}
            yield from field_faults(where, model, row)
        yield from repeated_codes(rows)


def _unrecognisable(rows: Sequence[TypeRow], new_guide: str) -> Iterator[str]:
    for row in rows:
        guide = row.pattern.written_into(new_guide)
        first = next(other for other in rows if other.pattern.matches(guide))
        if first is row:
            continue
        if uncoded := next((each for each in (row, first) if not each.guide_codes.strip()), None):
            yield _(
                "Le type %(code)s n’a pas de codes du Guide, et c’est à eux qu’on reconnaît ses notices. "
                "Dans la colonne « Codes du Guide », donnez-lui un code qu’aucun autre type n’emploie."
            ) % {"code": uncoded.code}
        else:
            yield _(
                "Une notice de type %(code)s serait prise pour une notice de type %(other)s. "
                "Donnez à chaque type ses propres codes du Guide."
            ) % {"code": row.code, "other": first.code}
