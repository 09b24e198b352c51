"""From what the user typed and what the binary says, to the prototypes that are called."""

import re
from dataclasses import dataclass, field
from difflib import get_close_matches

from laguerre_lab.algorithms.registry import Kind
from laguerre_lab.harness.errors import InputError
from laguerre_lab.harness.quoting import quoted
from laguerre_lab.harness.targets.compiled import roles
from laguerre_lab.harness.targets.compiled.debug_info import Contents
from laguerre_lab.harness.targets.compiled.prototype import (
    FLOATS,
    VOID,
    Prototype,
    Type,
    type_named,
)
from laguerre_lab.harness.targets.names import Arguments
from laguerre_lab.harness.targets.spelling import Listed


@dataclass(frozen=True)
class Request:
    """A function in a file, as the user named it."""

    file: str
    name: str
    listed: tuple[Listed, ...] | None
    rule: bool
    arguments: Arguments = field(default_factory=Arguments)

    def described(self, contents: Contents) -> list[Prototype]:
        """Return the prototypes of that name, one for each float type, with our names in them."""
        found = [p for p in contents.prototypes if self._means(p)]
        exported = [p for p in found if p.symbol in (contents.symbols or ())]
        chosen, refusals = dict[str, Prototype](), []
        for prototype in exported:
            try:
                ours = self._with_our_names(prototype)
            except InputError as refusal:
                refusals.append(refusal)
                continue
            if (other := chosen.setdefault(ours.dtype, ours)).symbol != ours.symbol:
                raise InputError(
                    f"{self.file} has both {other} and {ours}; say which, as in "
                    + self._typed(ours.name, ours.listed)
                )
        if refusals and not chosen:
            raise refusals[0]
        return list(chosen.values())

    def assumed(self, symbols: list[str] | None) -> list[Prototype]:
        """Return the prototypes that the list or the default gives, where the binary has none."""
        order = (
            self._order()
            if self.listed
            else roles.usual_orders(Type("float64"), self.rule, self.arguments)[0]
        )
        given = [type_named(i.type) if i.type else None for i in self.listed or ()]
        types = dict(zip(order, given, strict=False))
        floats = [types.get(role) for role in ("x", "nodes", *self.arguments.parameters)]
        fixed = [type.name for type in floats if type and type.is_float]
        symbol, prototypes = self._symbol(symbols), []
        for dtype in fixed[:1] or FLOATS:
            parameters = tuple((role, types.get(role) or _usual(role, dtype)) for role in order)
            result = VOID if {"value", "nodes"} & set(order) else Type(dtype)
            prototypes.append(self._checked(Prototype(self.name, symbol, result, parameters)))
        return prototypes

    @property
    def has_types(self) -> bool:
        return self.listed is not None and all(item.type for item in self.listed)

    def missing(self, names: list[str]) -> InputError:
        nearest = get_close_matches(self.name, names)
        if nearest or not 0 < len(names) <= 8:
            hint = f"; did you mean {' or '.join(nearest)}?" if nearest else ""
        else:
            hint = f"; it has {', '.join(sorted(names))}"
        return InputError(f"there is no function {self.name!r} in {self.file}{hint}")

    def with_usual_list(self, *, by_reference: bool = False) -> str:
        order = roles.usual_orders(Type("float64"), self.rule, self.arguments)[0]
        types = [_usual(role, "float64") for role in order]
        types = [type._replace(pointer=type.pointer or by_reference) for type in types]
        return self._typed(self.name, ", ".join(map(Type.declare, types, order)))

    def usual_prototype(self, name: str) -> str:
        order = roles.usual_orders(Type("float64"), self.rule, self.arguments)[0]
        parameters = tuple((role, _usual(role, "float64")) for role in order)
        return str(Prototype(name, name, VOID if self.rule else Type("float64"), parameters))

    def _means(self, prototype: Prototype) -> bool:
        own = prototype.name.partition("<")[0] if "<" not in self.name else prototype.name
        in_fortran = prototype.symbol.endswith("_") or "_MOD_" in prototype.symbol
        name = self.name.lower() if in_fortran else self.name
        return self.name == prototype.symbol or f"::{own}".endswith(f"::{name}")

    def _with_our_names(self, prototype: Prototype) -> Prototype:
        if self.listed is None:
            if order := roles.evident_order(prototype, self.rule, self.arguments):
                return roles.named(prototype, order)
            raise self._unclear(prototype, "cannot tell which parameter is which in")
        order, types = self._order(), [type for _, type in prototype.parameters]
        agrees = len(order) == len(types) and all(
            not item.type or type_named(item.type) == Type(type.name, type.pointer)
            for item, type in zip(self.listed, types, strict=True)
        )
        own = tuple(name for name, _ in prototype.parameters)
        against_its_names = sorted(own) == sorted(order) and own != order
        if (
            not agrees
            or against_its_names
            or order not in roles.possible_orders(prototype, self.rule, self.arguments)
        ):
            raise self._unclear(prototype, "the list does not fit")
        return roles.named(prototype, order)

    def _unclear(self, prototype: Prototype, cause: str) -> InputError:
        hint = ""
        if not self.rule and roles.evident_order(prototype, True, self.arguments):
            hint = f"; {self.arguments.if_a_rule}"
        if orders := roles.possible_orders(prototype, self.rule, self.arguments):
            typed = self._typed(self.name, ", ".join(orders[0]))
            return InputError(
                f"{cause} {prototype}; if they are ({', '.join(orders[0])}), name it as "
                f"{typed}{hint}"
            )
        return InputError(
            f"cannot call {prototype}; add a function that calls it, of the form "
            f"{self.usual_prototype('f')}{hint}"
        )

    def _order(self) -> tuple[str, ...]:
        order = tuple(self.arguments.own(item.name) or item.name for item in self.listed or ())
        for rule in (self.rule, not self.rule):
            usual = [
                *roles.usual_orders(VOID, rule, self.arguments),
                *roles.usual_orders(Type("float64"), rule, self.arguments),
            ]
            if sorted(order) not in map(sorted, usual):
                continue
            if rule == self.rule:
                return order
            if rule:
                raise InputError(f"{self.name} gives nodes and weights; {self.arguments.if_a_rule}")
        inputs = ", ".join(self.arguments.of(Kind.RULE))
        wanted = (
            f"{inputs}, nodes and weights" if self.rule else f"{inputs}, x and any output, value"
        )
        raise InputError(
            f"a list calls the parameters {wanted}, whatever their names in the code, as in "
            + self.with_usual_list()
        )

    def _checked(self, prototype: Prototype) -> Prototype:
        if not roles.can_call(prototype):
            raise InputError(
                f"cannot call {prototype}: x must be a float type, α no narrower, and an output a "
                f"pointer, as in {self.with_usual_list()}"
            )
        return prototype

    def _symbol(self, symbols: list[str] | None) -> str:
        """Return the symbol, minding how C++ and Fortran spell and call theirs."""
        if symbols is None:
            return self.name
        own = self.name.rpartition("::")[2]
        fortran = re.compile(rf"(__\w+_MOD_)?{re.escape(own.lower())}_?")
        found = [self.name] if self.name in symbols else list(filter(fortran.fullmatch, symbols))
        if len(found) == 1 and (found[0].endswith("_") or "_MOD_" in found[0]):
            if self.has_types:
                return found[0]
            raise InputError(
                f"{found[0]} seems to be Fortran, which passes by reference; give its types, as in "
                + self.with_usual_list(by_reference=True)
            )
        if self.name in symbols:
            return self.name
        mangled = re.compile(rf"_Z(N.*)?{len(own)}{re.escape(own)}")
        if found := list(filter(mangled.match, symbols)):
            raise InputError(
                f"{self.file} has {self.name} only under the C++ name {found[0]}; put "
                'extern "C" before the function, or build the library with -g'
            )
        raise self.missing(symbols)

    def _typed(self, name: str, listed: str) -> str:
        return quoted(f"{self.file}:{name}({listed})")


def _usual(role: str, dtype: str) -> Type:
    return Type("int32" if role in ("n", "exponent") else dtype, pointer=role in roles.OUTPUTS)
