"""The explorers of chapter 5. Each goes on the last line of a notebook cell."""

from functools import lru_cache

import numpy as np
from matplotlib.figure import Figure

from humops_lite import clusters
from humops_lite.clusters import cases, plots
from humops_lite.clusters.experiments import cost_table
from humops_lite.clusters.explorers.season import play_a_season
from humops_lite.clusters.problem.demand import joint
from humops_lite.core.checks import Floats
from humops_lite.teaching import style
from humops_lite.teaching.controls import Control, checkbox, reveal, slider
from humops_lite.teaching.explorer import Explorer, explore

__all__ = ["band", "correlation", "play_a_season", "your_shipment"]

_MOST = 240  # the mean demand of the base case's whole season


def your_shipment() -> Explorer:
    """Choose the first month's shipment, and see it beside the best one."""
    return explore(
        _draw_your_shipment,
        alt="Expected cost against the units that clinic 1 sends, with your choice "
        "and an even split marked. The curve and the best choice show on request.",
        sent=slider("You send from clinic 1 (units)", 0, 120, value=10, step=1),
        first=slider("Clinic 1's stock (units)", 120, 200, value=180, step=10),
        second=slider("Clinic 2's stock (units)", 0, 40, value=10, step=10),
        cost=_shipping_cost(2.0),
        revealed=reveal("Show the best shipment"),
    )


def band() -> Explorer:
    """See the no-ship band change with the costs and the month."""
    return explore(
        _draw_band,
        alt="The two clinics' stocks, coloured by which one sends. A grey band in "
        "which nothing moves runs along the diagonal.",
        height=4.4,
        month=slider("Month", 1, 3, value=2, step=1),
        cost=_shipping_cost(0.5),
        fixed_cost=slider("Fixed cost of a trip (USD)", 0, 200, value=0, step=10),
        shared=checkbox("Both clinics have the same demand"),
    )


def correlation() -> Explorer:
    """See when four clinics can be run as two pairs at little cost."""
    return explore(
        _draw_correlation,
        alt="The extra cost of separate clusters and of no shipping, against the stock "
        "in a group of four clinics.",
        correlation=slider("Correlation of demand", 0.0, 1.0, value=0.0, step=0.1),
        km=slider("Distance between the pairs (km)", 10, 500, value=30, step=10),
    )


def _shipping_cost(value: float) -> Control:
    return slider("Shipping cost (USD a unit)", 0.0, 19.0, value=value, step=0.25)


@lru_cache(maxsize=16)
def _from_second_month(cost: float) -> Floats:
    problem = clusters.base_case(transshipment_cost=cost)
    later = problem.demand.replace(values=problem.demand.values[1:])
    rest = clusters.optimize(problem.replace(demand=later), max_total_stock=_MOST)
    return cost_table(rest)


def _draw_your_shipment(
    figure: Figure, sent: int, first: int, second: int, cost: float, revealed: bool
) -> str:
    problem, units = clusters.base_case(), np.arange(121)
    after, totals = np.column_stack([first - units, second + units]), cost * units
    for demand, chance in zip(*joint(problem.demand, 0), strict=True):
        short = np.maximum(demand - after, 0).sum(axis=1)
        future = _from_second_month(cost)[tuple(np.maximum(after - demand, 0).T)]
        totals = totals + chance * (problem.shortage_penalty * short + future)
    best = int(np.argmax(totals <= totals.min() * (1 + 1e-12)))
    even, extra = (first - second) // 2, max(totals[sent] - totals[best], 0)

    (ax,) = style.panels(figure=figure)
    ax.plot(units, totals, color=style.GREY, lw=2, visible=revealed)
    ax.update_datalim(np.column_stack([units, totals]))  # the same axes either way
    marks = [
        ("even split", even, "s", 7, style.GREEN),
        ("yours", sent, "D", 7, style.ORANGE),
    ]
    if revealed:
        marks.insert(0, ("best", best, "*", 16, style.BLUE))
    for name, choice, marker, size, colour in marks:
        ax.plot(choice, totals[choice], marker, ms=size, color=colour, label=name)
    style.legend(ax, below=True)
    style.label(
        ax,
        f"Your shipment costs USD {extra:,.2f} more than the best"
        if revealed
        else f"With your shipment the season costs USD {totals[sent]:,.2f}",
        x="Sent from clinic 1 to clinic 2 in the first month (units)",
        y="Expected cost of the season (USD)",
    )
    note = f"An even split would send {even}."
    if not revealed:
        return note
    stocks = f"{first - best} and {second + best}"
    return f"It is best to send {best}, which leaves stocks of {stocks}. {note}"


def _draw_band(
    figure: Figure, month: int, cost: float, fixed_cost: int, shared: bool
) -> str:
    problem = clusters.base_case(transshipment_cost=cost, fixed_cost=fixed_cost)
    problem = problem.replace(demand=problem.demand.replace(independent=not shared))
    policy = clusters.optimize(problem, max_total_stock=_MOST)
    (ax,) = style.panels(figure=figure)
    plots.policy_areas(policy, period=month - 1, ax=ax)
    ax.plot([0, _MOST / 2], [0, _MOST / 2], ":", color=style.BLACK, lw=1)
    limits, total = clusters.no_ship_band(policy, period=month - 1), 160
    if limits.lowest[total] == 0:
        return f"With {total} units between them, nothing moves."
    note = (
        f"With {total} units between them, nothing moves if clinic 1 holds from "
        f"{limits.lowest[total]} to {limits.highest[total]}. If it holds none, it is "
        f"sent {limits.raise_to[total]}."
    )
    return (
        note if limits.exact else f"{note} A band is not quite the whole policy here."
    )


def _draw_correlation(figure: Figure, correlation: float, km: int) -> str:
    three_months = cases.group(3).demand.values[[0, 1, 4]]
    demand = clusters.cluster_demand(values=three_months)
    distances = np.kron([[5, km], [km, 5]], np.ones((2, 2)))
    problem = cases.group(3).replace(
        demand=cases.partly_shared(demand, correlation=correlation),
        transshipment_cost=0.04 * distances,
    )
    result = clusters.compare_decomposition(
        problem, clusters=cases.CLUSTERS[3], total_stocks=range(6, 17)
    )
    (ax,) = style.panels(figure=figure)
    plots.decomposition_gaps(result, ax=ax)
    ax.set_ylim(-2, max(60, 1.05 * result.baseline_gap_percent.max()))
    return (
        f"With 16 units, one cluster costs USD {result.integrated_cost[-1]:.1f}, two "
        f"pairs {result.decomposed_cost[-1]:.1f}, and no shipping "
        f"{result.baseline_cost[-1]:.1f}."
    )
