"""The paper's Figures 1 to 5, on rounding errors in nodes, polynomials and functions."""

from itertools import product

from laguerre_lab.reports.figures.paper_figure import Panel, PaperFigure

_AGAINST = (
    "Each method receives the nodes rounded to double, and its error is against the true value "
    "at the exact node."
)
_ROUNDING = (
    "“Rounding the node” is the error of exact arithmetic at the rounded node: the paper's "
    "24-digit curve."
)


def _error_panels(*keys: str, first: int = 1) -> tuple[Panel, ...]:
    return tuple(Panel(key, f"node j, counted from {first}", "relative error") for key in keys)


FIGURES: tuple[PaperFigure, ...] = (
    PaperFigure(
        1,
        "Errors of the Gauss nodes, N = 256, α = 0",
        "First, Newton's method on the standard recurrence brings the large nodes below "
        "ε = 2.2e-16, but leaves the small ones no better than the eigenvalues. Second, on the "
        "modified recurrence, here run through Algorithm 1, it brings the small nodes down to "
        "about ε too. At most large nodes both reach the same double.",
        _error_panels("Before and after Newton", "Newton by each recurrence", first=0),
    ),
    PaperFigure(
        2,
        "Errors of the polynomial of degree N − 1 at the N Gauss nodes, α = 0",
        "The standard recurrence loses digits at the small nodes, where the modified one stays "
        "near what rounding the node costs. At N = 500 both overflow at the last nodes, which are "
        f"marked on the upper edge. {_AGAINST} {_ROUNDING}",
        _error_panels("N = 100", "N = 500"),
    ),
    PaperFigure(
        3,
        "The polynomial L of degree n and its difference δL from degree n − 1",
        "True values at the first 64 of 512 Gauss nodes. For small x the difference lies below "
        "the polynomial, except beside a zero of L. At n = 510 the nodes are themselves near "
        "zeros of L, and the ratio stays near one half.",
        tuple(
            Panel(f"α = {alpha}, n = {n}", "node x", "absolute value", x_scale="log", lines=True)
            for alpha, n in product((0, 2), (10, 100, 510))
        ),
    ),
    PaperFigure(
        4,
        "Errors of the Laguerre function of degree N − 1 at the N Gauss nodes, α = 0",
        "The paper gives its first panel as N = 100 and as N = 200, so both are drawn. At "
        "N = 1000 the standard recurrence underflows to 0, an error of 1, soon after j = 700. "
        "Algorithm 1 holds to the last node, though it ends about a digit above what rounding "
        f"the node costs. {_AGAINST} {_ROUNDING}",
        _error_panels("N = 100", "N = 200", "N = 1000"),
    ),
    PaperFigure(
        5,
        "Algorithm 1 and its rivals at the 1,000 Gauss nodes",
        "Algorithm 1 is several digits better at the small nodes. At the largest, Funaro's "
        "method is the better one if the logarithms in its conversion factor are summed exactly, "
        f"and the worse one with a running sum. The rivals are our reconstructions. {_AGAINST}",
        _error_panels("α = 0", "α = 1"),
    ),
)
