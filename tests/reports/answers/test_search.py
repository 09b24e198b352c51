from by_hand import FINITE, found, read, row, stored, words

from laguerre_lab.reports.answers.search import worst_and_why
from laguerre_lab.reports.document import Code, Table

SEARCH = {"command": "search", "regions": {"r": "x is small"}}


def test_a_failure_comes_first_and_then_the_largest_error_each_with_its_cause(tmp_path):
    content = [row(error=3.0), row(error=450.0, n=9, value="1.0000000000001"), row(n=4, **FINITE)]
    cause = {"cause": "It is this.", "lines": [{"line": 6, "source": "a + b", "share": 0.98}]}
    run = stored(tmp_path, content, SEARCH | {"causes": {"n = 9, alpha = 0.0, x = 1.0": cause}})
    blocks = worst_and_why(run)
    assert words(blocks) == [
        "What is the worst case? At n = 4, alpha = 0.0, x = 1.0 (x is small), in float64, a is "
        "wrong: 42 for 2.0e1016. No digit is right.",
        "Why? This run did not record it; explain traces one point.",
        "What is the largest error otherwise? At n = 9, alpha = 0.0, x = 1.0 (x is small), in "
        "float64, a gives 1.00000000000010 for 1.00000000000000, which is 13.0 correct digits.",
        "Why? It is this.",
    ]
    assert read(*found(Table, blocks)) == [["+98.0%", "6", "a + b"]]
    assert found(Code, blocks)[1].text == "laguerre-lab study A --n 9 --alpha 0.0 --x 1.0"
