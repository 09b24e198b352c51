"""The exception that means the input is at fault, and the refusals that recur."""

from collections.abc import Sequence
from typing import Any


class InputError(ValueError):
    """Raised when an argument, a file or a target cannot be used as it was given.

    The message says what is wrong. The command line prints it, and exits with status 2.
    """


class CompilerError(InputError):
    """A source that does not compile. The compiler's own lines follow ours, and are kept."""


def one_of(name: str, value: str, choices: Sequence[str]) -> str:
    """Return the value if it is one of the choices."""
    if value not in choices:
        raise InputError(f"{name} must be one of {', '.join(choices)}, not {value!r}")
    return value


def first_few(names: Sequence[str], most: int) -> str:
    """List the names, or the first of them and how many more there are."""
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(names[:most]) + more


def check_version(what: str, found: Any, known: int) -> None:
    """Refuse a stored format that a later release wrote."""
    if not isinstance(found, int) or found < 1:
        raise InputError(f"{what} is damaged: its format version is {found!r}")
    if found > known:
        raise InputError(
            f"{what} has the newer format {found}, and this release reads up to {known}; "
            "upgrade laguerre-lab"
        )
