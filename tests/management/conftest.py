import io
from typing import NamedTuple

import pytest
from django.core.management import CommandError, call_command

from tests.exchange.files import written


class Result(NamedTuple):
    status: int
    output: bytes
    messages: str


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.fixture
def run(tables):
    def run_command(*arguments, on_terminal=False, locale_encoding="utf-8"):
        output = io.TextIOWrapper(io.BytesIO(), locale_encoding, write_through=True)
        messages = Terminal() if on_terminal else io.StringIO()
        status = 0
        try:
            call_command(*map(str, arguments), stdout=output, stderr=messages)
        except SystemExit as stop:
            status = stop.code
        except CommandError as error:
            status = error.returncode
            messages.write(str(error))
        return Result(status, output.buffer.getvalue(), messages.getvalue())

    return run_command


@pytest.fixture
def file_of(tmp_path):
    """A file that holds these records, or these bytes."""

    def write(content, syntax="iso2709", name="notices.mrc"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else written(content, syntax))
        return path

    return write
