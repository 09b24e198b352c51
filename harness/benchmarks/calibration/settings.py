"""What is calibrated for each family, in how many draws, and what is required of it."""

from typing import NamedTuple

from laguerre_lab.harness.families.laguerre.record import LAGUERRE


class Setting(NamedTuple):
    family: str
    quantity: str
    dtype: str
    draws: int
    lossy_draws: int  # the first so many of them try the losses too
    required: bool = False  # whether its rates of catching are. No setting may have a false alarm

    @property
    def lean(self) -> bool:
        """Laguerre's draws try every change. Five more families' would take hours."""
        return self.family != LAGUERRE.name


_OF_LAGUERRE = (
    Setting(LAGUERRE.name, "polynomial", "float64", 1000, 300, required=True),
    Setting(LAGUERRE.name, "polynomial", "float32", 50, 50),
    Setting(LAGUERRE.name, "function", "float64", 25, 25),
    Setting(LAGUERRE.name, "polynomial_derivative", "float64", 25, 25),
    Setting(LAGUERRE.name, "function_derivative", "float64", 25, 25),
    Setting(LAGUERRE.name, "gauss", "float64", 4, 4),
)
_FEW_DRAWS = (
    ("polynomial", "float32", 4),
    ("polynomial_normalized", "float64", 2),
    ("orthonormal", "float64", 2),
    ("gauss", "float64", 1),
)
_MAIN_DRAWS = 200
#: Hermite's polynomial overflows from degree 270, so the higher degrees need another quantity.
_ALSO_MAIN = {"hermite": ["orthonormal"]}


def settings_of(family: str) -> list[Setting]:
    if family == LAGUERRE.name:
        return list(_OF_LAGUERRE)
    main = [(quantity, "float64") for quantity in ["polynomial", *_ALSO_MAIN.get(family, [])]]
    settings = [Setting(family, *kind, _MAIN_DRAWS, _MAIN_DRAWS, required=True) for kind in main]
    for quantity, dtype, draws in _FEW_DRAWS:
        if (quantity, dtype) not in main:
            settings.append(Setting(family, quantity, dtype, draws, draws))
    return settings
