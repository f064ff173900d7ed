"""INTERMARC to other formats: an engine, and one folder of rules for each target. See docs/conversion.md."""

from catalog.conversion.engine import Conversion, convert
from catalog.conversion.marc21 import to_marc21
from catalog.conversion.omissions import Omission
from catalog.conversion.registry import TARGETS
from catalog.conversion.source import ConversionContext, Lookup, linked_records
from catalog.conversion.target import Target
from catalog.conversion.unimarc import to_unimarc

__all__ = [
    "TARGETS",
    "Conversion",
    "ConversionContext",
    "Lookup",
    "Omission",
    "Target",
    "convert",
    "linked_records",
    "to_marc21",
    "to_unimarc",
]
