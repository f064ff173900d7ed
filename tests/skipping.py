"""What a test run leaves out, and why."""

import os
from collections import Counter, defaultdict

import pytest


def skip_for_corpus(reason):
    if os.environ.get("BORDEREAU_CORPUS_REQUIRED"):
        pytest.fail(f"{reason}, although BORDEREAU_CORPUS_REQUIRED is set", pytrace=False)
    pytest.skip(reason)


def pytest_terminal_summary(terminalreporter):
    """One entry for each reason, where pytest's own `-rs` would print hundreds of lines."""
    files = defaultdict(Counter)
    for report in terminalreporter.stats.get("skipped", ()):
        files[report.longrepr[2].removeprefix("Skipped: ")][report.nodeid.partition("::")[0]] += 1
    if files:
        terminalreporter.section("skipped, and why")
    for reason, counts in sorted(files.items()):
        terminalreporter.line(f"{counts.total()} skipped: {reason}", yellow=True)
        for path, count in sorted(counts.items()):
            terminalreporter.line(f"{count:7} in {path}")
