"""Where the files that are not Python live: beside the packages in a checkout, inside `catalog` once installed."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]
_PACKED = _PACKAGE / "packed"

RESOURCES = _PACKED if _PACKED.is_dir() else _PACKAGE.parent
