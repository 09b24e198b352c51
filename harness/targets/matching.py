"""Matching the harness's arguments to the parameters of a Python function."""

import shlex
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

from laguerre_lab.algorithms.registry import Kind
from laguerre_lab.harness.errors import InputError
from laguerre_lab.harness.targets.binding import ARGUMENTS, Binding
from laguerre_lab.harness.targets.names import (
    IF_A_RULE,
    OWN_NAMES,
    contradict,
    likely_order,
    suggested_by,
)
from laguerre_lab.harness.targets.signature import Parameter, Signature


class Trials(Protocol):
    """Calls that settle what the names leave open."""

    def returns_degrees(self, arguments: int) -> bool:
        """Try it as a recurrence of so many arguments."""

    def returns_many_degrees(self) -> bool:
        """Try it as a recurrence of (alpha, x) that gives more than a black box would."""

    def oscillates(self) -> bool:
        """Try it as a black box of (n, alpha, x)."""


@dataclass(frozen=True)
class Matcher:
    """A function's signature, less the options that were given, and how to speak of it."""

    signature: Signature
    label: str
    typed: str | None  # if a parameter list can follow it
    trials: Trials

    def by_list(self, order: tuple[str, ...], kind: Kind) -> Binding:
        """Bind the arguments that the user listed."""
        places = [p for p in self.signature.parameters if p.by_position]
        enough = len(places) >= len(order) or self.signature.open_ended
        others = [p for p in self.signature.parameters if not p.by_position]
        named = {OWN_NAMES.get(p.name): p for p in others if p.required or not enough}
        keywords = tuple((named[ours].name, ours) for ours in order if ours in named)
        positional = tuple(ours for ours in order if ours not in named)
        filled = [p.name for p in places[: len(positional)]] + [name for name, _ in keywords]
        too_many = len(positional) > len(places) and not self.signature.open_ended
        if too_many or any(p.name not in filled for p in self._required):
            raise InputError(f"{self._shown} cannot be called with ({', '.join(order)})")
        return Binding(kind, positional, keywords)

    def by_names(self, kind: Kind | None) -> Binding:
        """Bind by name where the names settle it, and else by position."""
        if "." in self.label and [p.name for p in self._required[:1]] == ["self"]:
            owner, _, method = self.label.rpartition(".")
            raise InputError(
                f"{self._shown} is a method; make an instance in the file, as in "
                f"mine = {owner}(), and name mine.{method}"
            )
        for parameter in self._required:
            if not parameter.by_position and parameter.name not in OWN_NAMES:
                raise InputError(
                    f"{self._shown} also needs {parameter.name}; give it as an option, as in "
                    + self._with_option(parameter.name)
                )
        kind = kind or self._kind()
        return self._named(kind) or self._in_order(kind)

    @property
    def _required(self) -> list[Parameter]:
        return [p for p in self.signature.parameters if p.required]

    def _kind(self) -> Kind:
        names = [p.name for p in self._required]
        known = {OWN_NAMES.get(p.name) for p in self.signature.parameters}
        if self.signature.yields and len(names) <= 2:
            return Kind.RECURRENCE
        if self.signature.yields:
            raise InputError(
                f"{self._shown} is a generator, so it must take only (alpha, x) and yield degrees "
                "0, 1, 2, ...; give its other parameters defaults"
            )
        if names == ["n", "x"] and self.trials.returns_many_degrees():  # so n is the order
            return Kind.RECURRENCE
        if len(names) >= 3 or sorted(names) == ["n", "x"]:
            return Kind.BLACK_BOX
        if len(names) == 2:
            starts_with_alpha = suggested_by(names[0]) == "alpha"
            if starts_with_alpha or self.trials.returns_degrees(2):
                return Kind.RECURRENCE
        elif {"n", "x"} <= known and self._named(Kind.BLACK_BOX):
            return Kind.BLACK_BOX
        elif names == ["x"] and self.trials.returns_degrees(1):
            return Kind.RECURRENCE
        optional = [p.name for p in self.signature.parameters if not p.required]
        if self.signature.open_ended or "x" in optional or (optional and not names):
            raise InputError(
                f"cannot tell whether {self.label} is a recurrence (alpha, x) or a black box "
                "(n, alpha, x); say which with --kind, or give the order of its arguments, as in "
                + self._with_list(ARGUMENTS[Kind.BLACK_BOX])
            )
        if len(names) == 2 and "alpha" not in map(suggested_by, names):
            raise InputError(f"{self._unclear(likely_order(names, ('n', 'x')))}; {IF_A_RULE}")
        raise InputError(
            f"{self._shown} neither takes n and x, nor yields degrees 0, 1, 2, ...; {IF_A_RULE}"
        )

    def _named(self, kind: Kind) -> Binding | None:
        """Return the binding if all that it requires has our names, and at most α is missing."""
        wanted, parameters = ARGUMENTS[kind], self.signature.parameters
        ours = {p.name: OWN_NAMES[p.name] for p in parameters if OWN_NAMES.get(p.name) in wanted}
        if len(set(ours.values())) < len(ours) or any(p.name not in ours for p in self._required):
            return None
        if "alpha" not in ours.values() and self._may_take_alpha(kind):
            return None
        if {*ours.values(), "alpha"} != set(wanted):
            return None
        positional, keywords = list[str](), []
        for place, parameter in enumerate(parameters):
            if parameter.name not in ours:
                continue
            if parameter.by_position and place == len(positional):
                positional.append(ours[parameter.name])
            elif parameter.by_keyword:
                keywords.append((parameter.name, ours[parameter.name]))
            else:
                return None
        return Binding(kind, tuple(positional), tuple(keywords))

    def _may_take_alpha(self, kind: Kind) -> bool:
        """Say whether what stands in the place of α could be α, as in rule(n, a=0)."""
        places = [p for p in self.signature.parameters if p.by_position]
        place = ARGUMENTS[kind].index("alpha")
        if place >= len(places):
            return self.signature.open_ended
        found = places[place]
        if found.required:
            return all(suggested_by(p.name) != "x" for p in places[: place + 1])
        return found.zero_by_default or suggested_by(found.name) == "alpha"

    def _in_order(self, kind: Kind) -> Binding:
        order, required = ARGUMENTS[kind], self._required
        places = [p for p in self.signature.parameters if p.by_position]
        if len(required) > len(order):
            what = "a rule" if kind is Kind.RULE else f"a {kind.replace('_', ' ')}"
            raise InputError(
                f"{self._shown} is not {what}, which takes ({_listed(order, kind)}); "
                "any further parameter needs a default"
            )
        too_few = len(places) < len(order) and not self.signature.open_ended
        if too_few or (len(required) < len(order) and not self._may_take_alpha(kind)):
            order = tuple(ours for ours in order if ours != "alpha")
        names = [p.name for p in places[: len(order)]]
        doubted = contradict(names, order)
        if doubted and order == ARGUMENTS[Kind.BLACK_BOX]:  # in (n, x, y), x may well be alpha
            doubted = not self.trials.oscillates()
        if doubted or not all(p.by_position for p in required):
            raise InputError(self._unclear(likely_order([p.name for p in required], order), kind))
        return self.by_list(order, kind)

    @property
    def _shown(self) -> str:
        names = [p.name if p.required else f"{p.name}=..." for p in self.signature.parameters]
        return f"{self.label}({', '.join(names)})"

    def _unclear(self, guess: Sequence[str], kind: Kind | None = None) -> str:
        return (
            f"cannot tell which argument of {self._shown} is which; if they are "
            f"({_listed(guess, kind)}), name it as {self._with_list(guess, kind)}"
        )

    def _with_list(self, order: Sequence[str], kind: Kind | None = None) -> str:
        if self.typed:
            return shlex.quote(f"{self.typed}({_listed(order, kind)})")
        ours = _listed([name for name in ARGUMENTS[Kind.BLACK_BOX] if name in order], kind)
        return f"lambda {ours}: {self.label}({_listed(order, kind)})"

    def _with_option(self, name: str) -> str:
        if self.typed:
            return shlex.quote(f"{self.typed},{name}=1")
        return f"functools.partial({self.label}, {name}=1)"


def _listed(order: Sequence[str], kind: Kind | None) -> str:
    return ", ".join("points" if (name, kind) == ("n", Kind.RULE) else name for name in order)
