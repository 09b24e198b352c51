"""All that the references know of one family."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

from laguerre_lab.references.oracle import Oracle
from laguerre_lab.references.recurrence import Recurrence
from laguerre_lab.references.rules import RuleOracle


@dataclass(frozen=True)
class Definition:
    """A family's recurrence, and the oracles for its values and its rules."""

    name: str
    #: Each parameter's name, in order, and the number above which the weight has an integral.
    #: That is None for a user's family, whose weight is not known.
    parameters: Mapping[str, Fraction | None]
    recurrence: Recurrence
    oracle: Oracle
    rule_oracle: RuleOracle
