"""What the commands on records share: exit statuses, messages and progress on standard error, and input files."""

import os
import shutil
import sys
import tempfile
import threading
from contextlib import ExitStack
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

from django.core.management import BaseCommand, CommandError, CommandParser
from django.utils.translation import gettext as _

from catalog.exchange import ENCODINGS, UnreadableFile
from catalog.imports.files import RecordFile
from catalog.imports.notes import printable
from catalog.management.system_errors import cause_of
from catalog.marc.record import FAMILIES
from catalog.models import Format
from catalog.support import second_process

DONE_WITH_FAULTS = 1
COULD_NOT_BE_DONE = 2
STANDARD_STREAM = "-"

_BAR_WIDTH = 24


class InputFile(NamedTuple):
    name: str
    stream: BinaryIO
    size: int
    family: str
    encoding: str

    def read(self) -> RecordFile:
        self.stream.seek(0)
        return RecordFile(self.stream, self.size, family=self.family, encoding=self.encoding)


class RecordsCommand(BaseCommand):
    requires_system_checks: list[str] = []
    _shown_width = 0

    def run_from_argv(self, argv: list[str]) -> None:
        # argparse would take the query -zone:022 for an option.
        if "--query" in argv[:-1] and not argv[(place := argv.index("--query")) + 1].startswith("--"):
            argv = [*argv[:place], f"--query={argv[place + 1]}", *argv[place + 2 :]]
        second_process.may_fork = threading.active_count() == 1
        super().run_from_argv(argv)

    def run(self, **options: Any) -> bool:
        """Returns whether every record was in order."""
        raise NotImplementedError

    def handle(self, *args: Any, **options: Any) -> None:
        if not Format.objects.exists():
            raise failure(_("Les tables du format ne sont pas installées. Lancez d’abord « bordereau init »."))
        with ExitStack() as self.open_files:
            self.open_files.callback(self.clear_progress)
            try:
                is_clean = self.run(**options)
            except BrokenPipeError:
                # The reader has left, as `head` does. Python would complain again when it flushes at exit.
                os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
                sys.exit(COULD_NOT_BE_DONE)
            except OSError as error:
                raise failure(cause_of(error), error.filename) from None
        if not is_clean:
            sys.exit(DONE_WITH_FAULTS)

    def add_reading_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--marc", choices=FAMILIES, help="the format, if it cannot be detected")
        parser.add_argument("--encoding", help=f"if it cannot be detected: {', '.join(ENCODINGS)}…")

    def input_files(self, names: list[str], family: str | None, encoding: str | None) -> list[InputFile]:
        """All of them are tried before any is used, so that one unreadable file changes nothing."""
        files = []
        for name in names:
            stream = self._rewindable(name)
            shown = _("entrée standard") if name == STANDARD_STREAM else printable(name)
            file = InputFile(shown, stream, stream.seek(0, os.SEEK_END), family or "", encoding or "")
            try:
                file.read()
            except UnreadableFile as error:
                raise failure(str(error), shown) from None
            files.append(file)
        return files

    def _rewindable(self, name: str) -> BinaryIO:
        stream = sys.stdin.buffer if name == STANDARD_STREAM else self.open_files.enter_context(Path(name).open("rb"))  # noqa: SIM115
        if stream.seekable():
            return stream
        copy = self.open_files.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
        shutil.copyfileobj(stream, copy)
        return copy

    def say(self, message: str, file: InputFile | None = None, number: int | None = None) -> None:
        self.clear_progress()
        if file and number:
            message = _("%(file)s, notice %(number)d : %(message)s") % {
                "file": file.name,
                "number": number,
                "message": message,
            }
        elif file:
            message = _about(file.name, message)
        self.stderr.write(printable(message), style_func=str)

    def show_progress(self, percent: int, count: int) -> None:
        if not self.stderr.isatty():
            return
        bar = ("#" * (_BAR_WIDTH * percent // 100)).ljust(_BAR_WIDTH, ".")
        line = f"[{bar}] {percent:3d} %  {count}"
        self._shown_width = len(line)
        self._rewrite_line(line)

    def clear_progress(self) -> None:
        if self._shown_width:
            self._rewrite_line(" " * self._shown_width + "\r")
            self._shown_width = 0

    def _rewrite_line(self, text: str) -> None:
        self.stderr.write(f"\r{text}", style_func=str, ending="")
        self.stderr.flush()


def failure(message: str, file_name: str | None = None) -> CommandError:
    return CommandError(_about(file_name, message) if file_name else message, returncode=COULD_NOT_BE_DONE)


def _about(file_name: str, message: str) -> str:
    return _("%(file)s : %(message)s") % {"file": file_name, "message": message}
