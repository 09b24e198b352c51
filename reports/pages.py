"""Writing a report as HTML, Markdown or LaTeX."""

import base64
from collections.abc import Callable, Sequence
from functools import partial
from importlib.resources import files
from itertools import takewhile
from typing import Any, TypeAlias

import jinja2
from tabulate import tabulate

from laguerre_lab.reports import escapes, latex
from laguerre_lab.reports.document import Cell, Document, Picture, Section, Table
from laguerre_lab.reports.figures.looks import Looks
from laguerre_lab.reports.run_tables import RunTables

MAIN_FILES = {"html": "index.html", "markdown": "summary.md", "latex": "report.tex"}
#: Given calls that can be pickled, it returns their results in order.
DoAll: TypeAlias = Callable[[Sequence[Callable[[], Any]]], Sequence[Any]]
_LONG_TEXT = 70  # letters in a cell, from which a phone shows the table's rows as cards


def report_files(quantities: Sequence[str]) -> list[str]:
    """Return the main files, and the pictures that a folder may hold without a list of them."""
    names = [f"{kind}_{quantity}" for kind in ("errors", "map") for quantity in quantities]
    names += ["bounds", "growth", *(f"paper_{number}" for number in range(1, 9))]
    return [*MAIN_FILES.values(), *(f"figures/{name}.png" for name in names)]


def render(run: RunTables, formats: Sequence[str], do_all: DoAll) -> dict[str, bytes]:
    """Return the files of the report in these formats, by name, with the main ones last."""
    from laguerre_lab.reports.outline import compose  # it loads matplotlib, which takes a second

    document, looks = compose(run), Looks(run.errors["algorithm"].unique())
    written: dict[str, bytes] = {}
    if set(formats) - {"latex"}:
        written |= _pictures(document, looks, ["png"], do_all)
    if "latex" in formats:
        written |= _pictures(document, looks, ["pdf", "svg"], do_all)
        for table in document.tables():
            written |= {f"tables/{p.name}.tex": p.text.encode() for p in latex.fragments(table)}
    context = {
        "document": document,
        "lead": list(takewhile(lambda block: not isinstance(block, Picture), document.overview)),
        "printed": _printed_anchors(document),
        "png": lambda name: written[f"figures/{name}.png"],
    }
    for format in formats:
        template = _environment(format).from_string(_resource(f"{format}.j2"))
        written[MAIN_FILES[format]] = template.render(context).encode()
    return written


def _pictures(
    document: Document, looks: Looks, suffixes: Sequence[str], do_all: DoAll
) -> dict[str, bytes]:
    from laguerre_lab.reports.figures.files import drawn
    from laguerre_lab.reports.figures.style import Style

    style, pictures = Style(looks, column="png" not in suffixes), document.pictures()
    results = do_all([partial(drawn, picture, style, suffixes) for picture in pictures])
    return {
        f"figures/{picture.name}.{suffix}": data
        for picture, by_suffix in zip(pictures, results, strict=True)
        for suffix, data in by_suffix.items()
    }


def _printed_anchors(document: Document) -> dict[str, str]:
    """Return the LaTeX label of each "#anchor" that Markdown and LaTeX can link to."""
    labels = {}
    for block in document.blocks(bulk=False):
        if isinstance(block, Section) and block.anchor:
            labels[f"#{block.anchor}"] = f"sec:{block.anchor}"
        elif isinstance(block, Picture | Table):
            labels[f"#{block.name}"] = (
                f"{'tab' if isinstance(block, Table) else 'fig'}:{block.name}"
            )
    return labels


def _resource(name: str) -> str:
    return files("laguerre_lab.reports.templates").joinpath(name).read_text("utf-8")


def _environment(format: str) -> jinja2.Environment:
    # LaTeX has its own uses for braces.
    marks: dict[str, Any] = {"variable_start_string": "<<", "variable_end_string": ">>"}
    marks |= {"block_start_string": "<%", "block_end_string": "%>"}
    marks |= {"comment_start_string": "<#", "comment_end_string": "#>"}
    environment = jinja2.Environment(
        loader=jinja2.FunctionLoader(_resource),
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
        "mathml": _mathml,
        "base64": lambda data: base64.b64encode(data).decode(),
        "png_size": lambda data: (int.from_bytes(data[16:20]), int.from_bytes(data[20:24])),
        "wordy": lambda table: any(
            len(c.text) > _LONG_TEXT or c.code for row in table.cells for c in row
        ),
        "markdown": escapes.markdown,
        "markdown_code": escapes.markdown_code,
        "markdown_table": _markdown_table,
        "latex": latex.breakable,
        "fragments": latex.fragments,
    }
    return environment


def _mathml(tex: str, *, displayed: bool = False) -> str:
    from latex2mathml.converter import convert

    markup = convert(tex, display="block" if displayed else "inline")
    markup = markup.replace("&#x0007E;", "&#x0223C;")  # it writes \sim as a small tilde
    return markup.replace('display="block"', 'displaystyle="true"')  # so that pieces share a line


def _markdown_table(table: Table) -> str:
    def text(cell: Cell) -> str:
        main = escapes.markdown_code(cell.text) if cell.code else escapes.markdown(cell.text)
        return f"{main} ({escapes.markdown(cell.note)})" if cell.note else main

    rows = [list(map(text, row)) for row in table.cells]
    headers = list(map(escapes.markdown, table.headers))
    return tabulate(rows, headers, tablefmt="github", disable_numparse=True)
