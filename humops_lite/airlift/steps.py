"""The build steps of chapter 1: the cases that check each, and the usual mistakes."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy import stats

from humops_lite.airlift import textbook
from humops_lite.core.lp import solve_lp
from humops_lite.teaching.steps import Step, cost_with

__all__ = ["STEPS"]


def _surplus_cancels(years: Any, surface: Any, air_quantity: float) -> float:
    return np.maximum((years - surface).sum(axis=1) - air_quantity, 0).mean()


def _negative_shortage(years: Any, surface: Any, air_quantity: float) -> float:
    return (np.maximum(years - surface, 0).sum(axis=1) - air_quantity).mean()


def _flown_to_each(years: Any, surface: Any, air_quantity: float) -> float:
    return np.maximum(years - surface - air_quantity, 0).sum(axis=1).mean()


def _summed_over_years(years: Any, surface: Any, air_quantity: float) -> float:
    gaps = np.maximum(years - surface, 0)
    return np.maximum(gaps.sum(axis=0) - air_quantity, 0).mean()


_AVERAGE_SHORTAGE = Step(
    textbook.average_shortage,
    cases=[
        {"years": np.array(years), "surface": np.array(surface), "air_quantity": air}
        for years, surface, air in [
            ([[100]], [40], 10),
            ([[30]], [40], 10),
            ([[100, 10]], [40, 40], 0),
            ([[100, 70]], [40, 50], 30),
            ([[40, 40], [100, 40], [20, 130]], [40, 50], 25),
        ]
    ],
    mistakes={
        "A surplus in one region is cancelling a gap in another.": _surplus_cancels,
        "Unused flights count as a negative shortage: you need the outer plus sign.": (
            _negative_shortage
        ),
        "Each region gets all the flights. Add the gaps up first.": _flown_to_each,
        "You added over years. Add over regions, with axis=1.": _summed_over_years,
    },
)


def _money_as_cartons(
    years: Any, budget: float, surface_cost: Any, air_cost: Any
) -> Any:
    return textbook.sampled_program(years, budget, surface_cost, 1)


def _unpriced_stock(years: Any, budget: float, surface_cost: Any, air_cost: Any) -> Any:
    return textbook.sampled_program(years, budget, [1] * len(surface_cost), air_cost)


def _total_shortage(years: Any, budget: float, surface_cost: Any, air_cost: Any) -> Any:
    program = textbook.sampled_program(years, budget, surface_cost, air_cost)
    program[0].setObjective(len(years) * program[0].objective)
    return program


def _allowed_plans(
    result: Any, budget: float, surface_cost: Sequence[float], **_: Any
) -> dict[str, Any]:
    model, surface, air_budget = result

    def shortage(shipped: float, kept: float) -> float | str:
        """Score a plan, given as shares of the budget."""
        stock = shipped * budget / sum(surface_cost)
        plan = dict.fromkeys(surface, stock) | {air_budget: kept * budget}
        return cost_with(model, plan)

    return {
        "the least average shortage": solve_lp(model),
        "the shortage with all the money kept for air": shortage(0, 1),
        "the shortage with equal stocks and no flights": shortage(1, 0),
        "a plan that spends the budget twice, by surface and by air": shortage(1, 1),
    }


_SAMPLED_PROGRAM = Step(
    textbook.sampled_program,
    cases=[
        {"years": np.array(years), "budget": budget, "surface_cost": c, "air_cost": a}
        for years, budget, c, a in [
            ([[100]], 3000, [50], 60),
            ([[100, 0], [0, 100]], 3000, [50, 50], 60),
            ([[40, 40], [100, 40], [40, 130]], 7200, [50, 40], 60),
        ]
    ],
    observe=_allowed_plans,
    mistakes={
        "air_budget is money. Divide by air_cost to get cartons.": _money_as_cartons,
        "The budget counts cartons. Multiply each stock by its cost.": _unpriced_stock,
        "The objective is the total over the years, not the average.": _total_shortage,
    },
)


def _rounded_up(demand: Any, stock: float, step: float) -> Any:
    return textbook.gap_distribution(demand, stock - step / 2, step)


def _cumulative(demand: Any, stock: float, step: float) -> Any:
    return textbook.gap_distribution(demand, stock, step).cumsum()


def _no_zero_gap(demand: Any, stock: float, step: float) -> Any:
    return textbook.gap_distribution(demand, stock, step)[1:]


def _no_stock(demand: Any, stock: float, step: float) -> Any:
    return textbook.gap_distribution(demand, 0, step)


def _step_applied_twice(demand: Any, stock: float, step: float) -> Any:
    gaps = np.arange(0, demand.ppf(1 - 1e-9) + step, step)
    return np.diff(demand.cdf(stock + gaps * step + step / 2), prepend=0)


def _first_chances(result: Any, **_: Any) -> dict[str, Any]:
    """Compare on a grid of one length, since trailing zeros do not matter."""
    chances = np.asarray(result, dtype=float)
    return {
        "the first five chances": np.pad(chances, (0, 5))[:5],
        "the sum of the chances": chances.sum(),
    }


_GAP_DISTRIBUTION = Step(
    textbook.gap_distribution,
    cases=[
        {"demand": stats.uniform(0, 4), "stock": 2, "step": 1},
        {"demand": stats.uniform(0, 4), "stock": 5, "step": 1},
        {"demand": stats.uniform(0, 40), "stock": 0, "step": 10},
        {"demand": stats.norm(100, 20), "stock": 90, "step": 10},
    ],
    observe=_first_chances,
    mistakes={
        "You round each gap up. Add half a step inside cdf.": _rounded_up,
        "These are the chances of at most each gap. Take differences.": _cumulative,
        "The chance of no gap is missing. Give np.diff prepend=0.": _no_zero_gap,
        "This is the distribution of demand. Add the stock inside cdf.": _no_stock,
        "gaps already holds the values k h. Do not multiply it by step again.": (
            _step_applied_twice
        ),
    },
)


def _last_region(demands: Any, surface: Any, air_quantity: float, step: float) -> float:
    return textbook.expected_shortage(demands[-1:], surface[-1:], air_quantity, step)


def _mean_gap(demands: Any, surface: Any, air_quantity: float, step: float) -> float:
    return textbook.expected_shortage(demands, surface, 0, step) - air_quantity


def _in_steps(demands: Any, surface: Any, air_quantity: float, step: float) -> float:
    return (
        textbook.expected_shortage(demands, surface, air_quantity * step, step) / step
    )


_EXPECTED_SHORTAGE = Step(
    textbook.expected_shortage,
    cases=[
        {
            "demands": [stats.uniform(0, top) for top in tops],
            "surface": np.array(surface),
            "air_quantity": air,
            "step": step,
        }
        for tops, surface, air, step in [
            ([4], [2], 0, 1),
            ([4], [2], 1, 1),
            ([4, 4], [2, 2], 1, 1),
            ([40, 60, 20], [20, 10, 30], 15, 10),
        ]
    ],
    mistakes={
        "Only the last region counts. Convolve with the chances so far.": _last_region,
        "Unused flights count as a negative shortage: you need the plus sign.": (
            _mean_gap
        ),
        "Your total gaps count grid points. Multiply them by step.": _in_steps,
    },
)

STEPS = [_AVERAGE_SHORTAGE, _SAMPLED_PROGRAM, _GAP_DISTRIBUTION, _EXPECTED_SHORTAGE]
