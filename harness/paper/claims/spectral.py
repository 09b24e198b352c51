"""The claims and figures of the paper's section 4, grouped by the evidence that they share."""

from laguerre_lab.harness.paper.claims import spectral_algebraic as algebraic
from laguerre_lab.harness.paper.claims import spectral_exponential as exponential
from laguerre_lab.harness.paper.claims.claim import Topic
from laguerre_lab.harness.paper.claims.spectral_theorem import ELLIPTIC_THEOREM

TOPICS = (
    Topic("elliptic theorem", (ELLIPTIC_THEOREM,)),
    Topic(
        "exponential decay",
        (exponential.OPTIMAL_BETA, exponential.LEGENDRE_INSENSITIVE),
        (exponential.FIGURE_6,),
    ),
    Topic("algebraic decay", (algebraic.U2_ERROR, algebraic.U2_BETA_TREND), (algebraic.FIGURE_7,)),
    Topic("oscillating decay", (algebraic.U3_BETA_CONSTANT,), (algebraic.FIGURE_8,)),
)
