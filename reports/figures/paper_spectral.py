"""The paper's figures 6 to 8, on the convergence of the spectral methods."""

from laguerre_lab.reports.figures.paper_figure import Panel, PaperFigure


def _convergence(solution: str, x_scale: str) -> tuple[Panel, ...]:
    return (Panel(solution, "degree N", "L² error over the half line", x_scale, lines=True),)


FIGURES: tuple[PaperFigure, ...] = (
    PaperFigure(
        6,
        "The scale β for the solution u₁ = sin(2x)·exp(−x)",
        "Solving −u″ + 2u = f. Each Laguerre curve is straight, so convergence is geometric, and "
        "the steepest is at β* = 2|z| = 4.47, which reaches rounding level by N = 80. Mapped "
        "Legendre with a good scale s keeps pace with β = 1, but stays far from β*.",
        _convergence("u₁ = sin(2x)·exp(−x)", "linear"),
    ),
    PaperFigure(
        7,
        "The algebraically decaying solution u₂ = (1+x)^(−5/2)",
        "A smaller β starts later and ends lower, so the best β falls as N grows. Every Laguerre "
        "curve settles to N⁻², the size of the tail beyond the last node, and mapped Legendre to "
        "N⁻⁴. These errors include that tail; a discrete norm, which omits it, is far smaller.",
        _convergence("u₂ = (1+x)^(−5/2)", "log"),
    ),
    PaperFigure(
        8,
        "The oscillating solution u₃ = sin(2x)·(1+x)^(−7/2)",
        "β = 4, twice the frequency, gives the lowest curve at every large N, so it can be tuned "
        "on a coarse grid. Mapped Legendre needs a scale s that grows with N, and is still behind.",
        _convergence("u₃ = sin(2x)·(1+x)^(−7/2)", "log"),
    ),
)
