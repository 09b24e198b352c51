from functools import cache

import numpy as np
import pytest

from laguerre_lab.harness.paper.claims.spectral import TOPICS
from laguerre_lab.reports.figures.paper import draw
from laguerre_lab.reports.figures.paper_spectral import FIGURES
from laguerre_lab.reports.figures.style import Style

CLAIMS = {claim.name: claim for topic in TOPICS for claim in topic.claims}
FIGURE_DATA = {figure.number: figure for topic in TOPICS for figure in topic.figures}


@cache
def evidence(name):
    return CLAIMS[name].measure()


def last_row(**changes):
    return lambda rows: [*rows[:-1], rows[-1]._replace(**changes)]


@pytest.mark.parametrize("name", CLAIMS)
def test_the_verdict_is_the_expected_one(name):
    assert CLAIMS[name].judge(evidence(name)).verdict == CLAIMS[name].expected


@pytest.mark.parametrize(
    ("name", "spoil", "verdict"),
    [
        ("elliptic_theorem", lambda t: t.assign(projection=t.projection * 4), "refuted"),
        ("elliptic_theorem", lambda t: t.assign(projection=t.projection.shift()), "refuted"),
        ("elliptic_theorem", lambda t: t.assign(interpolation=t["size"] ** 0.25), "refuted"),
        ("elliptic_theorem", lambda t: t.assign(interpolation=t.interpolation.shift()), "refuted"),
        ("optimal_beta", lambda e: e._replace(best={**e.best, 64: 5**0.5}), "refuted"),
        ("optimal_beta", lambda e: e._replace(norm_ratios={1: -1.0}), "refuted"),
        ("legendre_insensitive", last_row(legendre_loss=1e6), "refuted"),
        ("legendre_insensitive", last_row(behind=3.0), "refuted"),
        ("u2_error", lambda e: e._replace(true=2e-13), "confirmed"),
        ("u2_error", lambda e: e._replace(radau=4e-13), "refuted"),
        ("u2_error", lambda e: e._replace(true=np.nan, radau=np.nan), "refuted"),
        ("u2_beta_trend", last_row(beta=0.5), "refuted"),
        ("u2_beta_trend", last_row(legendre=1e-6), "refuted"),
        ("u2_beta_trend", lambda _: evidence("u3_beta_constant"), "refuted"),
        ("u3_beta_constant", last_row(beta=1.0), "refuted"),
        ("u3_beta_constant", last_row(reused=1e-6), "refuted"),
        ("u3_beta_constant", last_row(legendre=1e-12), "refuted"),
    ],
)
def test_wrong_evidence_changes_the_verdict(name, spoil, verdict):
    assert CLAIMS[name].judge(spoil(evidence(name))).verdict == verdict != CLAIMS[name].expected


def grown(by):
    """Make one of the errors that should stay bounded grow so much from its earlier largest."""

    def change(table):
        late = table["size"] == table["size"].max()
        chosen = late & (table["solution"] == "u2") & (table["gamma"] == 2)
        return table.assign(interpolation=np.select([chosen, table["size"] == 8], [4 * by, 1], 4))

    return change


def behind_by(factor):
    return lambda rows: [row._replace(behind=factor) for row in rows]


def reused_at(factor):
    return lambda rows: [row._replace(reused=factor * row.laguerre) for row in rows]


@pytest.mark.parametrize(
    ("name", "change", "verdict"),
    [
        ("elliptic_theorem", grown(1.4), "confirmed"),
        ("elliptic_theorem", grown(1.6), "refuted"),
        ("optimal_beta", lambda e: e._replace(norm_ratios={1: 1.0, 2: 1.001}), "refuted"),
        ("legendre_insensitive", behind_by(10.1), "confirmed"),
        ("legendre_insensitive", behind_by(9.9), "refuted"),
        ("u2_error", lambda e: e._replace(gauss=2e-13, radau=1.0), "corrected"),
        ("u3_beta_constant", reused_at(1.9), "confirmed"),
        ("u3_beta_constant", reused_at(2.1), "refuted"),
    ],
)
def test_evidence_near_a_threshold_gets_the_verdict_of_its_side(name, change, verdict):
    assert CLAIMS[name].judge(change(evidence(name))).verdict == verdict


@pytest.mark.parametrize(
    ("name", "best"),
    [
        ("u2_beta_trend", [9.82e-6, 1.17e-7, 1.07e-9]),
        ("u3_beta_constant", [1.35e-5, 2.53e-7, 4.08e-9]),
    ],
)
def test_best_errors_are_those_of_a_separate_implementation(name, best):
    # Both searches step through beta by a few per cent, and the error goes as beta^2.
    assert [row.laguerre for row in evidence(name)] == pytest.approx(best, rel=0.1)


@pytest.mark.parametrize(
    ("figure", "n", "lowest"),
    [
        (FIGURES[0], 64, "Laguerre, β = 4.47"),
        (FIGURES[1], 1024, "mapped Legendre, s = 8"),
        (FIGURES[2], 1024, "Laguerre, β = 4"),
    ],
)
def test_each_figure_draws_and_shows_the_winner_of_its_caption(figure, n, lowest):
    table = FIGURE_DATA[figure.number].measure()
    (axes,) = draw(figure, table, Style()).axes
    assert len(axes.lines) == table.series.nunique()
    assert table[table.x == n].set_index("series").y.idxmin() == lowest
