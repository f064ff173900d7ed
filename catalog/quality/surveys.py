"""Findings across the whole catalogue, counted by rule and zone in the background."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from datetime import timedelta

from django.db import transaction
from django.db.models import Max
from django.utils import timezone

from catalog.definitions.registry import current_formats
from catalog.definitions.version import tables_version
from catalog.marc.findings import Finding
from catalog.models import FindingGroup, Record, Revision, Survey
from catalog.models.keys import key
from catalog.records.checking import check_many
from catalog.records.scanning import pages_of_records
from catalog.work.queue import schedule
from catalog.work.reporting import report_progress

# A survey that has shown no progress for this long has lost its worker.
_ABANDONED_AFTER = timedelta(minutes=5)

# Severity, code, tag, as in `FindingGroup`.
GroupKey = tuple[str, str | None, str | None]


def latest_survey() -> Survey | None:
    return Survey.objects.filter(finished_at__isnull=False).order_by("pk").last()


def running_survey() -> Survey | None:
    return Survey.objects.filter(finished_at__isnull=True, active_at__gt=timezone.now() - _ABANDONED_AFTER).last()


def is_outdated(survey: Survey) -> bool:
    return survey.catalogue_state != _catalogue_state()


def _catalogue_state() -> str:
    """Every write to a record adds a revision; the count catches records removed for good."""
    return f"{tables_version()} {Revision.objects.aggregate(last=Max('pk'))['last']} {Record.objects.count()}"


def groups_of(finding: Finding) -> list[GroupKey]:
    return [(finding.severity, code, tag) for code in (finding.code, None) for tag in (key(finding.tag), None)]


class _Tally:
    def __init__(self) -> None:
        self.record_count = 0
        self.findings: Counter[GroupKey] = Counter()
        self.record_ids: defaultdict[GroupKey, list[int]] = defaultdict(list)

    def add(self, record_id: int, findings: Iterable[Finding]) -> None:
        own = Counter(group for finding in findings for group in groups_of(finding))
        self.record_count += 1
        self.findings.update(own)
        for group in own:
            self.record_ids[group].append(record_id)


def run_survey(survey_id: int) -> None:
    """Validate every live record, then replace the earlier surveys. Stops if the survey is dropped meanwhile."""
    survey = Survey.objects.filter(pk=survey_id, finished_at__isnull=True)
    total = Record.objects.live().count()
    if not survey.update(catalogue_state=_catalogue_state(), total=total):
        return
    formats = current_formats()
    tallies = {code: _Tally() for code in formats}
    done = 0
    for code, tally in tallies.items():
        for page in pages_of_records(code, None):
            findings = check_many([(record.marc, record.mode) for record in page], formats)
            for record, own in zip(page, findings, strict=True):
                tally.add(record.pk, own)
            done += len(page)
            report_progress(done, total)
            if not survey.update(done=done, active_at=timezone.now()):
                return
    counts = {code: tally.record_count for code, tally in tallies.items() if tally.record_count}
    with transaction.atomic():
        if survey.update(finished_at=timezone.now(), records_by_format=counts):
            Survey.objects.filter(pk__lt=survey_id).delete()
            for code, tally in tallies.items():
                _store(survey_id, code, tally)


def _store(survey_id: int, format_code: str, tally: _Tally) -> None:
    groups = (
        FindingGroup(
            survey_id=survey_id,
            format_code=format_code,
            severity=severity,
            code=code,
            tag=tag,
            finding_count=tally.findings[severity, code, tag],
            record_count=len(ids),
            record_ids=ids,
        )
        for (severity, code, tag), ids in tally.record_ids.items()
    )
    FindingGroup.objects.bulk_create(groups, batch_size=20)


@transaction.atomic
def request_survey() -> None:
    """Queue a survey, unless one is under way."""
    if running_survey() is None:
        Survey.objects.filter(finished_at__isnull=True).delete()
        schedule("quality.survey_catalogue", Survey.objects.create().pk)
