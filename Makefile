PYTHON ?= python3
BIN := .venv/bin

.PHONY: install demo test test-server lint wheel lock prove bench rule-pages translations

install: .venv/installed

.venv/installed: pyproject.toml deploy/requirements.txt
	@$(PYTHON) -c 'import sys; sys.exit(0 if (3, 11) <= sys.version_info < (3, 16) else "Python 3.11 to 3.15 is needed")'
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check --requirement deploy/requirements.txt
	$(BIN)/pip install --quiet --disable-pip-version-check --editable .
	touch $@

.venv/installed-dev: .venv/installed
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[dev]'
	touch $@

demo: install
	$(BIN)/tsr demo $(ARGS)

test: .venv/installed-dev
	$(BIN)/python -m pytest -n auto --dist worksteal $(ARGS)

test-server: .venv/installed-dev
	$(BIN)/python -m tests.server $(ARGS)

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python -m django makemigrations --check --dry-run --settings tests.settings

wheel: .venv/installed-dev
	rm -rf build dist
	$(BIN)/python -m build --wheel >/dev/null
	$(BIN)/python .ci/try_install.py dist/*.whl

# It keeps the versions that are locked already. ARGS=--upgrade takes the newest that pyproject.toml allows.
LOCK = $(BIN)/uv pip compile --quiet --universal --python-version 3.11 --generate-hashes --custom-compile-command 'make lock'
lock: .venv/installed-dev
	$(LOCK) $(ARGS) pyproject.toml --output-file deploy/requirements.txt
	$(LOCK) $(ARGS) --group build --output-file deploy/requirements-build.txt

SEEDS = 20000
prove: install
	$(BIN)/python -m tests.interlock.proof $(ARGS)
	$(BIN)/python -m tests.simulator --seeds $(SEEDS)

bench: install
	$(BIN)/python -m bench $(ARGS)

rule-pages: install
	$(BIN)/python -m docs.tools.rule_pages

translations: install
	$(BIN)/python -m tests.support.catalogue
