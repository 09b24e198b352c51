"""The parts of a target as it is typed: `where:name(parameter list),option=1`."""

import re
from typing import NamedTuple

from laguerre_lab.algorithms.registry import Kind
from laguerre_lab.harness.errors import InputError
from laguerre_lab.harness.quoting import quoted
from laguerre_lab.harness.targets.names import Arguments

_WITH_OPTIONS = re.compile(r"(.*?)((?:,\w+=[^,:)]+)*)", re.DOTALL)
_WITH_LIST = re.compile(r"(.*:[^/]*?)\s*\(([^()/]*)\)\s*", re.DOTALL)
_ITEM = re.compile(r"\s*(?P<type>.*?)\s*\b(?P<name>\w+)\s*(?P<array>\[\w*\])?\s*", re.DOTALL)


class Listed(NamedTuple):
    """One item of a parameter list."""

    name: str
    type: str = ""  # as C writes it


class Spelling(NamedTuple):
    name: str  # all that comes before the list
    listed: tuple[Listed, ...] | None
    options: str  # from their first comma on

    @property
    def with_list(self) -> str:
        if self.listed is None:
            return self.name
        items = [f"{i.type} {i.name}".strip().replace("* ", "*") for i in self.listed]
        return f"{self.name}({', '.join(items)})"


def spelling_of(text: str) -> Spelling:
    name, options = _WITH_OPTIONS.fullmatch(text).groups()  # type: ignore[union-attr]
    if not (found := _WITH_LIST.fullmatch(name)):
        if ":" in name and set("()") & set(name.rpartition(":")[2]):
            raise InputError(
                f"{text}: a parameter list is written as in {quoted('mine.py:f(x, n, alpha)')}"
            )
        return Spelling(name, None, options)
    return Spelling(found[1], tuple(_item(item, text) for item in found[2].split(",")), options)


def _item(item: str, text: str) -> Listed:
    if "=" in item:
        raise InputError(
            f"{text}: options follow the list, as in {quoted('mine.py:f(n, x),terms=3')}"
        )
    if not (found := _ITEM.fullmatch(item)):
        raise InputError(f"{text}: each item of the list needs a name, such as n, alpha or x")
    return Listed(found["name"], found["type"] + (" *" if found["array"] else ""))


def order_of(names: list[str], typed: str, arguments: Arguments) -> tuple[tuple[str, ...], Kind]:
    """Return the arguments that a list names, and the kind of target that takes those."""
    for name in names:
        if arguments.own(name) not in arguments.of(Kind.BLACK_BOX):
            raise InputError(
                f"{typed}: a list calls the arguments {arguments.in_words}, whatever their names "
                f"in the code, not {name!r}"
            )
    order = tuple(str(arguments.own(name)) for name in names)
    if not arguments.suffice(order):
        needs = " and ".join(arguments.parameters)
        raise InputError(f"{typed}: a target of the {arguments.family} family takes {needs}")
    if len(set(order)) < len(order) or not {"n", "x"} & set(order):
        raise InputError(f"{typed}: a list needs n or x, and names each argument once")
    if "x" not in order:
        return order, Kind.RULE
    return order, Kind.BLACK_BOX if "n" in order else Kind.RECURRENCE
