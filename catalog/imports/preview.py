"""What importing a file would do, found by reading all of it and writing nothing."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from django.utils import timezone

from catalog.definitions.registry import current_formats
from catalog.exchange import Entry
from catalog.imports.files import RecordFile
from catalog.imports.local_work import edited_here
from catalog.imports.matching import Match, Matcher, MatchKind
from catalog.imports.notes import printable
from catalog.marc.findings import NOTE, Finding, Mode
from catalog.marc.folding import plain
from catalog.models import OnMatch, Record
from catalog.models.imports import OnDelete
from catalog.records.checking import check_many, count_errors
from catalog.records.columns import derive_columns, title_of

_SAMPLES = 5  # the first records, and as many more whose titles show the encoding
_SAMPLE_COLUMNS = ("title", "identifier", "is_authority", "record_type", "document_type")
_LISTED = 12
_DIFFERING_LISTED = 50


class _KindOfFinding(NamedTuple):
    severity: str
    code: str
    tag: str


@dataclass
class Preview:
    """What a file holds, in plain values that a batch keeps as JSON. The lists have the first or the most frequent."""

    total: int = 0
    new: int = 0
    same: int = 0
    different: int = 0
    edited_here: int = 0  # this and the next: among the different ones
    retitled: int = 0
    repeated: int = 0
    set_aside: int = 0
    deletions: int = 0
    deletable: int = 0  # the deletions that name a record of the catalogue
    rejected: int = 0
    authorities: int = 0
    faulty: int = 0
    samples: list[dict[str, Any]] = field(default_factory=list)
    differing: list[dict[str, Any]] = field(default_factory=list)
    to_delete: list[dict[str, Any]] = field(default_factory=list)
    problems: list[dict[str, Any]] = field(default_factory=list)
    warnings: list[dict[str, Any]] = field(default_factory=list)
    findings: list[dict[str, Any]] = field(default_factory=list)

    @property
    def readable(self) -> int:
        return self.total - self.rejected

    @property
    def matching(self) -> int:
        return self.same + self.different + self.set_aside

    def outcome(self, on_match: str, on_delete: str = OnDelete.SKIP) -> dict[str, int]:
        """Return the counts that the import would leave on its batch."""
        counts = {"read_count": self.total, "rejected_count": self.rejected, "faulty_count": self.faulty}
        binned = self.deletable if on_delete == OnDelete.BIN else 0
        counts |= {"binned_count": binned, "skipped_count": self.deletions - binned}
        if on_match == OnMatch.ADD:
            return counts | {"created_count": self.readable - self.deletions}
        replaced = self.different if on_match == OnMatch.REPLACE else 0
        return counts | {
            "created_count": self.new,
            "replaced_count": replaced,
            "unchanged_count": self.same,
            "skipped_count": self.different - replaced + self.repeated + self.set_aside + self.deletions - binned,
        }


def preview_file(file: RecordFile, on_chunk: Callable[[Sequence[Entry]], None], match_on: str = "") -> Preview:
    preview, matcher = Preview(), Matcher(timezone.now(), match_on)
    tally: Counter[_KindOfFinding] = Counter()
    for entries in file.chunks():
        _count_entries(preview, entries)
        matches = matcher.match(entries)
        _count_deletions(preview, [match for match in matches if match.is_stub])
        matches = [match for match in matches if not match.is_stub]
        _count_matches(preview, matches)
        _list_differing(preview, matches)
        _take_samples(preview, matches)
        for findings in check_many([(match.marc, Mode.LOADED) for match in matches], current_formats()):
            preview.faulty += bool(count_errors(findings))
            tally.update(_kinds_of(findings))
        on_chunk(entries)
    preview.warnings[:0] = [{"number": None, "message": printable(message)} for message in file.warnings]
    ranked = sorted(tally, key=lambda kind: (kind.severity, -tally[kind], kind))[:_LISTED]
    preview.findings = [{**kind._asdict(), "records": tally[kind]} for kind in ranked]
    return preview


def _kinds_of(findings: list[Finding]) -> set[_KindOfFinding]:
    return {_KindOfFinding(each.severity, each.code, each.tag or "") for each in findings if each.severity != NOTE}


def _count_entries(preview: Preview, entries: Sequence[Entry]) -> None:
    preview.total += len(entries)
    for entry in entries:
        if entry.problem:
            preview.rejected += 1
            _list(preview.problems, entry.number, entry.problem)
        for warning in entry.warnings:
            _list(preview.warnings, entry.number, warning)


def _list(listed: list[dict[str, Any]], number: int, message: str) -> None:
    if len(listed) < _LISTED:
        listed.append({"number": number, "message": printable(message)})


def _count_matches(preview: Preview, matches: Sequence[Match]) -> None:
    kinds = Counter(match.kind for match in matches)
    preview.new += kinds[MatchKind.NEW]
    preview.same += kinds[MatchKind.SAME]
    preview.different += kinds[MatchKind.DIFFERENT]
    preview.repeated += kinds[MatchKind.REPEATED]
    preview.set_aside += kinds[MatchKind.SET_ASIDE]
    for match in matches:
        if match.why:
            _list(preview.warnings, match.number, match.why)
    preview.authorities += sum(match.marc.is_authority for match in matches)


def _count_deletions(preview: Preview, stubs: Sequence[Match]) -> None:
    ids = [stub.record_id for stub in stubs if stub.record_id and stub.kind == MatchKind.DELETION]
    preview.deletions += len(stubs)
    preview.deletable += len(ids)
    listed = Record.objects.filter(pk__in=ids[: _DIFFERING_LISTED - len(preview.to_delete)]).order_by("pk")
    preview.to_delete += map(dict, listed.values("pk", "identifier", "title"))


def _list_differing(preview: Preview, matches: Sequence[Match]) -> None:
    """List the records that would be overwritten: the edited first, then those whose 001 may be shared by chance."""
    different = {match.record_id: match for match in matches if match.record_id and match.kind == MatchKind.DIFFERENT}
    if not different:
        return
    formats, edited = current_formats(), edited_here(different)
    rows = preview.differing
    for pk, identifier, stored_title in Record.objects.filter(pk__in=different).values_list(
        "pk", "identifier", "title"
    ):
        match = different[pk]
        title = title_of(match.marc, formats[match.marc.format_code])
        is_retitled = plain(title) != plain(stored_title)
        preview.retitled += is_retitled
        rows.append(
            {
                "number": match.number,
                "record_id": pk,
                "identifier": identifier,
                "stored_title": stored_title,
                "title": title,
                "edited": pk in edited,
                "retitled": is_retitled,
            }
        )
    preview.edited_here += len(edited)
    rows.sort(key=lambda row: (not row["edited"], not row["retitled"], row["number"]))
    del rows[_DIFFERING_LISTED:]


def _take_samples(preview: Preview, matches: Sequence[Match]) -> None:
    if len(preview.samples) == 2 * _SAMPLES:
        return
    formats, record = current_formats(), Record()
    for match in matches:
        derive_columns(record, match.marc, formats[match.marc.format_code])
        if len(preview.samples) < (_SAMPLES if record.title.isascii() else 2 * _SAMPLES):
            preview.samples.append({column: getattr(record, column) for column in _SAMPLE_COLUMNS})
