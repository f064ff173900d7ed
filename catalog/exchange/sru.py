"""The envelope of an SRU response: its counts and its diagnostics."""

from xml.etree.ElementTree import Element

from catalog.exchange.errors import BadRecord, quoted
from catalog.exchange.source import InputFile
from catalog.exchange.translation import gettext as _

SYNTAX = "sru"
DIAGNOSTIC = "diagnostic"

_MAX_DIGITS = 15
_MAX_MESSAGE_LENGTH = 300


def is_response(root_name: str) -> bool:
    return root_name.endswith("searchRetrieveResponse")


def note_count(element: Element, source: InputFile) -> None:
    text = (element.text or "").strip()
    number = int(text) if text.isdecimal() and len(text) <= _MAX_DIGITS else None
    if element.tag == "numberOfRecords":
        source.total = number
    else:
        source.next_position = number


def packed_record(wrapper: Element) -> bytes:
    """With `recordPacking=string` the record is escaped text rather than elements."""
    text = wrapper.findtext("recordData", "").strip()
    return text.encode() if text.startswith("<") else b""


def query_error(diagnostic: Element) -> str:
    return _("Le serveur SRU a répondu par une erreur : %(diagnostic)s.") % {"diagnostic": _described(diagnostic)}


def record_error(diagnostic: Element, wrapper: Element) -> BadRecord:
    name = wrapper.findtext("recordIdentifier") or wrapper.findtext("recordPosition") or "?"
    message = _("Le serveur SRU n’a pas pu fournir la notice %(name)s : %(diagnostic)s.")
    return BadRecord(message % {"name": quoted(name), "diagnostic": _described(diagnostic)})


def _described(diagnostic: Element) -> str:
    message, details, uri = (
        " ".join(diagnostic.findtext(name, "")[:_MAX_MESSAGE_LENGTH].split()) for name in ("message", "details", "uri")
    )
    references = ", ".join(filter(None, (details, uri)))
    return f"{message} ({references})" if message and references else message or references
