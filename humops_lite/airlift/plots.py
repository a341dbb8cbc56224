"""Figures of plans. Each draws on `ax`, or in a new figure, and returns the axes.

`unit` and `money` name the problem's units, for the axis labels.
"""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from humops_lite.airlift import Problem, ShipmentPlan, sample_demand
from humops_lite.airlift.problem import costs
from humops_lite.core import checks
from humops_lite.teaching import style

__all__ = ["covered_demand", "modes", "shipments", "shortage_curves"]


def shipments(
    problem: Problem,
    plan: ShipmentPlan,
    *,
    names: Sequence[str] | None = None,
    unit: str = "units",
    ax: Axes | None = None,
) -> Axes:
    """Draw each region's surface stock against its demand, and the air stock."""
    names = _names(problem, names)
    ax = style.axes(ax, height=2.2 + 0.3 * problem.regions)
    rows = np.arange(problem.regions + 1)
    sea = ax.barh(rows[:-1], plan.surface, 0.5, color=style.BLUE, label="by surface")
    air = ax.barh(rows[-1], plan.air_quantity, 0.5, color=style.ORANGE, label="by air")
    for bars in (sea, air):
        ax.bar_label(bars, fmt="{:,.0f}", padding=3, fontsize=9)
    low, high = np.quantile(sample_demand(problem, size=1024), [0.05, 0.95], axis=0)
    below = rows[:-1] + 0.37
    ax.hlines(below, low, high, color=style.GREY, label="demand in 9 years of 10")
    ax.plot(problem.mean_demand, below, "o", color=style.GREY, label="mean demand")
    ax.set_yticks(rows, [*names, "Kept for air"], parse_math=False)
    ax.margins(x=0.08)
    ax.invert_yaxis()
    ax.grid(False)
    style.legend(ax, below=True, ncols=4)
    share = plan.air_budget / (plan.spending or 1)
    title = (
        f"Keeping {share:.0%} of the money for air leaves "
        f"{plan.expected_shortage:,.1f} {unit} short"
    )
    return style.label(ax, title, x=f"Quantity ({unit})", y="")


def covered_demand(
    problem: Problem,
    plans: Mapping[str, ShipmentPlan],
    *,
    names: Sequence[str] | None = None,
    unit: str = "units",
    ax: Axes | None = None,
) -> Axes:
    """For two regions, outline the years that each named plan supplies in full."""
    if problem.regions != 2:
        raise checks.invalid("problem.regions", problem.regions, "2 for this figure")
    names = _names(problem, names)
    ax = style.axes(ax)
    years = sample_demand(problem, size=4096)
    ax.plot(
        *years[:256].T, ".", color=style.GREY, markersize=3, label="a possible year"
    )
    shares = []
    for k, (name, plan) in enumerate(plans.items()):
        q1, q2 = plan.surface
        air1, air2 = plan.air_budget / costs(problem)[1]
        x, y = [0, q1 + air1, q1 + air1, q1, 0], [0, 0, q2, q2 + air2, q2 + air2]
        (line,) = ax.plot(x[1:], y[1:], "--" if k % 2 else "-", lw=2, label=name)
        ax.fill(x, y, color=line.get_color(), alpha=0.13)
        bills = np.maximum(years - plan.surface, 0) @ costs(problem)[1]
        share = np.mean(bills <= plan.air_budget)
        shares.append(f"{name}\N{NO-BREAK SPACE}{share:.0%}")
    ax.set(xlim=(0, None), ylim=(0, None))
    ax.grid(False)
    style.legend(ax, below=True, ncols=2)
    x_label, y_label = (f"Demand in {name} ({unit})" for name in names)
    title = f"Years with no shortage: {', '.join(shares)}"
    return style.label(ax, title, x=x_label, y=y_label)


def modes(
    values: ArrayLike,
    plans: Sequence[ShipmentPlan],
    *,
    title: str,
    x: str,
    money: str = "money",
    ax: Axes | None = None,
) -> Axes:
    """Stack the spending on surface and on air, as one input runs over `values`."""
    ax = style.axes(ax)
    ax.stackplot(
        np.asarray(values),
        [plan.spending - plan.air_budget for plan in plans],
        [plan.air_budget for plan in plans],
        colors=[style.BLUE, style.ORANGE],
        labels=["surface", "air"],
    )
    ax.margins(x=0)
    style.legend(ax, below=True)
    return style.label(ax, title, x=x, y=f"Spending ({money})")


def shortage_curves(
    values: ArrayLike,
    curves: Mapping[str, ArrayLike],
    *,
    title: str,
    x: str,
    unit: str = "units",
    ax: Axes | None = None,
) -> Axes:
    """Draw named curves of expected shortage, as one input runs over `values`."""
    y = f"Expected shortage ({unit})"
    return style.curves(values, curves, title=title, x=x, y=y, legend_below=True, ax=ax)


def _names(problem: Problem, names: Sequence[str] | None) -> Sequence[str]:
    if names is None:
        return [f"Region {i + 1}" for i in range(problem.regions)]
    if isinstance(names, str) or len(names) != problem.regions:
        raise checks.invalid("names", names, f"one name per region ({problem.regions})")
    return names
