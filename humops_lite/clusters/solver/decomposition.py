"""Manage a group of clinics as one, or as separate clusters (Section 4.3)."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from humops_lite.clusters.problem import Problem, among, limits
from humops_lite.clusters.problem.limits import Ints
from humops_lite.clusters.problem.size import limit_size
from humops_lite.clusters.solver.api import optimize
from humops_lite.core import checks
from humops_lite.core.checks import Floats
from humops_lite.core.progress import progress
from humops_lite.core.records import Record, about

_MOST_STOCK = 20_000  # sharing it out takes time in its square


class Comparison(Record):
    """Expected costs of three designs, each with its best placement of the stock.

    A gap is a design's extra cost, as a percentage of `integrated_cost`. It is
    infinite where only the integrated design costs nothing.
    """

    total_stocks: Ints = about("units in the whole group")
    integrated_cost: Floats = about("when any clinic may ship to any other")
    decomposed_cost: Floats = about("when stock moves only within clusters")
    baseline_cost: Floats = about("when nothing moves")
    decomposition_gap_percent: Floats = about("extra cost of separate clusters")
    baseline_gap_percent: Floats = about("extra cost of never shipping")


def compare_decomposition(
    problem: Problem, *, clusters: Iterable[Iterable[int]], total_stocks: ArrayLike
) -> Comparison:
    """Cost a group as one cluster, as several, and with no shipping: Table 7.

    Parameters
    ----------
    problem
        The whole group.
    clusters
        Lists of clinic indices, with each clinic in exactly one. Each cluster pays
        its own fixed cost.
    total_stocks
        The totals to compare at.

    Examples
    --------
    >>> from humops_lite.clusters import cases
    >>> result = compare_decomposition(
    ...     cases.group(4), clusters=[[0, 1], [2, 3]], total_stocks=[10, 24]
    ... )
    >>> result.baseline_gap_percent > result.decomposition_gap_percent
    array([ True,  True])
    """
    parts, totals = _checked(problem, clusters, total_stocks)
    most = int(totals.max())
    limit_size(problem, most, argument="total_stocks")
    integrated = _best_costs(problem, most)[totals]
    decomposed = _min_plus_convolution(problem, parts, most)[totals]
    baseline = _min_plus_convolution(
        problem, [[i] for i in range(problem.clinics)], most
    )[totals]
    return Comparison(
        total_stocks=totals,
        integrated_cost=integrated,
        decomposed_cost=decomposed,
        baseline_cost=baseline,
        decomposition_gap_percent=_gap_percent(decomposed, integrated),
        baseline_gap_percent=_gap_percent(baseline, integrated),
    )


def decomposed_cost(
    problem: Problem, *, clusters: Iterable[Iterable[int]], total_stocks: ArrayLike
) -> Floats:
    """Give the least expected cost with separate clusters, for each total stock.

    This is the upper bound of Section 4.4. Only the clusters need be small enough to
    solve. The arguments are those of `compare_decomposition`.

    Examples
    --------
    >>> from humops_lite.clusters import cases
    >>> decomposed_cost(cases.coin_tosses(), clusters=[[0], [1]], total_stocks=[0, 1])
    array([10.,  5.])
    """
    parts, totals = _checked(problem, clusters, total_stocks)
    return _min_plus_convolution(problem, parts, int(totals.max()))[totals]


def _min_plus_convolution(
    problem: Problem, clusters: list[list[int]], most: int
) -> Floats:
    """Give the least cost of each total, adding one cluster at a time."""
    parts = [among(problem, clinics) for clinics in clusters]
    for part in parts:
        limit_size(part, most, argument="total_stocks")
    best, *others = (_best_costs(p, most) for p in progress(parts, label="clusters"))
    for own in others:
        best = np.array([(best[: s + 1] + own[s::-1]).min() for s in range(most + 1)])
    return best


def _best_costs(problem: Problem, most: int) -> Floats:
    policy, best = optimize(problem, max_total_stock=most), np.full(most + 1, np.inf)
    np.minimum.at(best, policy.states.sum(axis=1), policy.values)
    return best


def _gap_percent(cost: Floats, best: Floats) -> Floats:
    extra = np.where(np.abs(cost - best) > 1e-10 * cost, cost - best, 0.0)
    if_free = np.where(extra > 0, np.inf, 0.0)
    return np.divide(100 * extra, best, out=if_free, where=best > 0)


def _checked(
    problem: Problem, clusters: Any, total_stocks: ArrayLike
) -> tuple[list[list[int]], Ints]:
    n = checks.instance("problem", problem, Problem).clinics
    allowed = f"lists of indices that hold each clinic from 0 to {n - 1} once"
    error = checks.invalid("clusters", clusters, allowed)
    if not np.iterable(clusters):
        raise error
    rows = np.asarray(clusters) if hasattr(clusters, "__array__") else clusters
    try:
        parts = [limits.counts("clusters", part, ndim=1).tolist() for part in rows]
    except ValueError:
        raise error from None
    if sorted(i for part in parts for i in part) != list(range(n)):
        raise error
    totals = np.atleast_1d(limits.counts("total_stocks", total_stocks, ndim=(0, 1)))
    checks.size_limit(
        "The largest of total_stocks",
        int(totals.max()),
        limit=_MOST_STOCK,
        advice="Count in larger packs (see to_packs).",
    )
    return parts, totals
