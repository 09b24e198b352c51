"""The command that reproduces one row."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from laguerre_lab.reports.escapes import shell, with_variables
from laguerre_lab.reports.wording import parameters_in, point_text

USUAL_FAMILY = "laguerre"


def reproduce(
    row: Mapping[Any, Any],
    typed: str | None,
    kind: str | None = None,
    environment: Mapping[str, str] | None = None,
    family: str | None = USUAL_FAMILY,
) -> str:
    """Return a shell command, or a Python call for a target that has no name in a shell.

    `row` has alpha and x as exact text. `kind` is given only if the user gave it. `environment` has
    the variables that a compiled target was built with. `family` is as it is typed, or None if it
    too has no name in a shell.
    """
    rule = not pd.isna(row["index"])
    arguments = {
        "family": None if family == USUAL_FAMILY else family,
        "quantity": None if row["quantity"] == "polynomial" else row["quantity"],
        "kind": kind,
        "dtype": None if row["dtype"] == "float64" else row["dtype"],
        "n": int(row["n"]),
        **parameters_in(row),
        **({"index": int(row["index"])} if rule else {"x": row["x"]}),
    }
    given = {name: value for name, value in arguments.items() if value is not None}
    if typed is None or family is None:
        name = row["algorithm"] if row["algorithm"].isidentifier() else "target"
        own = [] if family else [f"family={row['family'].rpartition(':')[2]}"]
        listed = [repr(typed) if typed else name, *own, *(f"{k}={v!r}" for k, v in given.items())]
        return f"study({', '.join(listed)})"
    flags = " ".join(f"--{name} {shell(str(value))}" for name, value in given.items())
    words = f"{flags} -- {shell(typed)}" if typed.startswith("-") else f"{shell(typed)} {flags}"
    return with_variables(f"laguerre-lab study {words}", environment or {})


def in_run(row: Mapping[Any, Any], info: dict[str, Any]) -> str:
    """Return the command for a row of a stored run."""
    if info.get("command") == "score":
        return f"({point_text(row)} in the scored file)"
    key = row["algorithm"], row["quantity"]
    target: dict[str, Any] = next(
        (t for t in info["targets"] if (t["algorithm"], t["quantity"]) == key), {}
    )
    environment = (target.get("build") or {}).get("environment")
    kind, family = info.get("arguments", {}).get("kind"), info.get("family", {})
    return reproduce(
        row, target.get("target"), kind, environment, family.get("typed", USUAL_FAMILY)
    )
