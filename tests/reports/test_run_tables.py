from by_hand import bound, table

from laguerre_lab.reports import run_tables


def test_the_digest_counts_every_chunk_and_keeps_the_tightest_row(monkeypatch):
    monkeypatch.setattr(run_tables, "_SAMPLE", 2)
    ratios = [0.1, 0.2, 0.6, 0.3, 0.9, 0.4]
    rows = [bound("outside", None, branch=None), *(bound(ratio=ratio) for ratio in ratios)]
    whole = table(rows, "bounds")
    digest = run_tables.digest_bounds([whole[:4], whole[4:]])
    assert digest.counts[["verdict", "branch", "rows"]].to_numpy().tolist() == [
        ["outside", 0, 1],
        ["held", 1, 6],
    ]
    assert digest.tightest["ratio"].tolist() == [0.9]
    assert (len(digest.sample), digest.sample["ratio"].max()) == (3, 0.9)
