"""The source's grid, and made-up drugs on which to try the searches."""

from functools import cache

import numpy as np
from scipy import stats

from humops_lite import simopt
from humops_lite.core import checks

__all__ = ["LEVELS", "REPLICATIONS", "made_up_drug", "made_up_surface", "paper_surface"]

LEVELS = range(100, 5001, 100)
"""The source's grid (Section 2.4.1), which has 1,275 pairs."""

REPLICATIONS = (100, 250, 500, 1000, 2500, 5000, 7500, 10_000)
"""Eight sample sizes over the range of Figure 2.4. The text gives only its ends."""


def made_up_drug(number: int) -> simopt.Problem:
    """Make a drug like the source's, with inputs drawn at random for this number.

    Demand is Poisson with a mean of 10 to 40 a day, the lead time is 0 to 14 days and
    the shelf life 2 to 4 months. Spells last 50 to 300 days up and 10 to 60 down, on
    average. Each price is from a third of the source's to three times it, except that
    an order may cost up to a hundred times as much.
    """
    rng = np.random.default_rng(checks.integer("number", number, at_least=0))

    def between(low: float, high: float) -> float:  # evenly on a log scale
        return float(f"{low * (high / low) ** rng.random():.2g}")

    return simopt.Problem(
        demand=stats.poisson(between(10, 40)),
        up_days=stats.geom(1 / between(50, 300)),
        down_days=stats.geom(1 / between(10, 60)),
        lead_time_days=int(rng.integers(0, 15)),
        shelf_life_months=int(rng.integers(2, 5)),
        shortage_cost=between(5 / 3, 15),
        waste_cost=between(1 / 3, 3),
        holding_cost=between(0.001 / 3, 0.003),
        order_cost=between(0.5 / 3, 50),
    )


def made_up_surface(number: int) -> simopt.Policy:
    """Search a made-up drug exhaustively, on 100 paths of its own."""
    return _surface(made_up_drug(number), 100, seed=number)


@cache
def paper_surface(replications: int, /) -> simopt.Policy:
    """Search the source's case exhaustively. The result is kept: do not change it."""
    return _surface(simopt.base_case(), replications, seed=0)


def _surface(problem: simopt.Problem, replications: int, seed: int) -> simopt.Policy:
    years = simopt.sample_scenarios(problem, replications=replications, seed=seed)
    return simopt.optimize(problem, scenarios=years, levels=LEVELS)
