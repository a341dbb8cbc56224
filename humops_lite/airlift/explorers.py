"""The explorers of chapter 1. Each goes on the last line of a notebook cell."""

from functools import cache, lru_cache

import numpy as np
from matplotlib.figure import Figure
from scipy import stats

from humops_lite import airlift
from humops_lite.airlift import plots
from humops_lite.teaching import style
from humops_lite.teaching.controls import Control, checkbox, slider
from humops_lite.teaching.explorer import Explorer, explore

__all__ = ["pooling", "prices", "your_plan"]

_NAMES = ("Niger", "Ethiopia")
_UNIT = "thousand cartons"


def your_plan() -> Explorer:
    """Split the budget yourself, and see your plan beside the best one."""
    return explore(
        _draw_your_plan,
        alt="The years that your plan and the best plan supply in full, and expected "
        "shortage against the share of money kept for air, with both plans marked.",
        height=4.3,
        air_cost=_air_cost(60),
        air_percent=slider("Your money kept for air (%)", 0, 100, value=10, step=5),
        niger_percent=slider(
            "Niger's share of your surface stock (%)", 0, 100, value=60, step=5
        ),
    )


def prices() -> Explorer:
    """See the best plan change with the air cost and the budget."""
    return explore(
        _draw_prices,
        alt="Bars of the best surface stock for Niger and Ethiopia and of the stock "
        "kept for air, beside the range of each country's demand.",
        height=3.0,
        air_cost=_air_cost(65),
        budget=slider("Budget (million USD)", 0.0, 30.0, value=12.5, step=0.5),
        fair=checkbox("Same stocking factor for both"),
    )


def pooling() -> Explorer:
    """See what a shared air reserve is worth, to more regions or to similar ones."""
    return explore(
        _draw_pooling,
        alt="Bars of expected shortage per region with surface only, with the best "
        "plan, and with perfect foresight.",
        height=2.6,
        regions=slider("Number of regions", 1, 8, value=4, step=1),
        correlation=slider("Correlation of demand", 0.0, 1.0, value=0.0, step=0.1),
        air_cost=_air_cost(70),
    )


def _air_cost(value: int) -> Control:
    return slider("Air cost (USD a carton)", 50, 100, value=value, step=1)


@lru_cache(maxsize=64)
def _best_by_air_share(air_cost: int) -> tuple[np.ndarray, list[float]]:
    problem, percents = airlift.base_case(air_cost=air_cost), np.linspace(0, 100, 21)
    plans = (
        airlift.optimize(problem, air_budget=percent * problem.budget / 100)
        for percent in percents
    )
    return percents, [plan.expected_shortage for plan in plans]


def _draw_your_plan(
    figure: Figure, air_cost: int, air_percent: int, niger_percent: int
) -> str:
    problem = airlift.base_case(air_cost=air_cost)
    reserve = problem.budget * air_percent / 100
    shares = np.array([niger_percent, 100 - niger_percent]) / 100
    surface = shares * (problem.budget - reserve) / problem.surface_cost
    yours = airlift.evaluate(problem, surface=surface, air_budget=reserve)
    best = airlift.optimize(problem)
    extra = 1000 * max(yours.expected_shortage - best.expected_shortage, 0)

    left, right = style.panels(2, figure=figure)
    plans = {"best": best, "yours": yours}
    plots.covered_demand(problem, plans, names=_NAMES, unit=_UNIT, ax=left)
    percents, shortages = _best_by_air_share(air_cost)
    plots.shortage_curves(
        percents,
        {"with the best surface split": shortages},
        title=f"Your plan leaves {extra:,.0f} more cartons short than the best",
        x="Money kept for air (%)",
        unit=_UNIT,
        ax=right,
    )
    for (name, plan), marker in zip(plans.items(), "*D", strict=True):
        point = 100 * plan.air_budget / problem.budget, plan.expected_shortage
        colour, size = (style.BLUE, 15) if name == "best" else (style.ORANGE, 8)
        right.plot(*point, marker, color=colour, markersize=size, label=name)
    style.legend(right, below=True, ncols=2)
    niger, ethiopia = best.surface
    return (
        f"The best plan ships {niger:.0f} thousand cartons to Niger and "
        f"{ethiopia:.0f} to Ethiopia, and keeps "
        f"{best.air_budget / problem.budget:.0%} of the money for air."
    )


def _draw_prices(figure: Figure, air_cost: int, budget: float, fair: bool) -> str:
    problem = airlift.base_case(air_cost=air_cost, budget=1000 * budget)
    plan = airlift.optimize(problem, fair=fair)
    (ax,) = style.panels(figure=figure)
    plots.shipments(problem, plan, names=_NAMES, unit=_UNIT, ax=ax)
    ax.set_xlim(0, max(360, 1.1 * plan.air_quantity))
    niger, ethiopia = plan.stocking_factors
    return (
        f"Expected shortage: {1000 * plan.expected_shortage:,.0f} cartons. Stocking "
        f"factors: Niger {niger:.2f}, Ethiopia {ethiopia:.2f}. With this budget, air "
        f"pays below USD {airlift.break_even_air_cost(problem):.2f}."
    )


def _alike(regions: int, **changes: float) -> airlift.Problem:
    demands = [stats.norm(100, 30)] * regions
    return airlift.base_case(demands=demands, budget=5000 * regions, **changes)


@cache
def _surface_only() -> float:
    """Give one region's shortage. With nothing shared, the others do not change it."""
    return airlift.optimize(_alike(1), air_budget=0).expected_shortage


def _draw_pooling(
    figure: Figure, regions: int, correlation: float, air_cost: int
) -> str:
    problem = _alike(regions, correlation=correlation, air_cost=air_cost)
    best = airlift.optimize(problem)
    totals = {
        "Surface only": regions * _surface_only(),
        "Best plan": best.expected_shortage,
        "Perfect foresight": airlift.perfect_foresight_shortage(problem),
    }
    each = np.array(list(totals.values())) / regions
    (ax,) = style.panels(figure=figure)
    bars = ax.barh(list(totals), each, color=[style.BLUE, style.ORANGE, style.GREY])
    ax.bar_label(bars, fmt="{:.2f}", padding=3, fontsize=9)
    ax.set_xlim(0, 1.1 * each[0])
    ax.invert_yaxis()
    ax.grid(False)
    title = f"An air reserve cuts shortage by {max(1 - each[1] / each[0], 0):.1%}"
    style.label(ax, title, x=f"Expected shortage per region ({_UNIT})", y="")
    return f"The best plan keeps {best.air_budget / problem.budget:.0%} for air."
