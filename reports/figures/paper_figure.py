"""How one of the paper's figures is declared. The numbers come from `paper_figures.csv`."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Panel:
    """One pair of axes. `key` matches the table's `panel` column, and labels it among others."""

    key: str
    x_label: str
    y_label: str
    x_scale: str = "linear"
    y_scale: str = "log"
    lines: bool = False  # join the points of a series


@dataclass(frozen=True)
class PaperFigure:
    """A figure of the paper, with a caption that says what to see in it."""

    number: int
    title: str
    caption: str
    panels: tuple[Panel, ...]
