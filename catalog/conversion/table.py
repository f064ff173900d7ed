"""A target's rule files as immutable values. docs/conversion.md explains their keys."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from catalog.conversion.omissions import bits
from catalog.conversion.values import READINGS, Reading, listed, shared_code_lists
from catalog.marc.coded import span
from catalog.marc.tables.guide import GuidePattern

JOIN = "+"
CONTROL_VALUE = "value"  # stands for a subfield code in the rules of a control zone
RELATION = "relation"  # stands for one whose value is the zone's tag and first indicator


@dataclass(frozen=True, kw_only=True)
class SubfieldRule:
    to: str
    before: str = " "
    after: Mapping[str, str] = field(default_factory=dict)
    form: str = ""
    read: str = ""
    reading: Reading | None = None
    bracket: bool = False
    follows: str = ""
    also: "SubfieldRule | None" = None


@dataclass(frozen=True, kw_only=True)
class Condition:
    ind1: str = ""
    ind2: str = ""
    has: str = ""
    lacks: str = ""
    matches: str = ""
    first: bool = False
    final: bool = False
    with_zone: str = ""
    without_zone: str = ""
    with_field: str = ""
    without_field: str = ""
    guide: str = ""
    leader: str = ""
    says: str = ""

    @cached_property
    def is_empty(self) -> bool:
        return self == Condition()

    @cached_property
    def is_settled_by_types(self) -> bool:
        return self == Condition(guide=self.guide, leader=self.leader)

    @cached_property
    def guide_pattern(self) -> GuidePattern:
        return GuidePattern.parse(self.guide)

    def suits(self, guide: str, leader: str) -> bool:
        return self.guide_pattern.matches(guide) and GuidePattern.parse(self.leader).matches(leader)


@dataclass(frozen=True, kw_only=True, eq=False)
class Case:
    """One way of turning a zone into a field."""

    to: str
    when: Condition
    subfields: Mapping[str, SubfieldRule]
    order: str = ""
    repeats: str = ""
    split: str = ""
    shared: str = ""
    last: str = ""
    trailing: str = ""
    running: bool = False
    joined: bool = False
    literal: bool = False
    into: bool = False
    lead: Mapping[str, str] = field(default_factory=dict)
    add: Mapping[str, str] = field(default_factory=dict)
    opening: str = ""
    end: str = ""

    @cached_property
    def tag(self) -> str:
        return self.to[:3]

    @cached_property
    def indicators(self) -> str:
        return self.to[4:].replace("#", " ")

    @cached_property
    def is_computed(self) -> bool:
        return self.indicators.isupper()

    @cached_property
    def is_reordered(self) -> bool:
        return bool(self.order) or any(rule.follows for rule in self.subfields.values())


@dataclass(frozen=True, kw_only=True)
class ZoneRule:
    sources: tuple[str, ...]
    label: str
    cases: tuple[Case, ...]
    parallel_only: bool
    basis: str


@dataclass(frozen=True, kw_only=True)
class CodedField:
    """A field, or a subfield, that is filled position by position."""

    name: str
    to: str
    default: str
    when: Condition


@dataclass(frozen=True, kw_only=True)
class PositionRule:
    label: str
    source: str
    to: str
    when: Condition
    values: Mapping[str, str] = field(default_factory=dict)
    read: str = ""
    reading: Reading | None = None
    basis: str = "own"

    @cached_property
    def places(self) -> tuple[str, slice, str, slice, int]:
        """The name and the span of what is read, then of what is written; and the first span as a ledger's bits."""
        (source, read), (target, written) = self.source.split("/"), self.to.split("/")
        return source, span(read), target, span(written), bits(span(read))

    @cached_property
    def by_value(self) -> Mapping[str, str]:
        return {code.replace("#", " "): value.replace("#", " ") for code, value in self.values.items()}


@dataclass(frozen=True, kw_only=True, eq=False)
class Rules:
    """These are a target's rules for bibliographic records, or its rules for authorities."""

    zones: tuple[ZoneRule, ...]
    leader: str
    coded_fields: tuple[CodedField, ...]
    positions: tuple[PositionRule, ...]

    @cached_property
    def by_tag(self) -> Mapping[str, list[ZoneRule]]:
        by_tag: dict[str, list[ZoneRule]] = {}
        for rule in self.zones:
            for tag in rule.sources:
                by_tag.setdefault(tag, []).append(rule)
        return by_tag


class Folder:
    def __init__(self, path: Path, readings: Mapping[str, Reading]) -> None:
        self._path = path
        self.code_lists: Mapping[str, Mapping[str, str]] = self._file("codes")
        lists = {**shared_code_lists(), **self.code_lists}
        self._readings = {**{name: listed(codes) for name, codes in lists.items()}, **READINGS, **readings}

    def rules(self, prefix: str) -> Rules:
        zones, coded, patterns = self._file(f"{prefix}zones"), self._file(f"{prefix}positions"), self._file("patterns")
        return Rules(
            zones=tuple(self._zone_rule(row, zones.get("defaults", {}), patterns) for row in zones["zone"]),
            leader=coded["leader"].replace("#", " "),
            coded_fields=tuple(_coded_field(**row) for row in coded["field"]),
            positions=tuple(self._position_rule(row) for row in coded["position"]),
        )

    def _file(self, name: str) -> dict[str, Any]:
        return tomllib.loads((self._path / f"{name}.toml").read_text(encoding="utf-8"))

    def _zone_rule(self, row: dict[str, Any], defaults: dict[str, Any], patterns: dict[str, Any]) -> ZoneRule:
        sources, label, basis = tuple(row.pop("from").split()), row.pop("label"), row.pop("basis", "own")
        keys = _merged(defaults, *(patterns[name] for name in row.pop("like", "").split()), row)
        alternatives, parallel_only = keys.pop("cases", [{}]), keys.pop("parallel_only", False)
        cases = tuple(self._case(_merged(keys, one)) for one in alternatives)
        return ZoneRule(sources=sources, label=label, cases=cases, parallel_only=parallel_only, basis=basis)

    def _case(self, keys: dict[str, Any]) -> Case:
        subfields = {code: self._subfield_rule(rule) for code, rule in keys.pop("subfields").items() if rule}
        return Case(when=Condition(**keys.pop("when")), subfields=subfields, **keys)

    def _subfield_rule(self, row: str | dict[str, Any]) -> SubfieldRule:
        keys: dict[str, Any] = {"to": row} if isinstance(row, str) else dict(row)
        if "also" in keys:
            keys["also"] = self._subfield_rule(keys["also"])
        return SubfieldRule(reading=self._reading(keys), **keys)

    def _position_rule(self, row: dict[str, Any]) -> PositionRule:
        when = Condition(**row.pop("when", {}))
        return PositionRule(source=row.pop("from"), when=when, reading=self._reading(row), **row)

    def _reading(self, keys: Mapping[str, Any]) -> Reading | None:
        return self._readings[keys["read"]] if "read" in keys else None


def _coded_field(to: str, default: str, name: str = "", when: Mapping[str, Any] | None = None) -> CodedField:
    return CodedField(name=name or to[:3], to=to, default=default.replace("#", " "), when=Condition(**when or {}))


def _merged(*layers: Mapping[str, Any]) -> dict[str, Any]:
    """Later keys win, but subfield rules add up, and so do conditions."""
    merged: dict[str, Any] = {"subfields": {}, "when": {}}
    for layer in layers:
        merged |= {**layer, **{key: merged[key] | layer.get(key, {}) for key in ("subfields", "when")}}
    return merged
