"""The documented accuracy of the rules."""

from laguerre_lab.algorithms.registry import Accuracy

EIGENVALUE = NEWTON_STANDARD = NEWTON_MODIFIED = SCIPY = NUMPY = tuple[Accuracy, ...]()
