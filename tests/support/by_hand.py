"""Small tables whose answers are known by hand, read back as a run's own would be."""

import math

import numpy as np

from laguerre_lab.harness import load_run
from laguerre_lab.harness.commands.check.pairs import pair_up, read_rows
from laguerre_lab.harness.commands.report import run_tables
from laguerre_lab.harness.formats import tables
from laguerre_lab.harness.formats.rows import BoundRow, ClaimRow, ErrorRow
from laguerre_lab.harness.formats.run_info import write_info
from laguerre_lab.reports.document import Section, Text

EPS = 2.0**-52
# Spelt out here, so that the tests do not take them from the code.
FAILING = ("overflow", "underflow", "not_a_number", "error", "timeout", "crash", "bad_rule")
# The cells of two wrong values: 0 for one that is not tiny, and a finite number for an overflow.
ZERO = {"error": "underflow", "value": "0.0", "reference": "9.2e-2"}
FINITE = {"error": "out_of_range_wrong", "value": "42.0", "reference": "1.96e+1016", "digits": 0.0}


def row(algorithm="a", error=1.0, **cells):
    """Return a row with that scaled error, or that status. Its error in ulps is twice as large."""
    status = "ok"
    if isinstance(error, str):
        status, error = error, math.inf if error in FAILING else None
    usual = {"quantity": "polynomial", "dtype": "float64", "region": "r", "n": 1, "status": status}
    usual |= {"alpha": "0.0", "x": "1.0", "index": None, "part": None}
    usual |= {"value": "1.0", "reference": "1.0e+0", "rel_error": error and error * EPS}
    usual |= {"scaled_error": error, "ulp_error": error and 2 * error}
    usual |= cells
    usual = {"abs_error": usual["rel_error"], "digits": _digits(**usual)} | usual
    return ErrorRow(algorithm=algorithm, **usual)


def _digits(status, scaled_error, dtype, **_):
    if status in FAILING:
        return 0.0
    if scaled_error is None:
        return None
    return max(0.0, -math.log10(float(np.finfo(dtype).eps) * max(scaled_error, 0.5)))


def rows(algorithm, *digits, **cells):
    """Return a row for each number of correct digits in float64, or status."""
    return [row(algorithm, d if isinstance(d, str) else 10.0**-d / EPS, **cells) for d in digits]


def bound(verdict="held", ratio=0.5, **cells):
    usual = {"check": "energy", "zeta": "measured", "algorithm": "a", "dtype": "float64", "n": 2}
    usual |= {"alpha": "0.0", "x": "1.0", "eta": 0.25, "observed": ratio, "bound": 1.0, "branch": 1}
    return BoundRow(verdict=verdict, ratio=ratio, **usual | cells)


def linear(verdict="held", ratio=0.5, **cells):
    usual = {"check": "linear", "zeta": "real", "eta": None, "branch": None}
    return bound(verdict, ratio, **usual | cells)


def claim(name, verdict, **cells):
    usual = {"expected": verdict, "paper_says": "says", "measured": "seen", "section": "2"}
    return ClaimRow(claim=name, verdict=verdict, **usual | cells)


def at_points(algorithm, *digits, **cells):
    """Return `rows`, each at a point of its own: n = 1, 2, ..."""
    return [rows(algorithm, d, n=n, **cells)[0] for n, d in enumerate(digits, start=1)]


def table(content, name="errors"):
    return tables.read_text(tables.header(name) + tables.to_text(name, content), name)


def checked(content):
    """Return rows as `check` holds them."""
    return read_rows(tables.to_text("errors", content))


def paired(before, after):
    return pair_up(checked(before), checked(after))


def stored(folder, errors, info=None, **others):
    """Write a run folder that holds these rows, and return what a report is handed of it."""
    files = {}
    for name, content in {"errors": errors, **others}.items():
        text = tables.header(name) + tables.to_text(name, content)
        (folder / f"{name}.csv").write_bytes(text.encode())
        files[f"{name}.csv"] = text.count("\n")
    write_info(folder, info_of(errors) | {"files": files} | (info or {}))
    return run_tables(load_run(folder))


def info_of(errors):
    """Return `run.json` of a study, in which each algorithm is typed as its name in capitals."""
    targets = [
        {
            "algorithm": name,
            "quantity": quantity,
            "target": name.upper(),
            "summary": "",
            "source": "",
        }
        for name, quantity in dict.fromkeys((one.algorithm, one.quantity) for one in errors)
    ]
    info = {"command": "study", "finished": True, "passed": None, "targets": targets, "notes": []}
    info |= {"regions": {one.region: "" for one in errors}}
    return info | {name: {} for name in ("request", "arguments", "versions", "precision")}


def found(kind, blocks):
    """Return the blocks of one type in some sections, at any depth."""
    matches = []
    for block in blocks:
        if isinstance(block, kind):
            matches.append(block)
        if isinstance(block, Section):
            matches += found(kind, block.blocks)
    return matches


def words(blocks):
    """Return the paragraphs in some blocks, at any depth."""
    return [text.text for text in found(Text, blocks)]


def read(grid):
    """Return a table's cells as they read: the text, any (note), and any [tone]."""

    def shown(cell):
        note, tone = cell.note and f"({cell.note})", cell.tone and f"[{cell.tone}]"
        return " ".join(filter(None, (cell.text, note, tone)))

    return [list(map(shown, cells)) for cells in grid.cells]


def lines(text):
    """Return a terminal's lines with single spaces, less the blank ones and the rulings."""
    return [" ".join(line.split()) for line in text.splitlines() if line.strip("- ")]
