"""The notebooks in the browser, as published. A local folder answers for Pyodide's CDN."""

import re
import subprocess
from urllib.parse import urlsplit

import notebook_page as notebook
import openpyxl
import pytest
from book_files import CHAPTERS, SITE
from playwright.sync_api import expect
from preview import build_command, lay_out
from print_pdf import served
from pyodide_runtime import RUNTIME, copy_runtime, download
from visits import CLASSROOM, PATIENCE_MS

CDN = RUNTIME["cdn"]


def press_the_button(seen, pyodide=None):
    def answer(route):
        file = pyodide / route.request.url.removeprefix(CDN)
        kind = {".wasm": "application/wasm", ".mjs": "text/javascript", ".js": "text/javascript"}
        headers = {"Access-Control-Allow-Origin": "*", "Content-Length": str(file.stat().st_size)}
        route.fulfill(path=file, content_type=kind.get(file.suffix), headers=headers)

    if pyodide:
        seen.page.context.route(f"{CDN}*", answer)
    seen.wait_until_quiet()
    assert seen.outside == []
    del seen.responses[:]
    seen.page.get_by_role("link", name="Run in your browser").click()
    seen.page.wait_for_function(notebook.KERNEL)
    return seen.page


@pytest.mark.usefixtures("site")
@pytest.mark.parametrize("name", CHAPTERS)
def test_a_chapter_s_button_leads_to_its_notebook_which_has_no_install_cell(name):
    page = (SITE / f"{name}.html").read_text(encoding="utf-8")
    (path,) = re.findall(r'href="../live/notebooks/index.html\?path=([^"]+)">Run in your', page)
    assert path == f"{name.removeprefix('chapters/')}.ipynb"
    assert "pip" not in re.findall(r"\w+", (SITE / "live/files" / path).read_text("utf-8"))


def test_chapter_1_runs_from_the_button_to_its_last_cell(visit, site, pyodide):
    seen = visit(site, f"{CHAPTERS[0]}.html")
    promised = int(re.search(r"(\d+) MB", seen.page.locator(".notebook-links").inner_text())[1])
    page = press_the_button(seen, pyodide)
    page.get_by_role("button", name="Run all", exact=True).click()
    notebook.wait_for_the_last_cell(page)
    assert notebook.complaints(page) == []
    assert "by emcee" in str(notebook.code_cells(page))
    expect(page.locator(".book-notices")).to_be_empty()
    notebook.move_a_slider(page)

    assert {url.rpartition("/")[0] + "/" for url in seen.outside} == {CDN}
    sizes = {r.url: int(r.headers.get("content-length", 0)) for r in seen.responses if r.ok}
    assert sum(sizes.values()) / 1e6 == pytest.approx(promised, rel=0.1)


def test_chapter_19_fits_a_file_that_never_leaves_the_browser(visit, site, pyodide, tmp_path):
    (text := tmp_path / "mine.csv").write_text("Life;Failed\n1,5;yes\n2,5;yes\n4;no\n")
    workbook = openpyxl.Workbook()
    for row in [("hours", "failed"), (3, 1), (7, 1), (9, 1), (12, 0), (12, 0)]:
        workbook.active.append(row)
    workbook.save(sheet := tmp_path / "pumps.xlsx")
    seen = visit(site, "chapters/19-your-own-data.html")
    page = press_the_button(seen, pyodide)
    notebook.run_through(page, "Upload(")

    earlier = len(seen.requests)
    expect(notebook.upload(page, text)).to_contain_text("3 units: 2 exact, 1 right-censored")
    expect(notebook.upload(page, sheet)).to_contain_text("5 units: 3 exact, 2 right-censored")
    large = notebook.write_large_file(tmp_path / "large.csv")
    remedy = notebook.remedy_in(notebook.upload(page, large))
    files = page.context.new_page()
    files.goto(f"{site}live/tree/index.html")
    with files.expect_file_chooser() as chooser:
        files.get_by_role("button", name="Upload").click()
    chooser.value.set_files(large)
    expect(files.locator(".jp-DirListing-item", has_text=large.name)).to_be_visible()
    size = "jupyterapp.serviceManager.contents.get('large.csv').then(file => file.size)"
    for _ in range(PATIENCE_MS // 500):  # it arrives in pieces
        if files.evaluate(size) == large.stat().st_size:
            break
        files.wait_for_timeout(500)
    assert "1,000 units" in notebook.run_new_cell(page, remedy)

    # The kernel reads its folder by requests that the page's own service worker answers.
    sent = [r for r in seen.responses if r.request.method != "GET" and not r.from_service_worker]
    assert sent == []
    assert [r.url for r in seen.requests[earlier:] if r.url in seen.outside] == []


def test_edits_survive_a_reload_and_a_fresh_copy_keeps_them_too(visit, site):
    """With the CDN out of reach, which the page must say."""
    page = press_the_button(visit(site, f"{CHAPTERS[0]}.html"))
    expect(page.locator(".book-notices")).to_contain_text(f"reach {urlsplit(CDN).hostname}")
    original = notebook.code_cells(page)[0]["source"]
    cell = page.locator(".jp-CodeCell .cm-content").first
    cell.press_sequentially("my_edit = 1\n")
    page.wait_for_function(f"!{notebook.PANEL}.context.model.dirty")  # saved unasked
    page.evaluate(f"{notebook.PANEL}.context.model.setMetadata('frechetlab', {{digest: 'old'}})")
    notebook.command(page, "docmanager:save")
    page.reload()
    expect(cell).to_contain_text("my_edit")
    expect(page.locator(".book-notices")).to_contain_text("has a newer version")

    page.get_by_role("button", name="Fresh copy").click()
    kept = page.locator(".book-notices a").evaluate("link => link.href")
    page.reload()
    expect(cell).to_contain_text("import")
    assert notebook.code_cells(page)[0]["source"] == original
    page.goto(kept)
    expect(cell).to_contain_text("my_edit")


def test_one_setting_serves_python_with_the_site(visit, pyodide, tmp_path):
    (chapter := tmp_path / "01-probe.md").write_text("# Probe\n\nSome text.\n")
    lay_out([chapter], book := tmp_path / "book", live=True)
    settings = (book / "_config.yml").read_text(encoding="utf-8")
    settings = settings.replace('pyodide_folder: ""', "pyodide_folder: pyodide")
    (book / "_config.yml").write_text(settings, encoding="utf-8")
    with served(pyodide) as stand_in:
        download(book / "pyodide", stand_in)
    subprocess.run(build_command(book), capture_output=True, check=True)

    with served(book / "_build" / "html") as home:
        seen = visit(home.replace("127.0.0.1", CLASSROOM), "chapters/01-probe.html")
        expect(seen.page.locator(".notebook-links")).to_contain_text("all from this site")
        fit = "import frechetlab as fl; fl.fit(fl.Weibull, fl.datasets.fans().sample)"
        assert "1.058" in notebook.run_new_cell(press_the_button(seen), fit)
        assert seen.outside == []


@pytest.mark.parametrize(
    ("spoilt", "complaint"), [("pyodide-lock.json", "holds Pyodide 0.0"), ("six-", "is damaged")]
)
def test_another_version_or_a_damaged_package_is_refused(pyodide, tmp_path, spoilt, complaint):
    def read(name):
        spoil = name.startswith(spoilt)
        return b'{"info": {"version": "0.0"}}' if spoil else (pyodide / name).read_bytes()

    with pytest.raises(ValueError, match=complaint):
        copy_runtime(read, tmp_path)
