"""A record's findings summed up by kind, with the places on its page that they lead to."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from catalog.marc.findings import ERROR, NOTE, WARNING, Finding
from catalog.marc.record import GUIDE_TAG
from catalog.wording.findings import code_label, locate

SEVERITIES = (ERROR, WARNING, NOTE)
GUIDE_ANCHOR = "guide"


class FindingPlace(NamedTuple):
    name: str
    anchor: str  # of the first finding there; empty if the zone is missing
    times: int


class FindingSummary(NamedTuple):
    """The findings of one kind, for the summary."""

    severity: str
    name: str
    places: list[FindingPlace]


def finding_groups(findings: Sequence[Finding]) -> list[FindingSummary]:
    """Group the findings by kind, the gravest first."""
    anchors: dict[tuple[str, str], dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for finding in sorted(findings, key=lambda each: SEVERITIES.index(each.severity)):
        anchors[finding.severity, finding.code][locate(finding)].append(anchor_of(finding))
    return [
        FindingSummary(
            severity, code_label(code), [FindingPlace(name, found[0], len(found)) for name, found in places.items()]
        )
        for (severity, code), places in anchors.items()
    ]


def anchor_of(finding: Finding) -> str:
    if finding.zone_index is None:
        return GUIDE_ANCHOR if finding.tag == GUIDE_TAG else ""
    return f"zone-{finding.zone_index + 1}"
