import argparse
import signal
from typing import Any

from django.core.management import BaseCommand, CommandParser

from editor.running import supervisor, worker


class Command(BaseCommand):
    help = "Run background work: imports, heading changes, checks after an edit of the tables. serve starts one."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--until-idle", action="store_true", help="stop when nothing is left to do")
        parser.add_argument("--with-parent", action="store_true", help=argparse.SUPPRESS)

    def handle(self, *args: Any, until_idle: bool, with_parent: bool, **options: Any) -> None:
        # As an exception, Ctrl+C would wait for a blocked query; ending at once is always safe.
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        if with_parent:
            supervisor.exit_with_parent()
        worker.work(until_idle=until_idle)
