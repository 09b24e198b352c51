"""The worst points, and targets that broke."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from laguerre_lab.reports.commands import in_run
from laguerre_lab.reports.document import Block, Cell, Code, Section, Table, Terms, Text
from laguerre_lab.reports.glossary import SCALED_ERROR, ULP, quantity_meaning, region_meaning
from laguerre_lab.reports.ranking import worst_rows
from laguerre_lab.reports.run_tables import RunTables
from laguerre_lab.reports.wording import (
    SYMBOLS,
    counted,
    is_beside_root,
    outcome_text,
    parameters_in,
)

# These keep the page small whatever the run's size. errors.csv holds everything.
_MOST_WORST, _MOST_FAULTS = 400, 40


def _error(run: RunTables, row: Mapping[Any, Any]) -> Cell:
    if row["wrong"]:
        return Cell("failed", "no right digit", "bad")
    if row["failed"]:
        return Cell("failed", run.status_meanings[row["status"]], "bad")
    ulps = f"{row['ulp_error']:.3g} ulp" + (", beside a root" if is_beside_root(row) else "")
    return Cell(f"{row['scaled_error']:.3g}", f"{row['digits']:.1f} digits; {ulps}")


def _table(run: RunTables, rows: pd.DataFrame, name: str, caption: str) -> list[Block]:
    cells = []
    for row in rows.head(_MOST_WORST).to_dict("records"):
        region = region_meaning(row["region"], run.info)
        region = f"{row['region']}: {region}" if region else row["region"]
        cells.append(
            [
                Cell(row["algorithm"], region),
                _error(run, row),
                Cell(outcome_text(row), row["part"].replace("_", " ")),
                Cell(in_run(row, run.info), code=True),
            ]
        )
    headers = ["Algorithm", "Scaled error", "Its value, for the true one", "To reproduce"]
    key = [Cell("a failure", tone="bad")] if rows["failed"].any() else []
    blocks: list[Block] = [Table(headers, cells, name, caption, key)] if cells else []
    if len(rows) > _MOST_WORST:
        blocks.append(Text(f"errors.csv has {len(rows) - _MOST_WORST:,} more."))
    return blocks


def worst_points(run: RunTables) -> Section:
    blocks: list[Block] = [Terms([("Scaled error", SCALED_ERROR), ("ulp", ULP)])]
    for quantity in run.quantities:
        inner: list[Block] = []
        for dtype in run.dtypes_of(quantity):
            inner += _of_type(run, quantity, dtype)
        first = quantity == run.quantities[0]
        blocks.append(
            Section(f"Of {quantity_meaning(quantity, run.info)}", inner, not first, bulk=not first)
        )
    return Section("The worst points", blocks, anchor="worst", menu="Worst points")


def _of_type(run: RunTables, quantity: str, dtype: str) -> list[Block]:
    rows = run.rows_of(quantity, dtype)
    caption = (
        "Each algorithm's largest error, and its failure of the lowest degree of each kind, "
        f"for {quantity_meaning(quantity, run.info)}, in {dtype}"
    )
    name = f"worst_{quantity}_{dtype}"
    blocks = _table(run, worst_rows(rows, ["algorithm"]), name, f"{caption}.")
    if dtype != run.main_dtype:
        return [Section(f"In {dtype}", blocks, folded=True, bulk=True)]
    if rows["region"].nunique() > 1:
        each = worst_rows(rows, ["algorithm", "region"])
        table = _table(run, each, f"{name}_regions", f"{caption}, region by region.")
        blocks.append(Section("In each region", table, folded=True, bulk=True))
    return blocks


def faults(run: RunTables) -> list[Section]:
    """Show each distinct way in which a target broke, with its own traceback."""
    keys = ["algorithm", "quantity", "status"]
    distinct = run.faults.drop_duplicates([*keys, "traceback"]).groupby(keys, sort=False).head(3)
    counts = run.errors.groupby(keys).size()
    blocks: list[Block] = []
    for row in distinct.head(_MOST_FAULTS).to_dict("records"):
        total = counts.get(tuple(row[key] for key in keys), 0)
        parameters = "".join(f"{SYMBOLS[k]} = {v}, " for k, v in parameters_in(row).items())
        text = (
            f"{row['algorithm']} ({row['quantity']}) has {counted(total, 'value')} with status "
            f"{row['status']}. In {row['dtype']} at n = {row['n']}, {parameters}"
            f"x = {row['x']}: {row['detail']}"
        )
        blocks.append(Text(text))
        if row["traceback"]:
            blocks.append(Code(row["traceback"]))
    return (
        [Section("Where a target broke", blocks, anchor="faults", menu="Faults")] if blocks else []
    )
