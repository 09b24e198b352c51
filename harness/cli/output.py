"""What each command prints. The work is done by the function of the same name."""

import sys
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from laguerre_lab import harness
from laguerre_lab.harness.commands.list import algorithm_rows, family_rows, region_rows
from laguerre_lab.harness.commands.report import errors_to_show, run_tables
from laguerre_lab.harness.commands.rule import rule_lines
from laguerre_lab.harness.families.known import family_of
from laguerre_lab.harness.formats import hard_cases
from laguerre_lab.harness.formats.files import write_named
from laguerre_lab.harness.formats.point_file import points_text
from laguerre_lab.harness.measure.summary import summarise
from laguerre_lab.harness.run.run import Run
from laguerre_lab.reports import terminal
from laguerre_lab.reports.escapes import printable


def _where(out: str | None, name: str = "index.html", what: str = "Report") -> None:
    if out is not None:
        print(printable(f"{what}: {Path(out) / name}"))


def _verify(**options: Any) -> int:
    run = harness.verify(**options)
    _where(options["out"])
    print(terminal.verification_text(run_tables(run)))
    return 0 if run.passed else 1


def _measured(run: Run, out: str | None) -> int:
    tables = run_tables(run)
    # A command that reproduces one value prints that row alone.
    answers = terminal.comparison_text(tables) if len(tables.errors) > 1 or out else ""
    print(terminal.measurement_text(tables.errors, summarise, run.info, answers))
    _where(out)
    return 0


def _study(targets: list[str], **options: Any) -> int:
    # With no folder to keep them in, nobody would see the rows of the paper's theorems.
    if options["out"] is None and options["bounds"]:
        options["bounds"] = "linear"
    return _measured(harness.study(*targets, **options), options["out"])


def _score(**options: Any) -> int:
    return _measured(harness.score(**options), options["out"])


def _check(json: bool, **options: Any) -> int:
    result = harness.check(**options)
    print(result.to_json() if json else result)
    return 0 if result.passed else 1


def _search(**options: Any) -> int:
    run = harness.search(**options)
    print(terminal.witnesses_text(errors_to_show(run), run.info))
    _where(options["out"], hard_cases.FILE_NAME, "Hard cases")
    _where(options["out"])
    return 0


def _explain(json: bool, **options: Any) -> int:
    found = harness.explain(**options)
    print(found.to_json() if json else found)
    return 0


def _emit(pieces: Iterable[str], out: str | None) -> int:
    if out is None:
        sys.stdout.writelines(pieces)
    else:
        write_named(Path(out), pieces)
    return 0


def _grid(out: str | None, **options: Any) -> int:
    return _emit([points_text(harness.grid(**options))], out)


def _rule(out: str | None, **options: Any) -> int:
    return _emit(rule_lines(**options), out)


def _report(**options: Any) -> int:
    print(printable(harness.report(**options)))
    return 0


def _list(family: str | None) -> int:
    chosen = family_of(family)
    print(terminal.table(["quantity", "name", "what it does"], algorithm_rows(chosen), left=3))
    print()
    print(terminal.table(["region", "where"], region_rows(chosen), left=2))
    if family is None:
        print()
        print(terminal.table(["--family", "a black box takes"], family_rows(), left=2))
    return 0


COMMANDS: dict[str, Callable[..., int]] = {
    "verify": _verify,
    "study": _study,
    "check": _check,
    "search": _search,
    "explain": _explain,
    "grid": _grid,
    "score": _score,
    "report": _report,
    "rule": _rule,
    "list": _list,
}
