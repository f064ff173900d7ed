import errno
import os

import pytest
from django.core.exceptions import ImproperlyConfigured
from django.db import OperationalError

from catalog.management.system_errors import cause_of
from editor import environment

READERS = [["import_records"], ["validate_records"], ["import_zones"], ["restore"]]
WRITERS = [["export_records", "--output"], ["export_zones", "--output"]]


@pytest.mark.parametrize("command", READERS + WRITERS, ids=lambda command: command[0])
@pytest.mark.parametrize(("name", "cause"), [("absent/nope", "n’existe pas"), ("", "c’est un dossier")])
def test_a_wrong_path_is_explained_in_french(run, tmp_path, command, name, cause):
    result = run(*command, tmp_path / name)
    assert result.status == 2
    assert str(tmp_path / name) in result.messages
    assert cause in result.messages


@pytest.mark.parametrize(
    ("error", "cause"),
    [
        (OSError(errno.EACCES, "Permission denied"), "ce compte n’a pas les droits nécessaires"),
        (OSError(errno.ENOSPC, "No space left on device"), "le disque est plein"),
        (OperationalError("database or disk is full"), "le disque est plein"),
        (OSError(errno.ELOOP, os.strerror(errno.ELOOP)), os.strerror(errno.ELOOP)),
        (OSError("sans numéro"), "sans numéro"),
    ],
)
def test_causes(error, cause):
    assert cause_of(error) == cause


def test_a_data_folder_that_cannot_be_made_is_explained_in_french(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("BORDEREAU_DATA", str(tmp_path / "file"))
    with pytest.raises(ImproperlyConfigured, match="un fichier porte déjà ce nom"):
        environment.data_folder()
