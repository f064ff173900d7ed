"""A survey's groups, arranged for the quality page."""

from collections.abc import Sequence
from typing import Any, NamedTuple
from urllib.parse import urlencode

from django.urls import reverse
from django.utils.translation import gettext as _

from catalog.marc.tables.definitions import Definitions
from catalog.models import FindingGroup, Survey, choices
from catalog.wording.findings import code_label, tag_name

CHART_LENGTH = 10
LIST_LENGTH = 300


class ReportLine(NamedTuple):
    rule: str
    zone: str
    zone_label: str
    group: FindingGroup
    url: str
    share: str  # of the longest bar, as an SVG length


class Total(NamedTuple):
    severity: str
    label: str
    record_count: int
    percent: float


def report(survey: Survey, definitions: Definitions, severity: str | None) -> dict[str, Any]:
    """With no `severity`, the gravest that has findings is shown."""
    groups = survey.groups.filter(format_code=definitions.code).defer("record_ids")
    groups = groups.order_by("-record_count", "code", "tag")
    record_count = survey.records_by_format.get(definitions.code, 0)
    counts = dict(groups.filter(code=None, tag=None).values_list("severity", "record_count"))
    if severity not in choices.SEVERITIES:
        severity = next((each for each in choices.SEVERITIES if each in counts), "error")
    labels = {"error": _("avec erreurs"), "warning": _("avec avertissements"), "note": _("avec remarques")}
    groups = groups.filter(severity=severity)
    pairs = groups.filter(code__isnull=False, tag__isnull=False)
    return {
        "record_count": record_count,
        "severity": severity,
        "totals": [
            Total(each, label, counts.get(each, 0), 100 * counts.get(each, 0) / (record_count or 1))
            for each, label in labels.items()
        ],
        "by_rule": entries(list(groups.filter(code__isnull=False, tag=None)[:CHART_LENGTH]), definitions),
        "by_zone": entries(list(groups.filter(code=None, tag__isnull=False)[:CHART_LENGTH]), definitions),
        "pairs": entries(list(pairs[:LIST_LENGTH]), definitions),
        "pairs_left_out": max(0, pairs.count() - LIST_LENGTH),
    }


def entries(groups: Sequence[FindingGroup], definitions: Definitions) -> list[ReportLine]:
    longest = max((group.record_count for group in groups), default=1)
    return [
        ReportLine(
            code_label(group.code or ""),
            tag_name(group.tag),
            table.label if (table := definitions.zones.get(group.tag or "")) else "",
            group,
            records_url(group),
            f"{max(1, 100 * group.record_count / longest):.1f}%",
        )
        for group in groups
    ]


def records_url(group: FindingGroup) -> str:
    """Return the address of a group's records. It names the group and not its row, so it outlives the survey."""
    named = {"format": group.format_code, "severity": group.severity, "code": group.code, "tag": group.tag}
    query = urlencode({name: value for name, value in named.items() if value is not None})
    return f"{reverse('quality-records')}?{query}"
