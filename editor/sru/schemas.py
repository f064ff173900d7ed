"""The record schemas that a client may ask for, and a record in one of them."""

from typing import NamedTuple

from catalog.exchange.marcxml import MARCXCHANGE_NAMESPACE, MARCXML_NAMESPACE
from editor.sru.diagnostics import Diagnostic, DiagnosticCode


class RecordSchema(NamedTuple):
    name: str
    identifier: str
    title: str
    syntax: str
    namespace: str
    target: str  # of the conversion, if any


SCHEMAS = [
    RecordSchema(
        "marcxchange", MARCXCHANGE_NAMESPACE, "MarcXchange, as stored", "marcxchange", MARCXCHANGE_NAMESPACE, ""
    ),
    RecordSchema("unimarc", "unimarc", "UNIMARC in MarcXchange", "marcxchange", MARCXCHANGE_NAMESPACE, "unimarc"),
    RecordSchema(
        "marcxml", "info:srw/schema/1/marcxml-v1.1", "MARC 21 in MARCXML", "marcxml", MARCXML_NAMESPACE, "marc21"
    ),
]
# A client that is set up for the BnF asks for the last.
_OTHER_NAMES = {"marc21": "marcxml", "unimarcxchange": "unimarc"}


def schema_named(name: str) -> RecordSchema:
    wanted = _OTHER_NAMES.get(name.lower(), name.lower())
    for schema in SCHEMAS:
        if wanted in (schema.name, schema.identifier):
            return schema
    raise Diagnostic(DiagnosticCode.UNKNOWN_SCHEMA_FOR_RETRIEVAL, name)


def record_element(document: bytes, schema: RecordSchema) -> str:
    """Take the record out of a collection of one, with its namespace."""
    text = document.decode()
    element = text[text.index("<record") : text.rindex("</collection>")].rstrip()
    return element.replace("<record", f'<record xmlns="{schema.namespace}"', 1)
