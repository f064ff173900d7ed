"""Reads the tables in fixtures/. docs/zone-tables.md describes the files."""

import tomllib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from catalog.marc.tables.definitions import CodeListTable, CodeRow, Definitions, TypeRow, joined
from catalog.marc.tables.isbd_rows import IsbdRow
from catalog.marc.tables.link_rows import LinkRow
from catalog.marc.tables.rows import IndicatorRow, PositionRow, RuleRow, SubfieldRow, ValueRow, ZoneTable
from catalog.marc.tables.usual_rows import UsualRow
from catalog.support.resources import RESOURCES

FIXTURES = RESOURCES / "fixtures"

Fields = dict[str, Any]


@cache
def shipped_definitions() -> Mapping[str, Definitions]:
    return read_definitions(FIXTURES)


def read_definitions(folder: Path) -> Mapping[str, Definitions]:
    code_lists = {path.stem: _code_list(path) for path in sorted(folder.glob("code-lists/*.toml"))}
    return joined(_format(path, code_lists) for path in sorted(folder.glob("*/format.toml")))


def _load(path: Path) -> Fields:
    return tomllib.loads(path.read_text(encoding="utf-8"))


def _blanks(text: str) -> str:
    return text.replace("#", " ")


def _code_list(path: Path) -> CodeListTable:
    fields = _load(path)
    codes = tuple(CodeRow(**row) for row in fields.pop("codes"))
    return CodeListTable(name=path.stem, codes=codes, **fields)


def _format(path: Path, code_lists: Mapping[str, CodeListTable]) -> Definitions:
    fields = _load(path)
    definitions = Definitions(
        code=path.parent.name,
        new_guide=_blanks(fields.pop("new_guide")),
        document_types=tuple(TypeRow(**row) for row in fields.pop("document_types")),
        record_types=tuple(TypeRow(**row) for row in fields.pop("record_types")),
        code_lists=code_lists,
        **fields,
    )
    columns = [row.code for row in definitions.document_types]
    return replace(definitions, zones={table.tag: table for table in _zones(path.parent, columns)})


def _zones(folder: Path, columns: list[str]) -> Iterator[ZoneTable]:
    usual = _load(folder / "usual.toml") if (folder / "usual.toml").exists() else {}
    isbd = _load(folder / "isbd.toml") if (folder / "isbd.toml").exists() else {}
    search = _load(folder / "search.toml") if (folder / "search.toml").exists() else {}
    for path in sorted(folder.glob("zones/*.toml")):
        for tag, fields in _load(path).items():
            try:
                table = _zone(tag, {"usual": usual.get(tag, ()), **fields}, columns)
                yield _with_indexes(_with_isbd(table, **isbd.get(tag, {})), search.get(tag, {}))
            except (TypeError, ValueError) as error:
                raise ValueError(f"{path}, zone {tag}: {error}") from error


def _zone(tag: str, fields: Fields, columns: list[str]) -> ZoneTable:
    """Rows are flat, as in print: a value belongs to the indicator or position above it, a position to the subfield."""
    zone = _common(fields, columns)
    coded_row, choice_row = zone, None
    for row in (_common(row, columns) for row in zone.pop("rows", [])):
        if "indicator" in row:
            choice_row = row
            zone.setdefault("indicators", []).append(row)
        elif "subfield" in row:
            coded_row, choice_row = row, None
            zone.setdefault("subfields", []).append(row)
        elif "position" in row:
            choice_row = row
            coded_row.setdefault("positions", []).append(row)
        elif choice_row is not None:
            choice_row.setdefault("values", []).append(row)
        else:
            raise ValueError(f"a value with no indicator or position above it: {row}")
    return ZoneTable(
        tag=tag,
        record_types=tuple(zone.pop("record_types", ())),
        documented_for=tuple(zone.pop("documented_for", ())),
        usual=tuple(map(_usual, zone.pop("usual"))),
        indicators=tuple(map(_indicator, zone.pop("indicators", ()))),
        subfields=tuple(map(_subfield, zone.pop("subfields", ()))),
        positions=tuple(map(_position, zone.pop("positions", ()))),
        rules=tuple(map(_rule, zone.pop("rules", ()))),
        links=tuple(map(_link, zone.pop("links", ()))),
        **zone,
    )


def _common(row: Fields, columns: list[str]) -> Fields:
    letters = row.pop("status", "A")
    row["statuses"] = dict(zip(columns, letters * len(columns) if len(letters) == 1 else letters, strict=True))
    return row | {name: _blanks(row[name]) for name in ("value", "default", "filler") if name in row}


def _values(row: Fields) -> tuple[ValueRow, ...]:
    return tuple(ValueRow(**value) for value in row.pop("values", ()))


def _indicator(row: Fields) -> IndicatorRow:
    return IndicatorRow(number=row.pop("indicator"), values=_values(row), **row)


def _position(row: Fields) -> PositionRow:
    start, _, end = row.pop("position").partition("-")
    return PositionRow(start=int(start), end=int(end or start), values=_values(row), **row)


def _subfield(row: Fields) -> SubfieldRow:
    return SubfieldRow(code=row.pop("subfield"), positions=tuple(map(_position, row.pop("positions", ()))), **row)


def _rule(row: Fields) -> RuleRow:
    return RuleRow(values=tuple(map(_blanks, row.pop("values", ()))), **row)


def _with_indexes(table: ZoneTable, codes_by_index: Mapping[str, str]) -> ZoneTable:
    """Give the zone its line of search.toml: the first index is the zone's, and the others go to their subfields."""
    if not codes_by_index:
        return table
    (own, own_codes), *others = codes_by_index.items()
    indexes = {code: index for index, codes in others for code in codes}
    if unknown := indexes.keys() - table.by_code.keys():
        raise ValueError(f"search.toml indexes ${min(unknown)}, which the zone lacks")
    rows = tuple(replace(row, indexed_as=indexes.get(row.code, row.indexed_as)) for row in table.subfields)
    return replace(table, indexed_as=own, indexed_subfields=own_codes, subfields=rows)


def _with_isbd(
    table: ZoneTable, signs: Fields | None = None, variants: Sequence[Fields] = (), **fields: Any
) -> ZoneTable:
    """Give the zone its entry of isbd.toml: its row, the variants of that row, and the signs of its subfields."""
    rows = [fields | each for each in ({}, *variants)]
    placed = (IsbdRow(**row) for row in rows if "area" in row)
    isbd = tuple(replace(row, indicators=_blanks(row.indicators)) for row in placed)
    signs = signs or {}
    if unknown := signs.keys() - table.by_code.keys():
        raise ValueError(f"isbd.toml punctuates ${min(unknown)}, which the zone lacks")
    if twice := [code for code in signs if table.by_code[code].punctuation]:
        raise ValueError(f"isbd.toml punctuates ${twice[0]}, whose row does so already")
    subfields = tuple(_with_sign(row, signs[row.code]) if row.code in signs else row for row in table.subfields)
    return replace(table, isbd=isbd, subfields=subfields)


def _with_sign(row: SubfieldRow, sign: str | list[str]) -> SubfieldRow:
    usual, follows, following = (sign, "", "") if isinstance(sign, str) else sign
    return replace(row, punctuation=usual, follows=follows, punctuation_following=following)


def _usual(row: Fields) -> UsualRow:
    types: Fields = {name: tuple(row.pop(name, "").split()) for name in ("record_types", "document_types")}
    return UsualRow(defaults={name: _blanks(value) for name, value in row.pop("defaults", {}).items()}, **types, **row)


def _link(row: Fields) -> LinkRow:
    return LinkRow(**row | {name: _blanks(row[name]) for name in ("indicators", "other_indicators") if name in row})
