"""Finding the convention that explains a target, from its rows or from a few plain calls."""

from collections.abc import Sequence

import pandas as pd

from laguerre_lab.algorithms.registry import Kind
from laguerre_lab.harness.measure.hint import convention_hint
from laguerre_lab.harness.measure.plain_rows import plain_rows, plain_sites
from laguerre_lab.harness.measure.shape import Shape
from laguerre_lab.harness.measure.status import Status
from laguerre_lab.harness.measure.witnesses import wrong_throughout
from laguerre_lab.harness.points.site import Site
from laguerre_lab.harness.quoting import quoted
from laguerre_lab.harness.targets.compiled.binary import Binary
from laguerre_lab.harness.targets.target import Target

_FROM_THE_DOMAIN = 24


def hint_from_rows(
    rows: pd.DataFrame, target: Target, shape: Shape, timeout: float | None
) -> str | None:
    """The rows of a bad rule hold no values, so such a rule is called again."""
    hint = convention_hint(rows, shape.family, target) or _doubted_prototype(rows, target)
    if hint or target.kind is Kind.FILE or not rows["status"].isin([Status.BAD_RULE]).mean() > 0.5:
        return hint
    return hint_from_calls(target, shape, plain_sites(shape, rows["dtype"].iloc[0]), timeout)


def hint_from_calls(
    target: Target, shape: Shape, sites: Sequence[Site], timeout: float | None
) -> str | None:
    """Call it at the family's plain points. Low ones of `sites` replace any outside the domain."""
    plain = plain_sites(shape, sites[0].dtype)
    chosen = shape.space.inside(plain)
    if len(chosen) < len(plain):
        low = sorted(shape.space.inside(sites), key=lambda site: (site.n < 2, site.n // 16))
        chosen += low[:_FROM_THE_DOMAIN]
    rows = plain_rows(target, shape, list(dict.fromkeys(chosen)), timeout)
    return convention_hint(rows, shape.family, target)


def _doubted_prototype(rows: pd.DataFrame, target: Target) -> str | None:
    if not (isinstance(target.code, Binary) and target.code.guessed) or rows.empty:
        return None
    if not (wrong_throughout(rows) or rows["status"].isin([Status.CRASH, Status.TIMEOUT]).any()):
        return None
    usual = target.code.prototypes[0]
    return (
        f"The library does not describe {target.label}, whose prototype was taken to be {usual}. "
        "If it has another, these values mean nothing: build the library with -g, or list the true "
        f"parameters, in the form {quoted(f'{target.typed}({usual.listed})')}."
    )
