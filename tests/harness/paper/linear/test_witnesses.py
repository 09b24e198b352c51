from laguerre_lab.algorithms.recurrences.modified import modified
from laguerre_lab.algorithms.recurrences.standard import standard
from laguerre_lab.harness.paper.linear.witnesses import linear_witness, quadratic_witness, witnesses


def test_both_witnesses_hold_in_every_type():
    checks = list(witnesses())
    assert len(checks) == 4 * 3
    assert all(check.passed for check in checks)


def test_a_recurrence_that_does_not_round_as_proved_fails():
    def in_doubles(recurrence):
        return lambda alpha, x: recurrence(float(alpha), float(x))

    assert not quadratic_witness(modified, "float32", 24).passed
    assert not quadratic_witness(in_doubles(standard), "float32", 24).passed
    assert not linear_witness(in_doubles(modified), "float32", 24).passed
