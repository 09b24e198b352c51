"""A target: the code under test, with the name under which its rows appear."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from laguerre_lab.algorithms.accuracy import Accuracy
from laguerre_lab.algorithms.arithmetic import FLOAT_TYPES
from laguerre_lab.algorithms.quantities import Quantity
from laguerre_lab.algorithms.registry import Kind
from laguerre_lab.harness.targets.binding import Binding
from laguerre_lab.harness.targets.code import Code
from laguerre_lab.harness.targets.compiled.binary import Binary
from laguerre_lab.harness.targets.float_modes import loaded_apart
from laguerre_lab.harness.targets.names import Arguments

IMPORT_TIMEOUT = 120.0


@dataclass(frozen=True)
class Target:
    label: str
    quantity: Quantity
    kind: Kind
    code: Code
    typed: str | None = None  # how to name it on the command line, if it can be
    options: dict[str, Any] = field(default_factory=dict)
    dtypes: tuple[str, ...] = FLOAT_TYPES
    summary: str = ""
    source: str = ""
    accuracy: tuple[Accuracy, ...] = ()
    built_in: bool = False
    digest: str = ""  # of its source, so that a resumed run notices an edit
    binding: Binding | None = None  # if it is not simply given its kind's arguments in order
    #: A condition on the arguments that its signature implies. Elsewhere it is `unsupported`.
    domain: str | None = None
    build: dict[str, Any] | None = None  # of compiled code: how it was made, and its hash
    libraries: dict[str, str] = field(default_factory=dict)  # the hashes of those that it loads
    packages: tuple[str, ...] = ()  # the installed ones that it imports as it loads
    arguments: Arguments = field(default_factory=Arguments)
    takes_dtype: bool = False  # as a keyword, since a rule may have no argument that shows it

    @property
    def key(self) -> str:
        return f"{self.quantity}/{self.label}"

    @property
    def compiled(self) -> bool:
        """Whether it is C, C++ or Fortran, which runs only on floats and cannot be traced."""
        return isinstance(self.code, Binary)

    @property
    def environment(self) -> dict[str, str]:
        """The variables, such as CFLAGS, that a command needs to build it again."""
        return (self.build or {}).get("environment", {})

    def load(self) -> Callable[..., Any]:
        """Return a function of the family's arguments for its kind, such as (n, alpha, x)."""
        function = loaded_apart(self.code.load)
        if self.options:
            function = partial(function, **self.options)
        return self.binding.adapt(function) if self.binding else function

    def describe(self) -> dict[str, Any]:
        """Return the target's entry in `run.json`."""
        return {
            "algorithm": self.label,
            "quantity": self.quantity.name,
            "kind": self.kind.value,
            "target": self.typed,
            "summary": self.summary,
            "source": self.source,
            "digest": self.digest,
            "domain": self.domain,
            "build": self.build,
            "libraries": self.libraries,
        }
