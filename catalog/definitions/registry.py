"""The tables in force, compiled once for each version. Asking costs one small query, so ask once and pass them on."""

from collections.abc import Mapping

from catalog.definitions.store import load_definitions
from catalog.definitions.version import tables_version
from catalog.marc.tables.definitions import Definitions

_compiled: tuple[str | None, Mapping[str, Definitions]] = (None, {})


def current_formats() -> Mapping[str, Definitions]:
    """Return every format by its code. A record's is under `record.format_code`."""
    global _compiled
    known_version, formats = _compiled
    # Loading takes several queries: go round again if an edit came in between.
    while (version := tables_version()) != known_version:
        known_version, formats = version, load_definitions()
    _compiled = (known_version, formats)
    return formats


def compiled_version() -> str:
    """The version of the tables that `current_formats` last gave."""
    return _compiled[0] or ""
