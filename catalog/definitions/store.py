"""Moves definitions between the database and their immutable values."""

import json
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import fields
from functools import cache
from typing import Any, TypeVar

from django.db import models, transaction
from django.db.models.functions import Cast

from catalog.definitions.version import one_edit
from catalog.marc.tables.definitions import CodeListTable, CodeRow, Definitions, TypeRow, joined
from catalog.marc.tables.isbd_rows import IsbdRow
from catalog.marc.tables.json_values import to_json, value_from_json
from catalog.marc.tables.link_rows import LinkRow
from catalog.marc.tables.rows import IndicatorRow, PositionRow, RuleRow, SubfieldRow, ValueRow, ZoneTable
from catalog.marc.tables.usual_rows import UsualRow
from catalog.models import (
    Code,
    CodeList,
    DocumentType,
    Format,
    IndicatorDefinition,
    IndicatorValue,
    PositionDefinition,
    PositionValue,
    RecordType,
    Rule,
    SubfieldDefinition,
    ZoneDefinition,
)

Value = TypeVar("Value")
Model = TypeVar("Model", bound=models.Model)
Columns = dict[str, Any]


@cache
def _shared_fields(model: type[models.Model], value_type: Any) -> tuple[str, ...]:
    columns = {field.attname for field in model._meta.concrete_fields}
    return tuple(field.name for field in fields(value_type) if field.name in columns)


def model_for(model: type[Model], value: Any, **others: Any) -> Model:
    """An unsaved row with the fields that `model` and `value` share."""
    return model(**{name: getattr(value, name) for name in _shared_fields(model, value.__class__)}, **others)


def _rows(model: type[models.Model]) -> Iterator[Columns]:
    """Yield what `values()` would, but decode each JSON text once: thousands of rows share a few dozen."""
    columns = model._meta.concrete_fields
    encoded = [field.attname for field in columns if isinstance(field, models.JSONField)]
    names = [field.attname for field in columns if field.attname not in encoded] + encoded
    texts = [Cast(name, models.TextField()) for name in encoded]
    decoded = cache(json.loads)
    for values in model._default_manager.values_list(*names[: len(names) - len(encoded)], *texts):
        row = dict(zip(names, values, strict=True))
        for name in encoded:
            row[name] = row[name] and decoded(row[name])
        yield row


def _grouped(
    model: type[models.Model],
    value_type: Callable[..., Value],
    parent: Callable[[Columns], Any],
    nested: Callable[[Columns], Columns] = lambda row: {},
) -> Mapping[Any, tuple[Value, ...]]:
    groups: defaultdict[Any, list[Value]] = defaultdict(list)
    names = _shared_fields(model, value_type)
    for row in _rows(model):
        groups[parent(row)].append(value_type(**{name: row[name] for name in names} | nested(row)))
    return defaultdict(tuple, {key: tuple(values) for key, values in groups.items()})


def load_definitions() -> dict[str, Definitions]:
    codes = _grouped(Code, CodeRow, lambda row: row["code_list_id"])
    code_lists = {row["name"]: CodeListTable(**row, codes=codes[row["name"]]) for row in CodeList.objects.values()}
    document_types = _grouped(DocumentType, TypeRow, lambda row: row["format_id"])
    record_types = _grouped(RecordType, TypeRow, lambda row: row["format_id"])
    zones = _load_zones()
    return joined(
        Definitions(
            **row,
            document_types=document_types[row["code"]],
            record_types=record_types[row["code"]],
            zones={table.tag: table for table in zones[row["code"]]},
            code_lists=code_lists,
        )
        for row in Format.objects.values()
    )


def _load_zones() -> Mapping[str, tuple[ZoneTable, ...]]:
    indicator_values = _grouped(IndicatorValue, ValueRow, lambda row: row["indicator_id"])
    position_values = _grouped(PositionValue, ValueRow, lambda row: row["position_id"])
    indicators = _grouped(
        IndicatorDefinition,
        IndicatorRow,
        lambda row: row["zone_id"],
        lambda row: {"values": indicator_values[row["id"]]},
    )
    positions = _grouped(
        PositionDefinition,
        PositionRow,
        lambda row: (row["zone_id"], row["subfield_id"]),
        lambda row: {"values": position_values[row["id"]]},
    )
    subfields = _grouped(
        SubfieldDefinition,
        SubfieldRow,
        lambda row: row["zone_id"],
        lambda row: {"positions": positions[row["zone_id"], row["id"]]},
    )
    rules = _grouped(Rule, RuleRow, lambda row: row["zone_id"], lambda row: {"values": tuple(row["values"])})
    return _grouped(
        ZoneDefinition,
        ZoneTable,
        lambda row: row["format_id"],
        lambda row: {
            "record_types": tuple(row["record_types"]),
            "documented_for": tuple(row["documented_for"]),
            "usual": tuple(value_from_json(UsualRow, usual) for usual in row["usual_rows"]),
            "isbd": tuple(IsbdRow(**each) for each in row["isbd_rows"]),
            "indicators": indicators[row["id"]],
            "subfields": subfields[row["id"]],
            "positions": positions[row["id"], None],
            "rules": rules[row["id"]],
            "links": tuple(LinkRow(**link) for link in row["link_rows"]),
        },
    )


def save_tables(format_code: str, tables: Sequence[ZoneTable]) -> None:
    """Create these zones, or replace them whole. A replaced zone keeps its primary key."""
    with transaction.atomic(), one_edit():
        existing = ZoneDefinition.objects.filter(format_id=format_code, tag__in=[table.tag for table in tables])
        keys = dict(existing.values_list("tag", "id"))
        existing.delete()
        zones = [
            model_for(
                ZoneDefinition,
                table,
                format_id=format_code,
                id=keys.get(table.tag),
                link_rows=[to_json(row) for row in table.links],
                isbd_rows=[to_json(row) for row in table.isbd],
                usual_rows=[to_json(row) for row in table.usual],
            )
            for table in tables
        ]
        ZoneDefinition.objects.bulk_create(zones)
        _create_rows(list(zip(zones, tables, strict=True)))


def _create_rows(zones: list[tuple[ZoneDefinition, ZoneTable]]) -> None:
    _create(Rule, ((row, {"zone": zone}) for zone, table in zones for row in table.rules))
    indicators = _create(
        IndicatorDefinition, ((row, {"zone": zone}) for zone, table in zones for row in table.indicators)
    )
    _create(IndicatorValue, ((value, {"indicator": saved}) for saved, row in indicators for value in row.values))
    subfields = _create(SubfieldDefinition, ((row, {"zone": zone}) for zone, table in zones for row in table.subfields))
    coded_rows: list[tuple[ZoneTable | SubfieldRow, Columns]] = [(table, {"zone": zone}) for zone, table in zones]
    coded_rows += [(row, {"zone": saved.zone, "subfield": saved}) for saved, row in subfields]
    positions = _create(
        PositionDefinition, ((row, parents) for coded_row, parents in coded_rows for row in coded_row.positions)
    )
    _create(PositionValue, ((value, {"position": saved}) for saved, row in positions for value in row.values))


def _create(model: type[Model], rows: Iterable[tuple[Value, Mapping[str, Any]]]) -> list[tuple[Model, Value]]:
    pairs = [(model_for(model, value, **parents), value) for value, parents in rows]
    model._default_manager.bulk_create(instance for instance, _ in pairs)
    return pairs
