"""The documented accuracy of the uncompensated recurrences."""

from laguerre_lab.algorithms.registry import Accuracy

THREE_TERM = DIFFERENCES = RESCALED = LOGARITHMIC = SUMMED = SHIFTED = tuple[Accuracy, ...]()
