"""Measure Laguerre algorithms against the oracle, and judge them."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from laguerre_lab.harness import strategies
    from laguerre_lab.harness.errors import InputError
    from laguerre_lab.harness.measuring.solution_errors import solution_errors
    from laguerre_lab.harness.running.run import Run, load_run, report
    from laguerre_lab.harness.studies import study
    from laguerre_lab.harness.verification.job import verify
    from laguerre_lab.harness.workbench.checking import assert_accurate, check
    from laguerre_lab.harness.workbench.explaining import explain
    from laguerre_lab.harness.workbench.scoring import grid, score
    from laguerre_lab.harness.workbench.searching import search

__all__ = [
    "InputError",
    "Run",
    "assert_accurate",
    "check",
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
    "Run": "running.run",
    "assert_accurate": "workbench.checking",
    "check": "workbench.checking",
    "explain": "workbench.explaining",
    "grid": "workbench.scoring",
    "load_run": "running.run",
    "report": "running.run",
    "score": "workbench.scoring",
    "search": "workbench.searching",
    "solution_errors": "measuring.solution_errors",
    "study": "studies",
    "verify": "verification.job",
}


def __getattr__(name: str) -> Any:
    if name == "strategies":
        return import_module(f"{__name__}.strategies")
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
