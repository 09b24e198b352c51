"""A float type that keeps the trace when it is called."""

from typing import Any

import numpy as np

from laguerre_lab.harness.blame.elementwise import convert
from laguerre_lab.harness.blame.recorded import RecordedType, holds_traced, plain
from laguerre_lab.harness.blame.tape import Tape


class FloatType(RecordedType):
    """Stands for a dtype or a scalar type, so that calling it does not end the trace."""

    def __init__(self, tape: Tape, original: Any) -> None:
        super().__init__(tape, original)
        self.dtype = np.dtype(original)  # NumPy accepts any object with this attribute as a dtype
        self.type = self

    def __call__(self, item: Any = 0.0) -> Any:
        kind = self.original if callable(self.original) else self.dtype.type
        changes_type = isinstance(item, float | np.floating) and np.dtype(type(item)) != self.dtype
        return convert(self.tape, kind, item) if changes_type or holds_traced(item) else kind(item)

    def __getattr__(self, name: str) -> Any:
        return getattr(self.original, name)

    def __eq__(self, other: object) -> bool:
        return bool(self.original == plain(other))

    def __hash__(self) -> int:
        return hash(self.original)

    def __repr__(self) -> str:
        return str(self.original)
