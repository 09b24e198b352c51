"""Every claim by name, with the words that a report adds to a run's table of claims."""

import pandas as pd

from laguerre_lab.harness.paper.claims import evaluation, residual_sizes, spectral
from laguerre_lab.harness.paper.claims.theorem_claims import claims_on

_TOPICS = (*evaluation.TOPICS, *spectral.TOPICS, *residual_sizes.TOPICS)
_OF_TOPICS = [claim for topic in _TOPICS for claim in topic.claims]
# The theorems' words do not depend on a run's bounds.
CLAIMS = {claim.name: claim for claim in (*_OF_TOPICS, *claims_on(pd.DataFrame()))}


def with_wording(claims: pd.DataFrame) -> pd.DataFrame:
    """Return a run's claims with the columns `title`, `correction` and `evidence` added."""
    wording = [_wording(row["claim"], row["verdict"]) for row in claims.to_dict("records")]
    columns = ["title", "correction", "evidence"]
    added = pd.DataFrame(wording, columns=columns, index=claims.index, dtype=str)
    return claims.assign(**{column: added[column] for column in columns})


def _wording(name: str, verdict: str) -> tuple[str, str, str]:
    if name not in CLAIMS:
        return name.replace("_", " "), "", ""
    claim = CLAIMS[name]
    return claim.title, claim.correction if verdict == claim.expected else "", claim.evidence
