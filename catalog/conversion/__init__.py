"""INTERMARC to MARC 21, driven by the tables in `fixtures/conversion/`."""

from catalog.conversion.marc21 import Conversion, to_marc21
from catalog.conversion.omissions import Omission

__all__ = ["Conversion", "Omission", "to_marc21"]
