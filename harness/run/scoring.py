"""The plan that measures a table of values, with a target for each of its algorithms."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from laguerre_lab.algorithms.quantities import Quantity
from laguerre_lab.algorithms.registry import Kind
from laguerre_lab.harness.formats import tables
from laguerre_lab.harness.formats.cut_row import is_cut
from laguerre_lab.harness.formats.printing import CUT, is_blurred, printing_of
from laguerre_lab.harness.formats.rows import ErrorRow
from laguerre_lab.harness.formats.run_folder import Result
from laguerre_lab.harness.formats.text_table.cut import cut_note
from laguerre_lab.harness.formats.value_file import ValueFile
from laguerre_lab.harness.measure.block_truth import BlockTruth
from laguerre_lab.harness.measure.metrics import unmeasured
from laguerre_lab.harness.measure.shape import Shape
from laguerre_lab.harness.measure.status import BLURRED, WITH_ERRORS, Status
from laguerre_lab.harness.points.site import Block, Site, named_parameters
from laguerre_lab.harness.points.space import Grid
from laguerre_lab.harness.run.conductor import results_of
from laguerre_lab.harness.run.execution import Execution
from laguerre_lab.harness.run.part import cut
from laguerre_lab.harness.run.plan import Plan
from laguerre_lab.harness.targets.calls import Fault
from laguerre_lab.harness.targets.code import Named
from laguerre_lab.harness.targets.digests import digest
from laguerre_lab.harness.targets.target import Target


class _Entry(NamedTuple):
    """A row of the file, but for its site."""

    target: Target
    part: str
    value: Any  # or a Fault
    blur: Fraction = Fraction(0)  # how far printing may have moved the value
    input_blurs: Mapping[str, Fraction] = {}  # the same for those that were rounded too
    cut: bool = False  # the file may stop before the end of this row

    def row(self, truth: BlockTruth, position: int) -> ErrorRow:
        fault = self.value if isinstance(self.value, Fault) else None
        return truth.row(self.target, position, self.part, self.value, fault)


def scoring_plan(
    file: ValueFile, quantity: Quantity, shape: Shape, dtype: str, *, as_printed: bool = False
) -> Plan:
    """Return the plan, in which a value whose error may be the printing's is undecided.

    With `as_printed` it keeps its error and is only marked, as is one that the printing of its
    parameters and x may explain.
    """
    parts = file.parts(shape)
    sites = file.points.sites(shape.space, dtype, 1)
    rows_by_name: dict[str, list[int]] = defaultdict(list)
    for row, name in enumerate(file.labels("algorithm")):
        rows_by_name[name].append(row)

    targets, entries, notes = [], dict[int, _Entry](), list(file.table.notes)
    for name, rows in rows_by_name.items():
        own = file.take(rows)
        code = Named(quantity.name, name)
        target = Target(name, quantity, Kind.FILE, code, digest=digest(own.table.columns))
        plain = [_Entry(target, parts[r], v) for r, v in zip(rows, own.values(dtype), strict=True)]
        printed, said = _with_printing(own, plain, sites[rows[-1]], shape)
        targets.append(target)
        entries.update(zip(rows, printed, strict=True))
        notes += [f"{name}: {note}" for note in said] if len(rows_by_name) > 1 else said

    work = []
    for blocks in cut(shape.space.blocks(sites), targets[:1]):
        filled = [(block, [entries[row] for row in block.rows]) for block in blocks]
        work.append(_Scoring(quantity, shape.truth, filled, as_printed))
    return Plan(
        command="score",
        arguments={"file": file.table.path, "quantity": quantity.name, "dtype": dtype},
        family=shape.family,
        targets=targets,
        grids=[Grid(shape.space, list(dict.fromkeys(sites)) if len(targets) > 1 else sites)],
        parts=work,
        notes=notes,
    )


def rows_as_printed(
    file: ValueFile, quantity: Quantity, shape: Shape, dtype: str, execution: Execution
) -> tuple[pd.DataFrame, list[str]]:
    """Carry out the plan with `as_printed`, and return its rows of errors and its notes."""
    plan = scoring_plan(file, quantity, shape, dtype, as_printed=True)
    results = results_of("check", plan.parts, [], execution)
    text = "".join(result.tables["errors"] for result in results)
    return tables.read_text(tables.header("errors") + text, "errors"), list(plan.notes)


def _with_printing(
    file: ValueFile, entries: Sequence[_Entry], last: Site, shape: Shape
) -> tuple[list[_Entry], list[str]]:
    """Return one algorithm's entries with what printing did to them, and notes on that."""
    table, marked = file.table, list(entries)
    if table.open_column:
        [block] = shape.space.blocks([last])
        truth = shape.truth(block, [entries[-1].target.quantity])
        marked[-1] = entries[-1]._replace(cut=is_cut(table, entries[-1].row(truth, 0)))
    whole = [k for k, entry in enumerate(marked) if not (entry.cut or type(entry.value) is Fault)]
    inputs = [name for name in shape.space.required if name != "n"]
    notes, blurs, input_blurs = printing_of(table.take(whole), last.dtype, inputs)
    for k, row in enumerate(whole):
        own = {name: column[k] for name, column in input_blurs.items()}
        marked[row] = marked[row]._replace(blur=blurs[k], input_blurs=own)
    if marked[-1].cut:
        notes.append(f"{cut_note(table)} That row is undecided.")
    return marked, notes


@dataclass(frozen=True)
class _Scoring:
    """A part: blocks, each with an entry for each of its sites."""

    quantity: Quantity
    truth: Callable[[Block, Sequence[Quantity]], BlockTruth]
    blocks: Sequence[tuple[Block, list[_Entry]]]
    as_printed: bool

    def __call__(self, skipped: list[str]) -> Result:
        rows = (row for block, entries in self.blocks for row in self._rows(block, entries))
        return Result({"errors": tables.to_text("errors", rows)})

    def _rows(self, block: Block, entries: list[_Entry]) -> Iterator[ErrorRow]:
        truth = self.truth(block, [self.quantity])
        moved = _moved(block, entries) if self.as_printed else []
        nearby = [self.truth(other, [self.quantity]) for other in moved]
        for position, entry in enumerate(entries):
            row = entry.row(truth, position)
            shifts = (_shift(row, entry.row(other, position)) for other in nearby)
            if entry.cut:
                row = _undecided(row, CUT)
            elif is_blurred(row, entry.value, sum(shifts, entry.blur)):
                row = replace(row, detail=BLURRED) if self.as_printed else _undecided(row, BLURRED)
            yield row


@np.errstate(over="ignore")
def _moved(block: Block, entries: Sequence[_Entry]) -> list[Block]:
    """Return the block with each parameter, and with x, as far off as printing may have put it."""

    def plus(numbers: Any, blurs: Any) -> Any:
        return np.minimum(numbers + np.array(blurs, block.dtype), np.finfo(block.dtype).max)

    moved = []
    for name, number in named_parameters(block).items():
        if blur := max(entry.input_blurs.get(name, 0) for entry in entries):
            moved.append(replace(block, **{name: plus(number, float(blur))}))
    if any(blurs := [float(entry.input_blurs.get("x", 0)) for entry in entries]):
        moved.append(replace(block, at=plus(block.at, blurs)))
    return moved


def _shift(row: ErrorRow, moved: ErrorRow) -> Fraction:
    if row.status not in WITH_ERRORS or moved.status not in WITH_ERRORS:
        return Fraction(0)
    return abs(Fraction(row.reference or 0) - Fraction(moved.reference or 0))


def _undecided(row: ErrorRow, why: str) -> ErrorRow:
    return replace(row, **unmeasured(Status.UNDECIDED)._asdict(), detail=why)
