"""Compiled code under the commands, from a file or a library."""

import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from compiled_sources import CPP, FORTRAN, C
from tools import build, need

from laguerre_lab.harness import InputError, assert_accurate, search, study
from laguerre_lab.harness.targets.resolver import resolve
from laguerre_lab.reports.commands import in_run

LINE = "double f(int n, double alpha, double x) { return 1 + alpha - x; }\n"
AT = {"n": 1, "alpha": 2, "x": 0.5}
STUDY = "--n 1 --alpha 2 --x 0.5 --out run"
BROKEN = r"""
#include <stdio.h>
#include <stdlib.h>
double f(int n, double alpha, double x) {
    puts("chatter"), fflush(stdout), fputs("more chatter\n", stderr);
    if (x == 2) fputs("two is\ntoo much\n", stderr), abort();
    for (volatile int forever = x == 3; forever;) {}
    return 1 + alpha - x;
}
"""


def values(*targets, **options):
    return study(*targets, **AT | options).errors["value"].tolist()


def test_a_file_may_have_headers_a_main_and_a_helper_named_as_one_of_libm(monkeypatch):
    Path("my code (new)").mkdir()
    Path("my code (new)/one.h").write_text("double gamma(double a) { return ONE + a; }\n")
    text = '#include "one.h"\nint main(void) { return 0; }\n' + LINE
    Path("my code (new)/a.c").write_text(text.replace("1 + alpha", "gamma(alpha)"))
    monkeypatch.setenv("CPPFLAGS", "-DONE=1")
    monkeypatch.setenv("CFLAGS", "-O0 -fno-builtin -fvisibility=hidden -s")
    assert values("my code (new)/a.c:f") == [2.5]


def test_a_compilers_error_is_shown_as_it_is(cli):
    Path("a.c").write_text(LINE.replace("- x", "- y"))
    own = subprocess.run(["cc", "-c", "a.c"], capture_output=True, text=True).stderr
    status, _, err = cli("check a.c:f")
    assert (status, own.count("\n") > 1) == (2, True)
    assert err == f"laguerre-lab: a.c does not compile with cc -O2:\n{own}"


@pytest.mark.parametrize(
    ("target", "advice"),
    [
        ("a.c", "as in a.c:mine"),
        ("b.c:f", "cannot read b.c: No such file"),
        ("a.c:plane", "did you mean plain?"),
        ("a.c:hidden", "remove `static`"),
        ("a.c:plain,k=1", "has no option 'k'"),
        (
            "a.cpp:generic",
            'extern "C" double mine(int n, double alpha, double x) { return gen',
        ),
        ("needy.c:f", "undefined symbol: elsewhere; name the library"),
        ("./text.so:f", "./text.so does not load"),
        ("libnowhere.so.3:f", "libnowhere.so.3 does not load"),
    ],
)
def test_what_cannot_be_called_says_why(target, advice):
    need("c++" if ".cpp" in target else "cc")
    Path("a.c").write_text(C)
    Path("a.cpp").write_text(CPP)
    Path("needy.c").write_text("extern double elsewhere;\n" + LINE.replace("1", "elsewhere"))
    Path("text.so").write_text(LINE)
    with pytest.raises(InputError, match=re.escape(advice)):
        resolve([target])


def test_a_missing_compiler_is_named(monkeypatch):
    Path("a.c").write_text(LINE)
    monkeypatch.setenv("CC", "./no-such-cc")
    with pytest.raises(InputError, match=r"cannot run the C compiler \./no-such-cc.*in CC"):
        resolve(["a.c:f"])


def test_an_importable_module_wins_over_a_file_unless_the_path_is_forced():
    Path("pack").mkdir()
    Path("pack/c.py").write_text("def f(n, alpha, x):\n    return -x\n")
    Path("pack.c").write_text(LINE)
    assert values("pack.c:f", "./pack.c:f") == [-0.5, 2.5]


def test_code_that_prints_aborts_or_hangs_loses_only_those_points(capfd):
    Path("a.c").write_text(BROKEN)
    errors = study("a.c:f", n=1, alpha=2, x=[1, 2, 3, 4], timeout=0.3).errors
    assert errors["status"].tolist() == ["ok", "crash", "timeout", "ok"]
    assert errors["detail"][1].endswith('after writing "two is too much"')
    assert "chatter" not in "".join(capfd.readouterr())


def test_what_cpp_throws_is_an_error_of_that_point():
    need("c++")
    Path("a.cpp").write_text(CPP)
    errors = study("a.cpp:throws", n=1, alpha=2, x=[-1, 1]).errors
    assert errors["status"].tolist() == ["error", "ok"]
    assert "x is negative" in errors["detail"][0]


def test_a_library_with_no_list_is_not_called_in_another_type_than_its_own():
    Path("a.c").write_text(C)
    build("cc -O2 a.c -o liba.so.1.2 -lm")
    names = ["plain", "single", "extended"]
    found = resolve([f"liba.so.1.2:{name}" for name in names])
    assert [t.dtypes for t in found] == [("float64",), ("float32",), ("longdouble",)]
    with pytest.raises(InputError, match=re.escape("'./liba.so.1.2:no_alpha(int n, double x)'")):
        resolve(["./liba.so.1.2:no_alpha"])


def test_a_library_with_x_before_alpha_is_offered_the_list_that_mends_it():
    swapped = "double f(int n, double x, double a) { return plain(n, a, x); }\n"
    Path("a.c").write_text(C + swapped)
    build("cc -O2 a.c -o liba.so -lm")
    with pytest.raises(InputError, match="name it as") as refusal:
        resolve(["./liba.so:f"])
    assert values(str(refusal.value).split("'")[1]) == [2.5]


def test_a_guessed_prototype_is_admitted_when_the_values_are_wrong():
    Path("a.c").write_text(LINE + "double quadratic(double a, double x) { return a + x * x; }")
    build("cc -O2 a.c -o liba.so")
    [note] = study("./liba.so:quadratic", **AT).info["notes"]
    assert "taken to be double quadratic(int n, double alpha, double x)" in note
    assert study("./liba.so:f", **AT).info["notes"] == []


def test_a_function_of_floats_is_measured_in_float32_unasked():
    Path("a.c").write_text(C)
    assert study("a.c:single", **AT).errors[["dtype", "value"]].values.tolist() == [
        ["float32", 2.5]
    ]
    assert set(search("a.c:single", examples=20).errors["dtype"]) == {"float32"}
    assert_accurate("a.c:single", regions="at_zero", require="digits > 2", where="alpha >= 0")


def test_a_library_built_with_g_describes_itself():
    Path("a.c").write_text(C)
    build("cc -O2 -g a.c -o liba.so -lm")
    assert values("./liba.so:reordered") == [2.5]


def test_a_library_and_those_that_it_needs_travel_to_a_cluster():
    distributed = pytest.importorskip("distributed")
    Path("lib").mkdir()
    Path("lib/one.c").write_text("double one = 1;\n")
    Path("lib/a.c").write_text("extern double one;\n" + LINE.replace("1", "one"))
    build("cc lib/one.c -o lib/libone.so")
    build("cc lib/a.c -o lib/liba.so -Llib -lone -Wl,-rpath,$ORIGIN")
    targets = resolve(["lib/liba.so:f"])
    shutil.rmtree("lib")
    options = {"n_workers": 1, "processes": False, "protocol": "tcp", "host": "127.0.0.1"}
    with distributed.LocalCluster(**options, dashboard_address=None) as cluster:
        assert values(*targets, scheduler=cluster.scheduler_address) == [2.5]


def test_flush_to_zero_holds_for_the_target_and_for_nobody_else():
    text = LINE.replace("1 + alpha - x", "n * (x + x)")
    Path("a.c").write_text(text)
    # Newer compilers link this start-up code only into programs.
    start = subprocess.check_output(["cc", "-print-file-name=crtfastmath.o"], text=True).strip()
    build(f"cc a.c {start} -o fast.so")
    build("cc a.c -o exact.so")
    Path("shim.py").write_text(
        "import ctypes\nctypes.CDLL('./fast.so')\n"
        "def f(alpha, x):\n    while True:\n        yield x + x\n"
    )
    tiny = [5e-324, 1e-323]
    found = values("./fast.so:f", "./exact.so:f", "shim.py:f", x=tiny, jobs=1)
    assert sorted(found) == [0, 0, 0, 0, 1e-323, 2e-323]
    [fast] = resolve(["./fast.so:f"])
    assert fast.load()(1, np.float64(0), np.float64(5e-324)) == 0  # in this very process
    assert sys.float_info.min / 2 > 0


@pytest.mark.parametrize(
    ("file", "text", "flags"),
    [("a.cpp", CPP, "-O2 -g -flto"), ("a.f90", FORTRAN, "-O2 -g")],
    ids=["C++", "Fortran"],
)
def test_an_unchanged_source_gives_the_same_binary(monkeypatch, file, text, flags):
    need("c++", "gfortran")
    Path(file).write_text(text)
    monkeypatch.setenv("CXXFLAGS", flags)
    monkeypatch.setenv("FFLAGS", flags)
    name = {"a.cpp": "throws", "a.f90": "bound"}[file]
    first, second = resolve([f"{file}:{name}"] * 2)
    assert first.build == second.build


def test_a_run_records_its_build_and_resumes_only_the_same(cli, monkeypatch):
    Path("a.c").write_text(LINE)
    monkeypatch.setenv("CFLAGS", "-O1 -Wall")
    run = study("a.c:f(n, alpha, x)", **AT, out="run")
    build = json.loads(Path("run/run.json").read_text())["targets"][0]["build"]
    assert (build["compiler"], build["flags"], len(build["sha256"])) == ("cc", "-O1 -Wall", 64)
    assert build["compiler_version"] in subprocess.check_output(["cc", "--version"], text=True)
    assert build["sha256"] in Path("run/index.html").read_text(encoding="utf-8")
    row = run.errors.iloc[0].to_dict()
    assert in_run(row, run.info).startswith(
        "CFLAGS='-O1 -Wall' laguerre-lab study 'a.c:f(n, alpha, x)' --n 1"
    )

    assert values("a.c:f(n, alpha, x)", out="run", resume=True) == [2.5]
    Path("a.c").write_text(LINE.replace("- x", "+ x"))
    with pytest.raises(InputError, match="the binary of polynomial/f has changed"):
        values("a.c:f", out="run", resume=True)
    monkeypatch.setenv("CFLAGS", "-O1")
    with pytest.raises(InputError, match="the list of flags for polynomial/f has changed"):
        values("a.c:f", out="run", resume=True)


def test_resuming_notices_a_rebuild_behind_a_shim(cli):
    Path("a.c").write_text(LINE)
    build("cc a.c -o liba.so")
    Path("shim.py").write_text(
        "from ctypes import CDLL, c_double\n"
        "def f(n, alpha, x):\n"
        "    f = CDLL('./liba.so').f\n"
        "    f.restype = c_double\n"
        "    return f(n, c_double(alpha), c_double(x))\n"
    )
    assert cli(f"study shim.py:f {STUDY}").status == 0
    assert cli(f"study shim.py:f {STUDY} --resume").status == 0
    Path("a.c").write_text(LINE.replace("- x", "+ x"))
    build("cc a.c -o liba.so")
    status, _, err = cli(f"study shim.py:f {STUDY} --resume")
    assert (status, "the library liba.so behind polynomial/f has changed" in err) == (2, True)


def test_compiled_code_stands_on_either_side_of_a_check():
    Path("a.c").write_text(C)
    points = [(n, 0.3, k * 1e-5) for n in (3, 500, 1000) for k in range(1, 21)]
    with pytest.raises(AssertionError, match=r"laguerre-lab study a\.c:plain"):
        assert_accurate("a.c:plain", points=points, jobs=1)
    assert_accurate("modified", against="a.c:plain", points=points, jobs=1)


def test_search_finds_where_compiled_code_is_wrong():
    Path("a.c").write_text(C.replace("return hidden(n", "return (n > 9) + hidden(n"))
    worst = search("a.c:plain", regions="near_zero", max_degree=20, examples=60, jobs=1).errors
    assert worst["n"][0] > 9
    assert worst["abs_error"][0] == pytest.approx(1)


def test_a_library_that_is_wrong_for_negative_alpha_passes_only_where_it_says(cli):
    partial = "double f(int n, double a, double x) { return a < 0 ? 0 : plain(n, a, x); }\n"
    Path("a.c").write_text(C + partial)
    build("cc -O2 -ffp-contract=off a.c -o libnew.so -lm")
    line = "check ./libnew.so:f --against standard --regions oscillatory --max-degree 20"
    status, out, _ = cli(line)
    assert (status, bool(re.search(r"alpha = -0\.\d+, x = \S+ it is wrong", out))) == (1, True)
    assert cli(f"{line} --where 'alpha >= 0'").status == 0
