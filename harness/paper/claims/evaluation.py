"""The claims and figures of the paper's sections 2 and 3, apart from its error theorems."""

from laguerre_lab.harness.paper.claims import (
    asymptotics,
    identities,
    last_weights,
    newton,
    range_limits,
    rivals,
    small_arguments,
    thousand_nodes,
)
from laguerre_lab.harness.paper.claims.claim import Topic

TOPICS = (
    Topic(
        "formulas and nodes",
        (
            identities.IDENTITIES,
            asymptotics.NODE_ASYMPTOTICS,
            last_weights.LAST_WEIGHTS,
            last_weights.LAST_WEIGHT_16,
            newton.NEWTON_FORMULA,
            newton.NEWTON_GAIN,
            newton.NODES_256,
        ),
        (newton.FIGURE_1,),
    ),
    Topic(
        "polynomials",
        (
            small_arguments.DIGITS_GAINED,
            range_limits.OVERFLOW_500,
            range_limits.LARGEST_RULE_362,
            small_arguments.DIFFERENCE_SMALLER,
        ),
        (small_arguments.FIGURE_2, small_arguments.FIGURE_3),
    ),
    Topic(
        "functions",
        (
            range_limits.UNDERFLOW_383,
            range_limits.THRESHOLDS_80,
            thousand_nodes.STANDARD_RANGE_1000,
            thousand_nodes.ADAPTIVE_1000,
            thousand_nodes.MATCHES_24_DIGITS,
            rivals.BEATS_RIVALS,
        ),
        (thousand_nodes.FIGURE_4, rivals.FIGURE_5),
    ),
)
