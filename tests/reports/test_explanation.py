import re

from subjects import attribute

from laguerre_lab.algorithms.recurrences.standard import standard
from laguerre_lab.reports.explanation import explanation_text


def test_text_shows_each_line_with_shares_that_add_up():
    found = attribute(standard, 1000, 0, 1e-3)
    text = explanation_text(found)
    assert "Largest contribution: 2 * k + alpha + 1 - x, on line" in text
    assert found.reference in text
    assert "the algorithm's doing" in text
    rows = re.findall(r"^ *([+-][\d.]+)% +([\d.]+)% +(\d+)  (.*)$", text, re.MULTILINE)
    assert {row[3] for row in rows} == set(found.lines["source"])
    for column in (0, 1):  # each share is printed to 0.05
        assert abs(sum(float(row[column]) for row in rows) - 100) <= 0.05 * len(rows)


def test_a_root_is_the_problem_s_fault():
    found = attribute(standard, 2, 0, 2 - 2**0.5)
    assert found.rel_error > 0.01
    assert "about what the problem allows" in explanation_text(found)


def test_no_line_is_blamed_where_first_order_fails():
    text = explanation_text(attribute(standard, 400, 0, 1600))
    assert "First order does not apply: overflow" in text
    assert "Largest contribution" not in text


def test_an_exact_result_has_nothing_to_blame():
    assert "No operation rounds." in explanation_text(attribute(standard, 0, 0, 1))
