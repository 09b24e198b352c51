"""Writing a report as HTML, Markdown or LaTeX."""

import base64
import io
import warnings
from collections.abc import Sequence
from importlib.resources import files
from typing import Any

import jinja2
from tabulate import tabulate

from laguerre_lab.reports import escapes
from laguerre_lab.reports.document import Cell, Picture, Table
from laguerre_lab.reports.run_tables import RunTables

MAIN_FILES = {"html": "index.html", "markdown": "summary.md", "latex": "report.tex"}


def report_files(quantities: Sequence[str]) -> list[str]:
    """Return every file that a report may write, so that a new run can remove stale ones."""
    names = [f"{kind}_{quantity}" for kind in ("errors", "map") for quantity in quantities]
    names += ["bounds", "growth", *(f"paper_{number}" for number in range(1, 9))]
    return [*MAIN_FILES.values(), *map(_picture_file, names)]


def _picture_file(name: str) -> str:
    return f"figures/{name}.png"


def render(run: RunTables, formats: Sequence[str]) -> dict[str, bytes]:
    """Return the files of the report in these formats, by name, with the main ones last."""
    from laguerre_lab.reports.outline import compose  # it loads matplotlib, which takes a second

    document = compose(run)
    written = {_picture_file(picture.name): _png(picture) for picture in document.pictures()}
    context = {
        "document": document,
        "picture_file": _picture_file,
        "embedded": lambda name: base64.b64encode(written[_picture_file(name)]).decode(),
    }
    for format in formats:
        text = files("laguerre_lab.reports.templates").joinpath(f"{format}.j2").read_text("utf-8")
        written[MAIN_FILES[format]] = (
            _environment(format).from_string(text).render(context).encode()
        )
    return written


def _png(picture: Picture) -> bytes:
    from matplotlib import style
    from matplotlib.backends.backend_agg import FigureCanvasAgg

    from laguerre_lab.reports.figures.style import plain_decades

    data = io.BytesIO()
    # A user's own style, which may send labels through LaTeX, does not apply.
    with style.context("default"), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = plain_decades(picture.draw())
        figure.set_dpi(110)
        FigureCanvasAgg(figure).print_png(data, metadata={"Software": None})  # savefig draws twice
    return data.getvalue()


def _environment(format: str) -> jinja2.Environment:
    # LaTeX has its own uses for braces.
    marks: dict[str, Any] = {"variable_start_string": "<<", "variable_end_string": ">>"}
    marks |= {"block_start_string": "<%", "block_end_string": "%>"}
    environment = jinja2.Environment(
        autoescape=format == "html",
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        undefined=jinja2.StrictUndefined,
        **(marks if format == "latex" else {}),
    )
    environment.filters |= {
        "kind": lambda block: type(block).__name__,
        "printable": escapes.printable,
        "markdown": escapes.markdown,
        "markdown_code": escapes.markdown_code,
        "markdown_table": _markdown_table,
        "latex": escapes.latex,
        "widths": _widths,
    }
    return environment


def _markdown_table(table: Table) -> str:
    def text(cell: Cell) -> str:
        main = escapes.markdown_code(cell.text) if cell.code else escapes.markdown(cell.text)
        return f"{main} ({escapes.markdown(cell.note)})" if cell.note else main

    rows = [list(map(text, row)) for row in table.cells]
    headers = list(map(escapes.markdown, table.headers))
    return tabulate(rows, headers, tablefmt="github", disable_numparse=True)


def _widths(table: Table) -> list[float]:
    """Share a line among the columns: more to long texts, but never in full proportion."""
    lengths = [len(header) * 0.7 for header in table.headers]
    for row in table.cells:
        lengths = [
            max(old, len(c.text), len(c.note) / 2) for old, c in zip(lengths, row, strict=True)
        ]
    shares = [(length + 4) ** 0.6 for length in lengths]
    return [round(share / sum(shares) - 0.0005, 3) for share in shares]
