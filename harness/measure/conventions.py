"""The conventions that any family meets, the plainest first."""

from fractions import Fraction

from laguerre_lab.algorithms.quantities import Gives
from laguerre_lab.harness.families.convention import Convention, for_weights, whole
from laguerre_lab.harness.quoting import quoted

#: No difference, unless in the quantity.
AS_IT_IS = Convention("{}", "", lambda true, case: true(case))

_OTHER_PART = {"node": "weight", "weight": "node"}

GENERAL = (
    AS_IT_IS,
    Convention("−1 times {}", "change the sign", lambda true, case: -true(case), of=Gives.VALUES),
    Convention(
        "(−1)^n times {}",
        "change the sign at odd degrees",
        lambda true, case: true(case) * (-1) ** case.n,
        of=Gives.VALUES,
    ),
    Convention(
        "{} at degree n + 1",
        "take one step fewer, starting from degree 0",
        lambda true, case: true(case._replace(n=case.n + 1)),
        of=Gives.VALUES,
    ),
    Convention(
        "{} at degree n − 1",
        "take one more step, counting degrees from 0",
        lambda true, case: true(case._replace(n=case.n - 1)),
        of=Gives.VALUES,
    ),
    Convention(
        "{} with α and x swapped",
        "swap alpha and x",
        lambda true, case: true(case._replace(alpha=case.at, at=case.alpha)),
        of=Gives.VALUES,
        swaps=("alpha", "x"),
        needs=["alpha"],
    ),
    Convention(
        "{} with n and α swapped",
        "swap n and alpha",
        lambda true, case: true(case._replace(n=whole(case.alpha), alpha=Fraction(case.n))),
        swaps=("n", "alpha"),
        needs=["alpha"],
    ),
    Convention(
        "{} at α = 0, whatever α is",
        f"use α, or else keep to α = 0 with --where {quoted('alpha == 0')}",
        lambda true, case: true(case._replace(alpha=Fraction(0))),
        needs=["alpha"],
    ),
    Convention(
        "{} with the fraction of α dropped",
        f"keep to whole α with --where {quoted('alpha % 1 == 0')}",
        lambda true, case: true(case._replace(alpha=Fraction(int(case.alpha)))),
        needs=["alpha"],
    ),
    Convention(
        "{} at α + 1",
        "lower α by 1",
        lambda true, case: true(case._replace(alpha=case.alpha + 1)),
        needs=["alpha"],
    ),
    Convention(
        "{} at α − 1",
        "raise α by 1",
        lambda true, case: true(case._replace(alpha=case.alpha - 1)),
        needs=["alpha"],
    ),
    Convention(
        "{} with α and β swapped",
        "swap alpha and beta",
        lambda true, case: true(case._replace(alpha=case.beta, beta=case.alpha)),
        swaps=("alpha", "beta"),
        needs=["alpha", "beta"],
    ),
    Convention(
        "{} at β = 0, whatever β is",
        "use β, or else keep to β = 0 with --beta 0",
        lambda true, case: true(case._replace(beta=Fraction(0))),
        needs=["beta"],
    ),
    Convention(
        "{}, but with the logarithm of each weight",
        "take the exponential of each weight",
        for_weights("log_weight"),
        of=Gives.RULE,
    ),
    Convention(
        "{}, but in descending order",
        "reverse the nodes and the weights",
        lambda true, case: true(case._replace(at=case.n - 1 - case.at)),
        of=Gives.RULE,
    ),
    Convention(
        "{}, but with nodes and weights swapped",
        "give the nodes first, and then the weights",
        lambda true, case: true(case._replace(part=_OTHER_PART.get(case.part, case.part))),
        of=Gives.RULE,
    ),
    Convention(
        "{}, but with n + 1 points",
        "let n count the points",
        lambda true, case: true(case._replace(n=case.n + 1)),
        of=Gives.RULE,
    ),
    Convention(
        "{}, but with n − 1 points",
        "let n count the points",
        lambda true, case: true(case._replace(n=case.n - 1)),
        of=Gives.RULE,
    ),
)
