def test_study_takes_negative_numbers_and_writes_nothing_unasked(cli, here):
    status, out, _ = cli("study modified --n 1 --alpha -0.5,2 --x -1e-1")
    assert status == 0
    assert [line.split()[4] for line in out.splitlines()[2:]] == ["0.6", "3.1"]
    assert list(here.iterdir()) == []


def test_a_printed_command_reproduces_its_row(cli):
    out = cli("study standard --regions near_zero --dtype float32").out
    _, error, _, command = out.splitlines()[-1].split(maxsplit=3)
    assert cli(command).out.split()[-2:] == [error, "ok"]


def test_it_says_which_is_better_and_which_keeps_the_linear_bound(cli):
    command = "study standard modified --n 10,100,1000 --alpha 0 --x 1e-3"
    out = " ".join(cli(command).out.split())
    assert "Which is more accurate? modified leads by" in out
    assert "standard breaks it at 2 of 3 points, up to 12.8 times over" in out
    assert "modified keeps it at all 3 points; here its error, relative to the curve, grows" in out
    assert "linear bound" not in cli(f"{command} --no-bounds").out


def test_a_type_or_degree_that_is_not_supported_says_so(cli):
    out = cli("study scipy standard --n 2048,2049 --alpha 0 --x 1 --dtype float16").out
    assert [line.split()[-1] for line in out.splitlines()[2:6]].count("unsupported") == 3
    assert "it computes only in float64" in out
    assert "float16 cannot count past 2,048" in out
