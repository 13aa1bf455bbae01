"""Offer each chapter's notebook: in the browser, as a download, and on Binder and Colab."""

import html
import re
from pathlib import Path
from typing import Any
from urllib.parse import quote, urlsplit

import nbformat
from pyodide_runtime import RUNTIME
from site_notebooks import notebooks_of, write_notebooks
from sphinx.application import Sphinx
from sphinx.errors import ConfigError

from frechetlab.notebooks.book import chapter_number
from frechetlab.notebooks.installing import WHEEL, install_cell

# The deployment pushes the site's notebooks to this branch, where Colab can open them.
_BRANCH = "notebooks"


def _repository(app: Sphinx) -> tuple[str, str] | None:
    """("owner/name", branch), from `repository` in _config.yml."""
    options = app.config.html_theme_options
    if not (address := options.get("repository_url")):
        return None
    if not (found := re.fullmatch(r"https://github\.com/([\w.-]+/[\w.-]+?)(\.git)?/?", address)):
        raise ConfigError(f"repository.url must be https://github.com/OWNER/NAME, not {address!r}.")
    return found[1], options.get("repository_branch") or "main"


def _add_links(app: Sphinx, page: str, _template: str, context: dict, _doctree: Any) -> None:
    if not chapter_number(name := Path(page).name) or "body" not in context:
        return
    file, is_live = f"{name}.ipynb", "live_notebooks" in app.extensions

    def address(path: str) -> str:
        return html.escape(context["pathto"](path, True))

    links = [f'<a href="{address(f"notebooks/{file}")}" download>Download the notebook</a>']
    if repository := _repository(app):
        slug, branch = repository[0], quote(repository[1], safe="")
        opened = quote(f"lab/tree/notebooks/{file}", safe="")
        online = {
            "Binder": f"https://mybinder.org/v2/gh/{slug}/{branch}?urlpath={opened}",
            "Colab": f"https://colab.research.google.com/github/{slug}/blob/{_BRANCH}/{file}",
        }
        links += [f'<a href="{html.escape(url)}">Run on {k}</a>' for k, url in online.items()]
    note = ""
    if is_live:
        live = f"{address('live/notebooks/index.html')}?path={file}"
        links.insert(0, f'<a class="run-live" href="{live}">Run in your browser</a>')
        note = _note(app, address(WHEEL))
    bar = f'<div class="notebook-links"><p>{" ".join(links)}</p>{note}</div>'
    context["body"] = context["body"].replace("</h1>", f"</h1>\n{bar}", 1)


def _note(app: Sphinx, wheel: str) -> str:
    elsewhere = f"mostly from {urlsplit(RUNTIME['cdn']).hostname}"
    return (
        f"<small>In your browser, the first start downloads Python and its libraries: about "
        f"{RUNTIME['first_start_megabytes']} MB, "
        f"{'all from this site' if app.config.pyodide_folder else elsewhere}. "
        f'A downloaded notebook needs <a class="wheel" href="{wheel}">the library’s wheel</a>, '
        "which its first cell installs.</small>"
    )


def _write_downloads(app: Sphinx, error: Exception | None) -> None:
    if error or app.builder.format != "html":
        return
    # With no repository, _static/notebooks.js fills in the wheel's address as the reader downloads.
    repository = _repository(app)
    address = "git+https://github.com/{}@{}".format(*repository) if repository else ""
    source = install_cell("which is linked under the chapter's title on the website", address)
    installer = nbformat.v4.new_code_cell(source, id="install")
    notebooks = notebooks_of(app)
    for name in filter(chapter_number, notebooks):
        notebooks[name]["cells"].insert(1, installer)
    write_notebooks(notebooks, app.outdir / "notebooks")


def setup(app: Sphinx) -> dict[str, Any]:
    app.connect("html-page-context", _add_links)
    app.connect("build-finished", _write_downloads)
    return {"parallel_read_safe": True}
