"""The families that the commands offer, and which of them a command is about."""

from collections.abc import Callable
from importlib import import_module
from typing import Any, TypeAlias

from laguerre_lab.harness.errors import InputError
from laguerre_lab.harness.families.family import Family
from laguerre_lab.harness.families.laguerre.record import LAGUERRE
from laguerre_lab.harness.formats.stated_family import StatedFamily
from laguerre_lab.references.known import family_names

DEFAULT_FAMILY = LAGUERRE

#: A built-in's name, "file.py:function", "module:function", or the function itself.
GivenFamily: TypeAlias = str | Callable[..., Any] | None


def asked_family(given: GivenFamily) -> Family | None:
    """Return the family that an option names, if it was given."""
    if given is None:
        return None
    if callable(given) or (isinstance(given, str) and ":" in given):
        from laguerre_lab.harness.families.own import own_family

        return own_family(given)
    if not isinstance(given, str) or given.lower() not in family_names():
        raise InputError(
            f"family must be one of {', '.join(family_names())}, "
            f"or a recurrence given as file.py:function, not {given!r}"
        )
    if given.lower() == LAGUERRE.name:
        return LAGUERRE
    return import_module(f"{__package__}.classical.{given.lower()}").FAMILY


def family_of(given: GivenFamily) -> Family:
    return asked_family(given) or DEFAULT_FAMILY


def agreed_family(asked: Family | None, *stated: StatedFamily | None) -> Family:
    """Return the one asked for, or else the one that the files state. All must be the same.

    A file never makes us run code, so a user's family must be asked for.
    """
    statements = list(filter(None, stated))
    if asked is None and statements:
        source, name, _ = statements[0]
        if name not in family_names():
            raise InputError(f"{source} is of the family {name}; name that with --family")
        asked = asked_family(name)
    family = asked or DEFAULT_FAMILY
    for source, name, fingerprint in statements:
        if fingerprint and fingerprint == family.origin.fingerprint:  # its file may have moved
            continue
        if name != family.name:
            is_doubtful = name not in family_names() and not fingerprint
            advice = "; if its column family means something else, rename it" if is_doubtful else ""
            raise InputError(f"{source} is of the family {name}, not {family.name}{advice}")
        if fingerprint:
            raise InputError(f"{source} is of a family {name} that had other coefficients")
    return family
