"""Record lines in, findings out, each as `severity code place`."""

from dataclasses import replace

from catalog.marc.findings import Context, Mode
from catalog.marc.new_records import with_types
from catalog.marc.validation import validate
from catalog.wording.findings import locate
from tests.sample_records import record

DOCUMENT_TYPES = ("IMP", "SON", "IA", "MM", "INF", "IF", "CP", "MUS", "MSM", "OBJ", "SPE")
RECORD_TYPES = ("PER", "COL", "MON", "ENS", "ANL", "REC", "HIS", "SPE")


def typed(definitions, *lines, document_type="IMP", record_type="PER"):
    return record(*lines, guide=with_types(definitions.new_guide, definitions, document_type, record_type))


def judge(definitions, *lines, mode=Mode.CURRENT, authorities=None, demanded=None, **types):
    """The findings in these zones. From the second zone of a tag on, the place ends with its rank."""
    findings = validate(typed(definitions, *lines, **types), definitions, mode, Context(authorities, demanded or {}))
    return [summary(finding) for finding in findings if finding.zone_index is not None]


def summary(finding):
    rank = f" ({finding.occurrence})" if (finding.occurrence or 1) > 1 else ""
    return f"{finding.severity} {finding.code} {locate(finding)}{rank}"


def with_tables(definitions, *tables):
    return replace(definitions, zones={**definitions.zones, **{table.tag: table for table in tables}})
