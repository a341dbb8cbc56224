"""Find the best policy on a grid, with every policy run on the same paths."""

import os

import numpy as np
from numpy.typing import ArrayLike

from humops_lite.core import checks
from humops_lite.core.checks import Seed
from humops_lite.core.records import about
from humops_lite.simopt.problem import Problem, cost_scale
from humops_lite.simopt.solver import search
from humops_lite.simopt.solver.grid import Pair
from humops_lite.simopt.solver.levels import default_levels
from humops_lite.simopt.solver.scenarios import Scenarios
from humops_lite.simopt.solver.simulation import Pharmacy, mean_and_error

_MOST_DAYS = 10**12  # pairs times replications times days
_USUAL_THREADS = 4  # at most; more would queue for the interpreter


class Policy(search.SearchResult):
    """A `SearchResult` from the simulator, whose objective is the scaled cost.

    Attributes
    ----------
    cost_per_day, cost_standard_error
        On the paths that chose the policy, which flatter it. For a fair figure,
        `simulate` it on fresh ones. The error is infinite for one replication.
    costs, cost_standard_errors
        The same for each pair tried.
    """

    cost_per_day: float = about("on the paths searched, so it tends to be too low")
    cost_standard_error: float = about("sampling error of the cost")
    costs: dict[Pair, float] = about("cost per day of each pair tried", shown=False)
    cost_standard_errors: dict[Pair, float] = about("their errors", shown=False)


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
    """Search a grid for the (s, S) with the lowest simulated cost (Section 2.3).

    A progress bar appears if the work takes over a second.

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

    Examples
    --------
    >>> from humops_lite.simopt import base_case, sample_scenarios
    >>> years = sample_scenarios(base_case(), replications=200)
    >>> best = optimize(base_case(), scenarios=years)
    >>> best.reorder_point, best.order_up_to, best.evaluations
    (1600, 1700, 1275)
    """
    pharmacy = Pharmacy(problem, scenarios, warm_up_days)
    if levels is None:
        levels = default_levels(problem, pharmacy.scenarios)
    if threads is None:
        threads = min(os.cpu_count() or 1, _USUAL_THREADS)
    costs: dict[Pair, float] = {}
    errors: dict[Pair, float] = {}

    def score(pairs: list[Pair]) -> list[float]:
        checks.size_limit(
            "Pairs times replications times days",
            (len(costs) + len(pairs)) * pharmacy.scenarios.demand.size,
            limit=_MOST_DAYS,
            advice="Use fewer levels or smaller scenarios, or method='lines'.",
        )
        points, tops = np.transpose(pairs)[..., None, None]
        means, spreads = pharmacy.shelf.scan(
            lambda totals: mean_and_error(pharmacy.costs(totals)),
            reorder_point=points,
            order_up_to=tops,
            initial_stock=problem.initial_stock,
            threads=threads,
        ).T
        costs.update(zip(pairs, means.tolist(), strict=True))
        errors.update(zip(pairs, spreads.tolist(), strict=True))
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
