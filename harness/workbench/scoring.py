"""`grid` and `score`: measuring a program in any language through a file of values."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from laguerre_lab.algorithms.registry import QUANTITIES, RULE_QUANTITIES
from laguerre_lab.harness.errors import InputError, one_of
from laguerre_lab.harness.grids.axes import Axes
from laguerre_lab.harness.grids.blocks import Block, into_blocks
from laguerre_lab.harness.grids.digits import too_few_digits
from laguerre_lab.harness.grids.float_text import Numeral, read_numeral
from laguerre_lab.harness.grids.point_files import PointFile, points_frame
from laguerre_lab.harness.measuring.rows import ErrorRow
from laguerre_lab.harness.measuring.rules import TrueNodes
from laguerre_lab.harness.measuring.values import TrueValues
from laguerre_lab.harness.running import tables
from laguerre_lab.harness.running.conducting import Plan, conduct
from laguerre_lab.harness.running.parts import Result, cut
from laguerre_lab.harness.running.run import Run
from laguerre_lab.harness.targets.caller import Values
from laguerre_lab.harness.targets.calls import RULE_PARTS
from laguerre_lab.harness.targets.code import Named
from laguerre_lab.harness.targets.digests import digest
from laguerre_lab.harness.targets.target import Target


def grid(
    *,
    quantity: str | None = None,
    n: Any = None,
    alpha: Any = None,
    x: Any = None,
    index: Any = None,
    regions: str | Sequence[str] | None = None,
    dtype: Any = None,
    seed: int = 0,
) -> pd.DataFrame:
    """Return the points that `study` would use. Add a `value` column, and pass it to `score`."""
    quantity = one_of("quantity", quantity or "polynomial", QUANTITIES)
    axes = Axes.of(n=n, alpha=alpha, x=x, index=index, regions=regions, dtype=dtype, seed=seed)
    if len(axes.dtypes) > 1:
        raise InputError("grid takes one dtype at a time")
    for_rules = quantity in RULE_QUANTITIES
    frame = points_frame(axes.sites(for_rules, 1 + for_rules), quantity)
    if for_rules:
        frame = frame.merge(pd.DataFrame({"part": ["node", "weight"]}), how="cross")
        frame.insert(3, "part", frame.pop("part"))
    return frame


def score(
    file: str | PathLike[str] | pd.DataFrame,
    *,
    quantity: str | None = None,
    dtype: Any = None,
    jobs: int | None = None,
    out: str | PathLike[str] | None = None,
    resume: bool = False,
) -> Run:
    """Measure a table of n, alpha, x and value like any target.

    If the values were printed with too few digits, the run says so in `info["notes"]`, and an
    error that the printing could explain is `undecided`.
    """
    given = PointFile.of(file, also=["value"])
    name = "table" if isinstance(file, pd.DataFrame) else Path(file).stem
    if quantity and given.quantity not in (None, quantity):
        raise InputError(
            f"{given.table.path} says that it holds the {given.quantity}, not {quantity}"
        )
    quantity = one_of("quantity", quantity or given.quantity or "polynomial", QUANTITIES)
    for_rules = quantity in RULE_QUANTITIES
    if not for_rules and any(given.table.columns.get("part", ())):
        raise InputError(f"{given.table.path} has a column part; give --quantity gauss or radau")
    if for_rules and not ("index" in given.table and "part" in given.table):
        raise InputError(
            f"{given.table.path}: a rule needs the columns n, alpha, index, part and value"
        )
    sites = given.sites(for_rules, dtype, 1)
    if len(sites) != len(given.table) or len({site.dtype for site in sites}) > 1:
        raise InputError("score takes one dtype at a time")
    kind = sites[0].dtype
    values = np.array(given.floats("value", [kind] * len(sites), argument=False))
    parts = np.array(
        given.choices("part", list(RULE_PARTS), "") if for_rules else [""] * len(sites)
    )
    notes, blur = _doubts(given, kind, for_rules)
    target = Target(
        name, quantity, "file", Named(quantity, name), digest=digest(given.table.columns)
    )
    work = [
        _Scoring(target, [(b, values[b.rows], parts[b.rows], blur[b.rows]) for b in blocks])
        for blocks in cut(into_blocks(sites), [target], bounds=False)
    ]
    arguments = {"file": given.table.path, "quantity": quantity, "dtype": kind}
    plan = Plan("score", arguments, [target], sites, work, notes=notes)
    return conduct(plan, out=out, jobs=jobs, resume=resume)


def _doubts(given: PointFile, dtype: str, for_rules: bool) -> tuple[list[str], Any]:
    """Return notes on columns with too few digits, and how far printing moved each value."""
    notes, blur = [], np.zeros(len(given.table), dtype=object)
    if short := too_few_digits(given.table, "value", dtype):
        notes.append(
            f"Too few digits to measure: {short}. Errors that printing explains are undecided."
        )
        blur = np.array(_printed_rounding(given.table.columns["value"]), dtype=object)
    for name in ["alpha"] + ["x"] * (not for_rules):
        if short := too_few_digits(given.table, name, dtype, chosen=True):
            notes.append(
                f"Are these the inputs that the program used? {short}. "
                "If they were rounded in print, the errors shown are not the algorithm's."
            )
    return notes, blur


def _printed_rounding(cells: Sequence[str]) -> list[Fraction]:
    """Return half a unit in each cell's last place, counting the zeros that %g leaves out."""
    numerals = [
        n if isinstance(n, Numeral) and n.base == 10 else None for n in map(read_numeral, cells)
    ]
    most = max(len(str(n.mantissa)) for n in numerals if n)
    fixed = len({n.exponent for n in numerals if n}) == 1

    def half_unit(n: Numeral) -> Fraction:
        dropped = 0 if fixed else most - len(str(n.mantissa))
        return Numeral(1, int(fixed or n.mantissa > 0), 10, n.exponent - dropped).magnitude() / 2

    return [half_unit(n) if n else Fraction(0) for n in numerals]


@dataclass(frozen=True)
class _Scoring:
    """A part: blocks, each with its rows' values, parts of a rule, and blur."""

    target: Target
    blocks: Sequence[tuple[Block, Any, Any, Any]]

    def __call__(self, skipped: list[str]) -> Result:
        rows = (row for block in self.blocks for row in self._rows(*block))
        return Result({"errors": tables.to_text("errors", rows)})

    def _rows(self, block: Block, values: Any, parts: Any, blur: Any) -> Iterator[ErrorRow]:
        if block.for_rules:
            nodes, cells = (
                TrueNodes(block, self.target.quantity),
                zip(block.at.tolist(), parts.tolist(), values, strict=True),
            )
            rows = [nodes.row(self.target, *cell) for cell in cells]
        else:
            rows = list(
                TrueValues(block, [self.target.quantity]).rows(self.target, Values(values, {}))
            )
        for row, value, margin in zip(rows, values, blur, strict=True):
            if margin and row.status in ("ok", "underflow") and _within(row, value, margin):
                nothing: Any = dict.fromkeys(("rel_error", "ulp_error", "scaled_error"))
                row = row._replace(
                    status="undecided", detail="printed with too few digits", **nothing
                )
            yield row


def _within(row: ErrorRow, value: Any, margin: Fraction) -> bool:
    """Say whether the error is under twice the printing's, which may then be most of it."""
    spacing = Fraction(*np.spacing(abs(value)).as_integer_ratio())
    error = abs(Fraction(*value.as_integer_ratio()) - Fraction(row.reference or 0))
    return error <= 2 * margin + spacing
