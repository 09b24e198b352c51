"""Each function is the polynomial of degree 1, 1 + α − x, however it takes its arguments."""

import math
import re
from itertools import islice
from pathlib import Path

import numpy as np
import pytest
import scipy.special

from laguerre_lab.algorithms.registry import Kind
from laguerre_lab.harness import InputError, explain, study
from laguerre_lab.harness.targets.code import Local
from laguerre_lab.harness.targets.foreign import Foreign
from laguerre_lab.harness.targets.matching import Matcher
from laguerre_lab.harness.targets.names import Arguments
from laguerre_lab.harness.targets.probe import probe
from laguerre_lab.harness.targets.resolver import resolve
from laguerre_lab.harness.targets.signature import signature_of

BLACK_BOX, RECURRENCE, RULE = Kind.BLACK_BOX, Kind.RECURRENCE, Kind.RULE
X = np.array([0.25, 8.0])


def degrees(alpha, x):
    yield x**0
    yield 1 + alpha - x


def defined(parameters, body):
    names = {"degrees": degrees, "np": np, "math": math}
    exec(f"def f({parameters}): {body}", names)
    return names["f"]


def bound(function, kind=None):
    code = Local(function)
    trials = Foreign("f", None, code, probe(code, "f"), digest="")
    return Matcher(signature_of(function), "f", "a.py:f", trials, Arguments()).by_names(kind)


def first_degree(function, binding, alpha):
    adapted = binding.adapt(function)
    if binding.kind is RECURRENCE:
        return next(islice(adapted(alpha, X), 1, None))
    return adapted(1, alpha, X)


@pytest.mark.parametrize(
    ("parameters", "body"),
    [
        ("x, n, alpha", "return n + alpha - x"),
        ("n, x, alpha", "return n + alpha - x"),
        ("alpha, x, n, terms=3", "return n + alpha - x"),
        ("k, n, x", "return k**2 + n - x"),
        ("x, y, z", "return x**2 + y - z"),
        ("deg, a, t", "return deg**2 + a - t"),
        ("n, x, alpha=0", "return n + alpha - x"),
        ("x, n, terms=0, alpha=0", "return n + alpha - x + terms"),
        ("x, *, alpha, n", "return n + alpha - x"),
        ("n, alpha=0, x=0", "return n + alpha - x"),
        ("x, alpha", "yield from degrees(alpha, x)"),
        ("x, alpha=0", "yield from degrees(alpha, x)"),
        ("n, x", "yield from degrees(n, x)"),
        ("alpha, x, n=5", "return degrees(alpha, x)"),
        ("k, x", "return degrees(k, x)"),
        ("n, x", "return degrees(n, x)"),
        ("n, x", "return np.array([*degrees(n, x), x, x])"),
        ("n, x", "return [1, 1 + n - x, x, x]"),
        ("n, alpha, x, *, points=7", "return n + alpha - x + (points - 7)"),
        ("k, a, z, *, alpha=1", "return alpha * (k + a - z)"),
        ("n, k, x", "return math.comb(n + k, n) - x"),
        ("x, n, alpha", "return np.arange(9)[n + alpha] - x"),
        ("m, z", "return np.array(list(degrees(m, z)))"),
    ],
)
def test_each_argument_reaches_its_parameter(parameters, body):
    function = defined(parameters, body)
    binding = bound(function)
    assert binding.domain is None
    assert first_degree(function, binding, 3.0).tolist() == [3.75, -4]


@pytest.mark.parametrize(
    "function",
    [
        defined("n, x", "return n - x"),
        defined("x, n", "return n - x"),
        defined("n, x, scale=1", "return scale * (n - x)"),
        defined("x", "yield from degrees(0, x)"),
        defined("z, tolerance=1e-9", "yield from degrees(0, z)"),
        defined("x", "return degrees(0, x)"),
        scipy.special.eval_laguerre,
    ],
)
def test_a_function_without_alpha_is_called_only_at_zero(function):
    binding = bound(function)
    assert binding.domain == "alpha == 0"
    assert first_degree(function, binding, 0.0).tolist() == [0.75, -7]
    with pytest.raises(NotImplementedError, match="it takes no α"):
        first_degree(function, binding, 1e-300)


@pytest.mark.parametrize(
    ("parameters", "given"),
    [
        ("points, alpha", {"points": 5, "alpha": 0.0}),
        ("alpha, n", {"alpha": 0.0, "n": 5}),
        ("m, a=0", {"m": 5, "a": 0.0}),
        ("n, order=0", {"n": 5, "order": 0.0}),
        ("n, mu=False", {"n": 5, "mu": False}),
        ("deg, tolerance=0.5", {"deg": 5, "tolerance": 0.5}),
    ],
)
def test_a_rule_gets_alpha_only_where_it_has_a_place_for_it(parameters, given):
    function = defined(parameters, "return locals()")
    assert repr(bound(function, RULE).adapt(function)(5, 0.0)) == repr(given)


@pytest.mark.parametrize(
    ("parameters", "body", "advice"),
    [
        ("x, n, a", "return x", "name it as 'a.py:f(x, n, alpha)'"),
        ("rho, p, l", "return rho", "name it as 'a.py:f(x, n, alpha)'"),
        ("n, r, m", "return r", "name it as 'a.py:f(n, x, alpha)'"),
        ("k, x", "return x, 0 * x.astype(int)", "name it as 'a.py:f(n, x)'"),
        ("n, a, x=1", "return x", "as in 'a.py:f(n, alpha, x)'"),
        ("k, x, a", "return x", "name it as 'a.py:f(n, x, alpha)'"),
        ("z, deg, a", "return z", "name it as 'a.py:f(x, n, alpha)'"),
        ("k, x", "return x + len(range(k))", "name it as 'a.py:f(n, x)'"),
        ("x, deg", "return x", "name it as 'a.py:f(x, n)'"),
        ("x, a", "yield x", "name it as 'a.py:f(x, alpha)'"),
        ("*arguments", "return 1", "as in 'a.py:f(n, alpha, x)'"),
        ("n, alpha, x, *, terms", "return x", "as in a.py:f,terms=1"),
        ("n, alpha, beta, x", "return x", "any further parameter needs a default"),
        ("n, alpha, x", "yield x", "is a generator, so it must take only (alpha, x)"),
        ("n, alpha", "return n", "add --quantity gauss"),
        ("deg", "return deg", "add --quantity gauss"),
    ],
)
def test_a_doubt_is_refused_with_what_to_type(parameters, body, advice):
    with pytest.raises(InputError, match=re.escape(advice)):
        bound(defined(parameters, body))


def test_a_name_out_of_place_does_not_refuse_a_function_that_works_by_position():
    def positional(n, x, y):
        return scipy.special.eval_genlaguerre(n, x, y)

    assert first_degree(positional, bound(positional), 3.0).tolist() == [3.75, -4]
    with pytest.raises(InputError, match=re.escape("'a.py:f(n, x, alpha)'")):
        bound(lambda n, x, y: scipy.special.eval_genlaguerre(n, y, x))


@pytest.mark.parametrize(
    "body", ["return n - x, x, x", "return np.array([x**k for k in range(int(n) + 2)])"]
)
def test_the_few_rows_of_a_black_box_are_not_taken_for_a_recurrence(body):
    assert bound(defined("n, x", body)).kind is BLACK_BOX


def test_a_vectorized_function_has_the_names_of_the_one_inside():
    function = np.vectorize(defined("x, n, alpha", "return n + alpha - x"))
    assert first_degree(function, bound(function), 3.0).tolist() == [3.75, -4]


def test_code_for_integer_alpha_is_measured_there_and_traced(here):
    Path("a.py").write_text(
        "from math import comb, factorial\n"
        "def f(n, k, x):\n"
        "    return sum(comb(n + k, n - i) * (-x) ** i / factorial(i) for i in range(n + 1))\n"
        "def broken(n, k, x):\n"
        "    return factorial(n / 2)\n"
    )
    errors = study(["a.py:f", "a.py:broken"], n=1, alpha=[3, 3.5], x=0.25).errors
    by_name = errors.sort_values("alpha").groupby("algorithm")["status"].agg(list)
    assert by_name.to_dict() == {"f": ["ok", "unsupported"], "broken": ["error", "error"]}
    assert errors["value"].dropna().tolist() == [3.75]
    assert errors["detail"].str.contains("--where 'alpha % 1 == 0'").sum() == 1
    assert "cancellation" in str(explain("a.py:f", 20, 1, 20))


def test_a_method_needs_an_instance(here):
    Path("a.py").write_text("class A:\n    def f(self, n, x):\n        return n - x\nmine = A()\n")
    with pytest.raises(InputError, match=re.escape("as in mine = A(), and name mine.f")):
        resolve(["a.py:A.f"])
    assert study("a.py:mine.f", n=1, alpha=0, x=0.25).errors["value"].tolist() == [0.75]


@pytest.mark.parametrize(
    ("target", "advice"),
    [("a.hpp:f", "a.hpp is a header"), ("a.m:f", "check values.csv"), ("a.jl", "check values.csv")],
)
def test_code_that_cannot_be_run_is_not_taken_for_a_module(here, target, advice):
    Path(target.partition(":")[0]).touch()
    with pytest.raises(InputError, match=advice):
        resolve([target])


def test_a_callable_is_advised_to_use_a_lambda():
    with pytest.raises(InputError, match=re.escape("lambda n, alpha, x: f(x, n, alpha)")):
        resolve([defined("x, n, a", "return x")])


def test_a_list_gives_the_order_and_options_follow_it(here):
    Path("a.py").write_text("def f(z, k, a, *, by):\n    return by * (k + a - z)\n")
    [target] = resolve(["a.py:f( x,n, alpha ),by=2"])
    assert target.typed == "a.py:f(x, n, alpha),by=2"
    assert study(target, n=1, alpha=3, x=0.25).errors["value"].tolist() == [7.5]


@pytest.mark.parametrize(
    ("listed", "cause"),
    [
        ("(n, x)", "cannot be called with (n, x)"),
        ("(z, k, a)", "calls the arguments n, alpha and x"),
        ("(n, n, x)", "each argument once"),
        ("(int n, alpha, x)", "only the list of compiled code has types"),
        ("(n, alpha, x", "a parameter list is written as"),
        ("(n, alpha, x,by=2)", "options follow the list"),
    ],
)
def test_a_bad_list_says_why(here, listed, cause):
    Path("a.py").write_text("def f(z, k, a):\n    return k + a - z\n")
    with pytest.raises(InputError, match=re.escape(cause)):
        resolve([f"a.py:f{listed}"])


def test_scipys_polynomial_without_alpha_is_a_few_ulp_from_the_truth():
    errors = study("scipy.special:eval_laguerre", kind="black_box", n=100, alpha=[0, 1], x=1).errors
    assert errors["status"].tolist() == ["ok", "unsupported"]
    assert errors["value"][0] == pytest.approx(0.27066592099331011, rel=1e-14)


def test_numpys_and_scipys_rules_without_alpha_are_targets():
    rules = ["numpy.polynomial.laguerre:laggauss", "scipy.special:roots_laguerre"]
    errors = study(rules, quantity="gauss", n=1, alpha=[0, 1]).errors
    assert errors.loc[errors["alpha"] == 0, "value"].tolist() == [1, 1, 1, 1]
    assert set(errors.loc[errors["alpha"] == 1, "status"]) == {"unsupported"}


def test_explain_shows_the_lines_of_a_reordered_function(here):
    Path("a.py").write_text("import math\ndef f(x, n):\n    return math.sqrt(n) - x\n")
    assert explain("a.py:f", 1, 0, 0.1).lines["operation"].iloc[0] == "math.sqrt(n) - x"
