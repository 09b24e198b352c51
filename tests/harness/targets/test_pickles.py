"""A callable gives in our process what it gives in the user's."""

import decimal
import sys
from dataclasses import replace
from importlib import import_module
from pathlib import Path

import cloudpickle
import mpmath
import pytest

from laguerre_lab.harness import study
from laguerre_lab.harness.targets.resolver import resolve

AT = {"n": 1, "alpha": 0, "x": 1}

# Each term is a power of two that is lost unless its library keeps the precision of the script.
SCRIPT = """
from decimal import Decimal
import mpmath
from mpmath import fsum, iv, mp, mpf, pi

own = mp.clone()
own.prec = 400
NEAR_ONE, COMPLEX = 1 + mpf(2) ** -150, mpmath.mpc(0, 1 + mpf(2) ** -150)
MATRIX, OF_OWN, INTERVAL = mpmath.matrix([NEAR_ONE]), 1 + own.mpf(2) ** -300, iv.mpf([0, 64])

def mine(n, alpha, x):
    terms = [
        (NEAR_ONE - 1) * 2**150,
        (COMPLEX.imag - 1) * 2**151,
        (MATRIX[0] - 1) * 2**152,
        (fsum([1, mp.ldexp(1, -150)]) - 1) * 2**153,
        (OF_OWN + OF_OWN - own.mpf(2)) * 2**303,
        (1 + Decimal(32) / 10**40 - 1) * 10**40,
        INTERVAL.b,
        128 * (abs(mpmath.sin(pi)) < 1e-55),
    ]
    return sum(map(float, terms))
"""


@pytest.fixture
def their_module(here, monkeypatch):
    """A function whose module imports a helper, as a user has them loaded."""
    Path("their_helper.py").write_text("def one():\n    return 1\n")
    Path("theirs.py").write_text(
        "from their_helper import one\ndef mine(n, alpha, x):\n    return one() + 7 * x\n"
    )
    monkeypatch.syspath_prepend(here)
    yield import_module("theirs")
    del sys.modules["theirs"], sys.modules["their_helper"]


def test_a_script_that_uses_mpmath_runs_apart_and_keeps_its_precision():
    script = {"__name__": "__main__"}
    with mpmath.workprec(200), decimal.localcontext(prec=60):
        exec(SCRIPT, script)
        [target] = resolve([script["mine"]])  # it would warn if it could not be sent
    assert study(target, **AT).errors["value"].tolist() == [255]
    assert resolve([script["mine"]])[0].digest != target.digest


def test_a_callable_takes_its_helper_modules_along(their_module):
    targets = resolve([their_module.mine])
    Path("their_helper.py").unlink()
    assert study(*targets, **AT).errors["value"].tolist() == [8]


def test_a_helper_that_no_other_process_can_import_is_sent_too(their_module):
    Path("their_helper.py").unlink()
    assert study(their_module.mine, **AT).errors["value"].tolist() == [8]


@pytest.mark.parametrize("registered", [True, False])
def test_what_they_registered_with_cloudpickle_stays(their_module, registered):
    if registered:
        cloudpickle.register_pickle_by_value(their_module)
    resolve([their_module.mine])
    assert ("theirs" in cloudpickle.list_registry_pickle_by_value()) == registered
    if registered:
        cloudpickle.unregister_pickle_by_value(their_module)


def test_bytecode_of_another_python_is_not_run():
    [target] = resolve([lambda n, alpha, x: x])
    with pytest.raises(RuntimeError, match=r"Python 3\.0 needs"):
        replace(target.code, python="3.0").load()
