"""`Document`: tables and a figure about one sample, and the page that holds them."""

import base64
import html
import io
import os
from pathlib import Path
from typing import Any

from frechetlab.data.sample import Sample
from frechetlab.reading.reader import FileSample
from frechetlab.table import Table
from frechetlab.version import __version__

_STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; max-width: 54rem; margin: 2rem auto; padding: 0 1rem; }
h1, p { overflow-wrap: anywhere; }
.frechetlab-table { margin: 2rem 0; overflow-x: auto; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: 0.25em 0.8em; text-align: right; border-bottom: 1px solid #ccc; }
th[scope=row] { text-align: left; }
p { margin: 0.4rem 0; }
"""
_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"


def data_table(sample: Sample) -> Table:
    """What the data are, and for a file how they were read."""
    if not isinstance(sample, FileSample):
        sample = FileSample(sample.lower, sample.upper, sample.counts, None, "Data", "value")
    return sample.summary()


class Document:
    """Prints as its tables, and renders as them in a notebook."""

    sample: Sample

    @property
    def title(self) -> str:
        raise NotImplementedError

    def tables(self) -> list[Table]:
        """The data, the results and the checks."""
        raise NotImplementedError

    def figure(self) -> Any:
        """A Matplotlib figure of the results over the data."""
        raise NotImplementedError

    def as_dict(self) -> dict[str, Any]:
        """The results as strict JSON data, with None for a number that is not finite."""
        raise NotImplementedError

    def to_pandas(self) -> Any:
        """The first table of results as a DataFrame. Each of `tables()` converts too."""
        _data, results, *_ = filter(None, self.tables())  # a table of warnings has no rows
        return results.to_pandas()

    def __repr__(self) -> str:
        return "\n\n".join(map(repr, self.tables()))

    def _repr_html_(self) -> str:
        return "\n".join(table._repr_html_() for table in self.tables())

    def html(self) -> str:
        """The tables and the figure, as part of a page."""
        picture, figure = io.BytesIO(), self.figure()
        figure.savefig(picture, format="png")
        alt = f"{self.title}, in panels: {'; '.join(ax.get_title() for ax in figure.axes)}."
        return (
            f'{self._repr_html_()}\n<img style="max-width: 100%" alt="{html.escape(alt)}" '
            f'src="data:image/png;base64,{base64.b64encode(picture.getvalue()).decode()}">'
        )

    def page(self) -> str:
        """One self-contained page, which runs no script and fetches nothing."""
        name = getattr(self.sample, "name", "")
        title = html.escape(f"{self.title}: {name}" if name else self.title)
        return (
            '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">'
            '<meta name="viewport" content="width=device-width, initial-scale=1">'
            f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">'
            f"<title>{title}</title><style>{_STYLE}</style></head>\n"
            f"<body><main><h1>{title}</h1>\n{self.html()}\n"
            "<p>The analysis assumes that units are independent and alike, and that censoring says "
            f"nothing about when a unit would have failed. Made by frechetlab "
            f"{__version__}.</p></main></body></html>\n"
        )

    def save_report(self, path: str | os.PathLike[str]) -> None:
        """Write `page()` to a file."""
        Path(path).write_text(self.page(), encoding="utf-8")
