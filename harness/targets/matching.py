"""Matching the harness's arguments to the parameters of a Python function."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

from laguerre_lab.algorithms.registry import Kind
from laguerre_lab.harness.errors import InputError
from laguerre_lab.harness.quoting import quoted
from laguerre_lab.harness.targets.binding import Binding
from laguerre_lab.harness.targets.names import Arguments
from laguerre_lab.harness.targets.signature import Parameter, Signature


class Trials(Protocol):
    """Calls that settle what the names leave open."""

    def returns_degrees(self, arguments: int) -> bool:
        """Try it as a recurrence of so many arguments."""

    def returns_many_degrees(self) -> bool:
        """Try it as a recurrence of (alpha, x) that gives more than a black box would."""

    def oscillates(self, arguments: Arguments) -> bool:
        """Try it as a black box, with all the family's arguments in order."""


@dataclass(frozen=True)
class Matcher:
    """A function's signature, less the options that were given, and how to speak of it."""

    signature: Signature
    label: str
    typed: str | None  # if a parameter list can follow it
    trials: Trials
    arguments: Arguments

    def by_list(self, order: tuple[str, ...], kind: Kind) -> Binding:
        """Bind the arguments that the user listed."""
        places = [p for p in self.signature.parameters if p.by_position]
        enough = len(places) >= len(order) or self.signature.open_ended
        others = [p for p in self.signature.parameters if not p.by_position]
        named = {self.arguments.own(p.name): p for p in others if p.required or not enough}
        keywords = tuple((named[ours].name, ours) for ours in order if ours in named)
        positional = tuple(ours for ours in order if ours not in named)
        filled = [p.name for p in places[: len(positional)]] + [name for name, _ in keywords]
        too_many = len(positional) > len(places) and not self.signature.open_ended
        if too_many or any(p.name not in filled for p in self._required):
            raise InputError(f"{self._shown} cannot be called with ({', '.join(order)})")
        return Binding(kind, self.arguments.of(kind), positional, keywords)

    def by_names(self, kind: Kind | None) -> Binding:
        """Bind by name where the names settle it, and else by position."""
        if "." in self.label and [p.name for p in self._required[:1]] == ["self"]:
            owner, _, method = self.label.rpartition(".")
            raise InputError(
                f"{self._shown} is a method; make an instance in the file, as in "
                f"mine = {owner}(), and name mine.{method}"
            )
        for parameter in self._required:
            if not parameter.by_position and not self.arguments.own(parameter.name):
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
        known = {self.arguments.own(p.name) for p in self.signature.parameters}
        any_alpha, wanted = self.arguments.alpha_is_optional, self.arguments.of(Kind.RECURRENCE)
        size, listed = len(wanted), ", ".join(wanted)
        if self.signature.yields and len(names) <= size:
            return Kind.RECURRENCE
        if self.signature.yields:
            raise InputError(
                f"{self._shown} is a generator, so it must take only ({listed}) "
                "and yield degrees 0, 1, 2, ...; give its other parameters defaults"
            )
        if size == 2 and names == ["n", "x"] and self.trials.returns_many_degrees():
            return Kind.RECURRENCE  # so n is the order
        if len(names) > size or sorted(names) == ["n", "x"]:
            return Kind.BLACK_BOX
        if len(names) == size:
            starts_with_alpha = self.arguments.suggested_by(names[0]) == "alpha"
            if starts_with_alpha or self.trials.returns_degrees(size):
                return Kind.RECURRENCE
        if {"n", "x"} <= known and self._named(Kind.BLACK_BOX):
            return Kind.BLACK_BOX
        if any_alpha and names == ["x"] and self.trials.returns_degrees(1):
            return Kind.RECURRENCE
        optional = [p.name for p in self.signature.parameters if not p.required]
        if self.signature.open_ended or "x" in optional or (optional and not names):
            raise InputError(
                f"cannot tell whether {self.label} is a recurrence ({listed}) or "
                f"a black box (n, {listed}); say which with --kind, or give "
                "the order of its arguments, as in "
                + self._with_list(self.arguments.of(Kind.BLACK_BOX))
            )
        advice = self.arguments.if_a_rule
        if not any_alpha:
            raise InputError(f"{self._lacking}; {advice}")
        if len(names) == 2 and "alpha" not in map(self.arguments.suggested_by, names):
            raise InputError(
                f"{self._unclear(self.arguments.likely_order(names, ('n', 'x')))}; {advice}"
            )
        raise InputError(
            f"{self._shown} neither takes n and x, nor yields degrees 0, 1, 2, ...; {advice}"
        )

    def _named(self, kind: Kind) -> Binding | None:
        """Return the binding if all that it requires has our names, and at most α is missing."""
        wanted, parameters = self.arguments.of(kind), self.signature.parameters
        ours = {
            p.name: str(self.arguments.own(p.name))
            for p in parameters
            if self.arguments.own(p.name) in wanted
        }
        if len(set(ours.values())) < len(ours) or any(p.name not in ours for p in self._required):
            return None
        missing = set(wanted) - set(ours.values())
        may_lack_alpha = self.arguments.alpha_is_optional and not self._may_take_alpha(kind)
        if missing and not (missing == {"alpha"} and may_lack_alpha):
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
        return Binding(kind, self.arguments.of(kind), tuple(positional), tuple(keywords))

    def _may_take_alpha(self, kind: Kind) -> bool:
        """Say whether what stands in the place of α could be α, as in rule(n, a=0)."""
        places = [p for p in self.signature.parameters if p.by_position]
        place = self.arguments.of(kind).index("alpha")
        if place >= len(places):
            return self.signature.open_ended
        found = places[place]
        if found.required:
            return all(self.arguments.suggested_by(p.name) != "x" for p in places[: place + 1])
        return found.zero_by_default or self.arguments.suggested_by(found.name) == "alpha"

    def _in_order(self, kind: Kind) -> Binding:
        order, required = self.arguments.of(kind), self._required
        places = [p for p in self.signature.parameters if p.by_position]
        if len(required) > len(order):
            what = "a rule" if kind is Kind.RULE else f"a {kind.replace('_', ' ')}"
            raise InputError(
                f"{self._shown} is not {what}{self._of_the_family}, which takes "
                f"({_listed(order, kind)}); "
                "any further parameter needs a default"
            )
        too_few = len(places) < len(order) and not self.signature.open_ended
        if not self.arguments.alpha_is_optional:
            if too_few:
                raise InputError(self._lacking)
        elif too_few or (len(required) < len(order) and not self._may_take_alpha(kind)):
            order = tuple(ours for ours in order if ours != "alpha")
        names = [p.name for p in places[: len(order)]]
        doubted = self.arguments.contradict(names, order)
        if doubted and len(order) == 3 and order == self.arguments.of(Kind.BLACK_BOX):
            # In (n, x, y), x may well be alpha.
            doubted = not self.trials.oscillates(self.arguments)
        if doubted or not all(p.by_position for p in required):
            raise InputError(
                self._unclear(self.arguments.likely_order([p.name for p in required], order), kind)
            )
        return self.by_list(order, kind)

    @property
    def _shown(self) -> str:
        names = [p.name if p.required else f"{p.name}=..." for p in self.signature.parameters]
        return f"{self.label}({', '.join(names)})"

    @property
    def _of_the_family(self) -> str:
        return f" of the {self.arguments.family} family"

    @property
    def _lacking(self) -> str:
        box, generator = (
            ", ".join(self.arguments.of(k)) for k in (Kind.BLACK_BOX, Kind.RECURRENCE)
        )
        return (
            f"{self._shown} is no target{self._of_the_family}, which takes ({box}), or takes "
            f"({generator}) and yields degrees 0, 1, 2, ..."
        )

    def _unclear(self, guess: Sequence[str], kind: Kind | None = None) -> str:
        return (
            f"cannot tell which argument of {self._shown} is which; if they are "
            f"({_listed(guess, kind)}), name it as {self._with_list(guess, kind)}"
        )

    def _with_list(self, order: Sequence[str], kind: Kind | None = None) -> str:
        if self.typed:
            return quoted(f"{self.typed}({_listed(order, kind)})")
        ours = _listed([name for name in self.arguments.of(Kind.BLACK_BOX) if name in order], kind)
        return f"lambda {ours}: {self.label}({_listed(order, kind)})"

    def _with_option(self, name: str) -> str:
        if self.typed:
            return quoted(f"{self.typed},{name}=1")
        return f"functools.partial({self.label}, {name}=1)"


def _listed(order: Sequence[str], kind: Kind | None) -> str:
    return ", ".join("points" if (name, kind) == ("n", Kind.RULE) else name for name in order)
