"""The types that a compiled function takes and gives."""

import re
from typing import NamedTuple

import numpy as np

from laguerre_lab.harness.errors import InputError

FLOATS = {"float64": "double", "float32": "float", "longdouble": "long double"}
_INTEGERS = {"int": "intc", "long": "long", "long long": "longlong", "short": "short"}
_INTEGERS |= {"char": "byte"}
#: From C's names to NumPy's. Of several names for one type, the first is shown.
_DTYPES = {
    **{name: dtype for dtype, name in FLOATS.items()},
    **{name: np.dtype(dtype).name for name, dtype in _INTEGERS.items()},
    **{f"unsigned {name}": np.dtype(f"u{dtype}").name for name, dtype in _INTEGERS.items()},
    **{f"{u}int{bits}_t": f"{u}int{bits}" for u in ("", "u") for bits in (8, 16, 32, 64)},
    **{"size_t": np.dtype("uintp").name, "ssize_t": np.dtype("intp").name},
    **{"ptrdiff_t": np.dtype("intp").name},
}
_NO_MATTER = re.compile(r"\b(const|volatile|restrict|signed)\b|std::|[*&]")


class Type(NamedTuple):
    """A number, or a pointer to one. Any other type has only a name."""

    name: str  # NumPy's, for a number
    pointer: bool = False
    constant: bool = False
    array: bool = False  # it is known to point to several

    @property
    def is_float(self) -> bool:
        return self.name in FLOATS

    @property
    def is_integer(self) -> bool:
        return self.name in _DTYPES.values() and not self.is_float

    def declare(self, name: str = "") -> str:
        """Return a declaration in C."""
        spelt = next((c for c, dtype in _DTYPES.items() if dtype == self.name), self.name)
        return f"{spelt} {'*' if self.pointer else ''}{name}".strip()


VOID = Type("void")


class Prototype(NamedTuple):
    """A function. Once its parameters have our names for them, it says how to call it."""

    name: str  # as in the source, with any namespace or module
    symbol: str  # as in the binary
    result: Type
    parameters: tuple[tuple[str, Type], ...]

    @property
    def listed(self) -> str:
        return ", ".join(type.declare(name) for name, type in self.parameters)

    @property
    def dtype(self) -> str:
        """The float type that it is measured in, if its parameters have our names."""
        types = dict(self.parameters)
        return types["x" if "x" in types else "nodes"].name

    def __str__(self) -> str:
        return f"{self.result.declare(self.name)}({self.listed})"


def type_named(text: str) -> Type:
    """Return the type that C writes so."""
    words = _NO_MATTER.sub(" ", text).split()
    size = [word for word in words if word not in ("unsigned", "int")] or ["int"]
    name = " ".join(["unsigned", *size] if "unsigned" in words else size)
    stars = len(re.findall("[*&]", text))
    if name not in _DTYPES or stars > 1 or not (words or "signed" in text):
        raise InputError(
            f"cannot pass the type {text!r}; a parameter is an integer, a float, a double or a "
            "long double, or a pointer to one"
        )
    return Type(_DTYPES[name], pointer=stars == 1)
