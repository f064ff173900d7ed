import os
import subprocess
import sys

import pytest

from tests.installation import ROOT

NEEDS_CORPUS = """
import pytest
from tests.skipping import skip_for_corpus

@pytest.mark.parametrize("rank", [1, 2])
def test_real(rank):
    skip_for_corpus("no corpus")
"""


@pytest.mark.parametrize(
    ("required", "status", "said"),
    [("", 0, "2 skipped: no corpus\n      2 in test_real.py\n"), ("1", 1, "no corpus, although BORDEREAU_CORPUS_REQ")],
)
def test_a_run_names_what_it_skips_and_fails_if_the_corpus_was_required(tmp_path, required, status, said):
    (tmp_path / "test_real.py").write_text(NEEDS_CORPUS)
    own = {"PYTHONPATH": str(ROOT), "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1", "BORDEREAU_CORPUS_REQUIRED": required}
    command = [sys.executable, "-m", "pytest", "-p", "tests.skipping", "--color=no"]
    done = subprocess.run(command, cwd=tmp_path, env=os.environ | own, capture_output=True, text=True, check=False)
    assert (done.returncode, said in done.stdout) == (status, True), done.stdout
