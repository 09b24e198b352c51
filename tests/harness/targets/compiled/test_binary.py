"""Two public implementations, as their users would name them."""

from pathlib import Path

from rationals import explicit_sum
from tools import need

from laguerre_lab.harness import study

GSL = "libgsl.so:gsl_sf_laguerre_n(int n, double alpha, double x)"
STANDARD_LIBRARY = """#include <cmath>
extern "C" double f(unsigned n, unsigned m, double x) { return std::assoc_laguerre(n, m, x); }
"""
# A recurrence of degree 20 rounds 100 times, each by half an ulp, and these x are beside no root.
TOLERANCE = 100 * 2.0**-53


def assert_near_the_explicit_sum(rows):
    assert len(rows) >= 4
    for row in rows.itertuples():
        true = explicit_sum(row.n, float(row.alpha), float(row.x))
        assert abs(row.value - true) <= TOLERANCE * abs(true)


def test_gsl_is_measured_from_its_library():
    need("libgsl")
    assert_near_the_explicit_sum(study(GSL, n=[5, 20], alpha=[0, 2.5], x=100).errors)


def test_an_abort_in_gsls_error_handler_loses_one_point(monkeypatch):
    need("libgsl")
    monkeypatch.setenv("LDLIBS", "-lgsl")
    Path("a.c").write_text(
        "#include <gsl/gsl_sf.h>\n"
        "double f(int n, double a, double x) { return 1 + a - x + gsl_sf_log(x / 2); }\n"
    )
    errors = study("a.c:f", n=1, alpha=2, x=[-2, 2]).errors
    assert (errors["status"].tolist(), errors["value"][1]) == (["crash", "ok"], 1)
    assert "ERROR: domain error" in errors["detail"][0]


def test_the_standard_library_is_measured_at_whole_alpha_without_being_told():
    need("c++")
    Path("std.cpp").write_text(STANDARD_LIBRARY)
    errors = study("std.cpp:f", n=[5, 20], x=[100, 200], bounds=False).errors
    assert set(errors["status"]) == {"ok"}
    assert (errors["alpha"] % 1 == 0).all()
    assert errors["alpha"].nunique() > 1
    assert_near_the_explicit_sum(errors[errors["alpha"] < 10])
