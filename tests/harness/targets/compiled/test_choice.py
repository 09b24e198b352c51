"""Each prototype is called as it is declared, or refused with what to type."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from compiled_sources import CPP, FORTRAN, C
from rationals import explicit_sum
from tools import need

from laguerre_lab.harness import InputError
from laguerre_lab.harness.targets.compiled.binary import Binary
from laguerre_lab.harness.targets.compiled.choice import Request
from laguerre_lab.harness.targets.compiled.compiler import Compiler, language_of
from laguerre_lab.harness.targets.compiled.debug_info import contents_of
from laguerre_lab.harness.targets.compiled.roles import domain_of
from laguerre_lab.harness.targets.names import Arguments
from laguerre_lab.harness.targets.spelling import spelling_of

SOURCES = {"a.c": C, "a.cpp": CPP, "a.f90": FORTRAN}
X = [0.25, 7.5]


@pytest.fixture(scope="module")
def load(tmp_path_factory):
    """Each file is compiled once, and its functions are loaded into this process."""
    built = {}

    def binary_of(text, *, rule=False, described=True):
        spelling = spelling_of(text)
        file, name = spelling.name.split(":", 1)
        if file not in built:
            compiler = Compiler(language_of(file), {})
            need(compiler.command[0])
            source = tmp_path_factory.mktemp("source") / file
            source.write_text(SOURCES[file])
            contents = contents_of(compiler.build_to_describe(str(source)))
            built[file] = Binary("a.so", compiler.build(str(source))), contents
        binary, contents = built[file]
        request = Request(file, name, spelling.listed, rule)
        found = request.described(contents) if described else request.assumed(contents.symbols)
        return replace(binary, prototypes=tuple(found))

    return binary_of


def assert_is_the_polynomial(binary, dtype="float64", alpha=2):
    x = np.array(X, dtype)
    values = binary.load()(3, x.dtype.type(alpha), x)
    assert values.dtype == dtype
    for value, at in zip(values, X, strict=True):
        # These terms are exact in every type, but for the last division, which rounds once.
        true = explicit_sum(3, alpha, at)
        assert value == x.dtype.type(true.numerator) / x.dtype.type(true.denominator)


@pytest.mark.parametrize(
    ("text", "dtypes"),
    [
        *((f"a.c:{name}", ["float64"]) for name in ("plain", "qualified", "reordered", "into")),
        *((f"a.c:{name}", ["float64"]) for name in ("x_before_alpha", "whole", "referred")),
        ("a.c:single", ["float32"]),
        ("a.c:extended", ["longdouble"]),
        ("a.c:unclear(x, n, alpha)", ["float64"]),
        ("a.c:unclear(const double x, signed int n, double alpha)", ["float64"]),
        ("a.cpp:overloaded", ["float32", "float64"]),
        ("a.cpp:mine::overloaded(int n, float alpha, float x)", ["float32"]),
        ("a.cpp:Laguerre::member", ["float64"]),
        *((f"a.f90:{name}", ["float64"]) for name in ("In_Module", "bound", "BoundToC", "outside")),
    ],
)
def test_a_function_is_called_as_it_is_declared(load, text, dtypes):
    binary = load(text)
    assert sorted(prototype.dtype for prototype in binary.prototypes) == dtypes
    for dtype in dtypes:
        assert_is_the_polynomial(binary, dtype)
    assert list(Path().iterdir()) == []  # no .mod files


@pytest.mark.parametrize(
    ("text", "dtype"),
    [
        ("a.c:plain", "float64"),
        ("a.c:single", "float32"),
        ("a.c:extended(n, alpha, long double x)", "longdouble"),
        ("a.c:qualified(std::size_t n, double alpha, double x)", "float64"),
        ("a.c:whole(unsigned n, unsigned int alpha, double x)", "float64"),
        ("a.c:into(int n, double alpha, double x, double* value)", "float64"),
        ("a.f90:in_module(int *n, double *alpha, double *x)", "float64"),
        ("a.f90:outside(double *x, long long *n, double *alpha, double *value)", "float64"),
    ],
)
def test_a_library_is_called_as_the_list_or_the_default_says(load, text, dtype):
    assert_is_the_polynomial(load(text, described=False), dtype)


def test_a_long_double_keeps_all_its_bits_on_the_way_in(load):
    step = np.finfo(np.longdouble).eps
    assert load("a.c:extended").load()(1, np.longdouble(0), 1 + step) == -step


@pytest.mark.parametrize(
    ("name", "domain", "inside", "outside"),
    [
        ("no_alpha", "alpha == 0", 0, [(3, 1)]),
        ("whole", "alpha % 1 == 0 and alpha >= 0", 2, [(3, 0.5), (3, -1), (3, 2**32), (3, np.nan)]),
        ("narrow", "n <= 255", 0.5, [(256, 0)]),
    ],
)
def test_the_types_imply_a_domain(load, name, domain, inside, outside):
    binary = load(f"a.c:{name}")
    assert domain_of(*binary.prototypes, Arguments()) == domain
    assert_is_the_polynomial(binary, alpha=inside)
    for n, alpha in outside:
        with pytest.raises(NotImplementedError, match="it takes"):
            binary.load()(n, np.float64(alpha), np.array(X))


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("a.c:unclear", "unclear(double p, int n, double q); if they are (alpha, n, x)"),
        ("a.c:single(int n, double alpha, double x)", "does not fit float single(int n, float"),
        ("a.c:reordered(n, alpha, x)", "name it as 'a.c:reordered(x, n, alpha)'"),
        ("a.c:x_before_alpha(n, alpha, x)", "name it as 'a.c:x_before_alpha(n, x, alpha)'"),
        ("a.c:plain(n, x)", "name it as 'a.c:plain(n, alpha, x)'"),
        ("a.c:plain(int k, double a, double x)", "calls the parameters n, alpha, x"),
        ("a.c:plain(int n, complex alpha, double x)", "cannot pass the type 'complex'"),
        ("a.c:with_status", "cannot tell which parameter is which"),
        ("a.c:with_slope", "cannot tell which parameter is which"),
        ("a.c:old_style", "add a function that calls it"),
        ("a.c:two_points", "add --quantity gauss"),
        ("a.f90:two_points", "add --quantity gauss"),
        ("a.f90:in_module(int n, double alpha, double x)", "(int *n, double *alpha, double *x)"),
    ],
)
def test_a_doubt_or_a_wrong_list_is_refused(load, text, advice):
    with pytest.raises(InputError, match=re.escape(advice)):
        load(text)


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("a.c:plane", "did you mean plain?"),
        ("a.cpp:overloaded", 'put extern "C" before'),
        ("a.f90:outside", "'a.f90:outside(int *n, double *alpha, double *x)'"),
        ("a.c:into(int n, double alpha, double x, double value)", "an output a pointer"),
    ],
)
def test_a_library_that_does_not_describe_itself_gets_advice(load, text, advice):
    with pytest.raises(InputError, match=re.escape(advice)):
        load(text, described=False)


@pytest.mark.parametrize("file", ["a.c", "a.f90"])
def test_a_rule_fills_two_arrays(load, file):
    # The roots of L_2 for α = 2 are 2 and 6, and the weights integrate 1 and x to 2! and 3!.
    nodes, weights = load(f"{file}:two_points", rule=True).load()(2, np.float64(2), dtype="float64")
    assert (nodes.tolist(), weights.tolist()) == ([2, 6], [1.5, 0.5])


@pytest.mark.parametrize("file", ["a.c", "a.f90"])
def test_a_table_of_every_degree_gives_its_last(load, file):
    table = load(f"{file}:table")
    assert_is_the_polynomial(table)
    assert table.load()(0, np.float64(2), np.array(X)).tolist() == [1, 1]


def test_arrays_that_we_would_misread_are_refused(load):
    with pytest.raises(ValueError, match="outside the entries 0 to 1"):
        load("a.c:from_one", rule=True).load()(2, np.float64(2), dtype="float64")
    with pytest.raises(ValueError, match="several numbers"):
        load("a.c:short_table").load()(500, np.float64(2), np.array(X))
    with pytest.raises(ValueError, match="several numbers"):
        load("a.c:table_from_one").load()(3, np.float64(2), np.array(X))
    with pytest.raises(InputError, match="assumed-shape"):
        load("a.f90:assumed_shape", rule=True)


def test_an_exponent_comes_beside_the_mantissa(load):
    mantissa, exponent = load("a.c:scaled").load()(1, np.float64(2), np.array([-9.0, 2.75]))
    assert (mantissa.tolist(), exponent.tolist()) == ([0.75, 0.5], [4, -1])
