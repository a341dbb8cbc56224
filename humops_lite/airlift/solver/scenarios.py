"""Demand as a table of scenarios: given, listed in full, or sampled."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr, ndtri
from scipy.stats import qmc

from humops_lite.airlift.problem import (
    Problem,
    correlation_matrix,
    costs,
    distributions,
    is_correlated,
)
from humops_lite.airlift.solver.loss import TAIL, atoms
from humops_lite.airlift.solver.recourse import Shortage, cheapest_first
from humops_lite.core import checks
from humops_lite.core.checks import Floats, Seed
from humops_lite.core.sampling import standard_error

_BATCHES, _BATCH_SIZE = 8, 4096  # separate batches give a standard error
_MOST_JOINT_OUTCOMES = 50_000
_MOST_SAMPLE_CELLS = 50_000_000


def sample_demand(problem: Problem, *, size: int = 4096, seed: Seed = 0) -> Floats:
    """Draw years of demand, with a row per draw and a column per region.

    The draws are scrambled Sobol points, which spread more evenly than independent
    ones, and best if `size` is a power of 2. A table is drawn from by its weights. A
    negative draw, as from a normal demand, comes out as 0: no plan can tell them apart.

    Returns
    -------
    numpy.ndarray
        Of shape ``(size, regions)``, in units.

    Examples
    --------
    >>> from humops_lite.airlift import base_case
    >>> sample_demand(base_case(), size=1024).mean(axis=0).round(1)
    array([136.5, 171. ])
    """
    checks.instance("problem", problem, Problem)
    size = checks.integer("size", size, at_least=1)
    checks.size_limit(
        "size times the number of regions",
        size * problem.regions,
        limit=_MOST_SAMPLE_CELLS,
        advice="Draw in several calls, with different seeds.",
    )
    sobol = qmc.Sobol(len(distributions(problem)) or 1, rng=checks.generator(seed))
    points = sobol.random_base2(math.ceil(math.log2(size)))[:size].clip(TAIL, 1 - TAIL)
    if not distributions(problem):
        shares = np.cumsum(_weights(problem))
        return problem.demands[np.searchsorted(shares, points[:, 0] * shares[-1])]
    if is_correlated(problem):  # a Gaussian copula
        points = ndtr(ndtri(points) @ _correlation_factor(problem).T).clip(
            TAIL, 1 - TAIL
        )
    pairs = zip(distributions(problem), points.T, strict=True)
    columns = [marginal.ppf(p) for marginal, p in pairs]
    return np.maximum(np.column_stack(columns), 0.0)


@dataclass(frozen=True)
class Scenarios:
    """The objective as a weighted average over rows of demand.

    It is `textbook.average_shortage` with regional air costs, and with a subgradient.
    """

    demand: Floats
    weights: Floats
    air_cost: Floats
    sampled: bool = False

    def __call__(self, surface: Floats, reserve: float) -> Shortage:
        gaps = np.maximum(self.demand - surface, 0)
        air_costs, weights = self._recourse_terms()
        excess = gaps @ air_costs - reserve  # T_k - R, for each row and each k
        counted = (excess > 0) * weights * self.weights[:, None]
        return Shortage(
            value=float((counted * excess).sum()),
            d_surface=-(((gaps > 0).T @ counted) * air_costs).sum(axis=1),
            d_reserve=-float(counted.sum()),
        )

    def estimate(self, surface: Floats, reserve: float) -> tuple[float, float]:
        """Compute the expected shortage and its standard error, 0 unless sampled."""
        air_costs, weights = self._recourse_terms()
        excess = np.maximum(self.demand - surface, 0) @ air_costs - reserve
        shortages = np.maximum(excess, 0) @ weights
        mean = float(self.weights @ shortages)
        if not self.sampled:
            return mean, 0.0
        return mean, float(standard_error(shortages.reshape(_BATCHES, -1).mean(axis=1)))

    def _recourse_terms(self) -> tuple[Floats, Floats]:
        """Return, for each k with w_k > 0, the air costs that count in T_k, and w_k."""
        order, weights = cheapest_first(self.air_cost)
        dearest = self.air_cost[order][weights > 0]
        air_costs = self.air_cost[:, None]
        return air_costs * (air_costs <= dearest), weights[weights > 0]


def as_scenarios(problem: Problem, rng: np.random.Generator) -> Scenarios | None:
    """Put demand in a table, unless convolution serves better."""
    air_cost = costs(problem)[1]
    if not distributions(problem):
        return Scenarios(problem.demands, _weights(problem), air_cost)
    if is_correlated(problem):
        demand = np.vstack(
            [
                sample_demand(problem, size=_BATCH_SIZE, seed=rng)
                for _ in range(_BATCHES)
            ]
        )
        weights = np.full(len(demand), 1 / len(demand))
        return Scenarios(demand, weights, air_cost, sampled=True)
    joint = _joint_outcomes(problem)
    return None if joint is None else Scenarios(*joint, air_cost)


def _joint_outcomes(problem: Problem) -> tuple[Floats, Floats] | None:
    """List every outcome of independent discrete regions, if they are few."""
    demand, weights = np.empty((1, 0)), np.ones(1)
    for marginal in distributions(problem):
        if not marginal.discrete:
            return None
        values = atoms(marginal, marginal.mean + 1000)
        survival = marginal.sf(
            values + 1e-9 * np.diff(values, append=np.inf).clip(max=1)
        )
        chances = -np.diff(survival, prepend=1)
        values, chances = values[chances > 0], chances[chances > 0]
        if survival[-1] > TAIL or len(demand) * len(values) > _MOST_JOINT_OUTCOMES:
            return None
        demand = np.column_stack(
            [demand.repeat(len(values), axis=0), np.tile(values, len(demand))]
        )
        weights = np.outer(weights, chances).ravel()
    return demand, weights


def _weights(problem: Problem) -> Floats:
    rows = len(problem.demands)
    return np.full(rows, 1 / rows) if problem.weights is None else problem.weights


def _correlation_factor(problem: Problem) -> Floats:
    """Factor the correlation matrix. Cholesky's method would fail at +1 and -1."""
    variances, directions = np.linalg.eigh(correlation_matrix(problem))
    return (directions * np.sqrt(variances.clip(0)))[:, ::-1]
