"""A picture as the bytes of its files."""

import io
import warnings
from collections.abc import Sequence
from typing import Any

import matplotlib.style
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from laguerre_lab.reports.document import Picture
from laguerre_lab.reports.figures.style import Style, plain_decades

PAGE_DPI = 110
_PRINT_DPI = 600  # of the clouds of points, which would make a vector file huge
# With no date in it, a file is the same each time that it is drawn.
_METADATA: dict[str, Any] = {"pdf": {"CreationDate": None}, "svg": {"Date": None}}


def drawn(picture: Picture, style: Style, suffixes: Sequence[str]) -> dict[str, bytes]:
    """Return the picture as "png", "pdf" or "svg", by suffix."""
    # A user's own style, which may send labels through LaTeX, does not apply.
    with matplotlib.style.context(["default", style.settings()]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = plain_decades(picture.draw(style))
        return {suffix: _saved(figure, suffix) for suffix in suffixes}


def _saved(figure: Figure, suffix: str) -> bytes:
    data = io.BytesIO()
    if suffix == "png":
        figure.set_dpi(PAGE_DPI)
        FigureCanvasAgg(figure).print_png(data, metadata={"Software": None})  # savefig draws twice
    else:
        figure.savefig(data, format=suffix, dpi=_PRINT_DPI, metadata=_METADATA[suffix])
    return data.getvalue()
