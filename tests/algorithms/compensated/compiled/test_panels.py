"""The panels' bound against true errors, and their values against the oracle."""

import tracemalloc

import numba
import numpy as np
import pytest
from value_errors import mpf, precise, truth, ulps

from laguerre_lab.algorithms import laguerre, laguerre_function, set_threads
from laguerre_lab.algorithms.compensated.compiled import panels, sweeps
from laguerre_lab.algorithms.compensated.compiled.job import Job
from laguerre_lab.algorithms.compensated.request import Request
from laguerre_lab.algorithms.kernels import lanes, panel_rows

KINDS = [(0, False), (2, False), (0, True), (1, True), (8, True)]
#: n, alpha and a range of x: around 0, across the roots, beyond them, and at a hard alpha.
RANGES = [
    (200, 0.5, -0.1, 0.1),
    (200, 0.0, 0, 900),
    (60, 0.1, -900, 900),
    (200, -0.999, 0, 3),
    (100, -3.5, -1, 50),
    (100, 30.3, 0, 20),
    (40, 1000.1, 0, 2500),
    (1, 0.3, -3, 20),
]


@numba.njit(error_model="numpy")
def ball_at(table, row, x):
    starts, out = np.full(lanes.WIDTH, row * panel_rows.ROW), np.empty((4, lanes.WIDTH))
    ball = panel_rows.ball_at(table, starts, 0, lanes.broadcast(x))
    for part in range(4):
        lanes.store(out, part * lanes.WIDTH, ball[part])
    return out[:, 0]


def errors_over_bounds(n, alpha, lowest, highest, kind, count=12):
    """Return error / radius at both edges of some panels, where there is a radius."""
    order, weighted = kind
    degree = n if weighted else max(n - order, 1)
    job = Job(np.array([degree]), np.array([alpha]), np.empty(10**5), Request(*kind))
    density = np.sqrt(n + abs(alpha + 1) / 2) / panel_rows.HALF_ANGLE
    first, last = (int(np.floor(np.sign(x) * density * abs(x) ** 0.5)) for x in (lowest, highest))
    built = panels.build(job, panels.Layout(density, first, last + 1, 0))
    ratios = []
    for index in np.unique(np.linspace(first, last, count).astype(int)):
        for edge in index, index + 1:
            x = edge * abs(edge) / density**2
            high, low, radius, power = ball_at(built.table, built.rows[index - first], x)
            if np.isfinite(radius):
                true = truth(degree if weighted else degree + order, alpha, x, *kind)
                error = mpf(high) + mpf(low) - precise.ldexp(true, -int(power))
                ratios.append(float(abs(error) / mpf(radius)))
    return ratios


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("where", RANGES)
def test_errors_on_panel_edges_are_within_the_bound(where, kind):
    ratios = errors_over_bounds(*where, kind)
    assert len(ratios) >= 12
    assert max(ratios) <= 1


@pytest.mark.parametrize("where", RANGES[:3] + RANGES[5:7])
@pytest.mark.parametrize("wrong", [0, 1])
def test_the_bound_carries_a_seeds_error_along_the_march(where, wrong, monkeypatch):
    """Rounding in the last step hides the march's own errors, so these are made far larger."""
    seeds = panels._seeds

    def spoilt(job, centres):
        balls = seeds(job, centres)
        high, low, radius, _ = balls[wrong]
        low += high * 2.0**-55
        radius += abs(high) * 2.0**-55 * 1.001
        return balls

    monkeypatch.setattr(panels, "_seeds", spoilt)
    ratios = errors_over_bounds(*where, (0, True), count=40)
    assert 0.05 < max(ratios) <= 1


def count_swept(monkeypatch):
    """Return a list that gets the size of each job that falls to the recurrence."""
    sizes, in_pairs = [], sweeps.in_pairs

    def counted(job, out, factors):
        sizes.append(len(job.x))
        return in_pairs(job, out, factors)

    monkeypatch.setattr(sweeps, "in_pairs", counted)
    return sizes


@pytest.mark.parametrize(
    ("function", "options"),
    [
        (laguerre, {}),
        (laguerre, {"derivative": 20}),
        (laguerre_function, {}),
        (laguerre_function, {"derivative": 2, "normalized": True}),
        (laguerre_function, {"orthonormal": True}),
    ],
)
@pytest.mark.parametrize(
    ("n", "alpha", "x"),
    [
        (1000, 0.5, np.linspace(0, 4500, 20_000)),  # overflow, and subnormals' neighbours
        (1000, 0.1, np.logspace(-320, 1, 5000)),
        (300, 7.7, np.linspace(0, 4000, 20_000)),  # through the subnormals
        (2500, 0, np.linspace(3, 10_000, 4001)),  # fewer points than panels; seeds in triples
    ],
)
def test_long_arrays_take_the_fast_way_to_the_bits_of_short_ones(
    function, options, n, alpha, x, monkeypatch
):
    short = np.concatenate([function(n, alpha, part, **options) for part in np.array_split(x, 200)])
    swept = count_swept(monkeypatch)
    assert function(n, alpha, x, **options).tobytes() == short.tobytes()
    assert sum(swept) < len(x) / 100


@pytest.mark.parametrize("kind", KINDS)
def test_values_are_correctly_rounded(kind, monkeypatch):
    x = np.random.default_rng(0).uniform(-300, 1700, 20_000)
    swept = count_swept(monkeypatch)
    values = (laguerre_function if kind[1] else laguerre)(400, 2.3, x, derivative=kind[0])
    assert sum(swept) < len(x) / 10
    assert max(ulps(values[k], truth(400, 2.3, x[k], *kind)) for k in range(40)) <= 0.5


def test_points_that_panels_cannot_serve_are_handed_on(monkeypatch):
    roots = np.polynomial.laguerre.laggauss(100)[0]
    odd = np.array([*roots, np.nan, np.inf, -np.inf, 1e300, -1e6, 5000, -0.0])
    expected = [laguerre(100, 0, point) for point in odd]
    swept = count_swept(monkeypatch)
    values = laguerre(100, 0, np.append(odd, np.linspace(0, 400, 50_000)))
    np.testing.assert_array_equal(values[: len(odd)], expected)
    assert 50 < sum(swept) < 200
    assert np.isnan(laguerre(100, 0, np.full(50_000, np.nan))).all()


def test_bits_do_not_depend_on_how_threads_share_the_march():
    x, previous = np.linspace(0, 40_000, 30_000), set_threads(1)
    try:
        alone = laguerre_function(10_000, 0.5, x)
        set_threads(3)
        assert laguerre_function(10_000, 0.5, x).tobytes() == alone.tobytes()
    finally:
        set_threads(previous)


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
def test_memory_beyond_the_result_does_not_grow_with_the_points(dtype):
    def spare_bytes(points):
        x = np.linspace(0, 400, points, dtype=dtype)
        tracemalloc.start()
        size = laguerre_function(100, 0.5, x).nbytes
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return peak - size

    previous = set_threads(1)
    try:
        spare_bytes(10**5)  # may compile
        assert spare_bytes(4 * 10**6) < spare_bytes(10**5) + 10**6
    finally:
        set_threads(previous)
