"""A grid of levels to suit a drug, for a user who gives none."""

import math

import numpy as np

from humops_lite.core import checks
from humops_lite.core.simulator.paths import Bools
from humops_lite.simopt.problem import LEVEL_COUNT, MONTH, Problem, multiples
from humops_lite.simopt.solver.scenarios import Scenarios


def default_levels(problem: Problem, scenarios: Scenarios) -> list[float]:
    """Give 50 even steps that reach past any stock worth having.

    The step is 1, 2 or 5 times a power of ten, and whole if every demand is. The
    source's case gets the source's grid.
    """
    days = min(_days_worth_covering(problem, scenarios), scenarios.days)
    so_far = np.pad(scenarios.demand.cumsum(axis=1), [(0, 0), (1, 0)])
    busiest = float((so_far[:, days:] - so_far[:, :-days]).max())
    whole = not (scenarios.demand % 1).any()
    least = max(min(busiest, checks.LARGEST) / LEVEL_COUNT, 1.0 if whole else 1e-15)
    power = 10.0 ** math.floor(math.log10(least))
    return multiples(next(k * power for k in (1, 2, 5, 10) if k * power >= least))


def _days_worth_covering(problem: Problem, scenarios: Scenarios) -> int:
    """Add the lead time, the worst outage and two EOQ cycles, within the shelf life."""
    holding = problem.holding_cost * float(scenarios.demand.mean())
    cycle = math.sqrt(2 * problem.order_cost / holding) if holding else math.inf
    cover = _longest_outage(scenarios.supply_available) + 2 * cycle
    life = MONTH * (problem.shelf_life_months or scenarios.days)
    return problem.lead_time_days + 1 + math.ceil(min(cover, life))


def _longest_outage(up: Bools) -> int:
    day = np.arange(1, up.shape[1] + 1, dtype=np.int32)
    last_up = np.maximum.accumulate(day * up, axis=1)
    return int((day - last_up).max())
