from laguerre_lab.harness import search

QUICK = {"examples": 60, "max_degree": 100, "jobs": 1}


def test_the_line_that_drops_the_digits_of_x_is_named(tmp_path):
    run = search("standard", regions="near_zero", out=tmp_path, **QUICK)
    [found] = run.info["causes"].values()
    assert "the rounding of 2 * k + alpha + 1 - x" in found["cause"]
    assert found["lines"][0]["share"] > 0.5


def test_an_overflow_is_traced_to_its_product(tmp_path):
    run = search("standard", regions="overflow_edge", out=tmp_path, **QUICK)
    assert "overflow in" in next(iter(run.info["causes"].values()))["cause"]


def test_code_that_raises_or_cannot_be_traced_is_said_to(tmp_path):
    def raises(n, alpha, x):
        raise RuntimeError("boom")

    def cause(target, **options):
        run = search(target, out=tmp_path, **QUICK | options)
        return next(iter(run.info["causes"].values()))["cause"]

    assert "RuntimeError: boom" in cause(raises, regions="near_zero")
    assert "eval_genlaguerre" in cause("scipy", regions="near_zero")
    assert "No line can be named" in cause("eigenvalue", quantity="gauss", examples=6, max_degree=9)
