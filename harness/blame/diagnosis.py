"""Account for the whole error of a traced run, or say why first order cannot."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from laguerre_lab.harness.blame.adjoints import adjoints
from laguerre_lab.harness.blame.operations import DECISIONS, OPERATIONS, ZERO, to_decimal
from laguerre_lab.harness.blame.roundings import Rounding, of_constants, of_operations, total
from laguerre_lab.harness.blame.source import mention, mention_escape
from laguerre_lab.harness.blame.tape import Place, Tape, replay

TOLERANCE = Decimal("0.01")
_NEGLIGIBLE = Decimal("1e-9")
_KINKS = ("absolute", "maximum", "minimum")


class Account(NamedTuple):
    """The roundings, and why they do not explain the error, or "" if they do.

    `pooled` holds constants whose errors are known only in sum; the last carries that sum.
    """

    roundings: list[Rounding]
    pooled: list[Rounding]
    reason: str
    lost: bool = False  # the reason is that some numbers left the trace


def account_for(tape: Tape, result: int, error: Decimal) -> Account:
    """Share out the error of the node `result` among the roundings on the tape."""
    nodes = tape.nodes[: result + 1]
    values = [to_decimal(node[1]) for node in nodes]
    weights = adjoints(nodes, values, result)
    replayed = replay(nodes)
    roundings = of_operations(nodes, values, weights, replayed)
    explained, bound = total(roundings)
    if not (values[result].is_finite() and bound.is_finite()):
        finite = [rounding for rounding in roundings if rounding.bound.is_finite()]
        return Account(
            finite if values[result].is_finite() else [], [], _breakdown(tape, values, weights)
        )

    known: list[Rounding] = []
    pooled: list[Rounding] = []
    if abs(error - explained) > _NEGLIGIBLE * abs(error) and not tape.escape:
        known, pooled = of_constants(nodes, weights)
    # What is left of the error when no operation rounds: the constants', or the formula's.
    inherent = error - (values[result] - replayed[result])
    if abs(inherent) <= _NEGLIGIBLE * abs(error):
        known, pooled = [], []
    left = inherent - total(known)[0]
    if known and abs(left) > max(total(pooled)[1], TOLERANCE * abs(error) / 10):
        # Their meanings were guessed wrongly.
        known, pooled, left = [], sorted(known + pooled), inherent
    if pooled:
        pooled = [rounding._replace(contribution=ZERO) for rounding in pooled]
        if abs(left) <= total(pooled)[1]:
            pooled[-1], left = pooled[-1]._replace(contribution=left), ZERO

    roundings += known
    reason = _underflow(tape, roundings, error)
    if not reason and not _adds_up(roundings + pooled, error):
        if tape.escape:
            reason = f"the trace is lost in {mention_escape(tape.escape)}"
            return Account(roundings, pooled, reason, lost=True)
        reason = _mismatch(tape, values, replayed, weights, abs(left) > TOLERANCE * abs(error) / 2)
    return Account(roundings, pooled, reason)


def _adds_up(roundings: Sequence[Rounding], error: Decimal) -> bool:
    explained, bound = total(roundings)
    return abs(explained - error) <= TOLERANCE * (abs(error) or bound)


def _breakdown(tape: Tape, values: Sequence[Decimal], weights: Sequence[Decimal]) -> str:
    for (name, _, operands, place), value, weight in zip(tape.nodes, values, weights, strict=False):
        if weight and operands and not value.is_finite():
            exact = OPERATIONS[name].exact(*[values[i] for i in operands])
            if not all(values[i].is_finite() for i in operands):
                return f"a NaN or an infinity enters {mention(place)}"
            if exact.is_finite() or name == "exp":
                return f"overflow in {mention(place)}"
            return f"{mention(place)} gives {float(value)}: it is undefined at its operands"
    if values[-1].is_finite():
        return "the result has no finite derivative with respect to one of the roundings"
    return f"the target returns {float(values[-1])} in place of a computed value"


def _underflow(tape: Tape, roundings: Sequence[Rounding], error: Decimal) -> str:
    underflows = [rounding for rounding in roundings if rounding.underflowed]
    if not underflows:
        return ""
    worst = max(underflows, key=lambda rounding: abs(rounding.contribution))
    if abs(total(underflows)[0]) < TOLERANCE * abs(error) and _adds_up(roundings, error):
        return ""
    return f"underflow in {mention(tape.place_of(worst.node))}"


def _mismatch(
    tape: Tape,
    values: Sequence[Decimal],
    replayed: Sequence[Decimal],
    weights: Sequence[Decimal],
    wrong_without_rounding: bool,
) -> str:
    if flip := _flip(tape, values, replayed, weights):
        return f"a branch flips: without rounding, {mention(flip)} goes the other way"
    if wrong_without_rounding and replayed[-1].is_finite():
        return (
            f"the formula or one of its constants is wrong: with no operation rounded it gives "
            f"{replayed[-1]:.17g}, which is not the true value"
        )
    return "the errors are too large: their products matter, and first order leaves those out"


def _flip(
    tape: Tape, values: Sequence[Decimal], replayed: Sequence[Decimal], weights: Sequence[Decimal]
) -> Place | None:
    for name, outcome, operands, place in tape.decisions:
        if max(operands) < len(replayed):
            precise = DECISIONS[name](*[replayed[i] for i in operands])
            if precise != to_decimal(outcome):
                return place
    for index, (name, _, operands, place) in enumerate(tape.nodes[: len(values)]):
        if name in _KINKS and weights[index]:
            slopes = OPERATIONS[name].slopes
            taken, due = (slopes(v[index], *[v[i] for i in operands]) for v in (values, replayed))
            if taken != due:
                return place
    return None
