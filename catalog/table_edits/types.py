"""A format's document types, record types and settings, as a table to edit."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from catalog.definitions.registry import current_formats
from catalog.marc.record import GUIDE_LENGTH, GUIDE_TAG
from catalog.marc.tables.definitions import Definitions, Formats, TypeRow, joined
from catalog.marc.tables.new_types import with_column, with_guide_codes
from catalog.models import DocumentType, Format, Record, RecordType, TableChange
from catalog.table_edits.fields import field_faults, repeated_codes
from catalog.table_edits.tables import EditableTable


@dataclass(frozen=True, kw_only=True)
class FormatTable:
    """The part of `Definitions` that is edited on the format's own page."""

    label: str
    new_guide: str = ""
    title_tag: str = ""
    unlinkable_guide: str = ""
    document_types: tuple[TypeRow, ...] = ()
    record_types: tuple[TypeRow, ...] = ()


def format_table(definitions: Definitions) -> FormatTable:
    return FormatTable(**{each.name: getattr(definitions, each.name) for each in fields(FormatTable)})


@dataclass(frozen=True)
class EditableTypes(EditableTable[FormatTable]):
    kind = TableChange.Kind.FORMAT
    value_type = FormatTable

    key: str
    # For each new document type, the one whose statuses it starts with.
    copies: Mapping[str, str] = field(default_factory=dict, compare=False)

    @property
    def name(self) -> str:
        return current_formats()[self.key].label

    @property
    def address(self) -> dict[str, str]:
        return {"format_code": self.key, "key": self.key}

    def value_in(self, formats: Formats) -> FormatTable:
        return format_table(formats[self.key])

    def describe(self, old: FormatTable | None, new: FormatTable | None) -> list[str]:
        copied = _("%(new)s reprend dans toutes les zones les statuts de %(model)s.")
        added = _codes(new.document_types) - _codes(old.document_types) if old and new else set()
        return super().describe(old, new) + [
            copied % {"new": code, "model": model} for code, model in self.copies.items() if code in added
        ]

    def faults(self, old: FormatTable | None, new: FormatTable | None) -> Iterator[str]:
        if old is None or new is None:
            yield _("Un format ne peut pas être supprimé.")
            return
        if malformed := list(_malformed(new)):
            yield from malformed
            return
        for column, had, has in (
            ("document_type", old.document_types, new.document_types),
            ("record_type", old.record_types, new.record_types),
        ):
            known = set(_unrecognisable(had, old.new_guide))
            yield from dict.fromkeys(fault for fault in _unrecognisable(has, new.new_guide) if fault not in known)
            yield from self._still_used(column, _codes(had) - _codes(has))
        known = _codes(old.document_types)
        for model in sorted({model for code, model in self.copies.items() if code not in known} - known):
            yield _("Le type de document « %(code)s » n’existe pas. Choisissez un autre modèle.") % {"code": model}

    def _still_used(self, column: str, removed: set[str]) -> Iterator[str]:
        for code in sorted(removed):
            if count := Record.objects.live().filter(format_code=self.key, **{column: code}).count():
                yield ngettext(
                    "%(count)s notice est de type %(code)s. Changez son type avant de le supprimer.",
                    "%(count)s notices sont de type %(code)s. Changez leur type avant de le supprimer.",
                    count,
                ) % {"count": count, "code": code}

    def written_into(self, formats: Formats, value: FormatTable | None) -> Formats:
        assert value is not None
        edited = replace(formats[self.key], **vars(value))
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

    def formats_to_check(self, formats: Formats, value: FormatTable | None) -> list[str]:
        own = formats[self.key]
        linking = [code for code, other in formats.items() if own.is_authority and other.authorities is own]
        return [self.key, *linking]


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
