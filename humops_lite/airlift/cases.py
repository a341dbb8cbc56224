"""The cases of the paper's experiments, as changes to the base case."""

import math

from scipy import stats

from humops_lite.airlift.problem import Problem, base_case

_MEAN_VARIANCE = (109.5**2 + 137**2) / 6  # of U[27, 246] and U[34, 308]


def uneven_variances(gap: float) -> Problem:
    """Table 3: move variance from Niger to Ethiopia, and keep the total.

    The table prints the limits rounded to whole numbers. Its results follow from
    half-widths rounded to one decimal.
    """
    halves = [round(math.sqrt(3 * (_MEAN_VARIANCE + d)), 1) for d in (-gap, gap)]
    means = base_case().mean_demand
    demands = [stats.uniform(m - h, 2 * h) for m, h in zip(means, halves, strict=True)]
    return base_case(demands=demands, budget=20_000)


def largest_variance_gap() -> float:
    """Footnote 6: the gap at which Ethiopia's lowest demand reaches zero."""
    return float(base_case().demand_sd[1] ** 2 - _MEAN_VARIANCE)


def equal_regions(regions: int) -> Problem:
    """Table 4: equal regions, each with the money to ship its mean demand."""
    return base_case(demands=[stats.uniform(50, 100)] * regions, budget=5000 * regions)


def correlated_normals(correlation: float) -> Problem:
    """Table 5, with the demand that the paper's equation (11) states."""
    return base_case(demands=[stats.norm(100, 50)] * 2, correlation=correlation)
