"""The `bordereau` command, which is also `manage.py`."""

import gc
import os
import sys
import traceback
from importlib import import_module
from importlib.metadata import version

from django.core.exceptions import ImproperlyConfigured
from django.core.management import BaseCommand, ManagementUtility
from django.db import DatabaseError, OperationalError, connection
from django.db.migrations.executor import MigrationExecutor
from django.utils.translation import gettext as _

from catalog.management.system_errors import cause_of

COULD_NOT_BE_DONE = 2
INTERRUPTED = 130
# Records are tuples by the million, with no cycle among them: at its usual pace the collector only slows the work.
_ALLOCATIONS_BETWEEN_COLLECTIONS = 50_000
# A command on records holds several chunks at once, and keeps nobody waiting while it collects.
_ALLOCATIONS_FOR_RECORDS = 500_000

USAGE = """\
usage: bordereau COMMAND [--help]

  serve             run the site
  init              create or upgrade the database and the shipped tables
  worker            run background work apart from the site
  backup, restore   write or load a copy of everything
  import_records, export_records, validate_records
  edit_records      change many records at once, or undo that
  merge_authorities merge two authorities, and move their links
  import_zones, export_zones, import_codes
  rebuild_index     derive the search index, links and error counts again from the records
  createsuperuser, changepassword
  help              list Django's commands too"""


class _Commands(ManagementUtility):
    def fetch_command(self, subcommand: str) -> BaseCommand:
        try:
            return super().fetch_command(subcommand)
        except SystemExit:  # an unknown command
            sys.exit(COULD_NOT_BE_DONE)


def main() -> None:
    if sys.argv[1:] in ([], ["-h"], ["--help"]):
        print(USAGE)
    elif sys.argv[1:] in (["--version"], ["version"]):
        print(version("bordereau"))
    else:
        status = _run()
        gc.freeze()  # spares a last walk through every object, a tenth of a second
        sys.exit(status)


def _run() -> int:
    gc.set_threshold(_ALLOCATIONS_FOR_RECORDS if sys.argv[1].endswith("_records") else _ALLOCATIONS_BETWEEN_COLLECTIONS)
    try:
        import_module(os.environ.setdefault("DJANGO_SETTINGS_MODULE", "editor.settings"))
        _Commands().execute()
    except KeyboardInterrupt:
        return INTERRUPTED
    except ImproperlyConfigured as error:
        print(error, file=sys.stderr)
        return COULD_NOT_BE_DONE
    except OSError as error:
        print(f"{error.filename} : {cause_of(error)}" if error.filename else cause_of(error), file=sys.stderr)
        return COULD_NOT_BE_DONE
    except Exception as error:  # Python's own status, 1, would tell a script that the work was done
        explanation = _explain(error) if isinstance(error, DatabaseError) else None
        print(explanation or traceback.format_exc(), file=sys.stderr)
        return COULD_NOT_BE_DONE
    return 0


def _explain(error: DatabaseError) -> str | None:
    """Word the error for the operator. Return None for what can only be a bug, which deserves its traceback."""
    unavailable = _("La base de données est inutilisable : %(cause)s") % {"cause": cause_of(error)}
    try:
        executor = MigrationExecutor(connection)
    except DatabaseError:
        return unavailable
    if sys.argv[1] not in ("init", "serve", "migrate") and executor.migration_plan(executor.loader.graph.leaf_nodes()):
        return _("La base de données n’est pas créée, ou pas à jour. Lancez d’abord « bordereau init ».")
    return unavailable if isinstance(error, OperationalError) else None
