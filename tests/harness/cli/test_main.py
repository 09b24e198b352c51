import os
import subprocess
import sys
from pathlib import Path

import pytest

from laguerre_lab.harness import InputError, load_run, study
from laguerre_lab.harness.cli import output
from laguerre_lab.harness.formats.run_folder import locked
from laguerre_lab.harness.targets import child, code

POINT = "--n 2 --alpha 0 --x 3"


def axis(count):
    return ",".join(map(str, range(count)))


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("", "required"),
        ("study modfied", "did you mean modified"),
        ("study missing.py:mine", "cannot read"),
        ("study mine.py", "which function"),
        ("study adaptive,k3=1", "no option 'k3'"),
        ("study modified --n -1", "n must be an integer from 0"),
        ("study modified --n 2.5", "n must be an integer"),
        ("study modified --n 1000000000000", "to 1,000,000"),
        pytest.param(
            f"study modified --n {axis(1000)} --alpha {axis(1000)} --x {axis(10_000)}",
            "10,000,000,000 rows",
            id="too many points",
        ),
        ("study modified --x nan", "x must be finite"),
        ("study modified --x 1e9 --dtype float16", "x must be finite"),
        ("study modified --alpha a", "alpha must be a real number"),
        ("study modified --dtype int8", "dtype must be one of"),
        ("study modified --quantity gauss", "computes polynomial"),
        ("study modified --points missing.csv", "missing.csv"),
        ("study taylor --n 5 --alpha -1", "alpha > -1"),
        (f"study modified {POINT} --jobs 0", "jobs must be"),
        (f"study modified {POINT} --timeout -1", "timeout must be"),
        (f"study modified {POINT} --resume", "--out"),
        (f"study modified {POINT} --out {os.devnull}/run", "cannot write to"),
        ("verify --profile fast", "invalid choice"),
        ("check modified --baseline missing", "cannot read the baseline"),
        ("check modified --against standard --save b", "only one of"),
        ("check modified --factor 0.5", "factor must be"),
        ("search modified --max-degree 1000000000", "max_degree must be"),
        ("explain taylor --n 1 --alpha 0 --x 1", "is a rule"),
        ("score missing.csv", "missing.csv"),
        ("report .", "not a run folder"),
        ("rule 1000000000000", "POINTS must be"),
        ("rule 5 --alpha -2", "alpha"),
        ("rule 5 --method tailor", "did you mean taylor"),
    ],
)
def test_bad_input_gets_one_line_and_status_2(cli, here, line, cause):
    status, out, err = cli(line)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert cause in err
    assert list(here.iterdir()) == []


@pytest.mark.parametrize("name", ["thesis.tex", "run.json"])
def test_a_folder_that_is_not_ours_is_left_alone(cli, here, name):
    Path(name).write_text("{}")
    assert cli(f"study modified {POINT} --out .").status == 2
    assert {file.name: file.read_text() for file in here.iterdir()} == {name: "{}"}


def test_a_second_run_replaces_the_first_and_keeps_the_users_files(cli):
    assert cli(f"study modified {POINT} --out run").status == 0
    Path("run/notes.txt").write_text("mine")
    assert cli("study eigenvalue --n 2 --alpha 0 --out run").status == 0
    assert set(load_run("run").errors["algorithm"]) == {"eigenvalue"}
    assert not Path("run/points.csv").exists()
    assert Path("run/notes.txt").read_text() == "mine"


def test_report_respects_the_lock_and_a_replaced_run_says_so(cli, here):
    first = study("standard", n=3, alpha=0, x=1, out="run")
    with locked(here / "run"):
        assert "another run is writing" in cli("report run").err
    study("modified", n=4, alpha=0, x=1, out="run")
    with pytest.raises(InputError, match="a later run has replaced"):
        first.table("errors")


WITH_LITTLE_MEMORY = """
import psutil, resource
from laguerre_lab.harness import study
from laguerre_lab.harness.cli import main, output
room = psutil.Process().memory_info().vms + 50 * 2**20
resource.setrlimit(resource.RLIMIT_AS, (room, room))
raise SystemExit(main.main())
"""


@pytest.mark.skipif(sys.platform != "linux", reason="other systems ignore the limit")
def test_running_out_of_memory_is_one_line_and_no_finding(here):
    line = f"study modified --n {axis(300)} --alpha {axis(100)} --x {axis(300)} --out run"
    command = [sys.executable, "-c", WITH_LITTLE_MEMORY, *line.split()]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (2, "laguerre-lab: out of memory\n")


def test_a_built_in_that_finds_no_memory_has_not_failed(cli, monkeypatch):
    monkeypatch.setattr(code.Named, "load", lambda self: lambda alpha, x: bytearray(2**60))
    status, _, err = cli(f"study modified {POINT} --out run")
    assert (status, err.count("\n")) == (2, 1)
    assert "out of memory; finished work is saved" in err


def test_a_process_that_cannot_start_is_no_crash_of_the_target(cli, monkeypatch):
    monkeypatch.setattr(child, "_BOOT", "raise MemoryError")
    status, _, err = cli(f"study modified {POINT} --timeout 5")
    assert (status, err.count("\n")) == (2, 1)
    assert "cannot start a process" in err
    assert "MemoryError" in err


def test_a_bug_of_ours_is_no_finding(cli, monkeypatch):
    monkeypatch.setitem(output.COMMANDS, "list", lambda family: 1 / 0)
    status, _, err = cli("list")
    assert status == 2
    assert "ZeroDivisionError" in err


@pytest.mark.parametrize(("chosen", "alpha"), [("", "α".encode()), ("ascii", rb"\u03b1")])
def test_a_pipe_gets_utf_8_unless_the_user_chose(chosen, alpha):
    ascii_locale = {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}
    done = subprocess.run(
        [sys.executable, "-m", "laguerre_lab.harness", "list"],
        env=os.environ | ascii_locale | {"PYTHONIOENCODING": chosen},
        capture_output=True,
    )
    assert alpha in done.stdout
