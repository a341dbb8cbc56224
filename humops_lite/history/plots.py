"""Figures of a plan and its backtest."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter

from humops_lite.core.checks import Floats
from humops_lite.history.item import Item
from humops_lite.history.planning import RULE_MONTHS, Plan
from humops_lite.tables.periods import Calendar
from humops_lite.teaching import style

_MARKS = {
    "plan": ("*", 14, style.BLUE),
    "rule": ("s", 7, style.ORANGE),
    "formula": ("^", 8, style.RED),
}


def trade_off(plan: Plan, policies: Mapping[str, str], *, ax: Axes) -> Axes:
    """Set each policy's loss against its stock, beside the rule at other months."""

    def point(name: object) -> tuple[float, float]:
        lost, _, stock = plan.outcomes[name].sum(axis=1)
        return stock, 100 * lost / (plan.demand.sum() or 1)

    curve = np.array([point(months) for months in RULE_MONTHS])
    ax.plot(
        *curve.T, "--", color=style.ORANGE, linewidth=1.2, label="Other months of stock"
    )
    for name, words in policies.items():
        marker, size, colour = _MARKS[name]
        ax.plot(*point(name), marker, ms=size, color=colour, label=words, clip_on=False)
    most_stock, most_lost = np.max([point(name) for name in policies], axis=0)
    ax.set(xlim=(0, 1.5 * most_stock or 1), ylim=(0, 2 * most_lost or 1))
    ax.locator_params("x", nbins=4)
    ax.xaxis.set_major_formatter("{x:,.0f}")
    style.legend(ax, below=True, ncols=1)
    title = f"In the backtest the plan lost {point('plan')[1]:.1f}% of demand"
    return style.label(ax, title, x="Mean stock (units)", y="Demand lost (%)")


def level(
    item: Item, levels: Floats, calendar: Calendar, name: str, *, ax: Axes
) -> Axes:
    """Show an item's level at each review, and the demand until the next."""
    reviews = item.reviews
    dates = np.array(calendar.starts, "datetime64[D]")[reviews[:-1]]
    demand = np.diff(np.append(0, np.nancumsum(item.demand))[reviews])
    ax.plot(
        dates, demand, color=style.GREY, linewidth=0.8, label="Demand between reviews"
    )
    known = np.where(item.is_known, levels, np.nan)
    ax.step(dates, known[reviews[:-1]], where="post", color=style.BLUE, label="Level")
    locator = AutoDateLocator(minticks=2, maxticks=6)
    ax.xaxis.set(major_locator=locator, major_formatter=ConciseDateFormatter(locator))
    ax.set_ylim(bottom=0)
    style.legend(ax, below=True, ncols=1)
    title = f"{name}, the largest item: its level is {levels[-1]:,.0f} today"
    return style.label(ax, title, x="Date", y="Units")
