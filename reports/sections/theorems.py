"""The theorems: each is printed, and then has its verdict, its points and its tightness."""

from collections.abc import Sequence
from functools import partial

from laguerre_lab.reports.answers.paper import OF_THE_THEOREMS, ORDERINGS, POINTWISE, linear_tally
from laguerre_lab.reports.document import Block, Cell, Picture, Section, Strong, Text
from laguerre_lab.reports.figures import bounds as pictures
from laguerre_lab.reports.figures.errors import MOST_ALGORITHMS
from laguerre_lab.reports.run_tables import RunTables
from laguerre_lab.reports.sections import growth, statements
from laguerre_lab.reports.sections.verdicts import tally_table, verdict_text

_ZETAS = {"measured": "in a real run", "worst_case": "with the worst signs of ζ"}
_ESTIMATES = {"a_priori": "with the estimate ζ", "a_priori_delta": "with the estimate ζ^δ"}
_ROUNDINGS = {"real": "in a real run", "adversarial": "with each rounding ±u, of the worst sign"}
_FORMS = {"energy": "", "pointwise_sharp": "sharp, ", "pointwise_simple": "simple, "}


def theorems(run: RunTables) -> list[Section]:
    verifying = run.info.get("passed") is not None
    papers: list[Block] = []
    if verifying or run.bounds.algorithms(check="energy"):
        papers = [
            *statements.SETTING,
            _of_the_paper(run, "energy", ["energy"], statements.ENERGY),
            _of_the_paper(run, "pointwise", POINTWISE, statements.POINTWISE),
            _estimates(run),
        ]
    if verifying:
        blocks = [*papers, *_linear(run, verifying), *_elliptic(run), *growth.of_verify(run)]
    else:
        blocks = [*_linear(run, verifying), *growth.of_targets(run)]
        if papers:
            blocks.append(Section("The paper's round-off theorems", papers, folded=True))
    return [Section("The theorems", blocks, anchor="theorems", menu="Theorems")] if blocks else []


def _of_the_paper(run: RunTables, name: str, checks: Sequence[str], text: list[Block]) -> Section:
    tally = partial(run.bounds.tally, check=checks)
    tightness = {words: tally(zeta=zeta) for zeta, words in _ZETAS.items()}
    tallies = [
        (
            Cell(f"{_FORMS[check]}branch {branch}", words),
            tally(check=check, zeta=zeta, branch=branch),
        )
        for check in checks
        for branch in (1, 2)
        for zeta, words in _ZETAS.items()
    ]
    table = tally_table("Case", tallies, f"theorem_{name}", f"The {name} bound, case by case.")
    blocks = [*text, *verdict_text(tally(zeta=OF_THE_THEOREMS), tightness)]
    if table:
        blocks.append(Section("Case by case", table, folded=True))
    return Section(f"The paper's {name} bound", blocks, anchor=f"{name}-theorem")


def _estimates(run: RunTables) -> Section:
    tallies = [
        (Cell(name, words), run.bounds.tally(zeta=zeta, algorithm=name))
        for zeta, words in _ESTIMATES.items()
        for name in run.bounds.algorithms(zeta=zeta)
    ]
    caption = "Real errors against both theorems, with the paper's estimates in place of ζ."
    blocks = [
        *statements.ESTIMATES,
        *tally_table("Recurrence", tallies, "theorem_estimates", caption),
    ]
    sample = run.bounds.sample
    rows = sample[(sample["check"] == "pointwise_sharp") & (sample["dtype"] == run.main_dtype)]
    present = set(rows["zeta"])
    if panels := {zeta: words for zeta, words in (_ZETAS | _ESTIMATES).items() if zeta in present}:
        caption = (
            f"Errors against the sharp pointwise bound, in {run.main_dtype}: a sample, with the "
            "tightest cases. A point above the diagonal is a violation, and the smallest errors "
            "lie on the lower edge. A worst case of no algorithm has e₁ and ζ of size ε or 0."
        )
        picture = Picture("bounds", caption, partial(pictures.observed_against_bound, rows, panels))
        blocks.append(Section("Errors against the bound", [picture], folded=True))
    return Section("The paper's estimates of ζ", blocks, anchor="estimates")


def _linear(run: RunTables, verifying: bool) -> list[Section]:
    tally = partial(run.bounds.tally, check="linear")
    tallies = [
        (Cell(name, words), tally(zeta=zeta, algorithm=name))
        for zeta, words in _ROUNDINGS.items()
        for name in run.bounds.algorithms(check="linear", zeta=zeta)
    ]
    if not tallies:
        return []
    blocks = list(statements.LINEAR)
    if verifying:
        tightness = {words: tally(zeta=z, algorithm=ORDERINGS) for z, words in _ROUNDINGS.items()}
        blocks += verdict_text(linear_tally(run), tightness)
    caption = (
        "The linear bound. It is proved only for the modified recurrence, and others may break it."
    )
    blocks += tally_table("Algorithm", tallies, "theorem_linear", caption)
    sample = run.bounds.sample
    rows = sample[(sample["zeta"] == "real") & (sample["dtype"] == run.main_dtype)]
    rows = rows[rows["algorithm"].isin(rows["algorithm"].unique()[:MOST_ALGORITHMS])]
    if len(rows):
        caption = (
            f"Real errors as a share of the linear bound, in {run.main_dtype}: a sample, with the "
            "tightest cases. Shares below 1e-6 or above 1e6 lie at those heights."
        )
        blocks.append(Picture("linear", caption, partial(pictures.ratio_against_degree, rows)))
    return [Section("The linear bound", blocks, anchor="linear-theorem")]


def _elliptic(run: RunTables) -> list[Section]:
    found = run.claims[run.claims["claim"] == "elliptic_theorem"]
    if found.empty:
        return []
    row = found.iloc[0]
    verdict = {"confirmed": "holds", "refuted": "violated"}.get(row["verdict"], "not tested")
    blocks = [*statements.ELLIPTIC, Text(Strong(f"Verdict: {verdict}."), f" {row['measured']}")]
    return [Section("The paper's elliptic bound", blocks, anchor="elliptic-theorem")]
