"""Tables and runs as the sides of a check."""

import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.special import roots_genlaguerre
from stored_files import STORED

from laguerre_lab.algorithms import gauss, laguerre
from laguerre_lab.harness import InputError, assert_accurate, check, grid, score, study

pytestmark = pytest.mark.usefixtures("here")
RUN = STORED / "run_1"


@pytest.fixture(scope="module")
def good():
    points = grid(regions="near_zero,oscillatory,turning_point", n=[3, 8, 20, 45, 90])
    values = laguerre(*(points[name].to_numpy() for name in ("n", "alpha", "x")), method="modified")
    return points.assign(value=values)


def saved(table, name="new.csv", **options):
    table.to_csv(name, index=False, na_rep="nan", **options)
    return name


def spoilt(table, where, by=1e-11):
    return table.assign(value=table["value"] * np.where(where, 1 + by, 1))


def test_a_table_is_held_to_code_at_its_own_points(cli, good):
    passed = cli(f"check {saved(good)}")
    assert passed.status == 0
    assert f"PASSED on {len(good)} values: 3 ≤ n ≤ 90" in passed.out
    assert "anything but the points of new.csv" in passed.out
    failed = cli(f"check {saved(spoilt(good, good['region'] == 'near_zero'))}")
    assert failed.status == 1
    assert "worse in near_zero" in failed.out
    assert "At n = " in failed.out
    assert "laguerre-lab study" not in failed.out


def test_code_is_held_to_a_table_and_its_command_reproduces_the_point(cli, good):
    assert_accurate("modified", against=good)
    result = check("standard", against=Path(saved(good)), factor=1.5)
    assert not result.passed
    assert cli(result.table["command"][0].removeprefix("laguerre-lab ")).status == 0


def test_two_tables_are_paired_by_point(good):
    other = good.sample(frac=1, random_state=0).assign(region="mine")
    result = check(pd.concat([other, other[:5]]), against=good)
    assert result.passed
    assert result.coverage.measured.count == len(good)
    assert set(result.table["ratio"]) == {1}


def test_a_confined_loss_shows_without_regions(good):
    plain = good.drop(columns="region")
    lossy = spoilt(plain, good["region"] == "turning_point", by=1e-12)
    regressed = check(lossy, against=plain).table.query("regressed")
    assert "turning_point" in set(regressed["region"])


@pytest.mark.parametrize("other", ["against", "baseline", "points"])
def test_dropping_rows_does_not_pass(good, other):
    assert check(good, save="baseline").passed
    options = {other: "baseline" if other == "baseline" else good}
    assert check(good, **options).passed
    result = check(good.drop(index=[200, 201]), **options)
    assert not result.passed
    assert re.search(r"FAILED: the table lacks 2 of the values to compare, as at n =", str(result))


@pytest.mark.parametrize("other", ["against", "baseline"])
def test_further_points_are_counted_and_held_to_a_bound_but_not_compared(good, other):
    fewer, longer = good[good["n"] < 90], spoilt(good, good["n"] == 90, by=1)
    check(fewer, save="baseline")
    options = {other: "baseline" if other == "baseline" else fewer}
    result = check(longer, **options)
    assert result.passed
    assert f"Not compared: {len(good) - len(fewer)} values" in str(result)
    bounded = check(longer, require="scaled_error < 1e6", **options)
    assert not bounded.passed
    assert bounded.requirement.judged == len(good)


def test_a_baseline_saved_from_a_table_holds_code_and_tables(good):
    check(saved(good.drop(columns="region")), save="baseline")
    assert check("modified", baseline="baseline").passed
    assert not check(spoilt(good, good["n"] == 90), baseline="baseline").passed


@pytest.mark.parametrize("value", [np.nan, np.inf, 0, 1e6])
def test_one_bad_value_fails(good, value):
    assert not check(good.assign(value=good["value"].mask(good.index == 9, value)), against=good)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda t: t.assign(x=t["x"] * 1.01), "none of the"),
        (lambda t: pd.concat([t, spoilt(t[:1], True)]), "has different values at n = 3"),
        (lambda t: t.assign(value=t["value"].map("{:.7g}".format)), "digits that were not printed"),
        (lambda t: t.assign(value=t["value"].astype(str).mask(t.index == 3, "")), "cell is empty"),
        (lambda t: t.assign(quantity="function"), "function, not polynomial"),
        (lambda t: t.assign(dtype="float32"), "float32, not float64"),
    ],
)
@pytest.mark.parametrize("is_target", [True, False])
def test_a_table_that_cannot_be_judged_is_refused(good, change, message, is_target):
    sound = good.assign(quantity="polynomial", dtype="float64")
    if "digits" in message and not is_target:  # against it, only a loss is in doubt
        sound = spoilt(sound, True)
    names = [saved(change(good), "changed.csv"), saved(sound)]
    target, against = names if is_target else reversed(names)
    with pytest.raises(InputError, match=message):
        check(target, against=against, quantity="polynomial", dtype="float64")


def test_short_values_decide_what_they_can(good):
    assert check(saved(good.assign(value=good["value"].map("{:.16g}".format))), against=good)
    short = spoilt(good, good["n"] == 90, by=1e-3)["value"].map("{:.7g}".format)
    assert not check(saved(good.assign(value=short)), against=good)
    with pytest.raises(InputError, match="not printed"):
        check("new.csv", save="baseline")
    with pytest.raises(InputError, match="undecided"):
        check(score("new.csv"), against=good)


def in_sixteen_digits_beside_roots(low, high):
    """Save right values at the roots in this range and at the floats next to them."""
    rows = [
        (n, alpha, x, laguerre(n, alpha, x))
        for n in (8, 20, 45)
        for alpha in (0, 1, 2)
        for root in gauss(n, alpha)[0]
        if low < root < high
        for x in (np.nextafter(root, 0), root, np.nextafter(root, np.inf))
    ]
    np.savetxt("new.csv", rows, fmt="%.16g", delimiter=",")
    assert pd.read_csv("new.csv", header=None, dtype=str).duplicated([0, 1, 2]).any()
    return "new.csv"


def test_octaves_sixteen_digits_get_a_verdict_though_they_merge_neighbouring_points():
    assert check(in_sixteen_digits_beside_roots(0, 10))


def test_sixteen_digits_decide_nothing_where_they_move_x_enough_to_hide_a_loss():
    with pytest.raises(InputError, match="digits that were not printed"):
        check(in_sixteen_digits_beside_roots(100, 200))


def test_a_point_that_printing_moved_is_not_a_dropped_row(good):
    np.savetxt("octave.csv", good[["n", "alpha", "x", "value"]], fmt="%.16g", delimiter=",")
    check(good, save="baseline")
    for target, options in (
        ("octave.csv", {"against": good}),
        ("octave.csv", {"points": good}),
        ("octave.csv", {"baseline": "baseline"}),
        (good, {"against": "octave.csv"}),
    ):
        with pytest.raises(InputError, match=r"in place of n = .*every digit"):
            check(target, **options)


def test_what_rounded_points_explain_is_not_blamed_on_the_program():
    points = grid(n=[60, 80, 100], x=np.geomspace(1001, 1100, 30))[["n", "alpha", "x"]]
    values = laguerre(*(points[name].to_numpy() for name in points), method="modified")
    table = points.assign(value=values)
    np.savetxt("new.csv", table, fmt="%.16g")
    with pytest.raises(InputError, match="digits that were not printed"):
        check("new.csv", against="modified")
    np.savetxt("new.csv", spoilt(table, True, by=-1e-9), fmt="%.16g")
    assert not check("new.csv", against="modified")


def test_a_table_that_was_cut_short_is_refused(good):
    Path("cut.csv").write_text(good.to_csv(index=False)[:-12])
    with pytest.raises(InputError, match="cut short"):
        check("cut.csv")


def test_a_rival_that_is_misread_does_not_let_anything_pass(good):
    function = good.assign(value=good["value"] * np.exp(-good["x"] / 2))
    with pytest.raises(InputError, match="--quantity"):
        check("standard", against=function)
    with pytest.raises(InputError, match="--quantity"):
        check(function, save="baseline")
    singles = good[good["n"] < 45].astype({"value": "float32"})
    with pytest.raises(InputError, match="--dtype"):
        check("standard", against=singles)
    with pytest.raises(InputError, match="inputs that the program used"):
        check("standard", against=saved(good.assign(x=good["x"].map("{:.7g}".format))))


def test_one_of_several_algorithms_is_chosen_by_name(good):
    both = pd.concat([good.assign(algorithm="old"), spoilt(good, True).assign(algorithm="a.c:f")])
    with pytest.raises(InputError, match=r"old, a.c:f; choose one, as in new.csv:old"):
        check(saved(both))
    assert check("new.csv:old", against="new.csv:a.c:f")
    assert not check("new.csv:a.c:f", against="new.csv:old")


def test_a_run_is_a_side(good):
    run = study("standard", "compensated", points=good, out="old_run", bounds=False)
    assert check("old_run:compensated", against="old_run:standard")
    assert not check("old_run:standard", against="old_run/errors.csv:compensated")
    narrowed = check("standard", against="old_run:standard", regions="near_zero")
    assert narrowed.coverage.measured.count == (good["region"] == "near_zero").sum()
    with pytest.raises(InputError, match="more than one algorithm"):
        check(run)


def test_a_run_of_the_release_is_a_side():
    with pytest.raises(InputError, match="as in --quantity"):
        check("modified", against=f"{RUN}:modified")
    with pytest.raises(InputError, match="as in --dtype"):
        check("modified", against=f"{RUN}:modified", quantity="function")
    assert check("modified", against=f"{RUN}:modified", quantity="function", dtype="float64")
    assert check(f"{RUN}:taylor", against="taylor", quantity="radau")


def test_code_wins_over_a_path_of_its_name(good):
    saved(good.assign(value=1.5), "modified")
    assert check("modified", against=good)
    assert not check("./modified", against=good)
    study("standard", points=good[:40], out="mine", bounds=False)
    Path("mine.py").write_text("def standard(n, alpha, x):\n    return 1.5\n")
    assert not check("mine:standard", against=good[:40])
    assert check("./mine:standard", against="standard")
    Path("mine.py").rename("script")
    assert not check("./script:standard", against=good[:40])


def test_a_rule_is_checked_part_by_part():
    table = grid(quantity="gauss", n=[5, 12], alpha=[0, 0.5])
    cells = table[["n", "alpha", "index", "part"]].itertuples(index=False)
    table["value"] = [roots_genlaguerre(n, a)[int(part == "weight")][k] for n, a, k, part in cells]
    assert check(table, against="scipy")
    assert check(table, save="baseline")
    assert check("scipy", baseline="baseline")
    assert not check(spoilt(table, table["part"] == "weight", by=1e-9), baseline="baseline")
    for fewer in (table[:-1], table[table["part"] == "node"]):
        assert "lacks" in check(fewer, against=table).obstacles[0]
        assert "lacks" in check(fewer, points=table).obstacles[0]
