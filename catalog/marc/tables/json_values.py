"""Tables to and from JSON values. A field that has its default is left out."""

from collections.abc import Mapping
from dataclasses import MISSING, fields, is_dataclass
from functools import cache
from types import UnionType
from typing import Any, TypeVar, get_args, get_origin, get_type_hints

from catalog.marc.tables.rows import ZoneTable

Value = TypeVar("Value")


class MalformedTable(ValueError):
    """The JSON does not have the shape of a table. The argument names the place, such as `subfields.2.code`."""


@cache
def defaults(kind: Any) -> Mapping[str, Any]:
    """Each field of a row type with its default, which is `MISSING` when it has none."""
    return {f.name: f.default if f.default_factory is MISSING else f.default_factory() for f in fields(kind)}


@cache
def field_types(kind: Any) -> Mapping[str, Any]:
    return get_type_hints(kind)


def to_json(table: Any) -> dict[str, Any]:
    """A `ZoneTable`, or any other value made of rows, as `json.dumps` takes it."""
    kind: Any = type(table)
    return {name: _plain(value) for name, usual in defaults(kind).items() if (value := getattr(table, name)) != usual}


def _plain(value: Any) -> Any:
    if isinstance(value, tuple):
        return [item if isinstance(item, str) else to_json(item) for item in value]
    return dict(value) if isinstance(value, Mapping) else value


def from_json(data: Any) -> ZoneTable:
    """Raises `MalformedTable`, so `data` may come from a browser."""
    return value_from_json(ZoneTable, data)


def value_from_json(kind: type[Value], data: Any, path: str = "") -> Value:
    if not isinstance(data, dict):
        raise MalformedTable(path.rstrip("."))
    types = field_types(kind)  # type: ignore[arg-type]
    needed = {name for name, usual in defaults(kind).items() if usual is MISSING}  # type: ignore[arg-type]
    if wrong := (data.keys() - types.keys()) | (needed - data.keys()):
        raise MalformedTable(f"{path}{min(wrong)}")
    return kind(**{name: _typed(types[name], value, f"{path}{name}") for name, value in data.items()})


def _typed(kind: Any, value: Any, path: str) -> Any:
    if type(value) is kind:
        return value
    origin = get_origin(kind)
    if origin is UnionType and type(value) in get_args(kind):
        return value
    if origin is tuple and isinstance(value, list):
        return tuple(_typed(get_args(kind)[0], item, f"{path}.{index}") for index, item in enumerate(value))
    if origin is Mapping and isinstance(value, dict) and all(isinstance(cell, str) for cell in value.values()):
        return value
    if isinstance(kind, type) and is_dataclass(kind):
        return value_from_json(kind, value, f"{path}.")
    raise MalformedTable(path)
