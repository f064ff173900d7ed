"""The rules on what a record may become, beside those on its 001 in `identifiers`. Each raises `SaveRefused`."""

from collections.abc import Mapping
from types import MappingProxyType

from django.utils.translation import gettext as _

from catalog.exchange import limits
from catalog.exchange.errors import BadRecord
from catalog.marc.findings import Finding, Mode
from catalog.marc.record import MarcRecord, to_document
from catalog.marc.tables.definitions import Formats
from catalog.models import Record
from catalog.models.keys import key
from catalog.records.checking import check, errors_brought_in
from catalog.records.refusals import HasErrors, SaveRefused

NO_DEMANDS: Mapping[int, str] = MappingProxyType({})


def check_savable(
    marc: MarcRecord,
    stored: Record | None,
    mode: Mode,
    formats: Formats,
    demanded: Mapping[int, str] = NO_DEMANDS,
    *,
    findings: list[Finding] | None = None,
) -> None:
    """Apply every rule, and write nothing. A caller that has already validated `marc` gives its `findings`."""
    if stored:
        check_same_format(marc, stored, formats)
    _check_size(marc, stored)
    if findings is None:
        findings = check(marc, mode, formats, demanded)
    if errors := errors_brought_in(stored, marc, findings, formats):
        raise HasErrors(errors)


def check_same_format(marc: MarcRecord, stored: Record, formats: Formats) -> None:
    if marc.format_code != stored.format_code:
        message = _(
            "Une notice ne peut pas changer de format (%(before)s, puis %(after)s). "
            "Rétablissez son Guide, ou créez une autre notice."
        )
        names = {"before": formats[stored.format_code].label, "after": formats[marc.format_code].label}
        raise SaveRefused(message % names)


def check_same_identifier(marc: MarcRecord, stored: Record) -> None:
    """Records saved together cannot claim a 001 one by one, so each keeps its own."""
    if key(marc.bare_identifier) != stored.identifier:
        raise SaveRefused(_("La zone 001 ne se change que dans une notice à la fois."))


def _check_size(marc: MarcRecord, stored: Record | None) -> None:
    """What could not be read back from a file is not saved, unless it is no larger than what is stored."""
    size = len(to_document(marc).encode())
    if stored and size <= len(stored.document.encode()):
        return
    try:
        limits.check_counts(len(marc.zones), sum(len(zone.subfields) for zone in marc.zones))
    except BadRecord as excess:
        raise SaveRefused(str(excess)) from None
    if size > limits.MAX_RECORD_BYTES:
        raise SaveRefused(str(limits.too_large()))
