"""The one validator: pure, and the same for the form, text mode, import, the API and the command line."""

from catalog.marc.validation.records import validate

__all__ = ["validate"]
