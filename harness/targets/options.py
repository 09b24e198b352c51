"""The numeric options that follow a target's name, as in `adaptive,k1=78`."""

import re
from collections.abc import Sequence
from dataclasses import replace

from laguerre_lab.harness.errors import InputError
from laguerre_lab.harness.targets.target import Target


def options_in(
    label: str, text: str, known: Sequence[str], parameters: Sequence[str]
) -> dict[str, float]:
    options = {}
    for name, value in (pair.split("=", 1) for pair in text.split(",")[1:]):
        if name in parameters:
            raise InputError(f"{name} is no option of {label}; choose it with --{name} or --where")
        if name not in known:
            offered = ", ".join(known) or "none"
            raise InputError(f"{label} has no option {name!r}; it has {offered}")
        try:
            options[name] = int(value) if re.fullmatch(r"[-+]?\d+", value) else float(value)
        except ValueError:
            raise InputError(f"option {name} must be a number, not {value!r}") from None
    return options


def with_options(target: Target, text: str, options: dict[str, float]) -> Target:
    if not options:
        return target
    typed = f"{target.typed}{text}"
    return replace(target, label=target.label + text, typed=typed, options=options, accuracy=())
