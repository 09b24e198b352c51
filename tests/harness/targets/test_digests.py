import sys
from pathlib import Path

import pytest

from laguerre_lab.harness.targets.digests import callable_digest

CELL = """
import helper, numpy
from helper import shift
through_name = lambda n, alpha, x: shift() - numpy.exp(x)
through_module = lambda n, alpha, x: helper.shift() - x
class Base:
    def method(self, n, alpha, x):
        return self.by - x
class Variant(Base):
    def __call__(self, n, alpha, x):
        return self.method(n, alpha, x)
instance = Variant()
instance.by, instance.cycle = 1, [instance]
"""


@pytest.mark.parametrize(
    ("target", "edit"),
    [
        ("through_name", "helper.SHIFT = 2"),
        ("through_module", "helper.shift = lambda: 2"),
        ("instance", "instance.by = 2"),
        ("instance.method", "instance.by = 2"),
        ("instance", "Base.method = lambda self, n, alpha, x: -x"),
    ],
)
def test_a_callables_digest_follows_what_it_uses(here, monkeypatch, target, edit):
    Path("helper.py").write_text("SHIFT = 1\ndef shift():\n    return SHIFT\n")
    monkeypatch.syspath_prepend(here)

    def digest_after(statement):
        monkeypatch.delitem(sys.modules, "helper", raising=False)
        cell = {"__name__": "__main__"}
        exec(CELL + statement, cell)
        return callable_digest(eval(target, cell))

    assert digest_after("") == digest_after("") != digest_after(edit)
