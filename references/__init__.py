"""The truth: certified values of orthogonal polynomials, reference rules and exact solutions."""

from laguerre_lab.references.exact import Undecided
from laguerre_lab.references.truth import true_rule, true_value

__all__ = ["Undecided", "true_rule", "true_value"]
