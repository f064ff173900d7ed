import os
import re
import subprocess
import sys
from pathlib import Path

from django.utils import translation

from tests.exchange.files import SERIALS, outline, records_in, written

ROOT = Path(__file__).parents[2]
CUT_FILE = written(SERIALS, "iso2709")[:-4]


def test_the_example_of_the_manual_runs_without_django_settings():
    example = re.search(r"```python\n(.*?)```", (ROOT / "docs/files.md").read_text(), re.S)[1]
    script = f"import sys\nstream, output = sys.stdin.buffer, sys.stdout.buffer\n{example}"
    environment = {name: value for name, value in os.environ.items() if name != "DJANGO_SETTINGS_MODULE"}
    result = subprocess.run(
        [sys.executable, "-c", script], input=CUT_FILE, capture_output=True, env=environment, cwd=ROOT, check=True
    )
    assert records_in(result.stdout) == SERIALS[:2]


def test_messages_are_translated_inside_the_site():
    assert "tronquée" in outline(CUT_FILE)[1][0]
    with translation.override("en"):
        assert outline(CUT_FILE)[1][0].startswith("The record")
