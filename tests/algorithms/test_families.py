"""The families' built-ins against Arb's hypergeometric functions, which share no code with them."""

import inspect
import pickle
from fractions import Fraction
from itertools import islice
from typing import NamedTuple

import numpy as np
import pytest
from flint import arb, ctx

from laguerre_lab.algorithms.families import chebyshev, gegenbauer, hermite, jacobi, legendre
from laguerre_lab.algorithms.families.constants import as_fraction, rounded
from laguerre_lab.algorithms.families.from_coefficients import built_ins
from laguerre_lab.algorithms.quantities import Gives
from laguerre_lab.algorithms.registry import declarations

PEERS = ("scipy", "numpy")
VALUES = ("polynomial", "polynomial_normalized", "orthonormal")
#: A step rounds about 8 times in a chain, coefficients included, and each is at most ε/2.
A_STEP = 4
BITS = 1200  # a series of degree 300 cancels 760, and a slope takes 100 more


class Problem(NamedTuple):
    family: object
    parameters: tuple = ()

    def __str__(self):
        return self.family.__name__.rpartition(".")[2] + "".join(f",{p}" for p in self.parameters)

    def typed(self, dtype):
        return [np.dtype(dtype).type(parameter) for parameter in self.parameters]

    def built_in(self, quantity, name):
        entries = self.family.BUILT_INS
        (entry,) = (e for e in entries if (e.quantity.name, e.name) == (quantity, name))
        return entry

    def table(self, quantity, name, x, degrees):
        with np.errstate(all="ignore"):
            values = self.built_in(quantity, name).function(*self.typed(x.dtype), x)
            return np.array(list(islice(values, degrees + 1)))


HERMITE, LEGENDRE, CHEBYSHEV = Problem(hermite), Problem(legendre), Problem(chebyshev)
USUAL = [HERMITE, LEGENDRE, CHEBYSHEV, Problem(gegenbauer, (-0.3,)), Problem(jacobi, (2.5, -0.7))]
HARD = [
    Problem(gegenbauer, (-0.5 + 2**-50,)),
    Problem(gegenbauer, (1e-200,)),
    Problem(gegenbauer, (100.3,)),
    Problem(jacobi, (0.3, -0.3)),
    Problem(jacobi, (-0.25, -0.75)),
    Problem(jacobi, (-0.3, -0.7 + 1e-15)),
    Problem(jacobi, (-1 + 2**-52, -1 + 1e-13)),
    Problem(jacobi, (-1 + 1e-9, 30.1)),
    Problem(jacobi, (100.3, 90.1)),
]
FINITE_ENDS = USUAL[1:] + HARD


def cases(problems, gives=None, *, peers=True, every_type=True):
    return [
        pytest.param(problem, entry, dtype, id=f"{problem}-{entry.quantity}-{entry.name}-{dtype}")
        for problem in problems
        for entry in problem.family.BUILT_INS
        if gives in (None, entry.quantity.gives) and (peers or entry.name not in PEERS)
        for dtype in (entry.dtypes if every_type else ["float64"])
    ]


@pytest.fixture(autouse=True)
def _precise():
    with ctx.workprec(BITS):
        yield


def ball(number):
    numerator, denominator = number.as_integer_ratio()
    return arb(numerator) / denominator


def epsilon(dtype):
    return ball(np.finfo(dtype).eps)


class Truth:
    """A problem's polynomials, norms and weight, with its parameters rounded to a type."""

    def __init__(self, problem, dtype="float64"):
        self.family, given = problem.family, [ball(p) for p in problem.typed(dtype)]
        self.given, half = given, arb(0.5)
        exponents = {chebyshev: [-half] * 2, gegenbauer: [p - half for p in given] * 2}
        self.alpha, self.beta = exponents.get(self.family, given or [arb(0)] * 2)

    def polynomial(self, n, x):
        if self.family is hermite:
            return x.hermite_h(n)
        return self.multiple(n) * x.jacobi_p(n, self.alpha, self.beta)

    def multiple(self, n):
        """Return the family's polynomial over Jacobi's."""
        if self.family is chebyshev:
            return arb.fac_ui(n) / arb(0.5).rising(n)
        if self.family is gegenbauer:
            return (2 * self.given[0]).rising(n) / (self.alpha + 1).rising(n)
        return arb(1)

    def norm(self, n):
        if self.family is hermite:
            return arb.pi().sqrt() * 2**n * arb.fac_ui(n)
        s, gammas = (
            self.alpha + self.beta,
            (n + self.alpha + 1).gamma() * (n + self.beta + 1).gamma(),
        )
        divisor = (2 * n + s + 1) * (n + s + 1).gamma() if n else (s + 2).gamma()
        return self.multiple(n) ** 2 * 2 ** (s + 1) * gammas / divisor / arb.fac_ui(n)

    def factor(self, quantity, n, x):
        if quantity == "polynomial":
            return arb(1)
        if quantity == "polynomial_normalized":
            return self.norm(n).rsqrt()
        if self.family is hermite:
            return ((-x * x).exp() / self.norm(n)).sqrt()
        return ((1 - x) ** self.alpha * (1 + x) ** self.beta / self.norm(n)).sqrt()

    def value_and_slope(self, n, x):
        value, nudge = self.polynomial(n, x), arb(2) ** -200
        return value, (self.polynomial(n, x + nudge) - value) / nudge

    def error(self, quantity, n, x, computed):
        """Return the error in ε of the local amplitude, which does not vanish at a root."""
        point = ball(x)
        value, slope = self.value_and_slope(n, point)
        radian = arb(2 * n + 1).rsqrt()
        if self.family is not hermite:
            radian = abs(1 - point * point).sqrt() / (n + 1)
        factor = self.factor(quantity, n, point)
        amplitude = (abs(value) + abs(slope) * radian) * factor
        return float((abs(ball(computed) - value * factor) / amplitude / epsilon(x.dtype)).upper())

    def node_and_weight(self, points, near):
        x = ball(near)
        for _ in range(6):
            value, slope = self.value_and_slope(points, x)
            x = (x - value / slope).mid()
        huge = arb(2) ** 200  # where p_n / (x p_{n-1}) is the ratio of the leading coefficients
        ratio = self.polynomial(points, huge) / self.polynomial(points - 1, huge) / huge
        return x, ratio * self.norm(points - 1) / slope / self.polynomial(points - 1, x)


def value_of(problem, entry, n, x):
    if entry.name in PEERS:
        return entry.function(n, *problem.typed(x.dtype), x)
    return problem.table(entry.quantity.name, entry.name, x, n)[n]


def allowance(problem, n):
    """One step's roundings for each degree, for the start, and for each factor in the norm."""
    return A_STEP * (n + 2 + sum(map(abs, problem.parameters)))


@pytest.mark.parametrize(("problem", "entry", "dtype"), cases(USUAL, every_type=False))
def test_built_in_describes_itself_and_pickles(problem, entry, dtype):
    names = ["alpha", "beta"][: len(problem.parameters)]
    if entry.quantity.gives is Gives.RULE:
        expected = ["points", *names, "dtype"]
    else:
        expected = ["n", *names, "x"] if entry.name in PEERS else [*names, "x"]
    assert (
        list(inspect.signature(pickle.loads(pickle.dumps(entry.function))).parameters) == expected
    )
    assert entry.built_in
    assert entry.source
    assert entry.summary.endswith(".")
    assert not declarations(entry.function)


@pytest.mark.parametrize(
    ("problem", "entry", "dtype"),
    cases(USUAL, Gives.VALUES) + cases(HARD, Gives.VALUES, peers=False, every_type=False),
)
def test_values_in_the_middle_lose_only_each_steps_roundings(problem, entry, dtype):
    truth, x = Truth(problem, dtype), np.array([-0.6, 0.01, 0.3], dtype)
    # NumPy's Legendre coefficients are doubles, and SciPy's binomials go through logarithms.
    slack = max(float(epsilon("float64") / epsilon(dtype)), 4) if entry.name in PEERS else 1
    for n in (0, 1, 2, 3, 7) if dtype == "float16" else (0, 1, 2, 3, 20):
        values = value_of(problem, entry, n, x)
        assert values.dtype == dtype
        for point, value in zip(x, values, strict=True):
            assert truth.error(entry.quantity.name, n, point, value) <= slack * allowance(
                problem, n
            )


@pytest.mark.parametrize("quantity", VALUES)
@pytest.mark.parametrize("problem", FINITE_ENDS, ids=str)
def test_modified_loses_no_more_near_the_ends(problem, quantity):
    inside = [0.8, 0.97, 1 - 1e-3] + [1 - 1e-6, 1 - 2**-53] * (max(problem.parameters or [0]) < 30)
    x = np.array(inside if quantity == "orthonormal" else [*inside, 1 - 1e-9, 1, 1.01])
    x, truth = np.concatenate([x, -x]), Truth(problem)
    table = problem.table(quantity, "modified", x, 300)
    for n in 1, 2, 3, 300:
        errors = [truth.error(quantity, n, *pair) for pair in zip(x, table[n], strict=True)]
        assert np.max(errors) <= allowance(problem, n)


@pytest.mark.parametrize("end", [1, -1])
@pytest.mark.parametrize("quantity", VALUES)
@pytest.mark.parametrize("problem", USUAL[1:], ids=str)
def test_modified_is_100_times_better_near_an_end(problem, quantity, end):
    x, truth = end * (1 - 10 ** np.random.default_rng(1).uniform(-12, -4, 21)), Truth(problem)

    def typical(name):
        pairs = zip(x, problem.table(quantity, name, x, 1000)[1000], strict=True)
        return np.median([truth.error(quantity, 1000, *pair) for pair in pairs])

    with ctx.workprec(3500):
        assert 100 * typical("modified") <= typical("standard")


@pytest.mark.parametrize("quantity", VALUES)
@pytest.mark.parametrize("problem", FINITE_ENDS, ids=str)
def test_modified_is_standard_in_the_middle(problem, quantity):
    x = np.array([-0.7, 0, 1e-10, 0.5, 0.9])
    plain, modified = (problem.table(quantity, name, x, 50) for name in ("standard", "modified"))
    np.testing.assert_array_equal(modified[:, :-1], plain[:, :-1])


@pytest.mark.parametrize("quantity", VALUES)
@pytest.mark.parametrize(
    "problem", [Problem(gegenbauer, (100,)), Problem(jacobi, (100, 3))], ids=str
)
def test_modified_is_finite_wherever_standard_is(problem, quantity):
    x = np.linspace(-1.5, 1.5, 301, dtype="float32")
    plain, modified = (problem.table(quantity, name, x, 200) for name in ("standard", "modified"))
    assert np.isfinite(modified[np.isfinite(plain)]).all()


@pytest.mark.parametrize("dtype", ["float16", "float64"])
@pytest.mark.parametrize("problem", [LEGENDRE, CHEBYSHEV], ids=str)
def test_modified_is_exact_at_the_ends(problem, dtype):
    table = problem.table("polynomial", "modified", np.array([1, -1], dtype), 2000)
    np.testing.assert_array_equal(table, [[1, (-1) ** n] for n in range(2001)])


@pytest.mark.parametrize(("problem", "entry", "dtype"), cases(USUAL, Gives.VALUES, peers=False))
def test_a_value_ignores_its_neighbours_and_their_parameters(problem, entry, dtype):
    x = np.array([-0.99, 0.2, 0.9, 0.8, 50 if problem is HERMITE else 0.999], dtype)
    columns = [p + np.array([0, 1, 0, 7.3, 0.1], dtype) for p in problem.typed(dtype)]
    with np.errstate(all="ignore"):
        together = next(islice(entry.function(*columns, x), 9, None))
        alone = [next(islice(entry.function(*p), 9, None)) for p in zip(*columns, x, strict=True)]
    assert all(type(value) is x.dtype.type for value in alone)
    np.testing.assert_array_equal(together, alone)


def test_plain_hermite_function_underflows_from_38_6():
    before, after = HERMITE.table("orthonormal", "standard", np.array([38.5, 38.7]), 1000)[1000]
    assert before != 0
    assert after == 0


@pytest.mark.parametrize(
    ("dtype", "n", "x"),
    [
        ("float16", 60, 9.3),
        ("float32", 1000, -40.1),
        ("float64", 1000, 38.7),
        ("float64", 1000, -60.3),
        ("float64", 5000, 99.9),
        ("longdouble", 300, 155.1),
    ],
)
def test_adaptive_hermite_function_does_not_underflow(dtype, n, x):
    x = np.dtype(dtype).type(x)
    value = HERMITE.table("orthonormal", "adaptive", x, n)[n]
    with ctx.workprec(20_000):
        assert Truth(HERMITE).error("orthonormal", n, x, value) <= allowance(HERMITE, n)


@pytest.mark.parametrize("dtype", ["float16", "float32", "float64", "longdouble"])
def test_adaptive_hermite_function_is_0_far_away(dtype):
    x = np.array([np.finfo(dtype).max, -np.inf, 60_000], dtype)
    assert not HERMITE.table("orthonormal", "adaptive", x, 500).any()


def rule_errors(problem, entry, dtype, points, places):
    """Return the largest absolute error of a node, and relative one of a weight, in ε."""
    truth, rule = Truth(problem, dtype), entry.function(points, *problem.typed(dtype), dtype=dtype)
    assert rule[0].dtype == rule[1].dtype == dtype
    assert len(rule[0]) == points
    assert (np.diff(rule[0]) > 0).all()
    mass = truth.norm(0) if entry.quantity.normalizes else 1
    of_nodes, of_weights = [], []
    for k in places:
        node, weight = truth.node_and_weight(points, rule[0][k])
        of_nodes.append(abs(ball(rule[0][k]) - node) / max(1, abs(float(node))))
        of_weights.append(abs(ball(rule[1][k]) * mass / weight - 1))
    return (
        np.max([float((e / epsilon(dtype)).upper()) for e in p]) for p in (of_nodes, of_weights)
    )


@pytest.mark.parametrize(("problem", "entry", "dtype"), cases(USUAL, Gives.RULE))
def test_small_rules_are_right(problem, entry, dtype):
    for points in 1, 2, 9:
        of_nodes, of_weights = rule_errors(problem, entry, dtype, points, range(points))
        assert of_nodes <= A_STEP  # a step's roundings move each entry of the matrix by as much
        # A weight is quadratic in the values, and those lose n² near an end.
        assert of_weights <= 2 * allowance(problem, points**2)


@pytest.mark.parametrize("problem", FINITE_ENDS, ids=str)
def test_newton_modified_keeps_the_end_weights(problem):
    entry = problem.built_in("gauss", "newton_modified")
    of_nodes, of_weights = rule_errors(problem, entry, "float64", 201, [0, 1, 40, 100, -2, -1])
    assert of_nodes <= A_STEP
    assert of_weights <= allowance(problem, 201)


@pytest.mark.parametrize("dtype", ["float32", "float64", "longdouble"])
@pytest.mark.parametrize(
    ("problem", "name"),
    [(HERMITE, "newton_standard"), (Problem(jacobi, (900, 0.5)), "newton_modified")],
    ids=str,
)
def test_log_weights_hold_what_the_weights_cannot(problem, name, dtype):
    rule = problem.built_in("gauss", name).function(1000, *problem.typed(dtype), dtype=dtype)
    assert np.isfinite(rule.log_weights).all()
    with ctx.workprec(4000):
        node, weight = Truth(problem, dtype).node_and_weight(1000, rule.nodes[-1])
        # The weight's own error, and two roundings of its logarithm.
        allowed = (allowance(problem, 1000) + abs(weight.log())) * epsilon(dtype)
        assert abs(ball(rule.log_weights[-1]) - weight.log()) <= allowed
        if problem is HERMITE:
            assert abs(ball(rule.scaled_weights[-1]) / weight / (node**2).exp() - 1) <= allowed
        else:
            np.testing.assert_array_equal(rule.scaled_weights, rule.weights)


@pytest.mark.parametrize(("problem", "entry", "dtype"), cases(USUAL[:4], Gives.RULE, peers=False))
def test_symmetric_rules_are_exactly_so(problem, entry, dtype):
    for points in 30, 31:
        nodes, weights = entry.function(points, *problem.typed(dtype), dtype=dtype)
        np.testing.assert_array_equal(nodes, -nodes[::-1])
        np.testing.assert_array_equal(weights, weights[::-1])


@pytest.mark.parametrize(("problem", "entry", "dtype"), cases(USUAL, Gives.RULE, every_type=False))
def test_rules_refuse_what_is_past_their_limits(problem, entry, dtype):
    with pytest.raises(NotImplementedError, match="points is 20,001, and the limit is"):
        entry.function(20_001, *problem.typed(dtype), dtype=dtype)
    with pytest.raises(NotImplementedError, match="float16"):
        entry.function(3, *problem.typed(dtype), dtype="float16")
    with pytest.raises(ValueError, match="at least 1"):
        entry.function(0, *problem.typed(dtype), dtype=dtype)


@pytest.mark.parametrize(
    "problem",
    [Problem(gegenbauer, (-0.5,)), Problem(jacobi, (0, -1)), Problem(jacobi, (1e6, 0))],
    ids=str,
)
def test_rules_refuse_parameters_out_of_range(problem):
    with pytest.raises(NotImplementedError, match=r"no integral|the limit is 100,000"):
        problem.built_in("gauss", "newton_modified").function(3, *problem.typed("float64"))


def charlier(k, parameters):
    (mean,) = parameters
    return -1 / mean, (k + mean) / mean, k / mean


def legendre_to_degree_5(k, parameters):
    if k >= 5:
        raise ValueError(f"nothing at k = {k}")
    return Fraction(2 * k + 1, k + 1), Fraction(0), Fraction(k, k + 1)


@pytest.mark.parametrize("dtype", ["float16", "float32", "float64", "longdouble"])
def test_a_fraction_is_rounded_once(dtype):
    info = np.finfo(dtype)
    gap, least, hair = (
        as_fraction(info.eps),
        as_fraction(info.smallest_subnormal),
        Fraction(1, 3**99),
    )
    assert rounded(1 + gap / 2, dtype) == 1
    assert rounded(-1 - gap / 2 - hair, dtype) == -1 - info.eps
    assert rounded(2 - gap, dtype) == 2 - info.eps
    assert rounded(least * (Fraction(3, 2) - hair), dtype) == info.smallest_subnormal
    assert rounded(Fraction(0), dtype) == 0


@pytest.mark.parametrize("dtype", ["float16", "float32", "float64", "longdouble"])
def test_a_users_recurrence_gives_charliers_polynomials(dtype):
    standard = pickle.loads(pickle.dumps(built_ins(charlier, ["alpha"])[0].function))
    means, x = np.array([2.3, 4, 2.3], dtype), np.array([-1.5, -0.7, -3.1], dtype)
    values = next(islice(standard(means, x), 6, None))
    assert values.dtype == dtype
    for mean, point, value in zip(means, x, values, strict=True):
        assert value == next(islice(standard(mean, point), 6, None))
        terms = (arb(-6).rising(j) * ball(-point).rising(j) / (-ball(mean)) ** j for j in range(7))
        expected = sum(term / arb.fac_ui(j) for j, term in enumerate(terms))
        # Left of the zeros, a step's subtraction loses at most a factor of 3.
        assert abs(ball(value) / expected - 1) <= 3 * A_STEP * 6 * epsilon(dtype)


def test_a_users_coefficients_are_asked_for_only_when_needed():
    standard, rule = (entry.function for entry in built_ins(legendre_to_degree_5, []))
    values = standard(np.float64(1))
    assert len(list(islice(values, 6))) == 6
    with pytest.raises(ValueError, match="nothing at k = 5"):
        next(values)
    nodes, weights = rule(5, dtype="float64")
    assert nodes[2] == 0
    assert abs(ball(weights[2]) * 225 / 64 - 1) <= A_STEP * 5 * epsilon("float64")


@pytest.mark.parametrize("dtype", ["float32", "float64", "longdouble"])
def test_a_users_rule_finds_the_poisson_distribution(dtype):
    """The first of 200 nodes and weights are the distribution's own, to hundreds of digits."""
    rule = built_ins(charlier, ["alpha"])[1].function(200, np.dtype(dtype).type(2.5), dtype=dtype)
    assert np.isfinite(rule.log_weights).all()
    for k in range(25):
        weight = arb(-2.5).exp() * arb(2.5) ** k / arb.fac_ui(k)
        # The eigenvector for node k lives in the rows whose entries are about k + 2.5.
        assert abs(ball(rule.nodes[k]) - k) <= A_STEP * (k + 2.5) * epsilon(dtype)
        assert abs(ball(rule.weights[k]) / weight - 1) <= 2 * A_STEP * (k + 2.5) * epsilon(dtype)


def test_a_users_rule_needs_a_positive_measure():
    with pytest.raises(ValueError, match="not positive at k = 1"):
        built_ins(charlier, ["alpha"])[1].function(3, np.float64(-1), dtype="float64")
