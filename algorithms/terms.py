"""The names that an expression may use. Each has a value in every row of errors."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum
from typing import Any

import numpy as np
from numpy.typing import NDArray

from laguerre_lab.algorithms.arithmetic import FLOAT_TYPES
from laguerre_lab.algorithms.quantities import quantity_names
from laguerre_lab.algorithms.rules.rule import RULE_PARTS

METRICS = ("scaled_error", "ulp_error", "rel_error")


class Type(Enum):
    NUMBER = "a number"
    CONDITION = "a condition"
    TEXT = "text"


@dataclass(frozen=True)
class Term:
    name: str
    type: Type = Type.NUMBER
    choices: tuple[str, ...] = ()  # the texts that it can be, where they are known beforehand


#: A family has one of these parameters, both or neither.
PARAMETERS = ("alpha", "beta")
POINT_TERMS = (Term("n"), *map(Term, PARAMETERS), Term("x"))
#: What is known of a row only once it has been measured.
OUTCOME_TERMS = (*map(Term, METRICS), Term("abs_error"), Term("digits"), Term("status", Type.TEXT))

ROW_TERMS = (
    # Columns of `errors.csv`.
    *POINT_TERMS,
    Term("index"),
    Term("part", Type.TEXT, ("", *RULE_PARTS)),
    Term("dtype", Type.TEXT, FLOAT_TYPES),
    Term("quantity", Type.TEXT, tuple(quantity_names())),
    Term("algorithm", Type.TEXT),
    Term("region", Type.TEXT),
    Term("subnormal"),
    *OUTCOME_TERMS,
    # From `derived_terms`.
    Term("eps"),  # the type's spacing at 1
    Term("log_max"),  # the logarithm of its largest float
    Term("normal", Type.CONDITION),  # the true value is not subnormal
    # From the family: a plain recurrence has room, and neither overflows nor underflows.
    Term("roomy", Type.CONDITION),
)


def type_terms(dtype: str) -> dict[str, Any]:
    """Return the terms that a float type decides."""
    info = np.finfo(dtype)
    log_max = np.log(np.longdouble(info.max))
    return {"dtype": dtype, "eps": np.float64(info.eps), "log_max": np.float64(log_max)}


def derived_terms(columns: Mapping[str, NDArray[Any]]) -> dict[str, NDArray[Any]]:
    """Return the terms that follow from the columns `dtype` and `subnormal`."""
    dtypes = columns["dtype"]
    eps, log_max = np.empty(len(dtypes)), np.empty(len(dtypes))
    for name in set(dtypes):
        own, rows = type_terms(name), dtypes == name
        eps[rows], log_max[rows] = own["eps"], own["log_max"]
    return {"eps": eps, "log_max": log_max, "normal": columns["subnormal"] == 0}
