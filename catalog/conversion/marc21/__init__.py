"""MARC 21 as an export target: what the rule files of this folder cannot say."""

import re
from collections.abc import Mapping
from typing import ClassVar

from django.utils.translation import gettext_lazy

from catalog.conversion.engine import NO_CONTEXT, Conversion, convert
from catalog.conversion.omissions import Ledger
from catalog.conversion.source import ConversionContext, SourceRecord, is_from_bnf
from catalog.conversion.target import Target
from catalog.conversion.values import Reading, country_names, function_code, language_code, matching
from catalog.marc.coded import timestamp
from catalog.marc.record import IDENTIFIER_TAG, MARC21, MarcRecord, Zone

__all__ = ["MARC21_TARGET", "Conversion", "to_marc21"]

BNF = "FrPBN"  # in the MARC code list for organizations

_BNF_NUMBER = re.compile("FRBNF([0-9]{8})")
_ISNI = re.compile(r"ISNI(\d{15}[\dX])")
_RIGHT_TO_LEFT = ("Arab", "Hebr", "Syrc")
_UNSET_DAY = "000000"


def _owner(identifier: str, source: SourceRecord) -> str:
    """Return the code of the organization whose control number this is, which is its record's 003."""
    return BNF if is_from_bnf(identifier) else source.context.library


def _control_number(identifier: str | None, source: SourceRecord) -> str | None:
    """A receiving system resolves `(003)001`."""
    owner = _owner(identifier or "", source)
    return f"({owner}){identifier}" if identifier and owner else identifier


def _isni(value: str, _source: SourceRecord) -> str | None:
    match = _ISNI.fullmatch(value)
    return f"https://isni.org/isni/{match[1]}" if match else None


def _year(value: str, _source: SourceRecord) -> str | None:
    return re.sub(r"\D", "u", value) if re.fullmatch(r"[0-9][0-9.? ]{3}", value) else None


def _frequency(value: str, _source: SourceRecord) -> str | None:
    """In place of a frequency, the BnF says what kind of serial it is when none applies."""
    return None if value.lower() in ("collection", "site", "blog") else value


class Marc21(Target):
    code = MARC21
    label = "MARC 21"
    used_by = gettext_lazy("systèmes étrangers, WorldCat")
    syntaxes = ("iso2709", "marcxml", "json", "text")
    punctuates = True
    readings: ClassVar[Mapping[str, Reading]] = {
        "authority": lambda number, source: _control_number(source.authority_identifier(number), source),
        "date": matching("[0-9]{6}"),
        "frequency": _frequency,
        "isni": _isni,
        "record": lambda number, source: _control_number(source.record_identifier(number), source),
        "relator": lambda value, _source: function_code(MARC21_TARGET.folder.code_lists["relator"], value),
        "year": _year,
    }

    def indicator(self, mark: str, ledger: Ledger) -> str:
        zone = ledger.zone
        if mark == "C":
            return "1" if zone.first("a") in country_names() else "2"
        if zone.indicators[1:] == "5":
            ledger.indicators |= {2}
            return "3"
        return "1" if zone.first("m") else "0"

    def parallel(self, latin: Zone, original: Zone, script: str, number: int) -> list[Zone]:
        suffix = "" if script == "Latn" else "/" + self.folder.code_lists["script"].get(script, script)
        suffix += "/r" if script in _RIGHT_TO_LEFT else ""
        return [
            latin._replace(subfields=(("6", f"880-{number:02d}"), *latin.subfields)),
            Zone("880", original.indicators, (("6", f"{latin.tag}-{number:02d}{suffix}"), *original.subfields)),
        ]

    def finished(self, fields: list[Zone], source: SourceRecord) -> list[Zone]:
        fields = [_settled(field, source) if field.tag == "008" else field for field in fields]
        return [*_identity(source), _cataloguing_source(source), *_without_repeated_007(fields)]


def _identity(source: SourceRecord) -> list[Zone]:
    fields = []
    if identifier := source.identifier:
        fields.append(Zone(IDENTIFIER_TAG, value=identifier))
        if owner := _owner(identifier, source):
            fields.append(Zone("003", value=owner))
    if changed := source.context.changed:
        fields.append(Zone("005", value=timestamp(changed)))
    # An analytic has the digits of its host.
    if not source.host_number and (number := _BNF_NUMBER.match(identifier)):
        fields.append(Zone("035", "  ", (("a", f"({BNF}){number[1]}"),)))
    return fields


def _cataloguing_source(source: SourceRecord) -> Zone:
    author = _owner(source.identifier, source)
    subfields = [("a", author), ("b", "fre"), ("c", source.context.library or author)]
    if source.is_authority and source.record.guide[9:10] == "m":
        subfields.append(("f", "ram"))
    return Zone("040", "  ", tuple(pair for pair in subfields if pair[1]))


def _settled(field: Zone, source: SourceRecord) -> Zone:
    text = field.value or ""
    if text.startswith(_UNSET_DAY):
        text = f"{source.entered:%y%m%d}{text[6:]}"
    if source.is_authority:
        return field._replace(value=text)
    # An analytic's own language comes before its host's.
    own = source.record.first("041") if source.host_number else None
    if own and (language := language_code(own.first("a") or "")):
        text = text[:35] + language + text[38:]
    return field._replace(value=text[:6] + _dates(text[6], text[7:11], text[11:15]) + text[15:])


def _dates(kind: str, first: str, second: str) -> str:
    """MARC 21 ties the two dates to the type of date, where INTERMARC leaves blanks."""
    if kind == "n" and first != "uuuu":
        kind = "s"
    if kind == "s" and second.strip():
        kind = "m"
    if kind == "s" and first == "uuuu":
        kind = "n"
    if not second.strip():
        second = {"s": "    ", "c": "9999"}.get(kind, "uuuu")
    return kind + first + second


def _without_repeated_007(fields: list[Zone]) -> list[Zone]:
    """The one that the document type gives, with no specific material, yields to those of the carriers."""
    carriers = dict.fromkeys(field.value or "" for field in fields if field.tag == "007")
    if len(carriers) == sum(field.tag == "007" for field in fields) < 2:
        return fields
    specific = {value[0] for value in carriers if value[1] != "u"}
    kept = [Zone("007", value=value) for value in carriers if value[1] != "u" or value[0] not in specific]
    return [*kept, *(field for field in fields if field.tag != "007")]


MARC21_TARGET: Target = Marc21()


def to_marc21(record: MarcRecord, context: ConversionContext = NO_CONTEXT) -> Conversion:
    return convert(record, MARC21_TARGET, context)
