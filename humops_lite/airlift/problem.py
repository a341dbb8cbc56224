"""The inputs of the surface-or-air decision."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from scipy import stats

from humops_lite.core import checks
from humops_lite.core.checks import Floats
from humops_lite.core.distributions import (
    Distribution,
    as_distribution,
    is_distribution,
)
from humops_lite.core.records import Inputs, about

_MOST_REGIONS = 300
_MOST_TABLE_CELLS = 20_000_000


class Problem(Inputs):
    """Regions with uncertain demand, one budget, and two ways to deliver.

    Any units serve, if cost times quantity is in the unit of the budget.

    Examples
    --------
    >>> past = [[120, 40], [30, 200], [90, 110]]
    >>> Problem(demands=past, budget=9000, surface_cost=50, air_cost=80).mean_demand
    array([ 80.        , 116.66666667])
    """

    demands: Any = about(
        "demand in each region, in units",
        """:math:`D_i`. A list with a scipy distribution for each region, continuous or
        discrete, where a number is a known demand. Or a table of past or possible
        demand, with a row per scenario and a column per region.""",
    )
    budget: float = about("money for surface and air together", ":math:`B`.")
    surface_cost: float | Sequence[float] | Floats = about(
        "cost of a unit delivered by surface",
        ":math:`c_i`, with the purchase. One number, or one per region.",
    )
    air_cost: float | Sequence[float] | Floats = about(
        "cost of a unit delivered by air",
        ":math:`a_i`, with the purchase. One number, or one per region.",
    )
    correlation: float | Floats | None = about(
        "between regions; None is independence",
        """It ties the distributions together by a Gaussian copula: one number for all
        pairs of regions, or a matrix. For normal demands it is Pearson's.""",
        default=None,
    )
    weights: Floats | None = about(
        "likelihood of each row of a demand table",
        "Only their ratios matter. Equal by default.",
        default=None,
    )

    def _checked(self) -> dict[str, Any]:
        demands = _checked_demands(self.demands)
        regions = demands.shape[1] if isinstance(demands, np.ndarray) else len(demands)
        checks.size_limit(
            "The number of regions in demands",
            regions,
            limit=_MOST_REGIONS,
            advice="Merge regions; a table needs one column per region.",
        )
        costs = {
            name: checks.one_or_each(name, cost, count=regions, per="region", above=0)
            for name, cost in vars(self).items()
            if name.endswith("_cost")
        }
        return costs | {
            "demands": demands,
            "budget": checks.number("budget", self.budget, at_least=0),
            "correlation": _checked_correlation(self.correlation, demands),
            "weights": _checked_weights(self.weights, demands),
            "_distributions": _as_distributions(demands),
        }

    @property
    def regions(self) -> int:
        """The number of regions."""
        return len(self.mean_demand)

    @cached_property
    def mean_demand(self) -> Floats:
        r"""The mean demand :math:`\mu_i` of each region."""
        if distributions(self):
            means = np.array([d.mean for d in distributions(self)])
        else:
            means = np.average(self.demands, axis=0, weights=self.weights)
        means.flags.writeable = False
        return means

    @cached_property
    def demand_sd(self) -> Floats:
        r"""The standard deviation :math:`\sigma_i` of each region's demand."""
        if distributions(self):
            sds = np.array([d.std for d in distributions(self)])
        else:
            squares = (self.demands - self.mean_demand) ** 2
            sds = np.sqrt(np.average(squares, axis=0, weights=self.weights))
            sds[np.ptp(self.demands, axis=0) == 0] = 0.0  # not rounding error
        sds.flags.writeable = False
        return sds


def base_case(**changes: Any) -> Problem:
    """Make the paper's case (Section 5): therapeutic food for Niger and Ethiopia.

    Quantities are in thousands of cartons and the budget in thousands of US dollars,
    so costs are in dollars a carton.

    Returns
    -------
    Problem
        With the fields named in `changes` replaced.

    Examples
    --------
    >>> base_case(air_cost=60).mean_demand
    array([136.5, 171. ])
    """
    return Problem(
        demands=[stats.uniform(0, 273), stats.uniform(0, 342)],
        budget=12_500,
        surface_cost=50,
        air_cost=80,
    ).replace(**changes)


def uniform_upper_limit(*, largest: float, observations: int) -> float:
    """Estimate the top of a uniform demand that starts at 0, as the supplement does.

    The largest of :math:`m` draws is on average :math:`m/(m+1)` of the top.

    Returns
    -------
    float
        The `largest` observation times :math:`(m+1)/m`.

    Examples
    --------
    >>> round(uniform_upper_limit(largest=293, observations=6))
    342
    """
    count = checks.integer("observations", observations, at_least=1)
    return checks.number("largest", largest, at_least=0) * (count + 1) / count


def distributions(problem: Problem) -> tuple[Distribution, ...]:
    """Return each region's distribution, or nothing if demand is a table."""
    return vars(problem)["_distributions"]


def costs(problem: Problem) -> tuple[Floats, Floats]:
    """Return the surface and the air cost of each region."""
    ones = np.ones(problem.regions)
    return ones * problem.surface_cost, ones * problem.air_cost


def correlation_matrix(problem: Problem) -> Floats:
    """Return the correlation of each pair of distributions."""
    given = 0.0 if problem.correlation is None else problem.correlation
    return np.where(np.eye(problem.regions), 1.0, given)


def is_correlated(problem: Problem) -> bool:
    """Say whether any two of the distributions are tied together."""
    return bool(np.triu(correlation_matrix(problem), 1).any())


def _checked_demands(given: Any) -> tuple[Any, ...] | Floats:
    listed = isinstance(given, Iterable) and not isinstance(given, str | Mapping)
    if not listed or getattr(given, "ndim", 1) == 0:
        allowed = "a list with a distribution per region, or a table of scenarios"
        raise checks.invalid("demands", given, allowed)
    if getattr(given, "ndim", 1) == 1:
        given = tuple(given)
        if given and all(is_distribution(d) or not np.iterable(d) for d in given):
            return given
    checks.size_limit(
        "The number of cells in demands",
        getattr(given, "size", len(given)),
        limit=_MOST_TABLE_CELLS,
        advice="Use a sample of the rows.",
    )
    return checks.array("demands", given, ndim=2, at_least=0)


def _as_distributions(demands: tuple[Any, ...] | Floats) -> tuple[Distribution, ...]:
    if isinstance(demands, np.ndarray):
        return ()
    return tuple(
        as_distribution(f"demands[{i}]", demand) for i, demand in enumerate(demands)
    )


def _checked_weights(given: Any, demands: tuple[Any, ...] | Floats) -> Floats | None:
    if given is None:
        return None
    if not isinstance(demands, np.ndarray):
        raise checks.invalid("weights", given, "None unless demands is a table")
    weights = checks.array("weights", given, ndim=1, at_least=0)
    if len(weights) != len(demands) or not weights.any():
        allowed = f"one number per row of demands ({len(demands)}), not all zero"
        raise checks.invalid("weights", given, allowed)
    return weights / weights.sum()


def _checked_correlation(
    given: Any, demands: tuple[Any, ...] | Floats
) -> float | Floats | None:
    if given is None:
        return None
    if isinstance(demands, np.ndarray):
        allowed = "None when demands is a table, which has its own correlation"
        raise checks.invalid("correlation", given, allowed)
    n = len(demands)
    if np.isscalar(given):  # n regions cannot all oppose one another
        lowest = -1 / max(n - 1, 1)
        return checks.number("correlation", given, at_least=lowest, at_most=1)
    matrix = checks.array("correlation", given, ndim=2)
    if (
        matrix.shape != (n, n)
        or not np.allclose(matrix, matrix.T)
        or not np.allclose(matrix.diagonal(), 1)
        or np.linalg.eigvalsh(matrix)[0] < -1e-8
    ):
        allowed = (
            f"a number, or a symmetric, positive semidefinite {n} x {n} matrix "
            "with ones on the diagonal"
        )
        raise checks.invalid("correlation", given, allowed)
    return matrix
