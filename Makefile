PYTHON ?= python3
BIN := .venv/bin

.PHONY: install demo test lint wheel prove bench rule-pages translations

install: .venv/installed

.venv/installed: pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(0 if sys.version_info >= (3, 11) else "Python 3.11 or later is needed")'
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check --editable .
	touch $@

.venv/installed-dev: .venv/installed
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[dev]'
	touch $@

demo: install
	$(BIN)/tsr demo $(ARGS)

test: .venv/installed-dev
	$(BIN)/python -m pytest -n auto $(ARGS)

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

prove: install
	$(BIN)/python -m tests.interlock.proof $(ARGS)

bench: install
	$(BIN)/python -m bench $(ARGS)

rule-pages: install
	$(BIN)/python -m docs.tools.rule_pages

translations: install
	$(BIN)/python -m tests.support.catalogue
