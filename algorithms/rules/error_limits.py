"""The documented accuracy of the rules.

Each limit has the shape of the error's cause. Its constant is at least 4 times the largest
seen in float32, float64 and long double, with up to 4,000 points and alpha up to 1,000.
"""

from laguerre_lab.algorithms.accuracy import Accuracy

_NODE = "part == 'node'"
_ANY_WEIGHT = "part != 'node' and normal"
_WEIGHT = "part == 'weight' and normal"


def _moved_by_n_eps(where: str, margin: int) -> tuple[Accuracy, ...]:
    """Return the limits for nodes with an absolute error of n eps, and so for their weights."""
    node = "(n + alpha + 1) * (1 + n / (1 + n * x))"
    return (
        Accuracy(f"{margin} * {node}", f"{_NODE} and {where}"),
        Accuracy(f"{margin} * ((2 + alpha) * {node} + n**2)", f"{_ANY_WEIGHT} and {where}"),
    )


# LAPACK does not promise a tiny first eigenvalue even its sign.
EIGENVALUE = _moved_by_n_eps("alpha > -0.9 and (n <= 200 or dtype != 'float32')", 16)

# Past these sizes L overflows at the last nodes.
NEWTON_STANDARD = _moved_by_n_eps(
    "(n <= 20 and alpha <= 10 or n <= 300 and alpha <= 100 and dtype != 'float32')", 8
)

# Rounding k + alpha acts as a change of n eps in alpha, which moves the first nodes most.
# A weight also takes on its node's error, through exp(-x).
NEWTON_MODIFIED = (
    Accuracy("16 + 8 * n / (1 + (n * x)**0.5)", _NODE),
    Accuracy("16 * (n + alpha + 2)", "part in ['scaled_weight', 'log_weight'] and normal"),
    Accuracy("16 * (n + alpha + 2 + x)", _WEIGHT),
)

# Both overflow not far past this size. SciPy's first node can be negative near alpha = -1.
_PEERS_WORK = "n <= 150 and alpha > -0.9 and alpha <= 100"
SCIPY = (
    Accuracy("16 * (n + 1)", f"{_NODE} and {_PEERS_WORK}"),
    Accuracy("64 * (n**2 + alpha + 1)", f"{_WEIGHT} and {_PEERS_WORK}"),
)
NUMPY = (
    Accuracy("4 + n**2", f"{_NODE} and {_PEERS_WORK}"),
    Accuracy("128 * n**2", f"{_WEIGHT} and {_PEERS_WORK}"),
)

TAYLOR = (Accuracy("0.51", "normal", metric="ulp_error", right_out_of_range=True),)
