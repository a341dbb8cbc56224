"""Find the best policy on a grid, with every policy run on the same paths."""

import os

import numpy as np
from numpy.typing import ArrayLike

from humops_lite.core import checks
from humops_lite.core.checks import Seed
from humops_lite.simopt.problem import Pair, Problem, cost_scale
from humops_lite.simopt.solver import search
from humops_lite.simopt.solver.levels import default_levels
from humops_lite.simopt.solver.results import Policy
from humops_lite.simopt.solver.scenarios import Scenarios
from humops_lite.simopt.solver.simulation import Simulator, mean_and_error

_MOST_DAYS = 10**12  # pairs times replications times days
_USUAL_THREADS = 4  # at most; more would queue for the interpreter


def optimize(
    problem: Problem,
    *,
    scenarios: Scenarios | None = None,
    levels: ArrayLike | None = None,
    method: str = "exhaustive",
    warm_up_days: int = 30,
    seed: Seed = 0,
    threads: int | None = None,
) -> Policy:
    r"""Search a grid for the (s, S) with the lowest simulated cost.

    This is sample average approximation with common random numbers. With :math:`C_i`
    the cost a day on path :math:`i`, equation (2) of the chapter, it solves

    .. math::

        \min_{s \le S} \; \frac{1}{n} \sum_{i=1}^{n} C_i(s, S)

    as in the source's Section 2.3. `textbook` has the plain version. Here
    ``solver/simulation.py`` prices the pairs and ``solver/search.py`` chooses which to
    try. A progress bar appears if the work takes over a second.

    Parameters
    ----------
    scenarios, warm_up_days
        As in `simulate`.
    levels
        The values that s and S may take. By default 50 even steps, scaled to the
        demand that stock could meet within its shelf life.
    method
        As in `search_grid`. Only ``"exhaustive"`` is sure to find the grid's best.
    seed
        For COMPASS. The paths get theirs from `sample_scenarios`.
    threads
        How many cores to use: by default all, up to four. It never changes the result.

    Returns
    -------
    Policy
        The best pair tried, with the cost and standard error of every pair tried.

    Examples
    --------
    >>> from humops_lite.simopt import base_case, sample_scenarios
    >>> years = sample_scenarios(base_case(), replications=200)
    >>> best = optimize(base_case(), scenarios=years)
    >>> best.reorder_point, best.order_up_to, best.evaluations
    (1600, 1700, 1275)
    """
    simulator = Simulator(problem, scenarios, warm_up_days)
    if levels is None:
        levels = default_levels(problem, simulator.scenarios)
    if threads is None:
        threads = min(os.cpu_count() or 1, _USUAL_THREADS)
    costs: dict[Pair, float] = {}
    errors: dict[Pair, float] = {}

    def score(pairs: list[Pair]) -> list[float]:
        """Simulate pairs on the common paths, and give their scaled mean costs."""
        checks.size_limit(
            "Pairs times replications times days",
            (len(costs) + len(pairs)) * simulator.scenarios.demand.size,
            limit=_MOST_DAYS,
            advice="Use fewer levels or smaller scenarios, or method='lines'.",
        )
        s, S = np.transpose(pairs)[..., None, None]
        means, standard_errors = simulator.shelf.scan(
            lambda totals: mean_and_error(simulator.costs(totals)),
            reorder_point=s,
            order_up_to=S,
            initial_stock=problem.initial_stock,
            threads=threads,
        ).T
        costs.update(zip(pairs, means.tolist(), strict=True))
        errors.update(zip(pairs, standard_errors.tolist(), strict=True))
        return (means / cost_scale(problem)).tolist()

    found = search.run(score, search.checked_levels(levels), method, seed)
    best = found.reorder_point, found.order_up_to
    return Policy(
        **vars(found),
        cost_per_day=costs[best],
        cost_standard_error=errors[best],
        costs=costs,
        cost_standard_errors=errors,
    )
