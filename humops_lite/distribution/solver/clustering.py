"""Single-linkage clustering of clinics by their flows (the paper's Section 4)."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.cluster.hierarchy import DisjointSet

from humops_lite.core import checks
from humops_lite.distribution.solver.results import Clusters

_MOST_CELLS = 100_000_000


def find_clusters(
    *, transshipments: ArrayLike, threshold: ArrayLike, max_size: int | None = None
) -> Clusters:
    """Link two clinics if one ever sends the other more than a threshold.

    A cluster is a set of clinics joined by links, directly or through others.

    Parameters
    ----------
    transshipments
        Units, of shape (scenarios, from, to), as in `Plan.transshipments`.
    threshold
        Units: one number, or one per receiving clinic. The paper's text has the
        receiver's mean monthly demand, and its formula the mean season's demand.
    max_size
        Take the links from the largest flow down, and skip any that would make a
        cluster larger than this.

    Returns
    -------
    Clusters
        The connected components of the links, with each lone clinic as one.

    Examples
    --------
    >>> flows = [[[0, 9, 0], [0, 0, 5], [0, 0, 0]]]  # 0 sends to 1, and 1 to 2
    >>> find_clusters(transshipments=flows, threshold=1).members
    [[0, 1, 2]]
    >>> find_clusters(transshipments=flows, threshold=1, max_size=2).members
    [[0, 1], [2]]
    """
    checks.size_limit(
        "The number of cells in transshipments",
        getattr(transshipments, "size", 0),
        limit=_MOST_CELLS,
        advice="Pass the largest flow of each pair as a single scenario.",
    )
    flows = checks.array("transshipments", transshipments, ndim=3, at_least=0)
    n = flows.shape[2]
    if flows.shape[1] != n:
        allowed = "of shape (scenarios, clinics, clinics)"
        raise checks.invalid("transshipments", flows.shape, allowed)
    level = checks.one_or_each(
        "threshold", threshold, count=n, per="clinic", at_least=0, infinite=True
    )
    most = n if max_size is None else checks.integer("max_size", max_size, at_least=1)

    largest = flows.max(axis=0)
    np.fill_diagonal(largest, 0)
    links = np.argwhere(largest > level)
    links = links[np.argsort(-largest[largest > level], kind="stable")]
    groups = DisjointSet(range(n))
    for i, j in links.tolist():
        if groups.subset_size(i) + groups.subset_size(j) <= most:
            groups.merge(i, j)
    members = sorted(map(sorted, groups.subsets()), key=lambda m: (-len(m), m[0]))
    labels = np.zeros(n, dtype=int)
    for label, clinics in enumerate(members):
        labels[clinics] = label
    return Clusters(
        labels=labels,
        sizes=np.bincount(labels),
        sender_share=float(largest.any(axis=1).mean()),
        links=links[labels[links[:, 0]] == labels[links[:, 1]]],
    )
