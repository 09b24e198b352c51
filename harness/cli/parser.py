"""The commands and their options. Each option is a keyword of the function behind its command."""

import argparse
import re
from collections.abc import Sequence
from importlib.metadata import version
from typing import Any, NoReturn

from laguerre_lab.algorithms.quantities import DEFAULT_QUANTITY, Gives, quantity_names
from laguerre_lab.algorithms.terms import METRICS
from laguerre_lab.harness.errors import InputError
from laguerre_lab.harness.quoting import quoted

_TARGET = (
    "a built-in name, or WHERE:FUNCTION, where WHERE is a Python file or module, a C, C++ or "
    "Fortran file, or a shared library. A parameter list gives the order of the arguments, and "
    f"their types if it is compiled: {quoted('mine.py:f(x, n, alpha)')}, "
    f"{quoted('mine.c:f(int n, double x)')}"
)
_RECORDED = "a table of values or a run folder; add :NAME to choose one of its algorithms"
_LISTS = "a list with commas; generated if left out"
_FAMILY = "family beta"
_DRAWING = "regions where max-degree dtype seed"

_OPTIONS: dict[str, dict[str, Any]] = {
    "quantity": {
        "metavar": "NAME",
        "help": f"what is computed (default: {DEFAULT_QUANTITY}). "
        f"Values: {', '.join(quantity_names(Gives.VALUES))}. "
        f"Rules: {', '.join(quantity_names(Gives.RULE))}",
    },
    "kind": {"help": "recurrence or black_box, for a target whose signature does not tell"},
    "n": {"help": f"degrees, or a rule's number of points: {_LISTS}"},
    "alpha": {"help": _LISTS},
    "family": {
        "metavar": "NAME",
        "help": "laguerre (the default), another that `list` shows, or FILE.py:FUNCTION for the "
        "coefficients of your own three-term recurrence",
    },
    "beta": {"help": "the second parameter, of a family that has one"},
    "x": {"help": _LISTS},
    "index": {"help": "which nodes of a rule, counted from 0: a list with commas"},
    "points": {"metavar": "FILE", "help": "a table of n, alpha and x, such as a hard-case file"},
    "regions": {"help": "generate points only in these regions (see `list`)"},
    "where": {
        "metavar": "CONDITION",
        "help": "the domain in which points are drawn, as in "
        + quoted("alpha >= 0 and alpha %% 1 == 0"),
    },
    "max-degree": {
        "type": int,
        "metavar": "N",
        "help": "the highest degree drawn (default 1000; check: 2000 for values; "
        "search: 200 for rules)",
    },
    "require": {
        "metavar": "BOUND",
        "help": f"a bound on the error, as in {quoted('ulp_error <= 2')} or "
        + quoted("scaled_error <= 8 * (n + 1)"),
    },
    "dtype": {"help": "float16, float32, float64 (the default) or longdouble"},
    "seed": {"type": int, "default": 0, "help": "decides the generated points (default 0)"},
    "timeout": {
        "type": float,
        "metavar": "SECONDS",
        "help": "the longest that one call may take (default 30 for your code, none for built-ins)",
    },
    "jobs": {"type": int, "metavar": "N", "help": "local processes (default: all cores)"},
    "scheduler": {"metavar": "ADDRESS", "help": "run on this Dask cluster"},
    "resume": {"action": "store_true", "help": "do only what the folder's run still lacks"},
    "json": {"action": "store_true", "help": "print JSON"},
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see `{self.prog} --help`)")


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="laguerre-lab",
        description="Measure Laguerre algorithms, or any three-term recurrence, against a proved "
        "oracle.",
        epilog="Exit status: 0 passed, 1 a finding (verify or check failed), 2 bad usage or input.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=version("laguerre-lab"))
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, purpose: str, shared: str = "") -> Any:
        added = commands.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)
        for option in shared.split():
            added.add_argument(f"--{option}", **_OPTIONS[option])
        return added.add_argument

    def out(add: Any, default: str | None = None) -> None:
        add(
            "--out",
            metavar="DIR",
            default=default,
            help=f"the run folder (default: {default or 'none'})",
        )

    add = command(
        "verify", "measure every built-in, and check the paper", "seed jobs scheduler resume"
    )
    add("--profile", choices=("quick", "standard", "full"), default="standard")
    out(add, "laguerre-run")

    shared = (
        f"{_FAMILY} quantity kind n alpha x index points {_DRAWING} require timeout jobs "
        "scheduler resume"
    )
    add = command("study", "measure targets on given or generated points", shared)
    add("targets", nargs="+", metavar="TARGET", help=_TARGET)
    add("--no-bounds", dest="bounds", action="store_false", help="leave out the theorem checks")
    out(add)

    shared = f"{_FAMILY} quantity kind points {_DRAWING} require timeout jobs json"
    add = command("check", "is my formula right, and did I make anything worse?", shared)
    add("target", metavar="TARGET", help=f"{_TARGET}. Or {_RECORDED}")
    add(
        "--against",
        metavar="TARGET",
        help="compare with this code, table or run (default: our best recurrence, or --require)",
    )
    add("--baseline", metavar="FILE", help="compare with a saved baseline")
    add("--save", metavar="FILE", help="write a baseline, and compare with nothing")
    add("--factor", type=float, default=4.0, help="the growth that is a regression (default 4)")

    shared = f"{_FAMILY} quantity kind {_DRAWING} require timeout jobs"
    add = command("search", "find where a target is worst, or a counterexample to a bound", shared)
    add("target", metavar="TARGET", help=_TARGET)
    add("--metric", choices=METRICS, default="scaled_error")
    add(
        "--examples",
        type=int,
        metavar="N",
        help="the most points to try (default 6000, or 1200 for rules)",
    )
    add("--seconds", type=float, help="also stop searching by then (default: no limit)")
    out(add, "laguerre-search")

    add = command(
        "explain", "show which line loses the digits", f"{_FAMILY} quantity kind dtype timeout json"
    )
    add("target", metavar="TARGET", help=_TARGET)
    add("--n", required=True)
    add("--alpha", help="required, if the family has it")
    add("--x", required=True)

    shared = f"{_FAMILY} quantity n alpha x index {_DRAWING}"
    add = command("grid", "write points as CSV, for a program in any language", shared)
    add(
        "--reference",
        action="store_true",
        help="add the correctly rounded values, as the columns expected and expected_hex",
    )
    add("--out", metavar="FILE", help="default: standard output")

    add = command(
        "score",
        "measure the value column that a program added",
        f"{_FAMILY} quantity dtype require jobs resume",
    )
    add("file", metavar="FILE", help="a table of n, alpha, x and value, and perhaps algorithm")
    out(add)

    add = command("report", "draw a run's report again from its tables")
    add("folder", metavar="DIR")
    add("--format", choices=("html", "markdown", "latex"), default="html")

    add = command("rule", "print or save a Gauss or Radau rule as CSV", f"{_FAMILY} index")
    add("points", metavar="POINTS")
    add(
        "--alpha",
        default="0",
        help="default 0; with --digits it is taken exactly, as in 0.1 or 1/3",
    )
    rules = quantity_names(Gives.RULE)
    add("--quantity", choices=rules, default="gauss", metavar="NAME", help=", ".join(rules))
    add("--method", help="default: taylor; for another family, the reference rule rounded")
    add("--digits", help="give the certified reference rule to this many digits")
    add("--normalized", action="store_true", help="make the weights sum to 1")
    add("--out", metavar="FILE", help="default: standard output")

    command("list", "list the algorithms, the regions and the families", "family")
    return parser


def parse(argv: Sequence[str]) -> dict[str, Any]:
    """Return the options by name."""
    words: list[str] = []
    for word in argv:  # argparse would take -1e-3 or -0.5,0 for an option
        if words and re.fullmatch(r"--[\w-]+", words[-1]) and re.match(r"-([\d.]|inf|nan)", word):
            words[-1] += "=" + word
        else:
            words.append(word)
    return vars(_parser().parse_args(words))
