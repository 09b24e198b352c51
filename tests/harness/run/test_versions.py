from laguerre_lab.harness.run.versions import as_computed

HERE = {"versions": {"scipy": "2", "pandas": "3"}, "platform": "here", "notes": ["earlier"]}


def test_a_run_that_was_computed_here_is_as_it_began():
    assert as_computed(HERE, [{}, {}]) == HERE


def test_a_run_that_was_resumed_off_its_cluster_names_both():
    info = as_computed(HERE, [{"scipy": "1", "platform": "far"}, {}])
    assert info["versions"] == {"scipy": "1 and 2", "pandas": "3"}
    assert info["platform"] == "far and here"
    assert info["notes"][0] == "earlier"
    assert "scipy 1 and 2 (here 2)" in info["notes"][1]
