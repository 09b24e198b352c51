from by_hand import bound, table

from laguerre_lab.reports import bound_digest


def digest(rows, cut):
    whole = table(rows, "bounds")
    return bound_digest.digest_bounds([whole[:cut], whole[cut:]])


def test_a_point_counts_once_under_its_worst_verdict_however_many_rows_it_has():
    rows = [
        bound(algorithm=name, n=n, eta=eta) for name in "ab" for n in (2, 3) for eta in (0.2, 1)
    ]
    rows += [bound("violated", 2, algorithm="b", n=3), bound(n=2, dtype="float32")]
    rows += [bound("outside", None, branch=None, n=n) for n in (2, 9)]
    rows += [bound("undecided", None, branch=None, n=5)]
    found = digest(rows, 3)
    assert found.tally()[:4] == (1, 1, 2, 1)
    assert found.tally(algorithm="a", branch=[1, 2])[:4] == (0, 0, 3, 0)
    assert found.tally(check="linear") == (0, 0, 0, 0, None)
    assert found.algorithms(verdict="violated") == ["b"]


def test_the_tightest_row_of_any_chunk_is_kept_and_is_in_the_sample(monkeypatch):
    monkeypatch.setattr(bound_digest, "_SAMPLE", 2)
    found = digest([bound(ratio=ratio) for ratio in (0.1, 0.2, 0.6, 0.3, 0.9, 0.4)], 3)
    assert found.tally().tightest["ratio"] == 0.9
    assert (len(found.sample), found.sample["ratio"].max()) == (3, 0.9)
