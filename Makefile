PORT ?= 8000
SUBMISSIONS ?= submissions
GRADES ?= grades
VENV := .venv
BIN := $(VENV)/bin
READY := $(VENV)/.installed

# A Python's version, or nothing if it is missing or too old.
version_of = $(shell $(1) -c 'import sys; assert sys.version_info >= (3, 11); print(sys.version_info[:2])' 2>/dev/null)
VENV_VERSION := $(if $(wildcard $(BIN)/pip),$(call version_of,$(BIN)/python))
# A working environment is kept, unless PYTHON names another version.
PYTHON ?= $(if $(VENV_VERSION),$(BIN)/python,python3)

# Work is shared among processes, and threads would only compete with them.
ONE_THREAD := OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1
PYTEST := $(ONE_THREAD) $(BIN)/pytest -n logical --maxprocesses 6 --dist worksteal
# A folder of Pyodide, which the tests use in place of its CDN.
export PYODIDE

.PHONY: serve book quoted seeds lab test check lint coursework grade pdf pyodide studies bench lock clean

serve: book  ## Build the book and serve it to this computer only
	$(BIN)/python -m http.server $(PORT) --bind 127.0.0.1 --directory _build/html

book: $(READY)  ## Run the chapters that have changed and build _build/html
	$(BIN)/jupyter-book build . --warningiserror --keep-going

quoted: book  ## After editing a chapter or the library: store the numbers that the prose quotes
	mkdir -p chapters/quoted
	cp _build/quoted/*.json chapters/quoted

seeds: $(READY)  ## Run the chapters, or CHAPTERS, under ten other seeds
	$(ONE_THREAD) $(BIN)/python _ext/other_seeds.py $(CHAPTERS) $(SEED_FLAGS)

lab: $(READY)  ## Write the chapters into notebooks/, keeping any that you edited, and open them
	$(BIN)/frechetlab notebooks notebooks
	JUPYTER_CONFIG_PATH="$(CURDIR)/.jupyter" $(BIN)/jupyter lab notebooks/01-first-analysis.ipynb $(LAB_FLAGS)

test: lint book  ## Lint, the book, and every test; those of the browser's Python need PYODIDE
	$(PYTEST)

check: lint  ## Lint, and the library's tests
	$(PYTEST) --ignore tests/book --ignore tests/coursework --ignore tests/installed

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

coursework: $(READY)  ## Write the student and instructor versions into _build/coursework
	$(BIN)/python -m coursework.release _build/coursework

grade: $(READY)  ## Run and mark SUBMISSIONS/ID/*.ipynb. This runs the students' code.
	$(BIN)/python -m coursework.grade "$(SUBMISSIONS)" "$(GRADES)" $(GRADE_FLAGS)

pdf: book  ## Print the whole book, with Chromium
	$(BIN)/python _ext/print_pdf.py _build/html _build/frechet-inference.pdf

pyodide: $(READY)  ## Download the browser's Python into PYODIDE, or pyodide/
	$(BIN)/python _ext/pyodide_runtime.py "$(or $(PYODIDE),pyodide)"

studies: $(READY)  ## Run the three papers' studies, or resume them, and store their summaries
	for name in doubly-type-ii composed type-i; do \
		$(BIN)/frechetlab study $$name --out _build/studies/$$name.jsonl \
			--summary src/frechetlab/studies/published/files/$$name.jsonl || exit; \
	done

bench: $(READY)  ## Timings, beside other libraries, which go into an environment of their own
	$(PYTHON) -m venv .venv-bench
	.venv-bench/bin/python -m pip install --quiet --editable ".[bench]"
	$(ONE_THREAD) $(BIN)/python benchmarks/beside_r.py
	.venv-bench/bin/python benchmarks/fits.py
	.venv-bench/bin/python benchmarks/samplers.py
	$(BIN)/python benchmarks/commands.py
	$(BIN)/python benchmarks/explorer_redraw.py

lock: $(READY)  ## Pin requirements.txt again from pyproject.toml
	$(BIN)/pip install --quiet uv
	$(BIN)/uv pip compile pyproject.toml --extra book --extra lab --extra coursework --extra test --universal \
		--python-version 3.11 --no-annotate --custom-compile-command "make lock" \
		--quiet --output-file requirements.txt $(LOCK_FLAGS)
	echo "-e ." >> requirements.txt

clean:
	rm -rf _build

ifneq ($(call version_of,$(PYTHON)),$(or $(VENV_VERSION),none))
.PHONY: $(READY)
NEW_VENV := $(PYTHON) -m venv $(if $(wildcard $(VENV)/pyvenv.cfg),--clear) $(VENV)
endif

$(READY): requirements.txt pyproject.toml browser/wheels.txt
	@test -n "$(call version_of,$(PYTHON))" || { \
		echo "The book needs Python 3.11 or later, but $(PYTHON) gives: $$($(PYTHON) --version 2>&1)"; \
		echo "Install a newer one and name it, as in: make $(or $(MAKECMDGOALS),serve) PYTHON=python3.13"; \
		exit 1; } >&2
	$(NEW_VENV)
	$(BIN)/python -m pip install --quiet --requirement requirements.txt
	$(BIN)/python _ext/browser_wheels.py
	touch $@
