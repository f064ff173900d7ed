"""The command line with the real settings, on a data folder of its own."""

import socket
import sqlite3
import sys
from contextlib import closing

import pytest
from django.core.exceptions import ImproperlyConfigured

from editor import environment
from tests.installation import ROOT, Installation


def test_check_deploy_is_clean_behind_https(tmp_path):
    installation = Installation(tmp_path, BORDEREAU_URL="https://catalogue.example.org/")
    assert "no issues" in installation.run("check", "--deploy", "--fail-level", "WARNING")


def test_several_processes_can_initialise_one_folder_at_once(tmp_path):
    installation = Installation(tmp_path)
    assert "bordereau init" in installation.run("export_records", status=2)
    assert [process.wait() for process in [installation.start("init") for _ in range(2)]] == [0, 0]
    with closing(sqlite3.connect(tmp_path / "data" / "bordereau.sqlite3")) as database:
        assert database.execute("PRAGMA journal_mode").fetchone() == ("wal",)
        assert database.execute("SELECT count(*) FROM auth_user").fetchone() == (0,)


def test_an_unknown_command_or_a_crash_is_not_taken_for_work_done(tmp_path):
    assert "import_records" in Installation(tmp_path).run("import_record", status=2)
    assert Installation(tmp_path).start("shell", "--command", "1 / 0").wait() == 2


def test_a_port_in_use_is_named(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = str(taken.getsockname()[1])
        assert f"127.0.0.1:{port}" in Installation(tmp_path).run("serve", "--port", port, status=2)


def test_a_file_that_is_no_database_is_left_alone(tmp_path):
    (file := tmp_path / "other").write_text("autre chose" * 100)
    assert "inutilisable" in Installation(tmp_path, DATABASE_URL=f"sqlite:///{file}").run("init", status=2)
    assert file.read_text() == "autre chose" * 100


def test_a_wrong_setting_stops_any_command(tmp_path):
    assert "BORDEREAU_HEADING_DISPLAY" in Installation(tmp_path, BORDEREAU_HEADING_DISPLAY="x").run("init", status=2)


@pytest.mark.parametrize(
    ("name", "value", "read"),
    [
        ("BORDEREAU_URL", "catalogue.example.org", environment.public_url),
        ("BORDEREAU_URL", "https://example.org/catalogue", environment.public_url),
        ("BORDEREAU_TIME_ZONE", "Paris", environment.time_zone),
        ("BORDEREAU_LIBRARY_CODE", "Ma bibliothèque", environment.library_code),
        ("BORDEREAU_DATA", f"{__file__}/data", environment.data_folder),
        ("BORDEREAU_MAX_UPLOAD_MB", "1 Go", lambda: environment.number("BORDEREAU_MAX_UPLOAD_MB", 1)),
        ("DATABASE_URL", "mysql://localhost/base", lambda: environment.database(environment.data_folder())),
        ("DATABASE_URL", "base", lambda: environment.database(environment.data_folder())),
    ],
)
def test_a_wrong_setting_is_named(monkeypatch, name, value, read):
    monkeypatch.setenv(name, value)
    with pytest.raises(ImproperlyConfigured, match=name):
        read()


def test_the_secret_key_is_generated_once_and_private(tmp_path, settings):
    key = environment.secret_key(tmp_path)
    assert environment.secret_key(tmp_path) == key != settings.SECRET_KEY
    assert [(path.name, path.stat().st_mode & 0o777) for path in tmp_path.iterdir()] == [("secret-key", 0o600)]


def test_an_old_sqlite_is_named_with_the_way_out(monkeypatch, tmp_path):
    monkeypatch.setattr(sqlite3, "sqlite_version_info", (3, 34, 1))
    monkeypatch.delenv("DATABASE_URL", raising=False)
    with pytest.raises(ImproperlyConfigured, match=r"SQLite 3\.35 .* PostgreSQL"):
        environment.database(tmp_path)
    monkeypatch.setenv("DATABASE_URL", "postgresql://compte@localhost/base")
    assert environment.database(tmp_path)["NAME"] == "base"


_ASK_THE_WSGI_APPLICATION = """
from wsgiref.util import setup_testing_defaults
from django.conf import settings
from editor.wsgi import application

request = {"HTTPS": "on", "HTTP_HOST": "catalogue.example.org", "PATH_INFO": "/static/openapi.yaml"}
setup_testing_defaults(request)
application(request, lambda status, headers: print(status, settings.DEBUG, dict(headers)["Strict-Transport-Security"]))
"""


@pytest.mark.parametrize(
    ("asked", "answer"),
    [
        ({}, "200 OK False max-age=31536000; includeSubDomains"),
        (
            {"BORDEREAU_DEBUG": "1", "BORDEREAU_HSTS_PRELOAD": "1"},
            "200 OK True max-age=31536000; includeSubDomains; preload",
        ),
    ],
)
def test_the_wsgi_application_has_debug_and_preload_only_when_asked(tmp_path, asked, answer):
    variables = {"BORDEREAU_URL": "https://catalogue.example.org", "PYTHONPATH": str(ROOT)} | asked
    assert Installation(tmp_path, [sys.executable], **variables).run("-c", _ASK_THE_WSGI_APPLICATION).strip() == answer
