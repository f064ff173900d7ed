import signal
import socket
import sys
from contextlib import nullcontext
from typing import Any

import waitress
from django.conf import settings
from django.core.management import BaseCommand, CommandParser, call_command
from django.core.servers.basehttp import get_internal_wsgi_application
from django.db import connection
from django.utils.translation import gettext as _

from catalog.management.console import failure
from catalog.management.system_errors import cause_of
from editor.accounts import first_account
from editor.running.supervisor import supervised_worker

THREADS = 8
EVERY_ADDRESS = ("0.0.0.0", "::")


class Command(BaseCommand):
    help = "Run init, then serve the site and run its background work."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--host", default="127.0.0.1", help="address to listen on (default: %(default)s)")
        parser.add_argument("--port", type=int, default=8000, help="0 takes a free one (default: %(default)s)")
        parser.add_argument("--no-worker", action="store_true", help="leave background work to the worker command")

    def handle(self, *args: Any, host: str, port: int, no_worker: bool, **options: Any) -> None:
        with _bound_socket(host, port) as listener:
            call_command("init", stdout=self.stdout, stderr=self.stderr)
            shown_host = "localhost" if host in EVERY_ADDRESS else f"[{host}]" if ":" in host else host
            if not settings.PUBLIC_URL:
                settings.ALLOWED_HOSTS.append("*" if host in EVERY_ADDRESS else shown_host)
            server = waitress.create_server(
                get_internal_wsgi_application(),
                sockets=[listener],
                threads=THREADS,
                connection_limit=400,
                # Up to twice the limit, the site itself refuses, with a page that says why.
                max_request_body_size=2 * settings.MAX_UPLOAD_SIZE,
                **_proxy_options(),
            )
            signal.signal(signal.SIGTERM, lambda *_signal: sys.exit())
            self._announce(settings.PUBLIC_URL or f"http://{shown_host}:{listener.getsockname()[1]}")
            connection.close()
            with nullcontext() if no_worker else supervised_worker():
                server.run()

    def _announce(self, address: str) -> None:
        if first_account.is_awaited():
            invitation = _("Bordereau est prêt. Pour créer le premier compte, ouvrez ce lien à usage unique :")
            address += first_account.link_path()
        else:
            invitation = _("Bordereau est prêt. Ouvrez :")
            address += "/"
        self.stdout.write(f"\n{invitation}\n\n    {address}\n\n")
        self.stdout.write(_("Dossier des données : %(folder)s") % {"folder": settings.DATA_DIR})
        self.stdout.write(_("Ctrl+C arrête le serveur."))
        self.stdout.flush()


def _bound_socket(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, OverflowError) as error:
        message = _("Impossible d’écouter sur %(host)s:%(port)s (%(cause)s). Changez --port ou --host.")
        raise failure(message % {"host": host, "port": port, "cause": cause_of(error)}) from None


def _proxy_options() -> dict[str, Any]:
    """Only the proxy is believed about the scheme and the visitor's address."""
    if not settings.PUBLIC_URL:
        return {}
    return {"trusted_proxy": settings.TRUSTED_PROXY, "trusted_proxy_headers": "x-forwarded-for x-forwarded-proto"}
