"""Accuracy by region, and its pictures."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from laguerre_lab.reports.document import Block, Cell, Picture, Section, Table, Text
from laguerre_lab.reports.figures import errors as pictures
from laguerre_lab.reports.glossary import DIGITS, SCALED_ERROR, quantity_meaning, region_meaning
from laguerre_lab.reports.run_tables import RunTables
from laguerre_lab.reports.wording import SYMBOLS, counted, parameters_in

# These keep the page small whatever the run's size. errors.csv holds everything.
_MOST_REGIONS, _COLUMNS = 40, 8
#: The share of the type's digits that the fewest must exceed.
_TONES = {"good": 0.87, "fair": 0.68, "poor": 0.34, "weak": 0}


def _least_digits(dtype: str) -> dict[str, float]:
    digits = -np.log10(float(np.finfo(dtype).eps))
    return {tone: round(share * digits, 1) for tone, share in _TONES.items()}


def _key(dtype: str) -> list[Cell]:
    *upper, (lowest, _) = least = list(_least_digits(dtype).items())
    return [
        *(Cell(f"fewest digits ≥ {digits}", tone=tone) for tone, digits in upper),
        Cell(f"below {least[-2][1]}", tone=lowest),
        Cell("a value failed", tone="bad"),
        Cell("off range: the truth over- or underflows, and it does not say so", tone="odd"),
    ]


def _tone(row: Mapping[Any, Any], dtype: str) -> str:
    if row["failed"]:
        return "bad"
    fewest = round(row["worst_digits"], 1)
    tone = next((tone for tone, least in _least_digits(dtype).items() if fewest >= least), "")
    return "odd" if row["out_of_range_wrong"] and tone not in ("poor", "weak") else tone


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
        return Cell("–", note or "the truth is out of range", _tone(row, dtype))
    return Cell(f"{row['typical_digits']:.1f} / {row['worst_digits']:.1f}", note, _tone(row, dtype))


def _matrices(run: RunTables, summary: pd.DataFrame, quantity: str, dtype: str) -> list[Block]:
    cells = {(row["region"], row["algorithm"]): row for row in summary.to_dict("records")}
    sizes = summary.groupby("region", sort=False)["rows"].max()
    algorithms = list(summary["algorithm"].unique())
    caption = (
        f"Median / fewest correct digits of {quantity_meaning(quantity, run.info)}, in {dtype}."
    )
    blocks: list[Block] = []
    for part, start in enumerate(range(0, len(algorithms), _COLUMNS)):
        names, rows = algorithms[start : start + _COLUMNS], []
        for region, size in sizes.head(_MOST_REGIONS).items():
            notes = region_meaning(str(region), run.info), counted(size, "value")
            row = [_digits_cell(cells.get((region, name)), dtype) for name in names]
            rows.append([Cell(str(region), "; ".join(filter(None, notes))), *row])
        name = f"digits_{quantity}_{dtype}" + (f"_more{part}" if part else "")
        blocks.append(Table(["Region", *names], rows, name, caption, _key(dtype)))
    if len(sizes) > _MOST_REGIONS:
        blocks.append(Text(f"errors.csv has {counted(len(sizes) - _MOST_REGIONS, 'more region')}."))
    return blocks


def by_region(run: RunTables) -> Section:
    places = {region: place for place, region in enumerate(run.info["regions"])}
    summary = run.summary.sort_values("region", key=lambda r: r.map(places), kind="stable")
    blocks: list[Block] = [Text(f"{DIGITS} A finite value with no right digit is called wrong.")]
    if run.info.get("command") == "search":
        blocks.append(Text("These are of the worst points that were found, and so not typical."))
    for quantity in run.quantities:
        own, inner = summary[summary["quantity"] == quantity], list[Block]()
        for dtype in sorted(own["dtype"].unique(), key=lambda dtype: dtype != run.main_dtype):
            tables = _matrices(run, own[own["dtype"] == dtype], quantity, dtype)
            if dtype == run.main_dtype:
                inner += [*tables, *_pictures(run, quantity)]
            else:
                inner.append(Section(f"In {dtype}", tables, folded=True, bulk=True))
        title = f"Of {quantity_meaning(quantity, run.info)}"
        folded = quantity != run.quantities[0]
        blocks.append(Section(title, inner, folded, bulk=run.is_minor(quantity)))
    return Section("Accuracy by region", blocks, anchor="accuracy", menu="Accuracy")


def _pictures(run: RunTables, quantity: str) -> list[Block]:
    rows = run.rows_of(quantity)
    rows = rows[rows["measured"] | rows["failed"]]
    lattice = rows[rows["region"] == "map"]
    points = pictures.plottable(lattice if len(lattice) else rows, run.x_axis)
    if points.empty:
        return []
    subject = f"{quantity_meaning(quantity, run.info)} in {run.main_dtype}"
    if len(lattice):
        subject += ", on the lattice at α = 0"
    elif symbols := [SYMBOLS[name] for name in parameters_in(rows.iloc[0].to_dict())]:
        subject += f", over all the run's {' and '.join(symbols)}"
    left_out = 0 if len(lattice) else len(rows) - len(points)
    hidden = (
        f" These axes and the legend leave out {counted(left_out, 'value')}." if left_out else ""
    )
    caption = (
        f"The largest scaled error in each bin of {run.x_axis.name} and of n, for {subject}. "
        f"That is {SCALED_ERROR} (dotted). Crosses at the top mark failures.{hidden}"
    )
    blocks: list[Block] = [Picture(f"errors_{quantity}", caption, partial(pictures.curves, points))]
    spans_a_plane = points["n"].nunique() > 2 and points["x"].nunique() > 2
    if spans_a_plane and quantity not in run.rule_quantities:
        caption = (
            f"The most digits lost against correct rounding, over n and {run.x_axis.name}, "
            f"for {subject}. Grey has no point, or a true value that does not fit the type."
        )
        blocks.append(Picture(f"map_{quantity}", caption, partial(pictures.maps, points)))
    return blocks
