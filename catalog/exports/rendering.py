"""Stored records one by one, each as a document of its own, for the protocols that wrap them."""

from collections.abc import Sequence
from typing import NamedTuple

from catalog import exchange
from catalog.conversion import Conversion, Omission
from catalog.exports.outgoing import outgoing
from catalog.models import Record


class Rendering(NamedTuple):
    """`content` is None, and `problem` says why, for a record that the format or the syntax cannot hold."""

    content: bytes | None
    problem: str | None
    omissions: tuple[Omission, ...]


def render_records(records: Sequence[Record], syntax: str, target: str = "") -> list[Rendering]:
    """Write each record in this syntax, converted first if a target is named."""
    return [_written(conversion, syntax) for conversion in outgoing(records, target)]


def _written(conversion: Conversion, syntax: str) -> Rendering:
    if conversion.record is None:
        return Rendering(None, conversion.problem, ())
    problems: list[str] = []
    content = b"".join(exchange.write([conversion.record], syntax, lambda _marc, problem: problems.append(problem)))
    return Rendering(None, problems[0], ()) if problems else Rendering(content, None, conversion.omissions)
