"""The claims of the paper's sections 2 and 3: each verdict follows its evidence."""

from functools import cache

import numpy as np
import pytest

from laguerre_lab.harness.paper.claims.evaluation import TOPICS
from laguerre_lab.harness.paper.claims.newton import Ends
from laguerre_lab.reports.figures.paper_roundoff import FIGURES

CLAIMS = {claim.name: claim for topic in TOPICS for claim in topic.claims}
TABLES = {figure.number: figure for topic in TOPICS for figure in topic.figures}


@cache
def evidence(name):
    return CLAIMS[name].measure()


def changed(array, where, value):
    array = array.copy()
    array[where] = value
    return array


def replacing(**fields):
    """Return a change to a named tuple, in which each field is a function of the whole."""
    return lambda found: found._replace(**{name: f(found) for name, f in fields.items()})


def with_differences(factor):
    return lambda found: {k: c._replace(difference=factor * c.difference) for k, c in found.items()}


#: A claim, a change to its true evidence, and the verdict that must then follow.
WRONG_EVIDENCE = [
    ("identities", lambda e: e | {"derivatives": 1e-20}, "refuted"),
    ("identities", lambda e: e | {"derivatives": np.nan}, "refuted"),
    ("node_asymptotics", replacing(constants=lambda e: 1.01 * e.constants), "refuted"),
    ("node_asymptotics", replacing(constants=lambda e: e.constants / 2), "refuted"),
    ("node_asymptotics", replacing(by_size=lambda e: e.by_size | {"": [1, 1.4, 2]}), "refuted"),
    ("node_asymptotics", replacing(constants=lambda e: np.append(e.constants, 0.24)), "refuted"),
    ("last_weights", lambda e: e | {10: 9.913e-13}, "refuted"),
    ("last_weight_16", replacing(gauss_16=lambda e: e.radau_17), "confirmed"),
    ("last_weight_16", replacing(gauss_17=lambda e: e.radau_17), "corrected"),
    ("newton_formula", replacing(printed=lambda e: e.one_higher), "confirmed"),
    ("newton_formula", replacing(one_higher=lambda e: e.printed), "refuted"),
    ("newton_gain", replacing(newton=lambda e: e.eigenvalue), "refuted"),
    (
        "newton_gain",
        replacing(eigenvalue=lambda e: Ends(e.eigenvalue.small, 3 * e.newton.large)),
        "corrected",
    ),
    (
        "newton_gain",
        replacing(newton=lambda e: Ends(e.eigenvalue.small / 100, e.newton.large)),
        "refuted",
    ),
    ("nodes_256", replacing(modified=lambda e: changed(e.modified, np.s_[:, 1:], 0)), "confirmed"),
    ("nodes_256", replacing(modified=lambda e: changed(e.modified, (0, 9), 1e-14)), "refuted"),
    ("nodes_256", replacing(standard=lambda e: e.modified), "refuted"),
    ("digits_gained", lambda e: e | {100: 1.4}, "refuted"),
    ("digits_gained", lambda e: e | {1000: 4.6}, "refuted"),
    ("difference_smaller", with_differences(3), "refuted"),
    ("overflow_500", replacing(computed=lambda e: e.computed | {"modified": e.true}), "refuted"),
    ("overflow_500", replacing(computed=lambda e: e.computed | {"standard": []}), "refuted"),
    ("largest_rule_362", replacing(square=lambda e: e.standard), "confirmed"),
    ("largest_rule_362", replacing(standard=lambda e: [361, *e.standard[1:]]), "refuted"),
    ("underflow_383", lambda e: e | {1: 382}, "refuted"),
    ("thresholds_80", lambda e: [t._replace(failures=0) for t in e], "confirmed"),
    ("thresholds_80", lambda e: [t._replace(k2=80 - t.k1) for t in e], "confirmed"),
    (
        "standard_range_1000",
        replacing(values=lambda e: changed(e.values, e.values == 0, np.inf)),
        "confirmed",
    ),
    ("standard_range_1000", replacing(errors=lambda e: e.rounding), "refuted"),
    ("standard_range_1000", replacing(errors=lambda e: changed(e.errors, 600, 1e-9)), "refuted"),
    ("adaptive_1000", lambda e: changed(e, -1, np.inf), "refuted"),
    ("adaptive_1000", lambda e: changed(e, -1, 1.0), "refuted"),
    ("matches_24_digits", replacing(printed=lambda e: e.rounding), "confirmed"),
    ("matches_24_digits", replacing(printed=lambda e: 100 * e.rounding), "refuted"),
    ("matches_24_digits", replacing(floored=lambda e: e.printed), "refuted"),
    ("beats_rivals", lambda e: e | {"Algorithm 1": e["Algorithm 1"] / 100}, "confirmed"),
    ("beats_rivals", lambda e: e | {"Shen": e["Algorithm 1"]}, "refuted"),
]


@pytest.mark.parametrize("name", CLAIMS)
def test_the_true_evidence_gives_the_expected_verdict(name):
    finding = CLAIMS[name].judge(evidence(name))
    assert finding.verdict == CLAIMS[name].expected, finding.measured


@pytest.mark.parametrize(("name", "change", "verdict"), WRONG_EVIDENCE)
def test_wrong_evidence_changes_the_verdict(name, change, verdict):
    assert CLAIMS[name].judge(change(evidence(name))).verdict == verdict != CLAIMS[name].expected


@pytest.mark.parametrize(
    ("name", "change", "verdict"),
    [
        ("node_asymptotics", replacing(constants=lambda e: np.array([0.26, 3.99])), "confirmed"),
        ("node_asymptotics", replacing(by_size=lambda e: e.by_size | {"": [1, 1.6, 1]}), "refuted"),
        ("largest_rule_362", replacing(square=lambda e: [362, 363]), "confirmed"),
    ],
)
def test_evidence_near_a_threshold_gets_the_verdict_of_its_side(name, change, verdict):
    assert CLAIMS[name].judge(change(evidence(name))).verdict == verdict


def test_every_claim_is_given_wrong_evidence():
    assert {name for name, _, _ in WRONG_EVIDENCE} == set(CLAIMS)


def test_szegos_remainder_is_sampled_at_its_peaks():
    # The expansion's next term has amplitude |x²/12 − x/2 + 1/16| at α = 0: 17/48 at x = 1.
    # Samples an eighth of a period apart, reaching to x = 1, come within a fifth of that.
    for peak in evidence("node_asymptotics").by_size["growth at α = 0"]:
        assert peak == pytest.approx(17 / 48, rel=0.2)


def test_only_the_figures_that_are_declared_are_measured():
    assert sorted(TABLES) == [figure.number for figure in FIGURES] == [1, 2, 3, 4, 5]


@pytest.mark.parametrize("figure", FIGURES, ids=lambda figure: figure.number)
def test_a_figure_has_its_panels_and_fails_only_where_the_paper_does(figure):
    table = TABLES[figure.number].measure()
    assert list(table["panel"].unique()) == [panel.key for panel in figure.panels]
    failures = table[~np.isfinite(table["y"])].groupby("series")["x"].agg(list).to_dict()
    last_37 = list(range(464, 501))
    assert failures == ({"standard": last_37, "modified": last_37} if figure.number == 2 else {})
