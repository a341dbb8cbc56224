"""The explorers of chapter 1. Each goes on the last line of a notebook cell."""

from functools import cache, lru_cache

import numpy as np
from matplotlib.figure import Figure
from scipy import stats

from humops_lite import airlift
from humops_lite.airlift import plots
from humops_lite.teaching import style
from humops_lite.teaching.controls import Control, checkbox, reveal, slider
from humops_lite.teaching.explorer import Explorer, explore

__all__ = ["forecasting", "pooling", "prices", "your_plan"]

_NAMES = ("Niger", "Ethiopia")
_UNIT = "thousand cartons"
_SHORTAGE = f"Expected shortage ({_UNIT})"


def your_plan() -> Explorer:
    """Split the budget yourself, and then see your plan beside the best one."""
    return explore(
        _draw_your_plan,
        alt="The years that your plan supplies in full, and its expected shortage "
        "against the share of money kept for air. A button adds the best plan.",
        height=4.3,
        air_cost=_air_cost(60),
        air_percent=slider("Your money kept for air (%)", 0, 100, value=10, step=5),
        niger_percent=slider(
            "Niger's share of your surface stock (%)", 0, 100, value=60, step=5
        ),
        revealed=reveal("Show the best plan"),
    )


def prices() -> Explorer:
    """See the best plan change with the air cost and the budget."""
    return explore(
        _draw_prices,
        alt="Bars of the surface stock for Niger and Ethiopia and of the stock "
        "kept for air, beside the range of each country's demand.",
        height=3.0,
        air_cost=_air_cost(80),
        budget=slider("Budget (million USD)", 0.0, 30.0, value=12.5, step=0.5),
        fair=checkbox("Same stocking factor for both"),
        revealed=reveal("Allow flights, and show the best plan"),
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
        revealed=reveal("Show the best plan"),
    )


def forecasting() -> Explorer:
    """Share a fixed cut in the variance of demand between the two countries."""
    return explore(
        _draw_forecasting,
        alt="Expected shortage against Niger's share of the forecasting effort, with "
        "your share marked. A button adds the curve for all shares.",
        niger_percent=slider(
            "Niger's share of the effort (%)", 0, 100, value=50, step=10
        ),
        cut_percent=slider("Total variance removed (%)", 5, 35, value=30, step=5),
        revealed=reveal("Show every share"),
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
    figure: Figure, air_cost: int, air_percent: int, niger_percent: int, revealed: bool
) -> str:
    problem = airlift.base_case(air_cost=air_cost)
    reserve = problem.budget * air_percent / 100
    shares = np.array([niger_percent, 100 - niger_percent]) / 100
    surface = shares * (problem.budget - reserve) / problem.surface_cost
    yours = airlift.evaluate(problem, surface=surface, air_budget=reserve)
    plans = {"yours": yours}
    title = f"Your plan leaves {1000 * yours.expected_shortage:,.0f} cartons short"
    note = "Get the shortage as low as you can, and then show the best plan."

    left, right = style.panels(2, figure=figure)
    if revealed:
        best = plans["best"] = airlift.optimize(problem)
        extra = 1000 * max(yours.expected_shortage - best.expected_shortage, 0)
        title = f"Your plan leaves {extra:,.0f} more cartons short than the best"
        note = (
            f"The best plan ships {best.surface[0]:.0f} thousand cartons to Niger and "
            f"{best.surface[1]:.0f} to Ethiopia, and keeps "
            f"{best.air_budget / problem.budget:.0%} of the money for air."
        )
        curve = _best_by_air_share(air_cost)
        right.plot(*curve, color=style.GREY, label="with the best surface split")
    else:
        right.set(xlim=(-5, 105), ylim=(80, 200))
    plots.covered_demand(problem, plans, names=_NAMES, unit=_UNIT, ax=left)
    for name, plan in plans.items():
        point = 100 * plan.air_budget / problem.budget, plan.expected_shortage
        marker, size = ("*", 15) if name == "best" else ("D", 8)
        right.plot(*point, marker, markersize=size, label=name)
    style.legend(right, below=True, ncols=2)
    style.label(right, title, x="Money kept for air (%)", y=_SHORTAGE)
    return note


def _draw_prices(
    figure: Figure, air_cost: int, budget: float, fair: bool, revealed: bool
) -> str:
    problem = airlift.base_case(air_cost=air_cost, budget=1000 * budget)
    plan = airlift.optimize(problem, fair=fair, air_budget=None if revealed else 0)
    (ax,) = style.panels(figure=figure)
    plots.shipments(problem, plan, names=_NAMES, unit=_UNIT, ax=ax)
    ax.set_xlim(0, max(360, 1.1 * plan.air_quantity))
    if not revealed:
        return f"This plan has no flights. Would any pay, at USD {air_cost} a carton?"
    niger, ethiopia = plan.stocking_factors
    return (
        f"Expected shortage: {1000 * plan.expected_shortage:,.0f} cartons. Stocking "
        f"factors: Niger {niger:.2f}, Ethiopia {ethiopia:.2f}. Air costs USD "
        f"{air_cost}, and with this budget it pays below USD "
        f"{airlift.break_even_air_cost(problem):.2f}."
    )


@cache
def _after_forecasting(cut_percent: int, niger_percent: int) -> float:
    """Find the least shortage once both uniform ranges have narrowed."""
    problem = airlift.base_case(budget=20_000)
    variances = problem.demand_sd**2
    shares = np.array([niger_percent, 100 - niger_percent]) / 100
    halves = np.sqrt(3 * (variances - shares * variances.sum() * cut_percent / 100))
    demands = list(map(stats.uniform, problem.mean_demand - halves, 2 * halves))
    return airlift.optimize(problem.replace(demands=demands)).expected_shortage


def _draw_forecasting(
    figure: Figure, niger_percent: int, cut_percent: int, revealed: bool
) -> str:
    before = _after_forecasting(0, 0)
    yours = _after_forecasting(cut_percent, niger_percent)
    title = f"Your split cuts the expected shortage by {1 - yours / before:.0%}"
    (ax,) = style.panels(figure=figure)
    ax.axhline(before, color=style.GREY, ls="--", label="no better forecast")
    ax.plot(niger_percent, yours, "D", markersize=8, zorder=3, label="yours")
    if revealed:
        percents = range(0, 101, 10)
        shortages = [_after_forecasting(cut_percent, p) for p in percents]
        ax.plot(percents, shortages, lw=2, label="every share")
        title += f", and the best by {1 - min(shortages) / before:.0%}"
    ax.set(xlim=(-5, 105), ylim=(0, 1.1 * before))
    style.legend(ax, below=True)
    style.label(ax, title, x="Niger's share of the effort (%)", y=_SHORTAGE)
    return f"Expected shortage: {1000 * yours:,.0f} cartons."


def _alike(regions: int, **changes: float) -> airlift.Problem:
    demands = [stats.norm(100, 30)] * regions
    return airlift.base_case(demands=demands, budget=5000 * regions, **changes)


@cache
def _surface_only() -> float:
    """Give one region's shortage. With nothing shared, the others do not change it."""
    return airlift.optimize(_alike(1), air_budget=0).expected_shortage


def _draw_pooling(
    figure: Figure, regions: int, correlation: float, air_cost: int, revealed: bool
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
    shown = each * [1, revealed, 1]
    bars = ax.barh(list(totals), shown, color=[style.BLUE, style.ORANGE, style.GREY])
    labels = [f"{value:.2f}" for value in each]
    title = f"An air reserve cuts shortage by {max(1 - each[1] / each[0], 0):.1%}"
    note = f"The best plan keeps {best.air_budget / problem.budget:.0%} for air."
    if not revealed:
        labels[1], title = "?", "The best plan lies between these two"
        note = f"How much can flights at USD {air_cost} a carton save?"
    ax.bar_label(bars, labels, padding=3, fontsize=9)
    ax.set_xlim(0, 1.1 * each[0])
    ax.invert_yaxis()
    ax.grid(False)
    style.label(ax, title, x=f"Expected shortage per region ({_UNIT})", y="")
    return note
