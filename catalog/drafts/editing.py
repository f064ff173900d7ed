"""A draft opened for change, the place where a change leaves the cursor, and its refusal."""

import json
from typing import NamedTuple, Self

from django.utils import timezone
from django.utils.translation import gettext as _

from catalog.drafts.sheet import Box, Origin, Sheet, SheetZone
from catalog.links.targets import Targets, Wanted, records_by_number
from catalog.marc.findings import Mode
from catalog.marc.links.parts import LinkPart, targets_format
from catalog.marc.record import MarcRecord
from catalog.marc.scope import Scope
from catalog.marc.tables.definitions import Definitions, Formats
from catalog.marc.tables.rows import ZoneTable
from catalog.models import Draft


class Refused(Exception):
    """The sheet was not changed. `str()` says why, to the cataloguer."""


class Place(NamedTuple):
    """Where the cataloguer goes on after a change."""

    zone: int
    box: int | None = None


class DraftKeys:
    """Gives out new keys. They are counted on the draft and not in its sheet, so that an undo never frees one."""

    def __init__(self, draft: Draft) -> None:
        self._draft = draft

    def __iter__(self) -> Self:
        return self

    def __next__(self) -> int:
        self._draft.next_key += 1
        return self._draft.next_key - 1


class Editing:
    """Changes replace `sheet`; nothing reaches the database before `keep`."""

    def __init__(self, draft: Draft, formats: Formats, sheet: Sheet | None = None) -> None:
        self.draft, self.formats = draft, formats
        self.sheet = sheet or Sheet.from_document(draft.document)
        self.keys = DraftKeys(draft)
        self.notices: list[str] = []
        self._targets: dict[Wanted, MarcRecord | None] = {}

    @property
    def definitions(self) -> Definitions:
        return self.formats[self.sheet.format_code]

    @property
    def scope(self) -> Scope:
        imported = self.draft.record is not None and self.draft.record.imported
        mode = Mode.of(retrospective=self.sheet.retrospective, imported=imported)
        return Scope.of(self.sheet.guide, self.definitions, mode)

    @property
    def unread_text(self) -> str | None:
        return json.loads(self.draft.unread_text) if self.draft.unread_text else None

    @unread_text.setter
    def unread_text(self, text: str | None) -> None:
        self.draft.unread_text = "" if text is None else json.dumps(text)

    def table(self, zone: SheetZone) -> ZoneTable | None:
        return self.definitions.zones.get(zone.tag)

    def know(self, targets: Targets) -> None:
        """Keep the targets of a whole sheet, so that no zone has to look up its own."""
        self._targets |= {Wanted.by(part): targets.marc_of(part) for part in targets.parts}

    def target_of(self, part: LinkPart) -> MarcRecord | None:
        if (wanted := Wanted.by(part)) not in self._targets:
            found = records_by_number([part.number], targets_format(part.table, self.definitions).code)
            if not found:
                return None
            self._targets[wanted] = found[part.number].marc
        return self._targets[wanted]

    def zone(self, key: int | None) -> SheetZone:
        zone = self.sheet.zone(key)
        if zone is None:
            raise Refused(_("Cette zone n’est plus dans le brouillon."))
        return zone

    def box(self, zone: SheetZone, key: int | None) -> Box:
        box = zone.box(key)
        if box is None:
            raise Refused(_("Cette sous-zone n’est plus dans le brouillon."))
        return box

    def put(self, zone: SheetZone) -> None:
        """Store a zone that the cataloguer has touched."""
        self.sheet = self.sheet.with_zone(zone._replace(origin=Origin.ENTERED))

    def keep(self) -> None:
        draft = self.draft
        draft.document = self.sheet.to_document()
        draft.has_changes = draft.document != draft.base_document or bool(draft.unread_text)
        draft.updated_at = timezone.now()
        draft.save(update_fields=None if draft._state.adding else _CHANGING)


_CHANGING = [
    *("document", "unread_text", "has_changes", "next_key", "updated_at"),
    *("first_step", "step", "last_step", "typing_in", "applied"),
]
