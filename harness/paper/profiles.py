"""How much each profile of `verify` runs."""

from dataclasses import dataclass

from laguerre_lab.harness.paper import fixed_points
from laguerre_lab.harness.points.sample import Density, Sample
from laguerre_lab.harness.points.space import Grid, Space


@dataclass(frozen=True)
class Profile:
    values: dict[str, Density]  # by float type
    rules: dict[str, Density]
    gauss_nodes: tuple[int, ...]
    map_per_decade: int
    running_points: int
    linear_points: int  # the fewest at which the linear theorem must be seen to hold
    costly_claims: bool

    def grids(self, values: Space, rules: Space, seed: int) -> list[Grid]:
        """Return a draw from every region in each type, and then the fixed sites."""
        drawn = [
            Grid(space, space.draw(space.regions, Sample(dtype, density, seed)))
            for space, densities in ((values, self.values), (rules, self.rules))
            for dtype, density in densities.items()
        ]
        highest = self.values["float64"].max_degree
        return [
            *drawn,
            Grid(values, fixed_points.gauss_nodes(self.gauss_nodes)),
            Grid(rules, fixed_points.paper_rules()),
            Grid(values, fixed_points.lattice(highest, self.map_per_decade)),
            Grid(values, fixed_points.theorem_corners()),
        ]


#: The paper's theorems are checked here. Elsewhere most points lie outside their hypotheses.
BOUND_REGIONS = ("theorem", "theorem_corners", "alpha_near_minus_one")
_OTHER_TYPES = ("float32", "float16", "longdouble")

PROFILES = {
    "quick": Profile(
        values={"float64": Density(1000, 2, 6), "float32": Density(100, 2, 3)},
        rules={"float64": Density(100, 2, 2)},
        gauss_nodes=(100,),
        map_per_decade=2,
        running_points=20,
        linear_points=500,
        costly_claims=False,
    ),
    "standard": Profile(
        values={"float64": Density(4000, 4, 21)} | dict.fromkeys(_OTHER_TYPES, Density(500, 2, 6)),
        rules={"float64": Density(2000, 4, 6)},
        gauss_nodes=(100, 500, 1000),
        map_per_decade=4,
        running_points=120,
        linear_points=2000,
        costly_claims=True,
    ),
    "full": Profile(
        values={"float64": Density(100_000, 4, 21)}
        | dict.fromkeys(_OTHER_TYPES, Density(100_000, 2, 6)),
        rules={"float64": Density(100_000, 4, 6)} | dict.fromkeys(_OTHER_TYPES, Density(500, 2, 4)),
        gauss_nodes=(100, 500, 1000),
        map_per_decade=4,
        running_points=400,
        linear_points=2000,
        costly_claims=True,
    ),
}
