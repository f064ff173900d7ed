PYTHON ?= python3
BIN := .venv/bin

.PHONY: run install test lint messages browser

# make run SERVE="--port 8080"
run: .venv/.run-tools
	@$(BIN)/python manage.py serve $(SERVE)

install: .venv/.dev-tools

# make test PYTEST="tests/marc -x"
test: install browser
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist loadfile $(PYTEST)

lint: install node_modules/.package-lock.json
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports --no-cache
	BORDEREAU_DATA=.mypy_cache/data $(BIN)/mypy
	env -u DATABASE_URL BORDEREAU_DATA=.mypy_cache/data $(BIN)/python manage.py makemigrations --check --dry-run
	npm run --silent lint

# Needs Node.js 18.18 or later, with npm.
node_modules/.package-lock.json: package-lock.json
	npm ci --silent --ignore-scripts --no-audit --no-fund

# Needs GNU gettext. The French catalogue is generated: it repeats the messages that have a plural,
# because gettext would otherwise count them as in English, and write "0 notices".
EN := locale/en/LC_MESSAGES/django
FR := locale/fr/LC_MESSAGES/django
messages: .venv/.run-tools
	$(BIN)/python manage.py makemessages --locale en --no-location --no-obsolete --no-wrap --ignore .venv --ignore tests --ignore node_modules
	sed -i.bak '/^"POT-Creation-Date:/d' $(EN).po && rm $(EN).po.bak
	awk -v RS= -v ORS='\n\n' 'NR == 1 { sub(/n != 1/, "n > 1"); print } /\nmsgid_plural/' $(EN).po \
	| msgfilter --keep-header sed d | msgen --no-wrap --lang fr --output-file $(FR).po -
	msgfmt --check-format --statistics --output-file $(EN).mo $(EN).po
	msgfmt --check-format --output-file $(FR).mo $(FR).po

# make bench BENCH="--parts files --records 5000"
bench: install
	$(BIN)/python -m tests.benchmarks $(BENCH)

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
