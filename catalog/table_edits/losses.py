"""How an edit of the tables can hide a record without putting it in error: its types, its words, its title."""

from functools import cached_property

from django.utils.translation import gettext as _

from catalog.marc.headings import name_tags
from catalog.marc.record import MarcRecord
from catalog.marc.tables.definitions import Definitions, TypeRow
from catalog.records.columns import title_of
from catalog.search.entries import words_found
from catalog.table_edits.affected_tags import derived_from, tags_differing


class Losses:
    """Each method gives French sentences, and none if the record loses nothing. A gain is not reported."""

    def __init__(self, old: Definitions, new: Definitions) -> None:
        self.old, self.new = old, new

    def types(self, marc: MarcRecord) -> list[str]:
        kinds = (
            (_("Type de document : %(old)s → %(new)s"), Definitions.document_type_of),
            (_("Type de notice : %(old)s → %(new)s"), Definitions.record_type_of),
        )
        found = []
        for sentence, type_of in kinds:
            old, new = _code(type_of(self.old, marc.guide)), _code(type_of(self.new, marc.guide))
            if old and old != new:
                found.append(sentence % {"old": old, "new": new or _("(aucun)")})
        return found

    def indexing(self, marc: MarcRecord) -> list[str]:
        found = []
        for tag in sorted(self._tags_at_risk.intersection(zone.tag for zone in marc.zones)):
            part = marc._replace(zones=tuple(marc.tagged(tag)))
            old, new = words_found(part, self.old), words_found(part, self.new)
            if old - new:
                sentence = (
                    _("Une partie de la zone %(tag)s ne serait plus indexée.")
                    if new
                    else _("La zone %(tag)s ne serait plus indexée.")
                )
                found.append(sentence % {"tag": tag})
        return found

    def title(self, marc: MarcRecord) -> list[str]:
        old, new = title_of(marc, self.old), title_of(marc, self.new)
        if not old or old == new:
            return []
        return [_("Le titre deviendrait « %(title)s ».") % {"title": new} if new else _("Plus aucun titre.")]

    @cached_property
    def _tags_at_risk(self) -> set[str]:
        """A heading is indexed because the record's type names it, so it may go with no change to its own table."""
        return name_tags(self.old).union(tags_differing(self.old, self.new, derived_from))


def _code(row: TypeRow | None) -> str:
    return row.code if row else ""
