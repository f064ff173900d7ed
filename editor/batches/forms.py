"""The rows of the form on which a batch's operations are typed. A kind of operation shows the fields of its class."""

from dataclasses import dataclass, field, fields
from typing import Any

from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from catalog.batches.operations import KINDS, BadOperation, Correct, Operation, Replace, typed_tag

OFFERED = {name: kind for name, kind in KINDS.items() if kind is not Correct}
MOST_ROWS = 30

_LABELS = {
    "tag": _("Zone"),
    "code": _("Sous-zone"),
    "old": _("Texte à remplacer"),
    "new": _("Nouveau texte"),
    "line": _("Zone, comme en mode texte"),
    "text": _("Texte"),
    "containing": _("Seulement si elle contient (facultatif)"),
    "indicator": _("Indicateur"),
    "position": _("Position"),
    "value": _("Valeur (# : blanc)"),
}
_EXAMPLES = {"line": "300 ## $a …", "indicator": "1, 2", "position": "31-33"}
_CODES = ("tag", "code", "indicator", "position", "value")


@dataclass
class OperationRow:
    kind: str = Replace.name
    values: dict[str, str] = field(default_factory=dict)
    error: BadOperation | None = None

    @property
    def names(self) -> list[str]:
        return [each.name for each in fields(OFFERED[self.kind])]

    def inputs(self) -> list[dict[str, Any]]:
        return [
            {
                "name": name,
                "label": _LABELS[name],
                "value": self.values.get(name, ""),
                "example": _EXAMPLES.get(name, ""),
                "is_code": name in _CODES,
                "is_wrong": self.error is not None and self.error.field == name,
            }
            for name in self.names
        ]

    def operation(self) -> Operation | None:
        """Return the operation, or set `error`. Texts keep their blanks."""
        values = {name: self.values.get(name, "") for name in self.names}
        for name in values.keys() & {"code", "indicator", "position"}:
            values[name] = values[name].strip().removeprefix("$")
        if "tag" in values:
            values["tag"] = typed_tag(values["tag"])
        try:
            return OFFERED[self.kind](**values)
        except BadOperation as error:
            self.error = error
            return None


def posted_rows(posted: QueryDict) -> list[OperationRow]:
    rows = [
        OperationRow(kind, {name: posted.get(f"{name}-{rank}", "") for name in _LABELS})
        for rank in range(MOST_ROWS)
        if (kind := posted.get(f"kind-{rank}")) in OFFERED and posted.get("remove") != str(rank)
    ]
    if "add" in posted or not rows:
        rows.append(OperationRow())
    return rows[:MOST_ROWS]
