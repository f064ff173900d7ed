"""What the backup and restore commands say."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from catalog.management.console import failure
from catalog.management.system_errors import cause_of
from catalog.models import Record, Revision
from editor.backup.archive import BackupError, Manifest


@contextmanager
def failures_explained(path: Path) -> Iterator[None]:
    try:
        yield
    except BackupError as error:
        raise failure(str(error)) from error
    except OSError as error:
        message = _("Le fichier %(path)s est inaccessible (%(cause)s).") % {"path": path, "cause": cause_of(error)}
        raise failure(message) from error


def contents(manifest: Manifest) -> str:
    rows = {name: table["rows"] for name, table in manifest["tables"].items()}
    return _("notices : %(records)d, versions : %(revisions)d, comptes : %(accounts)d") % {
        "records": rows.get(Record._meta.db_table, 0),
        "revisions": rows.get(Revision._meta.db_table, 0),
        "accounts": rows.get(User._meta.db_table, 0),
    }
