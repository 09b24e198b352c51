"""The functions of `blame`, on a plain function that is meant to compute a Laguerre quantity."""

from laguerre_lab.algorithms.quantities import quantity_named
from laguerre_lab.algorithms.registry import Kind
from laguerre_lab.harness.blame import attribution, formula
from laguerre_lab.harness.blame.call import Subject
from laguerre_lab.harness.families.laguerre.record import LAGUERRE
from laguerre_lab.harness.points.site import Point


def subject(function, quantity="polynomial", kind="recurrence"):
    return Subject(function, Kind(kind), quantity_named(quantity), LAGUERRE)


def attribute(function, n, alpha, x, dtype="float64", **meaning):
    return attribution.attribute(subject(function, **meaning), Point(n, alpha, x), dtype)


def check_formula(function, **meaning):
    return formula.check_formula(subject(function, **meaning))
