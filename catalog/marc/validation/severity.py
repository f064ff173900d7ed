"""How grave a fault is depends on how sure its definition is."""

from catalog.marc.findings import ERROR, WARNING
from catalog.marc.scope import Refusal
from catalog.marc.tables.rows import Source

# (severity, code)
Verdict = tuple[str, str]

_REFUSAL_PREFIXES = {Refusal.FORBIDDEN: "forbidden", Refusal.LOADED_ONLY: "loadedOnly"}


def severity_of(*sources: str, wanted: str = ERROR) -> str:
    """`sources` run from a row out to its zone, and the first that is stated holds."""
    for source in sources:
        if source:
            return softened(wanted) if source == Source.INFERRED else wanted
    return wanted


def softened(severity: str) -> str:
    return WARNING if severity == ERROR else severity


def refusal_verdict(refusal: Refusal | None, subject: str, severity: str) -> Verdict | None:
    """`subject` ends the code: Field, Indicator, Subfield or Position."""
    if refusal is None:
        return None
    if refusal == Refusal.OBSOLETE:
        return WARNING, f"deprecated{subject}" if subject in ("Field", "Subfield") else "deprecatedCode"
    if refusal == Refusal.RECORD_TYPE:
        return severity, "wrongRecordType"
    return severity, _REFUSAL_PREFIXES[refusal] + subject
