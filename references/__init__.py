"""The truth: certified Laguerre values, reference rules and exact solutions."""

from laguerre_lab.references.exact import Undecided
from laguerre_lab.references.rules import true_rule
from laguerre_lab.references.values import true_value

__all__ = ["Undecided", "true_rule", "true_value"]
