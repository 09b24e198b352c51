from hypothesis import given
from texts import TEXTS

from laguerre_lab.harness.formats.cells import guard, unguard


@given(text=TEXTS | TEXTS.map("={}".format))
def test_a_guarded_cell_is_no_formula_and_reads_back(text):
    cell = guard(text)
    assert not cell.lstrip(" ").startswith(tuple("=+-@\t\r"))
    assert unguard(cell) == text
