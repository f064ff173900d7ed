"""The `bordereau` command, which is also `manage.py`."""

import os
import sys
from importlib import import_module

from django.core.exceptions import ImproperlyConfigured
from django.core.management import execute_from_command_line

COULD_NOT_BE_DONE = 2


def main() -> None:
    try:
        import_module(os.environ.setdefault("DJANGO_SETTINGS_MODULE", "editor.settings"))
    except ImproperlyConfigured as error:
        print(error, file=sys.stderr)
        sys.exit(COULD_NOT_BE_DONE)
    execute_from_command_line()
