"""UNIMARC as an export target, as the BnF writes it: what the rule files of this folder cannot say."""

import re
from collections.abc import Mapping
from datetime import date
from typing import ClassVar

from catalog.conversion.engine import NO_CONTEXT, Conversion, convert
from catalog.conversion.omissions import Ledger
from catalog.conversion.source import ConversionContext, SourceRecord, is_bnf_number, is_from_bnf
from catalog.conversion.target import Target
from catalog.conversion.values import Reading, country_names, function_code, is_country_code, language_code, matching
from catalog.marc.coded import timestamp
from catalog.marc.record import IDENTIFIER_TAG, UNIMARC, MarcRecord, Zone

BNF = "FR-751131015"  # its ISIL

_UNSET_DAY = "00000000"
_VAGUE_CODES = ("mul", "und", "ZZ")  # what 008 says when a zone lists the languages or the countries


def _day_entered(value: str, _source: SourceRecord) -> str | None:
    if not re.fullmatch("[0-9]{6}", value):
        return None
    return ("19" if int(value[:2]) > date.today().year % 100 else "20") + value


def _country(value: str, _source: SourceRecord) -> str | None:
    return value.upper() if value in ("xx", "zz") or is_country_code(value) else None


def _title_language(coded: str, _source: SourceRecord) -> str | None:
    """The value has lost any opening blanks, so the language of `$w` is found from its end."""
    found = re.search("[a-z]{3}(?=[^a-z]?$)", coded)
    return language_code(found[0]) if found else None


class Unimarc(Target):
    code = UNIMARC
    label = "UNIMARC"
    used_by = "Koha, PMB, Sudoc"
    syntaxes = ("iso2709", "marcxchange", "json", "text")
    filing_marks = ("\x98", "\x9c")
    readings: ClassVar[Mapping[str, Reading]] = {
        # The BnF links by its eight digits, which systems that take its records know how to follow.
        "authority": lambda number, source: number if is_bnf_number(number) else source.authority_identifier(number),
        "country": _country,
        "date": _day_entered,
        "ISSN centre": lambda value, _source: value.replace(" ", "0") if re.fullmatch(r"[ \d]\w", value) else None,
        "record": lambda number, source: number if is_bnf_number(number) else source.record_identifier(number),
        "relator": lambda value, _source: function_code(UNIMARC_TARGET.folder.code_lists["relator"], value),
        "title language": _title_language,
        "year": matching(r"[0-9][0-9.? ]{3}"),
    }

    def implied_zones(self, source: SourceRecord) -> list[Zone]:
        """A record made before 051 existed has its content and media types from its host or its document type."""
        if source.is_authority or "051" in source.tags:
            return []
        guide = source.record.guide
        if source.host and source.host.guide[22:23] == guide[22:23] and (zones := source.host.tagged("051")):
            return zones
        content, _blank, media = self.folder.code_lists["implied types"].get(guide[22:23], "").partition(" ")
        media = {"m": "h", "s": "c"}.get(guide[23:24], media)
        return [Zone("051", "  ", tuple(pair for pair in (("a", content), ("b", media)) if pair[1]))]

    def indicator(self, mark: str, ledger: Ledger) -> str:
        zone = ledger.zone
        if mark == "C":
            return "1" if zone.first("a") in country_names() else "2"
        if mark == "M":
            return "1" if any(code in "idl" for code, _value in zone.subfields) and not zone.first("b") else "0"
        if mark == "S":
            ledger.indicators |= {1}
            return "0" if zone.indicators.startswith("0") else "1"
        return "1" if zone.first("m") else "0"

    def parallel(self, latin: Zone, original: Zone, script: str, number: int) -> list[Zone]:
        scripts = self.folder.code_lists["script"]
        return [
            field._replace(subfields=(("6", f"a{number:02d}"), ("7", code), *field.subfields))
            for field, code in ((latin, scripts["Latn"]), (original, scripts.get(script, "zz")))
        ]

    def finished(self, fields: list[Zone], source: SourceRecord) -> list[Zone]:
        fields = [_settled(field, source) if field.tag in ("100", "200") else field for field in fields]
        for tag in ("101", "102"):
            fields = _merged(fields, tag, source)
        entered = next(field for field in fields if field.tag == "100").subfields[0][1][:8]
        if source.identifier:
            fields.append(Zone(IDENTIFIER_TAG, value=source.identifier))
        if changed := source.context.changed:
            fields.append(Zone("005", value=timestamp(changed)))
        return [*_originating_sources(entered, source), *fields]


def _settled(field: Zone, source: SourceRecord) -> Zone:
    if field.tag == "200":
        # The languages of parallel titles close the field.
        is_sorted = source.is_authority or "247" not in source.tags
        return field if is_sorted else field._replace(subfields=tuple(sorted(field.subfields, key=_is_language)))
    text = field.subfields[0][1]
    if text.startswith(_UNSET_DAY):
        text = f"{source.entered:%Y%m%d}{text[8:]}"
    if not source.is_authority and source.record.guide[8:9] != "s" and text[8] in "du" and text[9:13].strip():
        text = text[:8] + ("g" if text[13:17].strip() else "d") + text[9:]
    return field._replace(subfields=(("a", text),))


def _is_language(subfield: tuple[str, str]) -> bool:
    return subfield[0] == "z"


def _merged(fields: list[Zone], tag: str, source: SourceRecord) -> list[Zone]:
    """The code of 008 and those of the zone that lists them make one field."""
    same = [field for field in fields if field.tag == tag]
    if len(same) < 2:
        return fields
    first, *others = same
    listed = [pair for field in others for pair in field.subfields]
    is_enough = any(code == "a" for code, _value in listed) and (source.host or first.first("a") in _VAGUE_CODES)
    subfields = listed if is_enough or set(first.subfields) <= set(listed) else [*first.subfields, *listed]
    return [*(field for field in fields if field.tag != tag), others[0]._replace(subfields=tuple(subfields))]


def _originating_sources(entered: str, source: SourceRecord) -> list[Zone]:
    """The agency that made the record, and this library if it only passes the record on."""
    library = source.context.library
    author = BNF if is_from_bnf(source.identifier) else library
    subfields = [*_agency(author), ("c", entered)]
    if not source.is_authority:
        subfields += [("g", "AFNOR"), ("h", source.identifier), ("2", "intermrc")]
    fields = [Zone("801", " 0", tuple(pair for pair in subfields if pair[1]))]
    if library and library != author:
        fields.append(Zone("801", " 3", (*_agency(library), ("c", f"{source.context.changed or date.today():%Y%m%d}"))))
    return fields


def _agency(code: str) -> list[tuple[str, str]]:
    """An ISIL starts with its country."""
    prefix, hyphen, _rest = code.partition("-")
    return [("a", prefix.upper() if hyphen and is_country_code(prefix.lower()) else "FR"), ("b", code)]


UNIMARC_TARGET: Target = Unimarc()


def to_unimarc(record: MarcRecord, context: ConversionContext = NO_CONTEXT) -> Conversion:
    return convert(record, UNIMARC_TARGET, context)
