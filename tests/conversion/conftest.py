import shutil
import subprocess

import pytest

from catalog.exchange import read_bytes, write

BIBLIOGRAPHIC_FILES = (
    "bnf-sample-bib-utf8.mrc",
    "bnf-sample-bib-iso5426.mrc",
    "sru-periodiques.xml",
    "sru-sound.xml",
    "sru-anl-gracq.xml",
    "hachette-lines.txt",
)


@pytest.fixture(scope="session")
def real_records(corpus):
    return [entry.record for name in BIBLIOGRAPHIC_FILES for entry in read_bytes((corpus / name).read_bytes())]


@pytest.fixture
def marcvalidate(tmp_path):
    """Gives the complaints of Debian's libmarc-schema-perl about some records."""
    if not shutil.which("marcvalidate"):
        pytest.skip("marcvalidate is not installed")

    def complaints(records):
        path = tmp_path / "records.mrc"
        path.write_bytes(b"".join(write(records, "iso2709", lambda record, reason: pytest.fail(reason))))
        result = subprocess.run(["marcvalidate", path], capture_output=True, text=True, check=True)
        return (result.stdout + result.stderr).splitlines()

    return complaints


@pytest.fixture
def manual(request):
    return request.config.rootpath / "docs" / "marc21-conversion.md"
