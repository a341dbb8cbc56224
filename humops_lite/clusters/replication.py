"""Recompute the rows of published.csv: Parvin et al. (2018), Section 4.

The paper's demand is private, so no printed output can be recomputed. The two counts
from Table 8 do not depend on the data, and we take them from a stand-in.
"""

import numpy as np

from humops_lite.clusters import cases, claims, decomposed_cost
from humops_lite.clusters.bounds import pooling_bound
from humops_lite.teaching.ledger import Computed


def recompute() -> dict[str, Computed]:
    """Give the computed value of every row, by id."""
    problem, clusters = cases.fourteen_clinics()
    stocks = range(48, 97, 6)
    upper = decomposed_cost(problem, clusters=clusters, total_stocks=stocks)
    lower = np.array([pooling_bound(problem, stock) for stock in stocks])
    return {
        "clusters-127": float((lower > upper).sum()),
        "clusters-128": float((np.diff(upper) > 0).sum()),
        **claims.verdicts(),
    }
