"""A domain: the arguments that a target is meant for."""

import operator
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from laguerre_lab.algorithms.expression import Condition
from laguerre_lab.algorithms.expression_tree import Columns, Node
from laguerre_lab.algorithms.terms import PARAMETERS, ROW_TERMS, Term, type_terms
from laguerre_lab.harness import limits
from laguerre_lab.harness.arguments import checked_condition, finite_number, items, whole_number
from laguerre_lab.harness.errors import InputError
from laguerre_lab.harness.points.scale import Scale

_ARGUMENTS = frozenset({"n", *PARAMETERS, "x"})
_KNOWN_BEFOREHAND = (*_ARGUMENTS, "dtype", "eps", "log_max", "roomy")
_TERMS = tuple(term for term in ROW_TERMS if term.name in _KNOWN_BEFOREHAND)


@dataclass(frozen=True)
class Domain:
    """A family has one without limits, which a command narrows."""

    scales: Mapping[str, Scale] = field(default_factory=dict)  # of the arguments that are floats
    roomy: Callable[[Columns], NDArray[Any]] | None = None
    stated: Condition | None = None  # by the user
    implied: tuple[Condition, ...] = ()  # by the targets' signatures
    max_degree: int | None = None

    @property
    def parameters(self) -> list[str]:
        """The names of the family's."""
        return [name for name in PARAMETERS if name in self.scales]

    def among(self, terms: Iterable[Term]) -> tuple[Term, ...]:
        """Return the terms without any parameter that the family lacks."""
        return tuple(t for t in terms if t.name in self.scales or t.name not in PARAMETERS)

    def narrowed(
        self, where: str | None = None, max_degree: Any = None, beta: Any = None
    ) -> "Domain":
        """`beta` has the only values that it may take."""
        stated = None if where is None else checked_condition(where, "where", self.among(_TERMS))
        if beta is not None:
            numbers = [float(finite_number(one, "beta", "float64")) for one in items(beta, "beta")]
            own = " or ".join(f"beta == {number!r}" for number in numbers)
            stated = Condition(_all_of([stated.text, own] if stated else [own]), _TERMS)
        if max_degree is not None:
            max_degree = whole_number(max_degree, "max_degree", 1, limits.MAX_DEGREE)
        return replace(self, stated=stated, max_degree=max_degree)

    def implying(self, texts: Iterable[str | None], given: Iterable[str] = ()) -> "Domain":
        """Add conditions, but none that would overrule an argument that the user has given."""
        conditions = [Condition(text, _TERMS) for text in texts if text]
        free = [c for c in conditions if not arguments_of(c.tree).intersection(given)]
        return replace(self, implied=tuple(dict.fromkeys([*self.implied, *free])))

    def without(self, argument: str, why: str) -> "Domain":
        """Return it for sites that lack an argument."""
        if argument in self.arguments:
            raise InputError(f"where cannot depend on {argument}: {why}")
        return replace(self, scales={k: s for k, s in self.scales.items() if k != argument})

    @property
    def conditions(self) -> Sequence[Condition]:
        return [self.stated, *self.implied] if self.stated else self.implied

    @cached_property
    def arguments(self) -> frozenset[str]:
        """Those that its conditions depend on."""
        return frozenset().union(*(arguments_of(c.tree) for c in self.conditions))

    @property
    def limited(self) -> bool:
        return bool(self.conditions) or self.max_degree is not None

    def __str__(self) -> str:
        texts = [condition.text for condition in self.conditions]
        if self.max_degree is not None:
            texts.append(f"n <= {self.max_degree}")
        return _all_of(texts)

    def describe(self) -> dict[str, Any]:
        """Return the options that stated it, for `run.json`."""
        options = {"where": self.stated and self.stated.text, "max_degree": self.max_degree}
        return {name: value for name, value in options.items() if value is not None}

    def holds(self, dtype: str, **arguments: Any) -> NDArray[np.bool_]:
        """Say which points lie inside. If an argument is left out, say which of them still may."""
        columns = self.columns(dtype, **arguments)

        def clause(node: Node, wanted: bool) -> Any:
            return _truth(node, columns, dtype) == wanted if node.names <= columns.keys() else True

        inside = np.ones(np.broadcast_shapes(*map(np.shape, arguments.values())), bool)
        for condition in self.conditions:
            inside &= condition.tree.fold(clause, np.logical_and, np.logical_or)
        if self.max_degree is not None and "n" in arguments:
            inside &= columns["n"] <= self.max_degree
        return inside

    def columns(self, dtype: str, **arguments: Any) -> dict[str, Any]:
        """Return the terms that these arguments decide. A long double keeps its bits."""
        wide = np.result_type(dtype, float)
        columns = type_terms(dtype) | {k: np.asarray(v, wide) for k, v in arguments.items()}
        needs_room = any("roomy" in condition.tree.names for condition in self.conditions)
        if needs_room and self.roomy and columns.keys() >= {"n", *self.parameters, "x"}:
            with np.errstate(all="ignore"):
                doubles = {name: columns[name].astype(float) for name in arguments}
                columns["roomy"] = self.roomy(columns | doubles)
        return columns


def _all_of(texts: Sequence[str]) -> str:
    if len(texts) > 1:
        texts = [f"({text})" if re.search(r"\bor\b|\|", text) else text for text in texts]
    return " and ".join(dict.fromkeys(texts))


def _truth(clause: Node, columns: Columns, dtype: str) -> Any:
    """`alpha == 0.1` means the float that `--alpha 0.1` gives, since no float32 is 0.1."""
    of_a_float = any(side.name in (*PARAMETERS, "x") for side in clause.operands)
    if not (of_a_float and clause.function in (operator.eq, operator.ne)):
        return clause.evaluate(columns)
    with np.errstate(all="ignore"):
        sides = [np.asarray(side.evaluate(columns), dtype) for side in clause.operands]
    return clause.function(*sides)


def arguments_of(node: Node) -> frozenset[str]:
    """Return which of n, the parameters and x a node depends on."""
    return _ARGUMENTS if "roomy" in node.names else node.names & _ARGUMENTS
