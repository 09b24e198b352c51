"""What each command prints. The work is done by the function of the same name."""

import sys
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from laguerre_lab import harness
from laguerre_lab.algorithms.registry import registered
from laguerre_lab.harness.cli.rule_table import rule_lines
from laguerre_lab.harness.grids.point_files import HARD_CASES, points_text
from laguerre_lab.harness.grids.regions import REGIONS, RULE_REGIONS
from laguerre_lab.harness.running.folder import write_named
from laguerre_lab.harness.running.run import Run, text_table
from laguerre_lab.reports import terminal
from laguerre_lab.reports.escaping import printable
from laguerre_lab.reports.explanation import explanation_text


def _where(out: str | None, name: str = "index.html", what: str = "Report") -> None:
    if out is not None:
        print(printable(f"{what}: {Path(out) / name}"))


def _verify(**options: Any) -> int:
    run = harness.verify(**options)
    errors = text_table(run, "errors", "reference", "value")
    print(terminal.verification_text(errors, run.claims, run.checks))
    verdict = "PASSED" if run.passed else "FAILED"
    print(f"\n{verdict}: {run.checks['passed'].sum()} of {len(run.checks)} checks hold")
    _where(options["out"])
    return 0 if run.passed else 1


def _measured(run: Run, out: str | None) -> int:
    few = run.info["files"]["errors.csv"] < 1000  # a large run is summarised without its values
    errors = text_table(run, "errors", "reference", *([] if few else ["value"]))
    print(terminal.measurement_text(errors, run.info))
    _where(out)
    return 0


def _study(targets: list[str], **options: Any) -> int:
    # With no folder to keep them in, nobody would see the bounds.
    options["bounds"] &= options["out"] is not None
    return _measured(harness.study(*targets, **options), options["out"])


def _score(**options: Any) -> int:
    return _measured(harness.score(**options), options["out"])


def _check(json: bool, **options: Any) -> int:
    result = harness.check(**options)
    print(result.to_json() if json else result)
    return 0 if result.passed else 1


def _search(**options: Any) -> int:
    run = harness.search(**options)
    print(terminal.witnesses_text(text_table(run, "errors"), run.info))
    _where(options["out"], HARD_CASES, "Hard cases")
    _where(options["out"])
    return 0


def _explain(json: bool, **options: Any) -> int:
    found = harness.explain(**options)
    print(found.to_json() if json else printable(explanation_text(found).rstrip(), lines=True))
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


def _list() -> int:
    rows = [[entry.quantity, entry.name, entry.summary] for entry in registered()]
    print(terminal.table(["quantity", "name", "what it does"], rows, left=3), end="\n\n")
    regions = {region.name: region.description for region in (*REGIONS, *RULE_REGIONS)}
    print(terminal.table(["region", "where"], regions.items(), left=2))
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
