"""Other families through the commands: what they find, and that none is taken for another."""

import json
import re
import shutil
import sys
from itertools import count
from pathlib import Path

import mpmath
import numpy as np
import own_families
import pandas as pd
import pytest
from hypothesis import given
from scipy import special
from tools import need

from laguerre_lab.algorithms import families as built_ins
from laguerre_lab.harness import (
    InputError,
    check,
    explain,
    grid,
    load_run,
    report,
    score,
    search,
    strategies,
    study,
)
from laguerre_lab.harness.families import classical
from laguerre_lab.references import families as definitions
from laguerre_lab.references import known, true_value

#: Each family in mpmath, whose hypergeometric series shares nothing with our recurrences.
IN_MPMATH = {
    "hermite": mpmath.hermite,
    "legendre": mpmath.legendre,
    "chebyshev": mpmath.chebyt,
    "gegenbauer": mpmath.gegenbauer,
    "jacobi": mpmath.jacobi,
}
OTHERS = known.family_names()[1:]
PARAMETERS = {"gegenbauer": {"alpha": 1.75}, "jacobi": {"alpha": 2.5, "beta": -0.7}}
CHARLIER = "def charlier(k, alpha):\n    return -1 / alpha, (k + alpha) / alpha, k / alpha\n"


def plain_legendre(x):
    previous, value = 1, x
    yield previous
    for k in count(1):
        yield value
        following = (2 * k + 1) * x * value - k * previous
        previous, value = value, following / (k + 1)


def plain_charlier(n, alpha, x):
    previous, value = 0, 1 + 0 * x
    for k in range(n):
        previous, value = value, ((k + alpha - x) * value - k * previous) / alpha
    return value


def worst_by_region(run, algorithm):
    return run.summary.query("algorithm == @algorithm").set_index("region")["worst_scaled_error"]


# What the harness finds by itself.


@pytest.mark.parametrize("family", ["legendre", "chebyshev", "jacobi"])
def test_at_degree_1000_differences_beat_the_plain_recurrence_100_times_near_1(family):
    options = {"n": 1000, "regions": "near_upper_end", **PARAMETERS.get(family, {})}
    worst = study("standard", "modified", family=family, **options).errors.groupby("algorithm")
    assert worst["scaled_error"].max()["standard"] > 100 * worst["scaled_error"].max()["modified"]


def test_explain_points_at_the_line_and_does_not_blame_the_problem():
    found = explain(plain_legendre, 1000, x=1 - 1e-7, family="legendre")
    largest = found.lines.nlargest(1, "bound").iloc[0]
    assert largest["source"].strip() == "following = (2 * k + 1) * x * value - k * previous"
    assert (found.alpha, found.x_origin, found.first_order) == (None, 1, True)
    # Near 1, P_n is about 1 - n^2 (1 - x) / 2.
    assert found.condition_x == pytest.approx(0.05, rel=0.05)
    assert found.excess > 100 * explain("modified", 1000, x=1 - 1e-7, family="legendre").excess
    assert "in 1 − x" in str(found)
    assert "alpha" not in str(found)


@pytest.mark.parametrize("family", ["legendre", "jacobi"])
def test_scipy_loses_digits_near_minus_one(family):
    run = study("scipy", "modified", family=family, n=1000, jobs=1, **PARAMETERS.get(family, {}))
    theirs, ours = worst_by_region(run, "scipy"), worst_by_region(run, "modified")
    assert theirs["near_lower_end"] > 100 * max(ours["near_lower_end"], 1)
    assert theirs["near_lower_end"] > 30 * theirs["near_upper_end"]


def test_scipys_last_gauss_legendre_weight_is_off_by_over_a_million_ulp():
    errors = study("scipy", "newton_modified", family="legendre", quantity="gauss", n=500).errors
    weights = errors.query("part == 'weight'").set_index(["algorithm", "index"])
    assert float(weights.loc[("scipy", 499), "reference"]) == 2.9623644485482837e-5
    assert weights["ulp_error"].idxmax() in [("scipy", 0), ("scipy", 499)]
    assert (
        weights.loc[("scipy", 499), "ulp_error"]
        > 1e6
        > 1000 * weights.loc["newton_modified", "ulp_error"].max()
    )


def test_a_search_finds_the_plain_hermite_function_underflowing_from_38_6():
    options = {"family": "hermite", "quantity": "orthonormal", "examples": 600, "jobs": 1}
    lost = search("standard", **options).errors.query("status == 'underflow'")
    # exp(-x^2 / 2) rounds to 0 below 2^-1075.
    assert np.sqrt(2150 * np.log(2)) == pytest.approx(38.6, abs=0.005)
    assert 38.6 <= lost["x"].abs().min() < 39
    assert study("adaptive", points=lost, quantity="orthonormal").errors["digits"].min() > 12


# Every command, for every family.


@pytest.mark.parametrize("family", OTHERS)
def test_a_study_has_the_truth_and_commands_that_reproduce_its_rows(cli, family):
    status, out, _ = cli(
        f"study modified scipy --family {family} --max-degree 40 --jobs 1 --out run"
    )
    errors = load_run("run").errors
    assert (status, set(errors["family"])) == (0, {family})
    assert (errors.query("algorithm == 'modified'")["digits"] > 12).all()
    with mpmath.workprec(400):
        for row in errors.query("x != 0 and region != 'special_points'")[::97].to_dict("records"):
            point = [row[name] for name in ("n", *PARAMETERS.get(family, {}), "x")]
            assert abs(mpmath.mpf(row["reference"]) / IN_MPMATH[family](*point) - 1) < 1e-38
    error, command = re.search(r"^modified +(\S+) +laguerre-lab (.*)", out, re.MULTILINE).groups()
    assert cli(command).out.split()[-2] == error
    page = Path("run/summary.md").read_text("utf-8")
    assert family.capitalize() in page
    assert "Laguerre" not in page
    assert report("run", "latex").is_file()


@pytest.mark.parametrize("family", OTHERS)
def test_the_default_rival_is_our_best_and_modified_is_no_worse_than_standard(family):
    options = {"family": family, "max_degree": 150, "jobs": 1}
    assert check("modified", against="standard", **options)
    plain = check("standard", regions="oscillatory", **options)
    assert (plain.against, plain.formula.verdict) == ("modified", "right")


@pytest.mark.parametrize("quantity", ["polynomial", "orthonormal", "gauss"])
@pytest.mark.parametrize("family", OTHERS)
def test_a_grid_with_its_reference_scores_as_correctly_rounded(here, family, quantity):
    table = grid(family=family, quantity=quantity, n=[3, 8], reference=True).dropna()
    table.rename(columns={"expected": "value"}).to_csv("values.csv", index=False)
    errors = score("values.csv", jobs=1).errors
    assert (set(errors["family"]), len(errors)) == ({family}, len(table))
    assert errors["ulp_error"].max() <= 0.5


@pytest.mark.parametrize("family", [*OTHERS, own_families.charlier])
def test_a_drawn_point_is_what_the_oracle_takes(family):
    @given(strategies.points(family=family, max_degree=20))
    def has_a_value(point):
        beta = getattr(point, "beta", None)
        assert mpmath.isfinite(true_value(*point[:3], family=family, beta=beta))

    has_a_value()


def test_beta_is_drawn_unless_it_is_given():
    def minds_no_beta_above_3(n, alpha, beta, x):
        return special.eval_jacobi(n, alpha, min(beta, 3), x)

    options = {"family": "jacobi", "against": "scipy", "max_degree": 20, "jobs": 1}
    failed = check(minds_no_beta_above_3, **options)
    assert not failed
    assert float(failed.table["beta"].iloc[0]) > 3
    kept = check(minds_no_beta_above_3, beta=-0.7, **options)
    assert (kept.passed, kept.coverage.measured.beta) == (True, (-0.7, -0.7))
    assert (grid(family="jacobi", where="beta > alpha + 2").eval("beta - alpha") > 2).all()


def test_a_fault_where_the_parameters_sum_to_zero_is_found():
    def careless(n, alpha, beta, x):
        return special.eval_jacobi(n, alpha, beta, x) * (np.nan if alpha == -beta != 0 else 1)

    assert not check(careless, family="jacobi", against="scipy", max_degree=20, jobs=1)


def test_gegenbauers_textbook_coefficient_loses_its_digits_at_a_tiny_alpha():
    def textbook(alpha, x):
        previous, value = 1, 2 * alpha * x
        yield previous
        for k in count(1):
            yield value
            following = 2 * (k + alpha) * x * value - (k + 2 * alpha - 1) * previous
            previous, value = value, following / (k + 1)

    failed = check(textbook, against="standard", family="gegenbauer", max_degree=20, jobs=1)
    assert "alpha_near_zero" in set(failed.table.query("regressed")["region"])


def test_a_fault_far_beyond_hermites_roots_is_found():
    def clipped(n, x):
        return special.eval_hermite(n, np.clip(x, -100, 100))

    assert not check(clipped, against="scipy", family="hermite", max_degree=10, jobs=1)


def test_a_hermite_function_far_below_every_range_is_rightly_zero():
    errors = study("adaptive", family="hermite", n=[0, 1], x=[55_000, 1e300]).errors
    assert set(errors["status"]) == {"out_of_range"}


def test_a_search_climbs_in_beta():
    def peaked(n, alpha, beta, x):
        return special.eval_jacobi(n, alpha, beta, x) * (1 + 1e-6 * np.exp(-4 * (beta - 7) ** 2))

    options = {"where": "alpha > 0 and beta > 0", "max_degree": 10, "examples": 1500, "jobs": 1}
    errors = search(peaked, family="jacobi", **options).errors
    assert errors["scaled_error"].max() * 2.0**-52 > 0.9e-6


@pytest.mark.parametrize(
    ("line", "last"),
    [
        ("500 --family legendre --index 499", "499,0.9999884567522129,2.962364448548284e-05,"),
        ("2 --family hermite --normalized --method newton_standard", "1,0.70710678118654"),
        ("1 --family jacobi --alpha 1 --beta 1/3 --digits 6", "0,-0.200000,"),
        ("1 --family own.py:charlier --alpha 2 --normalized", "0,2.0,1.0,1.0,0.0"),
    ],
)
def test_rule_prints_any_familys(cli, line, last):
    Path("own.py").write_text(CHARLIER)
    assert cli(f"rule {line}").out.splitlines()[-1].startswith(last)


def test_a_node_that_is_zero_by_symmetry_may_be_off_by_a_rounding_of_its_neighbours():
    def by_cosines(n):
        return -np.cos((2 * np.arange(n) + 1) * np.pi / (2 * n)), np.full(n, np.pi / n)

    errors = study(by_cosines, family="chebyshev", quantity="gauss", n=5).errors
    assert errors["value"][4] != 0 == float(errors["reference"][4])
    assert errors["scaled_error"].max() < 2


def test_compiled_code_takes_the_parameters_that_its_family_has(here):
    need("cc")
    Path("a.c").write_text(
        "double first(double x, double beta, double alpha, int n)\n"
        "{ return n ? ((alpha + beta + 2) * x + alpha - beta) / 2 : 1; }\n"
        "double second(int l, double x) { return (3 * x * x - 1) / 2; }\n"
        "void one(int n, float *x, float *w) { *x = 0; *w = 2; }\n"
    )
    runs = [
        study("a.c:first", family="jacobi", n=1, alpha=2.5, beta=[0.5, 1], x=0.25),
        study("a.c:second", family="legendre", n=2, x=0.25),
        study("a.c:one", family="legendre", quantity="gauss", n=1),
    ]
    assert [run.errors["abs_error"].tolist() for run in runs] == [[0, 0], [0], [0, 0]]
    with pytest.raises(InputError, match=r"double f\(int n, double alpha, double beta, double x\)"):
        study("a.c:second", family="jacobi")


@pytest.mark.parametrize(
    ("target", "family", "remedy"),
    [
        (special.eval_legendre, None, "give --family legendre"),
        (special.eval_hermitenorm, "hermite", "scale x by √2"),
        (special.eval_chebyu, "chebyshev", "start from T_1 = x"),
        (special.eval_sh_legendre, "legendre", "call it at (x + 1)/2"),
        (
            lambda n, x: special.eval_chebyt(n, x) / 2 ** max(n - 1, 0),
            "chebyshev",
            "multiply by the leading",
        ),
        (lambda n, a, b, x: special.eval_jacobi(n, b, a, x), "jacobi", "swap alpha and beta"),
    ],
)
def test_another_convention_or_family_is_named(target, family, remedy):
    notes = study(target, family=family, max_degree=12, jobs=1).info["notes"]
    assert f"To mend that, {remedy}" in " ".join(notes)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("study standard --family legendr", "family must be one of laguerre, chebyshev"),
        ("study standard --family legendre --quantity function", "it offers polynomial, poly"),
        ("rule 3 --family jacobi --beta 0 --quantity radau", "not know the radau of the jacobi"),
        ("study compensated --family legendre", "no target 'compensated'"),
        ("study standard --family hermite --alpha 1", "the hermite family has no alpha"),
        ("rule 3 --family hermite --alpha 1", "the hermite family has no alpha"),
        ("check standard --beta 1", "the laguerre family has no beta"),
        ("grid --family gegenbauer --where 'beta > 0'", "unknown name 'beta'"),
        ("study standard --require 'ulp_error < beta'", "unknown name 'beta'"),
        ("explain standard --n 2 --x 1", "one value each of n, alpha, x"),
        ("explain standard --family jacobi --n 2 --alpha 0 --x 1", "n, alpha, beta, x"),
        ("rule 3 --family jacobi", "needs --beta"),
        ("grid --family jacobi --quantity gauss --beta -1", "a rule needs beta > -1"),
        ("study scipy.special:eval_legendre --family gegenbauer", "which takes (n, alpha, x)"),
        ("study scipy.special:eval_jacobi --family legendre", "which takes (n, x)"),
        ("study 'scipy.special:eval_jacobi(n, alpha, x)' --family jacobi", "takes alpha and beta"),
    ],
)
def test_what_a_family_lacks_is_refused(cli, line, message):
    status, _, err = cli(line)
    assert (status, message in err) == (2, True), err


# A user's own family.


def test_a_users_family_is_checked_in_workers_and_its_baseline_outlives_a_move(cli):
    Path("own.py").write_text(CHARLIER)
    options = {"max_degree": 30, "where": "x < -0.5", "jobs": 2}
    assert check(plain_charlier, family="own.py:charlier", save="b.txt", **options)
    Path("own.py").rename("moved.py")
    assert check(plain_charlier, family="moved.py:charlier", baseline="b.txt", jobs=1)

    def off_at_one_degree(n, alpha, x):
        return plain_charlier(n, alpha, x) * (1 + 1e-9 * (n == 17))

    assert not check(off_at_one_degree, family=own_families.charlier, baseline="b.txt", jobs=1)
    assert "name that with --family" in cli("check standard --baseline b.txt").err
    Path("own.py").write_text(CHARLIER.replace("k / alpha", "2 * k / alpha"))
    assert (
        "other coefficients" in cli("check standard --baseline b.txt --family own.py:charlier").err
    )


@pytest.mark.parametrize("seed", [0, 1])
def test_chance_beside_a_mass_point_fails_no_textbook_recurrence(seed):
    options = {"max_degree": 40, "seed": seed, "jobs": 1}
    result = check(plain_charlier, family=own_families.charlier, **options)
    assert result, str(result)
    assert "α > 20" in result.coverage.not_tried


def test_the_oracle_and_the_commands_both_read_a_familys_neighbours_afresh(here):
    Path("a").mkdir()
    Path("a/own.py").write_text("from slope import A\n\ndef f(k):\n    return A, 0, k\n")
    for slope in (2, 30):
        Path("a/slope.py").write_text(f"A = {slope}\n")
        assert true_value(1, None, 1, family="a/own.py:f") == slope
        assert grid(family="a/own.py:f", n=1, x=1, reference=True)["expected"].item() == slope


def test_an_edit_to_a_family_counts_at_once_and_nothing_of_it_stays_loaded(here):
    path, finders, references = sys.path[:], sys.meta_path[:], []
    for slope in (2, 3):
        Path("own.py").write_text(f"def f(k):\n    return {slope}, 0, k\n")
        references += grid(family="own.py:f", n=1, x=1, reference=True)["expected"].tolist()
    assert references == [2, 3]
    assert (sys.path, sys.meta_path) == (path, finders)
    assert not [name for name in sys.modules if name.endswith("target_own")]


@pytest.mark.parametrize(
    ("body", "options", "message"),
    [
        (
            "2, 0, 2 * k if k < 7 else 2.0 * k",
            "",
            "at k = 7, the family own.py:f returns the float",
        ),
        ("0.5, 0, 1", "", "at k = 0, the family own.py:f returns the float 0.5 for a"),
        ("1 / (k - 50), 0, 1", "", "divides by zero; if it ends there, give --max-degree 50"),
        ("1 / (k - 50), 0, 1", "--n 51 --x 1", "at k = 50, the family own.py:f divides by zero"),
        ("1, 0", "", "not three numbers"),
    ],
)
@pytest.mark.parametrize("command", ["study standard --jobs 2", "grid --reference"])
def test_coefficients_that_will_not_do_are_refused_with_their_k(
    cli, command, body, options, message
):
    Path("own.py").write_text(f"def f(k):\n    return {body}\n")
    status, _, err = cli(f"{command} --family own.py:f {options}")
    assert (status, message in err, err.count("\n")) == (2, True, 1), err


def test_a_finite_family_is_measured_up_to_its_last_degree():
    run = study("standard", family=own_families.krawtchouk, max_degree=12, jobs=1)
    assert run.errors["n"].max() == 12
    assert set(run.errors["status"]) == {"ok"}


def test_a_users_laguerre_has_the_truth_and_about_the_scale_of_ours():
    points = grid(max_degree=200, regions="near_zero,oscillatory,turning_point,beside_root")
    families = ("laguerre", own_families.laguerre)
    ours, theirs = (
        study("scipy.special:eval_genlaguerre", points=points, family=f, jobs=1).errors
        for f in families
    )
    assert ours["reference"].tolist() == theirs["reference"].tolist()
    ratios = (ours["scaled_error"] / theirs["scaled_error"]).dropna()
    assert ratios.between(0.1, 10).all()
    assert ratios.median() == pytest.approx(1, abs=0.05)


# No family is read as another.


@pytest.fixture
def files(here):
    """Legendre's and Laguerre's values, runs, baselines and hard cases, on a few points."""
    for family in ("legendre", "laguerre"):
        few = {"family": family, "max_degree": 5, "jobs": 1}
        study(
            "modified",
            out=family,
            n=[2, 3, 4],
            x=[0.25, 0.5],
            alpha=None if family == "legendre" else 0,
            **few,
        )
        check("modified", points=f"{family}/points.csv", save=f"{family}.txt", **few)


@pytest.mark.usefixtures("files")
@pytest.mark.parametrize(
    "line",
    [
        "score {0}/errors.csv --family {1}",
        "study standard --points {0}/points.csv --family {1}",
        "check standard --baseline {0}.txt --family {1}",
        "check standard --against {0} --family {1}",
        "check {0} --against {1}",
        "check {0}/errors.csv --baseline {1}.txt",
        "check standard --points {0}/points.csv --against {1}/errors.csv",
        "study modified --n 2,3,4 --x 0.25,0.5 --family {1} --out {0} --resume",
    ],
)
def test_a_file_of_one_family_is_refused_for_another(cli, line):
    for pair in (("legendre", "laguerre"), ("laguerre", "legendre")):
        status, _, err = cli(line.format(*pair))
        assert (status, "the family" in err) == (2, True), err


@pytest.mark.usefixtures("files")
def test_a_file_that_states_its_family_needs_no_option_and_has_a_format_that_says_so():
    assert check("modified", baseline="legendre.txt", jobs=1)
    assert check("legendre/errors.csv", against="legendre", jobs=1)
    for family, run, baseline in (("laguerre", 1, 2), ("legendre", 2, 3)):
        assert json.loads(Path(family, "run.json").read_bytes())["format_version"] == run
        assert Path(f"{family}.txt").read_text("utf-8").splitlines()[0].endswith(f" {baseline}")


@pytest.mark.parametrize(
    ("text", "options", "outcome"),
    [
        ("n,alpha,x,value,beta,family\n2,0,3,-0.5,7,mine\n", "", "laguerre"),
        ("n,alpha,x,value,beta,beta,family,family\n2,0,3,-0.5,a,b,c,d\n", "", "laguerre"),
        ("n,x,value,note\n2,0.5,-0.125,a\n", "--family legendre", "legendre"),
        ("Family;N;X;Value\nLegendre;2;0,5;-0,125\n", "", "legendre"),
        ("n,alpha,x,value\n2,0,0.5,-0.125\n", "--family legendre", "legendre"),
        ("n,alpha,x,value\n2,0,0.5,-0.125\n", "--family jacobi --beta 0", "jacobi"),
        ("n,alpha,β,x,value\n1,1,2,0.5,0.75\n", "--family jacobi", "jacobi"),
        ("2 0.5 0.5 -0.125\n", "--family gegenbauer", "gegenbauer"),
        (
            "n,alpha,x,value\n2,1,0.5,-0.125\n",
            "--family legendre",
            "the legendre family has no alpha",
        ),
        ("n,alpha,x,value\n2,0,0.5,-0.125\n", "--family jacobi", "no column beta"),
        ("n,alpha,beta,x,value\n2,0,1,0.5,-0.125\n", "--family jacobi --beta 0", "not the --beta"),
        ("n,x,value\n2,0.5,-0.125\n", "--family gegenbauer", "has no alpha"),
        ("n,beta,x,value\n2,0,3,-0.5\n", "", "has no alpha"),
        ("n,x,value,family\n2,3,-0.5,mine\n", "", "has no alpha"),
        ("2 0.5 -0.125\n", "--family legendre", "such as n,x,value"),
        ("2 0 0 0.5 -0.125\n", "--family jacobi", "such as n,alpha,beta,x,value"),
        ("n,x,value,family\n2,0.5,1,legendre\n2,0.5,1,hermite\n", "", "mixes the families"),
        ("n,x,value,family\n2,0.5,1,legendre\n2,0.5,1,bessel\n", "", "line 3, column family"),
        ("n,alpha,x,value,family\n0,1,1,1,own.py:f\n", "", "name that with --family"),
    ],
)
def test_a_tables_columns_are_read_as_its_family_needs(cli, text, options, outcome):
    Path("t.csv").write_text(text, "utf-8")
    status, _, err = cli(f"score t.csv {options} --jobs 1 --out run")
    if outcome in known.family_names():
        assert status == 0, err
        assert load_run("run").errors[["family", "abs_error"]].to_numpy().tolist() == [[outcome, 0]]
    else:
        assert (status, outcome in err) == (2, True), err


def test_points_from_python_may_leave_out_alpha_or_add_beta():
    runs = [
        study("standard", family="legendre", points=[(2, 0.5)]),
        study("standard", family="legendre", points=[(2, None, 0.5)]),
        study("standard", family="jacobi", points=[(2, 0, 0.5, 0)]),
        study("standard", family="jacobi", points=[(2, 0, 0.5)], beta=0),
        study("standard", points=pd.DataFrame({"n": [2], "x": [0.5], "family": ["legendre"]})),
    ]
    assert [run.errors["value"].item() for run in runs] == [-0.125] * len(runs)


def test_a_new_family_is_one_file_in_each_package_and_no_edit(here, monkeypatch):
    for package in (built_ins, definitions, classical):
        folder = here / package.__name__
        folder.mkdir()
        shutil.copy(Path(package.__path__[0], "legendre.py"), folder / "spherical.py")
        text = (folder / "spherical.py").read_text("utf-8")
        text = text.replace(".legendre import", ".spherical import").replace(
            '"legendre"', '"spherical"'
        )
        (folder / "spherical.py").write_text(text, "utf-8")
        monkeypatch.setattr(package, "__path__", [*package.__path__, str(folder)])
    known.family_names.cache_clear()
    try:
        errors = study("modified", family="spherical", max_degree=10, jobs=1).errors
    finally:
        known.family_names.cache_clear()
    assert (set(errors["family"]), set(errors["status"])) == ({"spherical"}, {"ok"})
