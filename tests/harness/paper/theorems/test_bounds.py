from user_recurrences import sloppy_by

from laguerre_lab.harness import study


def test_a_point_outside_the_hypotheses_is_never_held():
    points = [(5, 0, -1), (5, 0, 0), (5, 0, 2.5), (5, 1.25, 0.1), (5, -1, 0.1), (1, 0, 0.1)]
    bounds = study("standard", points=points, bounds="paper").bounds
    assert len(bounds.drop_duplicates(["n", "alpha", "x"])) == len(points)
    assert set(bounds["verdict"]) == {"outside"}


def test_a_sloppy_recurrence_keeps_the_theorem_and_breaks_the_rounding_model():
    bounds = study(sloppy_by(1e-10), "standard", n=100, alpha=0, x=0.01, bounds="paper").bounds
    violated = bounds[bounds["verdict"] == "violated"]
    assert set(zip(violated["algorithm"], violated["zeta"], strict=True)) == {
        ("sloppy", "a_priori")
    }


def test_the_witness_against_the_estimate_for_the_modified_recurrence():
    bounds = study("modified", n=128, alpha=0, x=2.0**-30).bounds
    sharp = bounds.query("check == 'pointwise_sharp' and eta == 0.25").set_index("zeta")
    witness = sharp.loc["a_priori_delta"]
    assert f"{witness['observed']:.1e} {witness['bound']:.1e}" == "3.5e-15 1.7e-17"
    assert sharp.index[sharp["verdict"] != "held"].tolist() == ["a_priori_delta"]
