"""Recompute the rows of published.csv: Parvin et al. (2018), Section 3.

The paper's demand is private, so no printed output can be recomputed. Every row with
a value is a claim, tested on made-up demand.
"""

from humops_lite.distribution.paper import claims, sensitivity
from humops_lite.teaching.ledger import Computed


def recompute() -> dict[str, Computed]:
    """Give the computed value of every row, by id."""
    return {**claims.verdicts(), **sensitivity.verdicts()}
