"""What a user's program may rely on. Add to these lists, and never take from them.

The names are compared exactly, so that nothing becomes public by accident.
"""

import inspect
import re
from importlib import import_module

import pytest

from laguerre_lab import algorithms, harness, references
from laguerre_lab.algorithms.registry import registered
from laguerre_lab.harness.cli.parser import parse
from laguerre_lab.harness.measure.status import Status


# Each package's functions and classes, with their parameters and defaults.
class Algorithms:
    def Accuracy(limit, where="n >= 0", metric="scaled_error", right_out_of_range=False): ...
    def Expansion(coefficients, beta=1.0): ...
    def Rule(nodes, weights, scaled_weights, log_weights): ...
    def algorithm(
        function=None,
        /,
        *,
        quantity="polynomial",
        name=None,
        source="",
        dtypes=("float16", "float32", "float64", "longdouble"),
        accuracy=(),
    ): ...
    def differentiation_matrix(points, *, order=1, beta=1.0, nodes="radau"): ...
    def expand(f, n, *, beta=1.0, nodes="gauss", tol=None): ...
    def fma(a, b, c): ...
    def gauss(points, alpha=0.0, *, normalized=False, method="auto"): ...
    def laguerre(n, alpha, x, *, derivative=0, method="auto", out=None, **options): ...
    def laguerre_basis(
        n,
        alpha,
        x,
        *,
        derivative=0,
        normalized=False,
        orthonormal=None,
        method="auto",
        out=None,
        **options,
    ): ...
    def laguerre_function(
        n,
        alpha,
        x,
        *,
        derivative=0,
        normalized=False,
        orthonormal=None,
        method="auto",
        out=None,
        **options,
    ): ...
    def radau(points, alpha=0.0, *, normalized=False, method="auto"): ...
    def set_threads(count): ...
    def solve_elliptic(f, *, gamma, n, beta="auto", u0=0.0, m=None, nodes="gauss", tol=None): ...
    def solve_elliptic_legendre(f, *, gamma, n, scale=1.0, u0=0.0, weighted=False): ...


class References:
    def true_rule(
        points, alpha=0, *, quantity="gauss", indices=None, bits=192, family="laguerre", beta=None
    ): ...
    def true_value(
        n, alpha, x, *, quantity="polynomial", bits=192, family="laguerre", beta=None
    ): ...


class Harness:
    def Run(folder, info): ...
    def assert_accurate(target, **options): ...
    def check(
        target,
        *,
        against=None,
        baseline=None,
        save=None,
        quantity=None,
        kind=None,
        dtype=None,
        points=None,
        regions=None,
        where=None,
        max_degree=None,
        require=None,
        factor=4.0,
        seed=0,
        timeout=None,
        jobs=None,
        family=None,
        beta=None,
    ): ...
    def error_bound(n, alpha, x, *, dtype="float64"): ...
    def explain(
        target,
        n,
        alpha=None,
        x=None,
        *,
        quantity=None,
        kind=None,
        dtype=None,
        timeout=None,
        family=None,
        beta=None,
    ): ...
    def grid(
        *,
        quantity=None,
        n=None,
        alpha=None,
        x=None,
        index=None,
        regions=None,
        where=None,
        max_degree=None,
        dtype=None,
        seed=0,
        reference=False,
        family=None,
        beta=None,
    ): ...
    def load_run(folder): ...
    def report(folder, format="html"): ...
    def score(
        file,
        *,
        quantity=None,
        dtype=None,
        require=None,
        jobs=None,
        out=None,
        resume=False,
        family=None,
        beta=None,
    ): ...
    def search(
        target,
        *,
        quantity=None,
        kind=None,
        dtype=None,
        regions=None,
        where=None,
        require=None,
        metric="scaled_error",
        max_degree=None,
        examples=None,
        seconds=None,
        seed=0,
        timeout=None,
        jobs=None,
        out=None,
        family=None,
        beta=None,
    ): ...
    def solution_errors(approximation, exact, derivative=None, *, nodes="gauss"): ...
    def study(
        *targets,
        quantity=None,
        kind=None,
        n=None,
        alpha=None,
        x=None,
        index=None,
        points=None,
        regions=None,
        where=None,
        max_degree=None,
        require=None,
        dtype=None,
        bounds=True,
        seed=0,
        timeout=None,
        jobs=None,
        scheduler=None,
        out=None,
        resume=False,
        family=None,
        beta=None,
    ): ...
    def verify(
        profile="standard", *, out=None, seed=0, jobs=None, scheduler=None, resume=False
    ): ...


class Strategies:
    def Point(n, alpha, x): ...
    def alphas(region="oscillatory", *, dtype="float64", family=None): ...
    def degrees(min_degree=0, max_degree=1000): ...
    def points(
        region=None, *, dtype="float64", min_degree=0, max_degree=1000, family=None, beta=None
    ): ...


PACKAGES = {
    "algorithms": (Algorithms, ["AccuracyWarning"]),
    "references": (References, ["Undecided"]),
    "harness": (Harness, ["InputError", "strategies"]),
    "harness.strategies": (Strategies, ["REGIONS"]),
    "reports": (type("Nothing", (), {}), []),
}
FLAGS = {
    "verify": "seed jobs scheduler resume profile out",
    "study": "quantity kind n alpha x index points regions dtype seed timeout jobs scheduler "
    "resume no-bounds out where max-degree require family beta",
    "check": "quantity kind points regions dtype seed timeout jobs json against baseline save "
    "factor where max-degree require family beta",
    "search": "quantity kind regions dtype seed timeout jobs metric max-degree examples seconds "
    "out where require family beta",
    "explain": "quantity kind dtype timeout json n alpha x family beta",
    "grid": "quantity n alpha x index regions dtype seed out where max-degree reference "
    "family beta",
    "score": "quantity dtype jobs resume out require family beta",
    "report": "format",
    "rule": "index alpha quantity method digits normalized out family beta",
    "list": "family",
}
#: A command line, and the options that are then set without being given.
DEFAULTS = {
    "verify": {"seed": 0, "profile": "standard", "out": "laguerre-run"},
    "study a": {"seed": 0, "targets": ["a"], "bounds": True},
    "check a": {"seed": 0, "target": "a", "factor": 4},
    "search a": {
        "seed": 0,
        "target": "a",
        "metric": "scaled_error",
        "out": "laguerre-search",
    },
    "grid": {"seed": 0},
    "score a": {"file": "a"},
    "report a": {"folder": "a", "format": "html"},
    "rule 2": {"points": "2", "alpha": "0", "quantity": "gauss"},
}
BUILT_INS = {
    "polynomial": "compensated modified modified_termwise numpy scipy scipy_float standard",
    "function": "adaptive adaptive_floor compensated funaro modified modified_termwise shen "
    "standard",
    "polynomial_derivative": "compensated modified standard szego_shift",
    "function_derivative": "adaptive compensated modified standard szego_shift",
    "gauss": "eigenvalue newton_modified newton_standard numpy scipy taylor",
    "radau": "eigenvalue newton_modified newton_standard taylor",
    "polynomial_normalized": "compensated modified standard",
    "function_normalized": "compensated modified standard",
    "orthonormal": "compensated modified standard",
    "gauss_normalized": "eigenvalue newton_modified newton_standard taylor",
    "radau_normalized": "eigenvalue newton_modified newton_standard taylor",
}
REGIONS = (
    "near_zero at_zero oscillatory turning_point beyond_turning_point beside_root "
    "alpha_near_minus_one large_alpha overflow_edge underflow_edge theorem negative_x "
    "alpha_below_minus_one extreme_x"
)
STATUSES = (
    "ok out_of_range out_of_range_wrong overflow underflow not_a_number error timeout crash "
    "bad_rule unsupported skipped undecided"
)
POINT = {"n": 2, "alpha": 0, "x": 3}
#: What the functions return, and the attributes that it has.
RESULTS = {
    "nodes weights scaled_weights log_weights": lambda: algorithms.gauss(2, method="eigenvalue"),
    "coefficients beta derivative quadrature error_estimate": lambda: algorithms.Expansion([1.0]),
    "coefficients scale derivative quadrature": lambda: algorithms.solve_elliptic_legendre(
        lambda x: 0 * x, gamma=1, n=4
    ),
    "indices nodes weights scaled_weights log_weights": lambda: references.true_rule(2),
    "l2 h1 discrete": lambda: harness.solution_errors(algorithms.Expansion([0.0]), lambda x: 0 * x),
    "folder info passed errors bounds claims checks summary table": lambda: harness.study(
        "modified", **POINT
    ),
    "target against passed formula table notes accuracy coverage requirement to_json": lambda: (
        harness.check("scipy", points=[(2, 0, 3)])
    ),
    "quantity dtype n alpha x value reference error rel_error bound first_order reason same_bits "
    "wrong hint cancellation exponent family beta condition_beta x_origin "
    "condition_x condition_alpha inherent_error excess lines buildup to_json": lambda: (
        harness.explain("modified", **POINT)
    ),
}


def functions_of(listing):
    return {name: item for name, item in vars(listing).items() if inspect.isfunction(item)}


def parameters(function):
    found = inspect.signature(function).parameters.values()
    return [(p.name, p.kind, p.default) for p in found if not p.name.startswith("_")]


@pytest.mark.parametrize("package", PACKAGES)
def test_the_public_names_and_parameters_are_the_listed_ones(package):
    module, (listing, others) = import_module(f"laguerre_lab.{package}"), PACKAGES[package]
    assert sorted(module.__all__) == sorted([*functions_of(listing), *others])
    assert all(getattr(module, name).__doc__ for name in module.__all__)
    for name, listed in functions_of(listing).items():
        assert parameters(getattr(module, name)) == parameters(listed), name


@pytest.mark.parametrize("command", FLAGS)
def test_the_flags_are_the_listed_ones(command, capsys):
    with pytest.raises(SystemExit):
        parse([command, "--help"])
    offered = re.findall(r"^  --([\w-]+)", capsys.readouterr().out, re.MULTILINE)
    assert sorted(offered) == sorted(FLAGS[command].split())


@pytest.mark.parametrize("line", DEFAULTS)
def test_the_defaults_are_the_listed_ones(line):
    command, *_ = words = line.split()
    found = {
        name: value
        for name, value in parse(words).items()
        if value is not None and value is not False
    }
    assert found == {"command": command, **DEFAULTS[line]}


def test_the_names_that_users_type_or_read_are_still_there():
    for quantity, names in BUILT_INS.items():
        assert set(names.split()) <= {entry.name for entry in registered(quantity)}
    assert set(REGIONS.split()) <= set(harness.strategies.REGIONS)
    assert set(STATUSES.split()) <= set(Status)


@pytest.mark.parametrize("attributes", RESULTS)
def test_a_result_keeps_its_attributes(attributes):
    assert set(attributes.split()) <= set(dir(RESULTS[attributes]()))


def test_the_exceptions_keep_their_bases():
    assert issubclass(harness.InputError, ValueError)
    assert issubclass(references.Undecided, ArithmeticError)
