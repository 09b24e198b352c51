"""`score`: measure a program in any language through a file of its values."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from laguerre_lab.algorithms.quantities import DEFAULT_QUANTITY, Gives, Quantity, quantity_names
from laguerre_lab.algorithms.registry import Kind
from laguerre_lab.harness.arguments import checked_quantity
from laguerre_lab.harness.commands.report import REPORTER
from laguerre_lab.harness.errors import InputError
from laguerre_lab.harness.families.known import DEFAULT_FAMILY
from laguerre_lab.harness.formats import tables
from laguerre_lab.harness.formats.cut_row import is_cut
from laguerre_lab.harness.formats.point_file import PointFile
from laguerre_lab.harness.formats.rows import ErrorRow
from laguerre_lab.harness.formats.run_folder import Result
from laguerre_lab.harness.formats.text_table.cut import cut_note
from laguerre_lab.harness.formats.text_table.digits import printed_rounding, too_few_digits
from laguerre_lab.harness.formats.text_table.table import Table
from laguerre_lab.harness.measure.block_truth import BlockTruth
from laguerre_lab.harness.measure.metrics import unmeasured
from laguerre_lab.harness.measure.shape import Shape, shape_of
from laguerre_lab.harness.measure.status import WITH_ERRORS, Status
from laguerre_lab.harness.measure.unfit import Unfit, as_written
from laguerre_lab.harness.points.site import Block
from laguerre_lab.harness.points.space import Grid
from laguerre_lab.harness.run.conductor import conduct
from laguerre_lab.harness.run.execution import Execution
from laguerre_lab.harness.run.part import cut
from laguerre_lab.harness.run.plan import Plan
from laguerre_lab.harness.run.run import Run
from laguerre_lab.harness.targets.code import Named
from laguerre_lab.harness.targets.digests import digest
from laguerre_lab.harness.targets.target import Target


class _Entry(NamedTuple):
    """A row of the file, but for its site."""

    value: Any
    part: str
    blur: Fraction  # how far printing may have moved the value
    cut: bool = False  # the file may stop before the end of this row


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
    error that the printing could explain is `undecided`. So is a last line that looks cut short.
    """
    execution = Execution(jobs=jobs, out=out, resume=resume)
    given = PointFile.of(file, also=["value"])
    if quantity and given.quantity not in (None, quantity):
        raise InputError(
            f"{given.table.path} says that it holds the {given.quantity}, not {quantity}"
        )
    computed = checked_quantity(quantity or given.quantity or DEFAULT_QUANTITY.name)
    shape = shape_of(computed, DEFAULT_FAMILY)
    parts = _parts(given, shape)
    sites = given.sites(shape.space, dtype, 1)
    if len(sites) != len(given.table) or len({site.dtype for site in sites}) > 1:
        raise InputError("score takes one dtype at a time")
    dtype = sites[0].dtype
    rounded = given.floats("value", [dtype] * len(sites), argument=False)
    values = list(map(as_written, given.table.columns["value"], rounded))
    name = "table" if isinstance(file, pd.DataFrame) else Path(file).stem
    code = Named(computed.name, name)
    target = Target(name, computed, Kind.FILE, code, digest=digest(given.table.columns))

    cut_short = False
    if given.table.open_column:
        [block] = shape.space.blocks(sites[-1:])
        last = shape.truth(block, [computed]).row(target, 0, parts[-1], values[-1])
        cut_short = is_cut(given.table, last)
    whole = given.table.take(range(len(sites) - 1)) if cut_short else given.table
    notes, blurs = _printing(whole, dtype)
    notes += _doubtful_inputs(whole, dtype, shape.space.required)
    entries = list(map(_Entry, values, parts, blurs))
    if cut_short:
        notes.append(f"{cut_note(given.table)} That row is undecided.")
        entries.append(_Entry(values[-1], parts[-1], Fraction(0), cut=True))

    work = []
    for blocks in cut(shape.space.blocks(sites), [target]):
        filled = [(block, [entries[row] for row in block.rows]) for block in blocks]
        work.append(_Scoring(target, shape.truth, filled))
    plan = Plan(
        command="score",
        arguments={"file": given.table.path, "quantity": computed.name, "dtype": dtype},
        family=shape.family,
        targets=[target],
        grids=[Grid(shape.space, sites)],
        parts=work,
        notes=notes,
    )
    return conduct(plan, execution, REPORTER)


def _parts(given: PointFile, shape: Shape) -> list[str]:
    """Return the part that each row holds. Only a shape that has parts may name them."""
    table = given.table
    if not shape.parts:
        if any(table.columns.get("part", ())):
            rules = " or ".join(quantity_names(Gives.RULE))
            raise InputError(f"{table.path} has a column part; give --quantity {rules}")
        return [""] * len(table)
    if not (shape.space.coordinate in table and "part" in table):
        raise InputError(f"{table.path}: a rule needs the columns n, alpha, index, part and value")
    return given.choices("part", shape.parts, "")


def _printing(table: Table, dtype: str) -> tuple[list[str], list[Fraction]]:
    """Return a note if the values have too few digits, and how far printing moved each."""
    short = too_few_digits(table, "value", dtype)
    if short is None:
        return [], [Fraction(0)] * len(table)
    note = f"Too few digits to measure: {short}. Errors that printing explains are undecided."
    return [note], printed_rounding(table.columns["value"])


def _doubtful_inputs(table: Table, dtype: str, inputs: Sequence[str]) -> Iterator[str]:
    for name in inputs:
        if name != "n" and (short := too_few_digits(table, name, dtype, chosen=True)):
            yield (
                f"Are these the inputs that the program used? {short}. "
                "If they were rounded in print, the errors shown are not the algorithm's."
            )


@dataclass(frozen=True)
class _Scoring:
    """A part: blocks, each with an entry for each of its sites."""

    target: Target
    truth: Callable[[Block, Sequence[Quantity]], BlockTruth]
    blocks: Sequence[tuple[Block, list[_Entry]]]

    def __call__(self, skipped: list[str]) -> Result:
        rows = (row for block, entries in self.blocks for row in self._rows(block, entries))
        return Result({"errors": tables.to_text("errors", rows)})

    def _rows(self, block: Block, entries: list[_Entry]) -> Iterator[ErrorRow]:
        truth = self.truth(block, [self.target.quantity])
        for position, (value, part, blur, cut_short) in enumerate(entries):
            row = truth.row(self.target, position, part, value)
            if cut_short:
                row = _undecided(row, "its line may have been cut short")
            elif blur and row.status in WITH_ERRORS and _within(row, value, blur):
                row = _undecided(row, "printed with too few digits")
            yield row


def _undecided(row: ErrorRow, why: str) -> ErrorRow:
    return replace(row, **unmeasured(Status.UNDECIDED)._asdict(), detail=why)


def _within(row: ErrorRow, value: Any, margin: Fraction) -> bool:
    """Say whether the error is under twice the printing's, which may then be most of it."""
    if isinstance(value, Unfit):
        return False
    spacing = Fraction(*np.spacing(abs(value)).as_integer_ratio())
    error = abs(Fraction(*value.as_integer_ratio()) - Fraction(row.reference or 0))
    return error <= 2 * margin + spacing
