import signal
import subprocess
import sys
from typing import Any

import waitress
from django.core.management import BaseCommand, CommandParser, call_command
from django.core.wsgi import get_wsgi_application

from editor.accounts import first_account


class Command(BaseCommand):
    help = "Run init, then serve the site and run its background work."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--host", default="127.0.0.1")
        parser.add_argument("--port", type=int, default=8000)

    def handle(self, *args: Any, host: str, port: int, **options: Any) -> None:
        call_command("init")
        server = waitress.create_server(get_wsgi_application(), host=host, port=port, threads=8)
        path = first_account.link_path() if first_account.is_awaited() else "/"
        print(f"http://{host}:{port}{path}", file=sys.stderr)
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        worker = subprocess.Popen([sys.executable, "-m", "editor", "db_worker"])
        try:
            server.run()
        finally:
            worker.terminate()
