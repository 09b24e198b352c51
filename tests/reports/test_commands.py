from dataclasses import asdict

import pytest
from by_hand import info_of, row

from laguerre_lab.reports.commands import in_run, reproduce


@pytest.mark.parametrize(
    ("cells", "typed", "kind", "command"),
    [
        ({}, "m.py:f", None, "laguerre-lab study m.py:f --n 1 --alpha 0.0 --x 1.0"),
        ({}, "-m.py:f", None, "laguerre-lab study --n 1 --alpha 0.0 --x 1.0 -- -m.py:f"),
        ({}, None, "black_box", "study(a, kind='black_box', n=1, alpha='0.0', x='1.0')"),
        ({"algorithm": "<lambda>"}, None, None, "study(target, n=1, alpha='0.0', x='1.0')"),
        (
            {"quantity": "gauss", "dtype": "float32", "index": 0},
            "t",
            None,
            "laguerre-lab study t --quantity gauss --dtype float32 --n 1 --alpha 0.0 --index 0",
        ),
    ],
)
def test_a_command_names_all_that_is_not_the_default(cells, typed, kind, command):
    assert reproduce(asdict(row(**cells)), typed, kind) == command


def test_a_row_of_a_run_is_reproduced_by_its_own_target():
    rows = [row("a"), row("b")]
    assert in_run(asdict(rows[1]), info_of(rows)).startswith("laguerre-lab study B ")
    scored = in_run(asdict(rows[1]), info_of(rows) | {"command": "score"})
    assert scored == "(n = 1, alpha = 0.0, x = 1.0 in the scored file)"
