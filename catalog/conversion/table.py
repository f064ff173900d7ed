"""The mapping as immutable values. The head of each file in `fixtures/conversion/` explains its keys."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from catalog.support.resources import RESOURCES

JOIN = "+"
CONTROL_VALUE = "value"  # stands for a subfield code in the rules of a control zone


@dataclass(frozen=True, kw_only=True)
class SubfieldRule:
    to: str
    before: str = " "
    after: Mapping[str, str] = field(default_factory=dict)
    form: str = "{}"
    read: str = ""
    bracket: bool = False
    follows: str = ""


@dataclass(frozen=True, kw_only=True)
class Condition:
    ind1: str = ""
    ind2: str = ""
    has: str = ""
    lacks: str = ""
    a: str = ""
    final: bool = False
    with_zone: str = ""
    without_zone: str = ""
    with_field: str = ""
    without_field: str = ""


@dataclass(frozen=True, kw_only=True)
class Case:
    """One way of turning a zone into a field."""

    to: str
    when: Condition
    subfields: Mapping[str, SubfieldRule]
    order: str = ""
    repeats: str = ""
    split: str = ""
    last: str = ""
    running: bool = False
    joined: bool = False
    literal: bool = False
    lead: Mapping[str, str] = field(default_factory=dict)
    add: Mapping[str, str] = field(default_factory=dict)
    end: str = ""

    @property
    def tag(self) -> str:
        return self.to[:3]

    @property
    def indicators(self) -> str:
        return self.to[4:].replace("#", " ")


@dataclass(frozen=True, kw_only=True)
class ZoneRule:
    sources: tuple[str, ...]
    label: str
    cases: tuple[Case, ...]
    parallel_only: bool


@dataclass(frozen=True, kw_only=True)
class PositionRule:
    label: str
    source: str
    to: str
    values: Mapping[str, str] = field(default_factory=dict)
    read: str = ""
    leader: str = ""
    only: str = ""


@dataclass(frozen=True, kw_only=True)
class FixedTable:
    defaults: Mapping[str, str]
    structural: tuple[str, ...]
    positions: tuple[PositionRule, ...]


def _file(name: str) -> dict[str, Any]:
    return tomllib.loads((RESOURCES / "fixtures" / "conversion" / f"{name}.toml").read_text(encoding="utf-8"))


def _merged(*layers: Mapping[str, Any]) -> dict[str, Any]:
    """Later keys win, but subfield rules add up."""
    merged: dict[str, Any] = {"subfields": {}}
    for layer in layers:
        merged |= {**layer, "subfields": merged["subfields"] | layer.get("subfields", {})}
    return merged


def _case(keys: dict[str, Any]) -> Case:
    subfields = {
        code: SubfieldRule(to=rule) if isinstance(rule, str) else SubfieldRule(**rule)
        for code, rule in keys.pop("subfields").items()
    }
    return Case(when=Condition(**keys.pop("when", {})), subfields=subfields, **keys)


@cache
def zone_rules() -> tuple[ZoneRule, ...]:
    patterns = _file("patterns")
    rules = []
    for entry in _file("zones")["zone"]:
        sources, label = tuple(entry.pop("from").split()), entry.pop("label")
        keys = _merged(*(patterns[name] for name in entry.pop("like", "").split()), entry)
        alternatives, parallel_only = keys.pop("cases", [{}]), keys.pop("parallel_only", False)
        cases = tuple(_case(_merged(keys, one)) for one in alternatives)
        rules.append(ZoneRule(sources=sources, label=label, cases=cases, parallel_only=parallel_only))
    return tuple(rules)


@cache
def rules_by_tag() -> Mapping[str, list[ZoneRule]]:
    by_tag: dict[str, list[ZoneRule]] = {}
    for rule in zone_rules():
        for tag in rule.sources:
            by_tag.setdefault(tag, []).append(rule)
    return by_tag


@cache
def fixed_table() -> FixedTable:
    table = _file("positions")
    return FixedTable(
        defaults={tag: text.replace("#", " ") for tag, text in table["defaults"].items()},
        structural=tuple(table["structural"]),
        positions=tuple(PositionRule(source=row.pop("from"), **row) for row in table["position"]),
    )


@cache
def code_lists() -> Mapping[str, Mapping[str, str]]:
    return _file("codes")
