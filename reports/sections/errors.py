"""Accuracy by region, its pictures, the worst points, and targets that broke."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from laguerre_lab.reports.commands import in_run
from laguerre_lab.reports.document import Block, Cell, Code, Picture, Section, Table, Text
from laguerre_lab.reports.figures import errors as pictures
from laguerre_lab.reports.ranking import worst_rows
from laguerre_lab.reports.run_tables import RunTables
from laguerre_lab.reports.wording import status_text

# These keep the page small whatever the run's size. The tables hold everything.
_MOST_REGIONS, _MOST_WORST, _MOST_FAULTS, _COLUMNS = 40, 400, 40, 9
_SHOWN_FIRST = ("polynomial", "function")  # the worst points of any other quantity are folded


def _digits_cell(row: Mapping[Any, Any] | None, dtype: str) -> Cell:
    if row is None:
        return Cell("")
    counts = {
        "failed": "failed",
        "wrong": "of them wrong",
        "out_of_range_wrong": "off range",
        "not_measured": "unmeasured",
    }
    note = ", ".join(f"{row[column]:,} {words}" for column, words in counts.items() if row[column])
    if pd.isna(row["worst_digits"]):
        return Cell("–", note or "out of range")
    return Cell(f"{row['typical_digits']:.1f} / {row['worst_digits']:.1f}", note, _tone(row, dtype))


def _tone(row: Mapping[Any, Any], dtype: str) -> str:
    if row["failed"]:
        return "bad"
    kept = row["worst_digits"] / -np.log10(float(np.finfo(dtype).eps))
    if kept > 0.87:
        return "good"
    return "fair" if kept > 0.68 else "poor"


def _matrices(summary: pd.DataFrame, dtype: str) -> list[Block]:
    cells = {(row["region"], row["algorithm"]): row for row in summary.to_dict("records")}
    sizes = summary.groupby("region", sort=False)["rows"].max()
    algorithms = list(summary["algorithm"].unique())
    blocks: list[Block] = []
    for start in range(0, len(algorithms), _COLUMNS):
        names = algorithms[start : start + _COLUMNS]
        rows = [
            [
                Cell(str(region), f"{size:,} rows"),
                *(_digits_cell(cells.get((region, a)), dtype) for a in names),
            ]
            for region, size in sizes.head(_MOST_REGIONS).items()
        ]
        blocks.append(Table(["Region", *names], rows))
    if len(sizes) > _MOST_REGIONS:
        blocks.append(Text(f"{len(sizes) - _MOST_REGIONS:,} more regions are in errors.csv."))
    return blocks


def by_region(run: RunTables, summary: pd.DataFrame) -> Section:
    blocks: list[Block] = [
        Text(
            "Each cell gives the median and the fewest correct digits. They come from the scaled "
            "error, which is relative to the local amplitude and so stays meaningful beside a "
            "root. A failure counts as 0 digits, and a finite value with no right digit is wrong, "
            "which is a failure. Colour follows the fewest. Off range counts true values that do "
            "not fit the type, for which it gave NaN, the wrong infinity or a near miss."
        )
    ]
    for dtype, of_type in summary.groupby("dtype", sort=False):
        tables = [
            Section(f"{quantity}, {dtype}", _matrices(rows, str(dtype)))
            for quantity, rows in of_type.groupby("quantity", sort=False)
        ]
        blocks += tables if dtype == run.main_dtype else [Section(str(dtype), tables, folded=True)]
    return Section("Accuracy by region", blocks)


def against_arguments(run: RunTables) -> list[Section]:
    blocks: list[Block] = []
    judged = run.errors["measured"] | run.errors["failed"]
    main = run.errors[(run.errors["dtype"] == run.main_dtype) & judged]
    for quantity, rows in main.groupby("quantity", sort=False):
        lattice = rows[rows["region"] == "map"]
        where = "on the lattice at α = 0" if len(lattice) else "over all the run's α"
        points = pictures.plottable(lattice if len(lattice) else rows)
        left_out = 0 if len(lattice) else len(rows) - len(points)
        hidden = f" {left_out:,} rows do not fit these axes or the legend." if left_out else ""
        if points.empty:
            continue
        caption = (
            f"{quantity}: the largest scaled error in each bin of x and of n, {where}. "
            "Half a unit is correct rounding. "
            f"Crosses at the top mark failures, wrong values among them.{hidden}"
        )
        blocks.append(
            Picture(f"errors_{quantity}", caption, partial(pictures.curves, points, str(quantity)))
        )
        spans_a_plane = points["n"].nunique() > 2 and points["x"].nunique() > 2
        if spans_a_plane and quantity not in run.rule_quantities:
            caption = (
                f"{quantity}: digits lost over (n, x), {where}. Red is a failure, such as a "
                "wrong value. Grey has no point, or a true value that does not fit the type."
            )
            blocks.append(
                Picture(f"map_{quantity}", caption, partial(pictures.maps, points, str(quantity)))
            )
    return [Section(f"Error against x and n ({run.main_dtype})", blocks)] if blocks else []


def _worst_table(run: RunTables, rows: pd.DataFrame) -> list[Block]:
    cells = []
    for row in rows.head(_MOST_WORST).to_dict("records"):
        error = Cell(f"{row['scaled_error']:.3g}", f"{row['ulp_error']:.3g} ulp")
        cells.append(
            [
                Cell(row["algorithm"], f"{row['region']} {row['part']}".strip()),
                error if row["measured"] else Cell(status_text(row), tone="bad"),
                Cell(in_run(row, run.info), code=True),
            ]
        )
    blocks: list[Block] = [Table(["Algorithm", "Scaled error", "To reproduce"], cells)]
    if len(rows) > _MOST_WORST:
        blocks.append(Text(f"{len(rows) - _MOST_WORST:,} more are in errors.csv."))
    return blocks


def worst_points(run: RunTables) -> Section:
    blocks: list[Block] = [
        Text("The largest measured error, and the first failure of each kind, of each algorithm.")
    ]
    several = run.errors["quantity"].nunique() > 1
    for (dtype, quantity), rows in run.errors.groupby(["dtype", "quantity"], sort=False):
        main = dtype == run.main_dtype
        inner = _worst_table(run, worst_rows(rows, ["algorithm"]))
        if main and rows["region"].nunique() > 1:
            table = _worst_table(run, worst_rows(rows, ["algorithm", "region"]))
            inner.append(Section("In each region", table, folded=True))
        folded = not main or (several and quantity not in _SHOWN_FIRST)
        blocks.append(Section(f"{quantity}, {dtype}", inner, folded))
    return Section("The worst points", blocks)


def faults(run: RunTables) -> list[Section]:
    """Show each distinct way in which a target broke, with its own traceback."""
    keys = ["algorithm", "quantity", "status"]
    distinct = run.faults.drop_duplicates([*keys, "traceback"]).groupby(keys, sort=False).head(3)
    counts = run.errors.groupby(keys).size()
    blocks: list[Block] = []
    for row in distinct.head(_MOST_FAULTS).to_dict("records"):
        total = counts.get(tuple(row[key] for key in keys), 0)
        text = (
            f"{row['algorithm']} ({row['quantity']}) has {total:,} rows with status "
            f"{row['status']}. In {row['dtype']} at n = {row['n']}, α = {row['alpha']}, "
            f"x = {row['x']}: {row['detail']}"
        )
        blocks.append(Text(text))
        if row["traceback"]:
            blocks.append(Code(row["traceback"]))
    return [Section("Where a target broke", blocks)] if blocks else []
