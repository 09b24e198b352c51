"""The command that reproduces one row."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from laguerre_lab.reports.escapes import shell
from laguerre_lab.reports.wording import point_text


def reproduce(
    row: Mapping[Any, Any],
    typed: str | None,
    kind: str | None = None,
    environment: Mapping[str, str] | None = None,
) -> str:
    """Return a shell command, or a Python call for a target that has no name in a shell.

    `row` has alpha and x as exact text. `kind` is given only if the user gave it. `environment` has
    the variables that a compiled target was built with.
    """
    rule = not pd.isna(row["index"])
    arguments = {
        "quantity": None if row["quantity"] == "polynomial" else row["quantity"],
        "kind": kind,
        "dtype": None if row["dtype"] == "float64" else row["dtype"],
        "n": int(row["n"]),
        "alpha": row["alpha"],
        **({"index": int(row["index"])} if rule else {"x": row["x"]}),
    }
    given = {name: value for name, value in arguments.items() if value is not None}
    if typed is None:
        name = row["algorithm"] if row["algorithm"].isidentifier() else "target"
        return f"study({name}, {', '.join(f'{k}={v!r}' for k, v in given.items())})"
    flags = " ".join(f"--{name} {shell(str(value))}" for name, value in given.items())
    variables = "".join(f"{shell(k)}={shell(v)} " for k, v in (environment or {}).items())
    if typed.startswith("-"):
        return f"{variables}laguerre-lab study {flags} -- {shell(typed)}"
    return f"{variables}laguerre-lab study {shell(typed)} {flags}"


def in_run(row: Mapping[Any, Any], info: dict[str, Any]) -> str:
    """Return the command for a row of a stored run."""
    if info.get("command") == "score":
        return f"({point_text(row)} in the scored file)"
    key = row["algorithm"], row["quantity"]
    target: dict[str, Any] = next(
        (t for t in info["targets"] if (t["algorithm"], t["quantity"]) == key), {}
    )
    environment = (target.get("build") or {}).get("environment")
    return reproduce(row, target.get("target"), info.get("arguments", {}).get("kind"), environment)
