def test_list_names_the_algorithms_and_regions(cli):
    assert {"adaptive", "newton_modified", "beside_root"} <= set(cli("list").out.split())
