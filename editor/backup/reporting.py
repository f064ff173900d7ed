"""What the backup and restore commands say."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from django.contrib.auth.models import User
from django.core.management import CommandError
from django.utils.translation import gettext as _

from catalog.models import Record, Revision
from editor.backup.archive import BackupError, Manifest
from editor.cli import COULD_NOT_BE_DONE


@contextmanager
def failures_explained(path: Path) -> Iterator[None]:
    try:
        yield
    except BackupError as error:
        raise CommandError(str(error), returncode=COULD_NOT_BE_DONE) from error
    except OSError as error:
        message = _("Le fichier %(path)s est inaccessible (%(cause)s).") % {"path": path, "cause": error.strerror}
        raise CommandError(message, returncode=COULD_NOT_BE_DONE) from error


def contents(manifest: Manifest) -> str:
    rows = {name: table["rows"] for name, table in manifest["tables"].items()}
    return _("notices : %(records)d, versions : %(revisions)d, comptes : %(accounts)d") % {
        "records": rows.get(Record._meta.db_table, 0),
        "revisions": rows.get(Revision._meta.db_table, 0),
        "accounts": rows.get(User._meta.db_table, 0),
    }
