"""`Upload`: choose a file and a family in a notebook, and see the analysis."""

import ast
import base64
import html
import json
import os
from importlib.resources import files
from pathlib import Path
from typing import Any

from frechetlab.distributions.catalogue import FAMILIES
from frechetlab.explorers.explorer import STATIC_SWITCH
from frechetlab.reading.reader import read_sample
from frechetlab.reports.analysis import Analysis, analyse

# Jupyter's server takes messages of up to 10 MiB, and the file's wrapping needs a little of that.
MOST_BYTES = 10 * 2**20 - 2**14
_TOO_LARGE = (
    '"NAME" is too large for this button, which takes up to 10 MiB. Put it in the folder of this '
    "notebook (Jupyter's list of files, under File ▸ Open, has an Upload button), and then run: "
    'fl.analyse(fl.Frechet, fl.read_sample("NAME"))'
)


class Upload:
    """With a kernel, an upload button. Without one, the analysis of the `example` file.

    `analysis` is the last that succeeded, or None after an error.
    """

    def __init__(self, example: str | os.PathLike[str], model: str = "frechet") -> None:
        if model not in FAMILIES:
            raise ValueError(f"model must be one of {list(FAMILIES)}, but got {model!r}.")
        self.example, self.model = Path(example), model
        self.analysis: Analysis | None = None

    def outcome(self, name: str, content: bytes, model: str, options: str = "") -> str:
        """The analysis or the error, as HTML. `options` are `read_sample`'s, as in `left=True`."""
        self.analysis = None
        try:
            sample = read_sample(content, name=name, **_keywords(options))
            self.analysis = analyse(FAMILIES[model], sample, rng=1, progress=False)
            return self.analysis.html()
        except (ValueError, TypeError) as error:
            return _alert(f"{name}: {error}")

    def widget(self) -> Any:
        """The controls above the result."""
        import ipywidgets as widgets

        file = widgets.FileUpload(description="Your file")
        file.add_class("frechetlab-upload")
        model = widgets.Dropdown(options=list(FAMILIES), value=self.model, description="Model")
        options = widgets.Text(
            description="Options", placeholder="event='status=2'", continuous_update=False
        )
        result = widgets.HTML()

        def show(_change: Any = None) -> None:
            name, content = _chosen(file.value) or (self.example.name, self.example.read_bytes())
            if file.value and len(content) > MOST_BYTES:
                self.analysis = None
                quoted = json.dumps(name, ensure_ascii=False)
                result.value = _alert(_TOO_LARGE.replace('"NAME"', quoted))
                return
            result.value = "<p>Fitting…</p>"
            result.value = self.outcome(name, content, model.value, options.value) + self._link()

        show()
        for control in (file, model, options):
            control.observe(show, "value")
        return widgets.VBox([file, model, options, result])

    def _link(self) -> str:
        if self.analysis is None:
            return ""
        page = base64.b64encode(self.analysis.page().encode()).decode()
        return f'<p><a download="report.html" href="data:text/html;base64,{page}">Save this</a></p>'

    def _ipython_display_(self) -> None:
        from IPython.display import HTML, Javascript, display

        if os.environ.get(STATIC_SWITCH):
            note = (
                "<p><em>In a notebook there is an upload button here. This is the example.</em></p>"
            )
            shown = self.outcome(self.example.name, self.example.read_bytes(), self.model)
            display(HTML(note + shown))
        else:
            display(self.widget())
            script = files(__package__).joinpath("upload_limit.js").read_text(encoding="utf-8")
            settings = f"const MOST_BYTES = {MOST_BYTES}, REFUSAL = {json.dumps(_TOO_LARGE)};"
            display(Javascript(f"{{\n{settings}\n{script}}}"))


def _chosen(value: Any) -> tuple[str, bytes] | None:
    """The name and content of the file that a FileUpload holds."""
    if not value:
        return None
    if isinstance(value, dict):  # ipywidgets 7, which Colab has
        value = [{"name": name, **details} for name, details in value.items()]
    return value[-1]["name"], bytes(value[-1]["content"])


def _alert(text: str) -> str:
    return f'<p role="alert" class="tex2jax_ignore mathjax_ignore">{html.escape(text)}</p>'


def _keywords(text: str) -> dict[str, Any]:
    """Only literal values are read; nothing is run."""
    try:
        call: Any = ast.parse(f"options({text})", mode="eval").body
        if call.args:
            raise SyntaxError
        return {keyword.arg: ast.literal_eval(keyword.value) for keyword in call.keywords}
    except (SyntaxError, ValueError, AttributeError):
        raise ValueError("Write the options as in Python: value='hours', left=True.") from None
