"""The built site, served on loopback, and a browser to read it with."""

import os
from pathlib import Path

import pytest
from book_files import SITE
from playwright.sync_api import expect, sync_playwright
from print_pdf import chromium, served
from visits import BROWSER_FLAGS, PATIENCE_MS, Visit

expect.set_options(timeout=PATIENCE_MS)


def missing(reason):
    """CI must run these tests; a reader's machine need not."""
    if os.environ.get("CI"):
        pytest.fail(reason)
    pytest.skip(reason)


@pytest.fixture(scope="session")
def browser():
    if (program := chromium()) is None:
        missing("Browser tests need Chromium: put it on PATH, or set CHROMIUM to its location.")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=BROWSER_FLAGS)


@pytest.fixture(scope="session")
def site():
    if not (SITE / "index.html").exists():
        missing("The book has not been built: run make book.")
    with served(SITE) as address:
        yield address


@pytest.fixture(scope="session")
def pyodide():
    """A folder that stands in for Pyodide's CDN."""
    if not (folder := os.environ.get("PYODIDE")):
        pytest.skip("This needs a copy of Pyodide: make pyodide, then make test PYODIDE=pyodide.")
    assert Path(folder, "pyodide-lock.json").exists(), f"PYODIDE={folder} does not hold Pyodide."
    return Path(folder).resolve()


@pytest.fixture
def visit(browser):
    contexts = []

    def open_page(home, path, **options):
        contexts.append(browser.new_context(**options))
        opened = Visit(contexts[-1], home)
        opened.page.goto(home + path)
        return opened

    yield open_page
    for context in contexts:
        context.close()
