"""What an edit of the tables would mean for the stored records."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping
from enum import StrEnum
from typing import NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from catalog.marc.findings import ERROR
from catalog.marc.tables.definitions import Formats
from catalog.models import Record
from catalog.records.checking import check_many, count_errors
from catalog.records.scanning import pages_of_records
from catalog.table_edits.affected_tags import tags_to_reindex
from catalog.table_edits.losses import Losses
from catalog.wording import findings as messages


class Effect(StrEnum):
    ERRORS = "errors"
    TYPES = "types"
    INDEX = "index"
    TITLE = "title"

    def counted(self, count: int) -> str:
        match self:
            case Effect.ERRORS:
                text = ngettext(
                    "%(count)d notice aujourd’hui sans erreur serait en erreur.",
                    "%(count)d notices aujourd’hui sans erreur seraient en erreur.",
                    count,
                )
            case Effect.TYPES:
                text = ngettext(
                    "%(count)d notice perdrait son type de document ou de notice, ou en changerait.",
                    "%(count)d notices perdraient leur type de document ou de notice, ou en changeraient.",
                    count,
                )
            case Effect.INDEX:
                text = ngettext(
                    "%(count)d notice porte une zone qui ne serait plus indexée pour la recherche.",
                    "%(count)d notices portent une zone qui ne serait plus indexée pour la recherche.",
                    count,
                )
            case Effect.TITLE:
                text = ngettext(
                    "%(count)d notice perdrait son titre dans les listes, ou en changerait.",
                    "%(count)d notices perdraient leur titre dans les listes, ou en changeraient.",
                    count,
                )
        return text % {"count": count}


class Consequence(NamedTuple):
    """A record has at most one of each effect."""

    record_id: int
    effect: Effect
    details: list[str]  # French sentences


def counts_by_effect(consequences: Iterable[Consequence]) -> dict[Effect, int]:
    counts = Counter(each.effect for each in consequences)
    return {effect: counts[effect] for effect in Effect if counts[effect]}


class Comparison(NamedTuple):
    """The tables on both sides of an edit. They must be consistent."""

    before: Formats
    after: Formats
    tags_to_check: Mapping[str, Collection[str] | None]  # by format, the tags of the records to validate, None for all

    def consequences(self, among: range | None = None) -> list[Consequence]:
        """List what would happen to the live records, in the order of their ids."""
        found: list[Consequence] = []
        for code in self.before:
            for page in pages_of_records(code, self.tags_to_check.get(code, ()), among):
                found += self._new_errors(page)
            found += self._losses(code, among)
        return sorted(found)

    def _new_errors(self, records: list[Record]) -> Iterator[Consequence]:
        after = check_many([(record.marc, record.mode) for record in records], self.after, for_errors=True)
        failing = [(record, own) for record, own in zip(records, after, strict=True) if count_errors(own)]
        # The stored count is not trusted: it may still be following an earlier edit.
        before = check_many([(record.marc, record.mode) for record, _own in failing], self.before, for_errors=True)
        for (record, findings), known in zip(failing, before, strict=True):
            if not count_errors(known):
                definitions = self.after[record.format_code]
                details = [
                    _("%(where)s : %(what)s")
                    % {"where": messages.locate(finding), "what": messages.describe(finding, definitions)}
                    for finding in findings
                    if finding.severity == ERROR
                ]
                yield Consequence(record.pk, Effect.ERRORS, list(dict.fromkeys(details)))

    def _losses(self, format_code: str, among: range | None) -> Iterator[Consequence]:
        old, new = self.before[format_code], self.after[format_code]
        losses = Losses(old, new)
        tests = {Effect.TYPES: losses.types, Effect.INDEX: losses.indexing, Effect.TITLE: losses.title}
        for page in pages_of_records(format_code, tags_to_reindex(old, new), among):
            for record in page:
                marc = record.marc
                for effect, test in tests.items():
                    if details := test(marc):
                        yield Consequence(record.pk, effect, details)
