"""Reads an Avram schema as zone tables. What a table cannot hold is left out, and said so."""

import json
import re
import string
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from catalog.exchange.errors import quoted
from catalog.marc.record import GUIDE_LENGTH, GUIDE_TAG, MARC21, is_control_tag
from catalog.marc.tables.consistency import TAG
from catalog.marc.tables.definitions import Definitions
from catalog.marc.tables.rows import IndicatorRow, PositionRow, Source, Status, SubfieldRow, ValueRow, ZoneTable
from catalog.table_edits.editing import TablesRefused
from catalog.table_edits.tags import tag_fault
from catalog.table_files.avram_writer import PROFILE, WIDTH_MARK, Json
from catalog.table_files.layout import folded, tidied
from catalog.table_files.overlay import filler_of

_CODES = " " + string.digits + string.ascii_lowercase
_CODE_RANGE = re.compile(r"(\w)-(\w)")
_CHARACTER_CLASS = re.compile(r"\^?\[?((?:[ 0-9a-z](?:-[0-9a-z])?)+)\]?\$?")
_LENGTH_PATTERN = re.compile(r"\^\.\{([0-9]{1,4})\}\$")
_OMISSIONS = {
    "identifier": gettext_lazy("Ces zones n’ont pas une étiquette MARC, et ne sont pas lues : %(places)s."),
    "types": gettext_lazy("Les variantes qui ne suivent pas le type de document ne sont pas lues : %(places)s."),
    "pattern": gettext_lazy("Les expressions régulières ne sont pas lues : %(places)s."),
    "codes": gettext_lazy("Ces listes de codes ne sont pas lues : %(places)s."),
}
_MOST_PLACES = 25


class AvramSchema(NamedTuple):
    """In `tables`, a status is O where the schema requires the row, and I for the types that it does not describe."""

    tables: list[ZoneTable]
    document_types: list[str]
    is_french: bool
    notices: list[str]


def parsed_schema(text: str) -> Json:
    try:
        data = json.loads(text, object_pairs_hook=_without_twins)
    except json.JSONDecodeError as error:
        message = _("Ligne %(line)d, colonne %(column)d : ce fichier JSON est mal formé ou incomplet.")
        raise TablesRefused([message % {"line": error.lineno, "column": error.colno}]) from None
    except (RecursionError, ValueError):
        raise TablesRefused([_("Ce fichier JSON n’est pas un schéma Avram.")]) from None
    if not isinstance(data, dict) or not isinstance(data.get("fields"), dict) or not data["fields"]:
        raise TablesRefused([_("Ce fichier JSON n’est pas un schéma Avram : il ne définit aucune zone (« fields »).")])
    if data.get("family", "marc") != "marc" or "unimarc" in folded(str(data.get("title"))):
        raise TablesRefused([_("Ce schéma Avram ne décrit ni INTERMARC ni MARC 21.")])
    return data


def _without_twins(pairs: list[tuple[str, Any]]) -> Json:
    found: Json = {}
    for key, value in pairs:
        if found.setdefault(key, value) != value:
            raise TablesRefused([_("Le schéma définit deux fois « %(key)s ».") % {"key": quoted(key)}])
    return found


def format_of(data: Json, formats: Mapping[str, Definitions]) -> list[str]:
    """Return the format that the schema names, if it names one."""
    title = folded(str(data.get("title", "")))
    if _profile(data)[0] in formats:
        return [_profile(data)[0]]
    is_authority = "authorit" in title or "autorit" in title
    if MARC21 not in title:
        return []
    return [code for code, each in formats.items() if each.family == MARC21 and each.is_authority == is_authority]


def _profile(data: Json) -> tuple[str, str]:
    """Return the format and document type of a schema that Bordereau wrote."""
    profile = str(data.get("profile", ""))
    format_code, _colon, document_type = profile.removeprefix(PROFILE).partition(":")
    return (format_code, document_type) if profile.startswith(PROFILE) else ("", "")


def read_schema(data: Json, definitions: Definitions) -> AvramSchema:
    """Read an Avram schema into zone tables. Raises `TablesRefused`."""
    document_type = _profile(data)[1]
    if document_type and not definitions.document_type(document_type):
        message = _("Le schéma décrit le type de document %(code)s, qui n’existe pas ici. Créez-le d’abord.")
        raise TablesRefused([message % {"code": quoted(document_type)}])
    types = [document_type] if document_type else [row.code for row in definitions.document_types]
    root = _Node(data, ())
    reader = _Reader(root.child("codelists"), definitions, types)
    tables = [table for tag, node in root.child("fields").children() if (table := reader.zone(tag, node))]
    notices = [
        _OMISSIONS[kind] % {"places": ", ".join(list(places)[:_MOST_PLACES]) + "…" * (len(places) > _MOST_PLACES)}
        for kind, places in reader.omitted.items()
    ]
    return AvramSchema(tables, types, root.get("language", str, "").lower().startswith("fr"), notices)


class _Node(NamedTuple):
    """A JSON object that knows its place, so that a value of the wrong kind is named."""

    data: Json
    path: tuple[str, ...]

    def get(self, key: str, kind: type, default: Any = None) -> Any:
        value = self.data.get(key)
        if value is not None and type(value) is not kind:
            raise self.malformed(key)
        return default if value is None else value

    def child(self, key: str) -> "_Node":
        return _Node(self.get(key, dict, {}), (*self.path, key))

    def children(self) -> Iterator[tuple[str, "_Node"]]:
        for key, value in self.data.items():
            yield key, _Node({"label": value}, (*self.path, key)) if isinstance(value, str) else self.child(key)

    def malformed(self, key: str) -> TablesRefused:
        place = " / ".join(quoted(each) for each in (*self.path, key))
        return TablesRefused([_("%(place)s : cette valeur n’a pas la forme que demande Avram.") % {"place": place}])

    @property
    def row(self) -> dict[str, Any]:
        return {"label": tidied(self.get("label", str, "")), "obsolete": self.get("deprecated", bool, False)}


class _Reader:
    def __init__(self, code_lists: _Node, definitions: Definitions, types: list[str]) -> None:
        self.code_lists, self.definitions, self.types = code_lists, definitions, types
        self.omitted: dict[str, dict[str, None]] = {}

    def _omit(self, kind: str, place: str) -> None:
        self.omitted.setdefault(kind, {})[quoted(place)] = None

    def _statuses(self, status: Status, types: list[str] | None = None) -> dict[str, str]:
        described = self.types if types is None else types
        return {
            row.code: (status if row.code in described else Status.FORBIDDEN).value
            for row in self.definitions.document_types
        }

    def zone(self, tag: str, node: _Node) -> ZoneTable | None:
        if not TAG.fullmatch(tag) or tag.startswith("$") or (tag not in self.definitions.zones and tag_fault(tag)):
            self._omit("identifier", tag)
            return None
        fields = self._coded(node, tag, Status.APPLICABLE)
        if tag == GUIDE_TAG:
            fields["length"] = GUIDE_LENGTH
        if "codes" in node.data:
            self._omit("codes", tag)
        numbers = [] if tag == GUIDE_TAG or is_control_tag(tag) else [1, 2]
        return ZoneTable(
            tag=tag,
            source=Source.DOCUMENTED.value,
            help=node.get("description", str, ""),
            indicators=tuple(self._indicator(node, n, tag) for n in numbers if f"indicator{n}" in node.data),
            subfields=self._subfields(node.child("subfields"), tag),
            **fields,
        )

    def _coded(self, node: _Node, place: str, status: Status) -> dict[str, Any]:
        pattern = node.get("pattern", str, "")
        length = _LENGTH_PATTERN.fullmatch(pattern)
        if pattern and not length:
            self._omit("pattern", place)
        positions = [*self._positions(node, place, self.types), *self._typed_positions(node, place)]
        return {
            **node.row,
            "statuses": self._statuses(Status.REQUIRED if node.get("required", bool) else status),
            "repeatable": node.get("repeatable", bool, False),
            "length": int(length[1]) if length else None,
            "filler": filler_of(positions),
            "positions": tuple(sorted(positions, key=lambda row: row.start)),
        }

    def _typed_positions(self, node: _Node, place: str) -> Iterator[PositionRow]:
        for name, typed in node.child("types").children():
            # Each occurrence of a repeatable field has a type of its own, even if it is named like a document type.
            if node.get("repeatable", bool) or not self.definitions.document_type(name):
                self._omit("types", place)
            elif name in self.types:
                yield from self._positions(typed, place, [name])

    def _positions(self, parent: _Node, place: str, types: list[str]) -> Iterator[PositionRow]:
        for name, node in parent.child("positions").children():
            span = re.fullmatch(r"([0-9]{1,4})(?:-([0-9]{1,4}))?", name)
            if span is None:
                raise parent.child("positions").malformed(name)
            statuses = self._statuses(Status.APPLICABLE, types)
            row = PositionRow(start=int(span[1]), end=int(span[2] or span[1]), statuses=statuses, **node.row)
            where = f"{place}/{row.name}"
            if "pattern" in node.data:
                self._omit("pattern", where)
            if code_list := self._known_list(node):
                yield replace(row, code_list=code_list)
                continue
            values = [value for key in ("codes", "flags") for value in self._values(node, key, where, row.width, types)]
            yield replace(row, values=tuple({value.value: value for value in values}.values()))

    def _known_list(self, node: _Node) -> str:
        name = codes.partition(WIDTH_MARK)[0] if isinstance(codes := node.data.get("codes"), str) else ""
        return name if name in self.definitions.code_lists else ""

    def _values(self, node: _Node, key: str, place: str, width: int, types: list[str]) -> list[ValueRow]:
        if isinstance(name := node.data.get(key), str):
            codes = self.code_lists.child(name).child("codes")
        else:
            codes = node.child(key)
        values = [
            ValueRow(value=value.replace("#", " "), statuses=self._statuses(Status.APPLICABLE, types), **each.row)
            for code, each in codes.children()
            for value in (_expanded(code) if width == 1 else [code])
        ]
        # A range such as 001-999 is not a list to choose from, and half a list would refuse right values.
        if any(len(row.value) not in (1, width) for row in values) or (name and not values):
            self._omit("codes", place)
            return []
        return values

    def _indicator(self, field: _Node, number: int, tag: str) -> IndicatorRow:
        key = f"indicator{number}"
        node = _Node({"codes": {" ": "Non défini"}}, ()) if field.data[key] is None else field.child(key)
        values = self._values(node, "codes", tag, 1, self.types)
        if not values and (pattern := node.get("pattern", str)):
            if characters := _CHARACTER_CLASS.fullmatch(pattern):
                listed = [each for part in re.findall(r".-.|.", characters[1]) for each in _expanded(part)]
                values = [ValueRow(value=each, statuses=self._statuses(Status.APPLICABLE)) for each in listed]
            else:
                self._omit("pattern", tag)
        statuses = self._statuses(Status.REQUIRED if values else Status.APPLICABLE)
        return IndicatorRow(number=number, statuses=statuses, values=tuple(values), **node.row)

    def _subfields(self, schedule: _Node, tag: str) -> tuple[SubfieldRow, ...]:
        rows: dict[str, SubfieldRow] = {}
        for key, node in schedule.children():
            place = f"{tag} ${key}"
            if "codes" in node.data and not self._known_list(node):
                self._omit("codes", place)
            row = SubfieldRow(code=key, code_list=self._known_list(node), **self._coded(node, place, Status.OPTIONAL))
            if (codes := _expanded(key)) == [key]:
                rows[key] = row
            else:
                # A range stands for the subfields of some other field: whether each repeats is not known.
                for code in codes:
                    rows.setdefault(code, replace(row, code=code, repeatable=None))
        # JSON tools sort keys, which puts the control subfields first. A form starts with the text.
        ordered = sorted(rows.values(), key=lambda row: row.code.isdigit())
        if ordered and Status.OPTIONAL in ordered[0].statuses.values():
            ordered[0] = replace(ordered[0], statuses=self._statuses(Status.APPLICABLE))
        return tuple(ordered)


def _expanded(code: str) -> list[str]:
    span = _CODE_RANGE.fullmatch(code)
    if span is None:
        return [code]
    return [each for each in _CODES if span[1] <= each <= span[2]] or [code]
