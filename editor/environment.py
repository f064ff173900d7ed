"""Reads what an installation may set, and refuses a wrong value by its name."""

import os
import re
import secrets
import sqlite3
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import Any
from urllib.parse import SplitResult, urlsplit
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

import dj_database_url
import platformdirs
from django.core.exceptions import ImproperlyConfigured

from catalog.management.system_errors import french_cause

SQLITE = "django.db.backends.sqlite3"
POSTGRESQL = "django.db.backends.postgresql"
OLDEST_SQLITE = (3, 35)  # for INSERT … RETURNING
SQLITE_OPTIONS = {
    # Rare checkpoints: an import writes the same index pages again and again.
    # The cache, of 16 MB, holds all the pages of one of its transactions.
    "init_command": (
        "PRAGMA journal_mode=WAL; PRAGMA journal_size_limit=67108864; PRAGMA wal_autocheckpoint=8000; "
        "PRAGMA cache_size=-16000"
    ),
    # A writer takes the lock at once and waits its turn, instead of failing when a read turns into a write.
    "transaction_mode": "IMMEDIATE",
    "timeout": 120,
}


def text(name: str, default: str = "") -> str:
    return os.environ.get(name, default).strip()


def choice(name: str, *allowed: str) -> str:
    """Read a setting that has one of these values. The first is the default."""
    value = text(name) or allowed[0]
    if value not in allowed:
        raise ImproperlyConfigured(f"{name} : « {value} » n’est pas une valeur permise ({', '.join(allowed)}).")
    return value


def flag(name: str) -> bool:
    """Read a setting that is off unless it is 1 or true."""
    return choice(name, "0", "1", "false", "true") in ("1", "true")


def number(name: str, default: int) -> int:
    value = text(name) or str(default)
    if not value.isdecimal() or int(value) == 0:
        raise ImproperlyConfigured(f"{name} : « {value} » n’est pas un nombre entier positif.")
    return int(value)


def time_zone() -> str:
    value = text("BORDEREAU_TIME_ZONE") or "Europe/Paris"
    try:
        ZoneInfo(value)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        raise ImproperlyConfigured(f"BORDEREAU_TIME_ZONE : le fuseau « {value} » est inconnu.") from None
    return value


def library_code() -> str:
    value = text("BORDEREAU_LIBRARY_CODE")
    if not re.fullmatch("[A-Za-z0-9:/-]{0,16}", value):
        raise ImproperlyConfigured(f"BORDEREAU_LIBRARY_CODE : « {value} » n’est pas un code tel que FR-751131015.")
    return value


def public_url() -> SplitResult | None:
    if not (value := text("BORDEREAU_URL")):
        return None
    with suppress(ValueError):
        url = urlsplit(value.rstrip("/"))
        if url.scheme in ("http", "https") and url.hostname and not url.path:
            return url
    raise ImproperlyConfigured(f"BORDEREAU_URL : « {value} » n’est pas de la forme https://catalogue.example.org")


def data_folder() -> Path:
    folder = Path(text("BORDEREAU_DATA") or platformdirs.user_data_dir("bordereau")).expanduser().resolve()
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise ImproperlyConfigured(f"BORDEREAU_DATA : impossible de créer {folder} ({french_cause(error)}).") from None
    return folder


def secret_key(folder: Path) -> str:
    if key := text("BORDEREAU_SECRET_KEY"):
        return key
    path = folder / "secret-key"
    try:
        if not path.exists():
            _write_once(path, secrets.token_urlsafe(50))
        return path.read_text().strip()
    except OSError as error:
        raise ImproperlyConfigured(f"BORDEREAU_DATA : {path} est inaccessible ({french_cause(error)}).") from None


def _write_once(path: Path, content: str) -> None:
    """Of several processes that start together, one wins, and none sees the file half written."""
    with tempfile.NamedTemporaryFile("w", dir=path.parent) as draft, suppress(FileExistsError):
        draft.write(content)
        draft.flush()
        os.fsync(draft.fileno())
        os.link(draft.name, path)


def database(folder: Path) -> dict[str, Any]:
    config: dict[str, Any] = {"ENGINE": SQLITE, "NAME": str(folder / "bordereau.sqlite3")}
    if url := text("DATABASE_URL"):
        try:
            config = dict(dj_database_url.parse(url))
        except ValueError:
            config = {}
    if config.get("ENGINE") not in (SQLITE, POSTGRESQL):
        raise ImproperlyConfigured("DATABASE_URL doit être de la forme postgresql://compte:secret@serveur/base")
    if config["ENGINE"] == SQLITE:
        if sqlite3.sqlite_version_info < OLDEST_SQLITE:
            raise ImproperlyConfigured(
                f"Bordereau demande SQLite {'.'.join(map(str, OLDEST_SQLITE))} ou plus récent, et ce Python utilise la "
                f"version {sqlite3.sqlite_version} : mettez SQLite à jour, ou passez à PostgreSQL avec DATABASE_URL."
            )
        config["OPTIONS"] = SQLITE_OPTIONS
    return config | {"CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True}
