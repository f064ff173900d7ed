PYTHON ?= python3
BIN := .venv/bin

.PHONY: run install test lint browser

# make run SERVE="--port 8080"
run: .venv/.run-tools
	@$(BIN)/python manage.py serve $(SERVE)

install: .venv/.dev-tools

# make test PYTEST="tests/marc -x"
test: install browser
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist loadfile $(PYTEST)

lint: install
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	BORDEREAU_DATA=.mypy_cache/data $(BIN)/mypy

# Chromium from PATH; else Debian's package, when we may install it; else Playwright's own build.
browser: install
	@command -v chromium >/dev/null || command -v chromium-browser >/dev/null \
	|| { [ "$$(id -u)" = 0 ] && command -v apt-get >/dev/null && apt-get update -qq \
	     && DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends chromium fonts-dejavu-core; } \
	|| $(BIN)/playwright install chromium

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit("Bordereau needs Python 3.11 or later: make PYTHON=python3.11" if sys.version_info < (3, 11) else 0)'
	$(PYTHON) -m venv .venv

.venv/.run-tools: pyproject.toml requirements.txt | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check --editable .
	@touch $@

.venv/.dev-tools: pyproject.toml requirements.txt | $(BIN)/pip
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[dev]'
	@touch $@ .venv/.run-tools
