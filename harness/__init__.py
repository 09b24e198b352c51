"""Measure Laguerre algorithms against the oracle, and judge them."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from laguerre_lab.harness import strategies
    from laguerre_lab.harness.commands.check.command import assert_accurate, check
    from laguerre_lab.harness.commands.explain import explain
    from laguerre_lab.harness.commands.grid import grid
    from laguerre_lab.harness.commands.report import report
    from laguerre_lab.harness.commands.score import score
    from laguerre_lab.harness.commands.search.command import search
    from laguerre_lab.harness.commands.study import study
    from laguerre_lab.harness.commands.verify import verify
    from laguerre_lab.harness.errors import InputError
    from laguerre_lab.harness.families.laguerre.solution_errors import solution_errors
    from laguerre_lab.harness.paper.linear.error_bound import error_bound
    from laguerre_lab.harness.run.run import Run, load_run

__all__ = [
    "InputError",
    "Run",
    "assert_accurate",
    "check",
    "error_bound",
    "explain",
    "grid",
    "load_run",
    "report",
    "score",
    "search",
    "solution_errors",
    "strategies",
    "study",
    "verify",
]

# Names load on first use: `--help` and a target's own process need neither pandas nor hypothesis.
_HOMES = {
    "InputError": "errors",
    "Run": "run.run",
    "assert_accurate": "commands.check.command",
    "check": "commands.check.command",
    "error_bound": "paper.linear.error_bound",
    "explain": "commands.explain",
    "grid": "commands.grid",
    "load_run": "run.run",
    "report": "commands.report",
    "score": "commands.score",
    "search": "commands.search.command",
    "solution_errors": "families.laguerre.solution_errors",
    "study": "commands.study",
    "verify": "commands.verify",
}


def __getattr__(name: str) -> Any:
    if name == "strategies":
        return import_module(f"{__name__}.strategies")
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
