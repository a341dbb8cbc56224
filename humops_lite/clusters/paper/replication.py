"""Recompute the rows of published.csv: Parvin et al. (2018), Section 4.

The paper's demand is private, so no printed output can be recomputed. The two counts
from Table 8 do not depend on the data, and we take them from a stand-in.
"""

import numpy as np

from humops_lite.clusters import experiments
from humops_lite.clusters.paper import claims
from humops_lite.teaching.ledger import Computed


def recompute() -> dict[str, Computed]:
    """Give the computed value of every row, by id."""
    table = experiments.bounds()
    lower, upper = table.pooling_bound, table.decomposed_cost
    return {
        "clusters-127": float((lower > upper).sum()),
        "clusters-128": float((np.diff(upper) > 0).sum()),
        **claims.verdicts(),
    }
