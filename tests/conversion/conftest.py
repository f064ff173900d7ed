import shutil
import subprocess
from types import SimpleNamespace

import pytest

from catalog.conversion import TARGETS, ConversionContext, linked_records
from catalog.exchange import read_bytes, write
from catalog.marc.links.numbers import part_rank

BIBLIOGRAPHIC_FILES = (
    "bnf-sample-bib-utf8.mrc",
    "bnf-sample-bib-iso5426.mrc",
    "sru-periodiques.xml",
    "sru-sound.xml",
    "sru-anl-gracq.xml",
    "hachette-lines.txt",
)
AUTHORITY_FILES = (
    "bnf-sample-auth-iso5426.mrc",
    "sru-org.xml",
    "more/authorities-persons.xml",
    "more/authorities-subjects.xml",
)


@pytest.fixture(scope="session", params=TARGETS)
def target(request):
    return TARGETS[request.param]


@pytest.fixture(scope="session")
def real_records(corpus):
    return [entry.record for name in BIBLIOGRAPHIC_FILES for entry in read_bytes((corpus / name).read_bytes())]


@pytest.fixture(scope="session")
def real_authorities(corpus):
    return [entry.record for name in AUTHORITY_FILES for entry in read_bytes((corpus / name).read_bytes())]


@pytest.fixture(scope="session")
def real_context(real_records, real_authorities):
    def lookup(numbers, format_code):
        return {
            each.identifier[5:13]: SimpleNamespace(identifier=each.identifier, marc=each)
            for each in real_records + real_authorities
            if each.format_code == format_code and each.identifier[5:13] in numbers and not part_rank(each.identifier)
        }

    return ConversionContext(linked=linked_records(real_records + real_authorities, lookup))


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
def manual(request, target):
    return request.config.rootpath / "docs" / f"{target.code}-conversion.md"
