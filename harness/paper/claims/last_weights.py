"""The three quadrature weights that the paper's section 2.3 quotes."""

from typing import NamedTuple

from laguerre_lab.harness.paper.claims.claim import Claim, Finding, verdict_from
from laguerre_lab.references import true_rule

_PRINTED = {5: "2.337e-05", 10: "9.912e-13", 16: "6.770e-23"}


class Candidates(NamedTuple):
    """The last weights of the rules that "the 16-point formula" might mean, and of Radau's."""

    gauss_16: float
    gauss_17: float  # the paper's N = 16
    radau_17: float


def _last_weight(points: int, quantity: str = "gauss") -> float:
    return float(true_rule(points, quantity=quantity, indices=[points - 1]).weights[0])


def _rounds_to_printed(weight: float, points: int) -> bool:
    return f"{weight:.3e}" == _PRINTED[points]


def _measure_small() -> dict[int, float]:
    return {points: _last_weight(points) for points in (5, 10)}


def _judge_small(weights: dict[int, float]) -> Finding:
    agree = all(_rounds_to_printed(weight, points) for points, weight in weights.items())
    found = " and ".join(f"{weight:.6e} for {points} points" for points, weight in weights.items())
    return Finding(verdict_from(as_printed=agree), f"They are {found}.")


def _measure_16() -> Candidates:
    return Candidates(_last_weight(16), _last_weight(17), _last_weight(17, "radau"))


def _judge_16(last: Candidates) -> Finding:
    return Finding(
        verdict_from(
            as_printed=_rounds_to_printed(last.gauss_16, 16),
            once_corrected=_rounds_to_printed(last.gauss_17, 16),
        ),
        f"It is {last.gauss_16:.6e} for 16 Gauss points and {last.gauss_17:.6e} for 17. "
        f"The last weight of the 17-point Radau rule is {last.radau_17:.6e}.",
    )


LAST_WEIGHTS = Claim(
    "last_weights",
    "2.3",
    f"The last Gauss weight is {_PRINTED[5]} for 5 points and {_PRINTED[10]} for 10.",
    "confirmed",
    _measure_small,
    _judge_small,
    title="The quoted 5- and 10-point Gauss weights are right",
)
LAST_WEIGHT_16 = Claim(
    "last_weight_16",
    "2.3",
    f"The last Gauss weight is {_PRINTED[16]} for 16 points.",
    "refuted",
    _measure_16,
    _judge_16,
    title="The last 16-point Gauss weight is 6.770e-23",
    correction="That is the last weight of the 17-point Radau rule, not of the 16-point Gauss "
    "rule.",
)
