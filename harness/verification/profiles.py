"""How much each profile of `verify` runs."""

from dataclasses import dataclass

from laguerre_lab.harness.grids import fixed
from laguerre_lab.harness.grids.blocks import Site
from laguerre_lab.harness.grids.drawing import Density, draw, draw_rules
from laguerre_lab.harness.grids.regions import REGIONS, RULE_REGIONS


@dataclass(frozen=True)
class Profile:
    values: dict[str, Density]  # by float type
    rules: dict[str, Density]
    gauss_nodes: tuple[int, ...]
    map_per_decade: int
    running_points: int
    costly_claims: bool

    def sites(self, seed: int) -> list[Site]:
        highest = self.values["float64"].max_degree
        drawn = [draw(REGIONS, dtype, density, seed) for dtype, density in self.values.items()]
        drawn += [draw_rules(RULE_REGIONS, t, density, seed) for t, density in self.rules.items()]
        return [
            *(site for sites in drawn for site in sites),
            *fixed.gauss_nodes(self.gauss_nodes),
            *fixed.paper_rules(),
            *fixed.lattice(highest, self.map_per_decade),
            *fixed.theorem_corners(),
        ]


_OTHER_TYPES = ("float32", "float16", "longdouble")

PROFILES = {
    "quick": Profile(
        values={"float64": Density(1000, 2, 6), "float32": Density(100, 2, 3)},
        rules={"float64": Density(100, 2, 2)},
        gauss_nodes=(100,),
        map_per_decade=2,
        running_points=20,
        costly_claims=False,
    ),
    "standard": Profile(
        values={"float64": Density(4000, 4, 21)} | dict.fromkeys(_OTHER_TYPES, Density(500, 2, 6)),
        rules={"float64": Density(2000, 4, 6)},
        gauss_nodes=(100, 500, 1000),
        map_per_decade=4,
        running_points=120,
        costly_claims=True,
    ),
    "full": Profile(
        values={"float64": Density(100_000, 4, 21)}
        | dict.fromkeys(_OTHER_TYPES, Density(100_000, 2, 6)),
        rules={"float64": Density(100_000, 4, 6)} | dict.fromkeys(_OTHER_TYPES, Density(500, 2, 4)),
        gauss_nodes=(100, 500, 1000),
        map_per_decade=4,
        running_points=400,
        costly_claims=True,
    ),
}
