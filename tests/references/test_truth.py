"""How the public functions find a family and take its parameters."""

import sys

import pytest

from laguerre_lab.references import true_rule, true_value

FILE = """
from __future__ import annotations
from dataclasses import dataclass

@dataclass
class Row:
    a: int

def mine(k):
    return Row({a}).a, 0, 0
"""


def test_a_file_is_read_afresh_and_leaves_nothing_behind(tmp_path):
    file, modules = tmp_path / "own.py", set(sys.modules)
    for a in (2, 3):
        file.write_text(FILE.format(a=a))
        assert true_value(2, None, 1, family=f"{file}:mine") == a**2
    assert set(sys.modules) == modules
    assert list(tmp_path.iterdir()) == [file]


def test_a_module_is_imported(tmp_path, monkeypatch):
    (tmp_path / "a_users_family.py").write_text(FILE.format(a=5))
    monkeypatch.syspath_prepend(tmp_path)
    assert true_value(1, 0, 1, family="a_users_family:mine") == 5
    del sys.modules["a_users_family"]


@pytest.mark.parametrize(
    ("text", "address", "words"),
    [
        ("", "missing.py:f", "FileNotFoundError"),
        ("", "no_such_module:f", "ModuleNotFoundError"),
        ("def f(", "own.py:f", "SyntaxError"),
        ("f = 3", "own.py:f", "own.py has no function 'f'"),
    ],
)
def test_a_family_that_cannot_be_loaded_says_why(text, address, words, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "own.py").write_text(text)
    with pytest.raises(ValueError, match=f"cannot load the family {address}: {words}"):
        true_value(1, None, 1, family=address)


@pytest.mark.parametrize(
    ("family", "alpha", "beta", "words"),
    [
        ("hermit", None, None, "family must be one of laguerre, chebyshev, .* not 'hermit'"),
        (3, None, None, "family must be a name or a function"),
        ("legendre", 0.5, None, "alpha must be None for the legendre family"),
        ("gegenbauer", None, None, "alpha must be a real number"),
        ("laguerre", 0, 1, "beta must be None for the laguerre family"),
        ("jacobi", 0, None, "beta must be given for the jacobi family"),
        ("jacobi", 0, float("inf"), "beta must be finite"),
    ],
)
def test_a_bad_family_or_parameter_is_named(family, alpha, beta, words):
    with pytest.raises((ValueError, TypeError), match=words):
        true_value(3, alpha, 0.5, family=family, beta=beta)
    with pytest.raises((ValueError, TypeError), match=words):
        true_rule(3, alpha, family=family, beta=beta)


def test_a_rule_needs_a_weight_with_an_integral():
    with pytest.raises(ValueError, match=r"alpha must be greater than -0\.5, not -0\.5"):
        true_rule(3, -0.5, family="gegenbauer")
    with pytest.raises(ValueError, match="beta must be greater than -1, not -2"):
        true_rule(3, 0, family="jacobi", beta=-2)


def test_a_quantity_that_the_family_lacks_is_refused_with_those_it_has():
    with pytest.raises(ValueError, match="orthonormal for the hermite family, not 'function'"):
        true_value(3, None, 0.5, family="hermite", quantity="function")
    with pytest.raises(ValueError, match="gauss_normalized for the legendre family, not 'radau'"):
        true_rule(3, family="legendre", quantity="radau")
    with pytest.raises(
        ValueError, match="of gauss_normalized for the <lambda> family, not 'gauss'"
    ):
        true_rule(3, family=lambda k: (2, 0, 1))
