"""The `bordereau` command, which is also `manage.py`."""

import os
import sys
from importlib import import_module
from importlib.metadata import version

from django.core.exceptions import ImproperlyConfigured
from django.core.management import execute_from_command_line
from django.db import DatabaseError, OperationalError, connection
from django.db.migrations.executor import MigrationExecutor
from django.utils.translation import gettext as _

COULD_NOT_BE_DONE = 2
INTERRUPTED = 130

USAGE = """\
usage: bordereau COMMAND [--help]

  serve             run the site
  init              create or upgrade the database and the shipped tables
  worker            run background work apart from the site
  backup, restore   write or load a copy of everything
  import_records, export_records, validate_records
  import_zones, export_zones
  rebuild_index     derive the search index again from the records
  createsuperuser, changepassword
  help              list Django's commands too"""


def main() -> None:
    if sys.argv[1:] in ([], ["-h"], ["--help"]):
        print(USAGE)
    elif sys.argv[1:] in (["--version"], ["version"]):
        print(version("bordereau"))
    else:
        sys.exit(_run())


def _run() -> int:
    try:
        import_module(os.environ.setdefault("DJANGO_SETTINGS_MODULE", "editor.settings"))
        execute_from_command_line()
    except KeyboardInterrupt:
        return INTERRUPTED
    except ImproperlyConfigured as error:
        print(error, file=sys.stderr)
        return COULD_NOT_BE_DONE
    except DatabaseError as error:
        if not (explanation := _explain(error)):
            raise
        print(explanation, file=sys.stderr)
        return COULD_NOT_BE_DONE
    return 0


def _explain(error: DatabaseError) -> str | None:
    """None for what can only be a bug, which deserves its traceback."""
    unavailable = _("La base de données est inutilisable : %(cause)s") % {"cause": error}
    try:
        executor = MigrationExecutor(connection)
    except DatabaseError:
        return unavailable
    if sys.argv[1] not in ("init", "serve", "migrate") and executor.migration_plan(executor.loader.graph.leaf_nodes()):
        return _("La base de données n’est pas créée, ou pas à jour. Lancez d’abord « bordereau init ».")
    return unavailable if isinstance(error, OperationalError) else None
