"""What a logarithmic axis shows of x: its distance from where the family loses digits."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd


class XAxis(NamedTuple):
    name: str
    marks: tuple[float, ...] = ()  # with none, it is x itself

    @classmethod
    def of_run(cls, info: Mapping[str, Any]) -> "XAxis":
        if "family" not in info:
            return PLAIN
        marks = tuple(info["family"]["ends"]) or (0.0,)
        if marks == (0,):
            return cls("|x|", marks)
        if marks == (-1, 1):
            return cls("distance from ±1", marks)
        return cls(f"distance of x from {' or '.join(f'{mark:g}' for mark in marks)}", marks)

    def of(self, errors: pd.DataFrame) -> pd.Series:
        x = errors["x"].replace("", "nan").astype(float)
        if not self.marks:
            return x
        return pd.Series(np.min([abs(x - mark) for mark in self.marks], axis=0), x.index)


PLAIN = XAxis("x")
