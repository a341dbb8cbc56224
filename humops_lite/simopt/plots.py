"""Figures of policies and searches. Each draws on `ax`, or in a new figure.

Each returns the axes. `money` names the unit of cost, for the labels.
"""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib import ticker
from matplotlib.axes import Axes

from humops_lite.core import checks
from humops_lite.simopt import (
    Policy,
    Problem,
    Scenarios,
    SearchResult,
    Simulation,
    trace,
)
from humops_lite.teaching import style

__all__ = ["cost_parts", "slices", "stock", "surface"]

_MONEY = "unit prices"
_AXES = {"reorder_point": "Reorder point s", "order_up_to": "Order-up-to level S"}


def stock(
    problem: Problem,
    *,
    reorder_point: float,
    order_up_to: float,
    scenarios: Scenarios | None = None,
    replication: int = 0,
    ax: Axes | None = None,
) -> Axes:
    """Follow a policy through one path, with its outages, shortages and waste."""
    log = trace(
        problem,
        reorder_point=reorder_point,
        order_up_to=order_up_to,
        scenarios=scenarios,
        replication=replication,
    )
    down = ~log["supply_available"]
    days = np.arange(1, len(down) + 1)
    ax = style.axes(ax)
    ax.plot(days, log["end_stock"], color=style.BLUE, label="on the shelf")
    position = log["end_stock"] + log["on_order"]
    ax.plot(days, position, color=style.SKY, lw=1, zorder=1.5, label="plus on order")
    ax.axhline(reorder_point, color=style.BLACK, ls=":", lw=1, label="reorder point")
    shade: dict[str, Any] = {
        "color": style.GREY,
        "alpha": 0.2,
        "lw": 0,
        "label": "outage",
    }
    ax.fill_between(days, 0, 1, where=down, transform=ax.get_xaxis_transform(), **shade)
    expired, short = log["waste"] > 0, log["shortage"] > 0
    left = log["end_stock"][expired]
    before = left + log["waste"][expired]
    ax.vlines(days[expired], left, before, color=style.ORANGE, lw=4, label="expired")
    ax.plot(days[short], 0 * days[short], "|", color=style.RED, ms=9, label="short")
    ax.margins(x=0)
    top = max(position.max(), before.max(initial=0), reorder_point) or 1
    ax.set_ylim(-0.05 * top, 1.05 * top)
    style.legend(ax, below=True)
    title = (
        f"{log['shortage'].sum():,.0f} units short, {log['waste'].sum():,.0f} expired"
    )
    return style.label(ax, title, x="Day", y="Stock (units)")


def cost_parts(
    problem: Problem,
    runs: Mapping[str, Simulation],
    *,
    title: str,
    money: str = _MONEY,
    ax: Axes | None = None,
) -> Axes:
    """Stack the four costs of each named simulation, with the total's 95% interval."""
    ax, names, bottom = style.axes(ax), list(runs), np.zeros(len(runs))
    parts = [
        ("holding", problem.holding_cost, "mean_on_hand", style.BLUE),
        ("ordering", problem.order_cost, "orders_per_day", style.GREEN),
        ("waste", problem.waste_cost, "waste_per_day", style.ORANGE),
        ("shortage", problem.shortage_cost, "shortage_per_day", style.RED),
    ]
    places = np.arange(len(runs))
    for name, price, field, colour in parts:
        heights = price * np.array([getattr(run, field) for run in runs.values()])
        ax.bar(places, heights, 0.6, bottom=bottom, color=colour, label=name)
        bottom = bottom + heights
    ends = np.transpose([run.cost_interval for run in runs.values()])
    ax.vlines(places, *ends, color=style.BLACK)
    ax.set_xticks(places, names, parse_math=False)
    ax.use_sticky_edges = False
    ax.set_ylim(bottom=0)
    style.legend(ax, below=True, ncols=2)
    return style.label(ax, title, x="", y=f"Cost per day ({money})")


def surface(
    policy: Policy,
    search: SearchResult | None = None,
    *,
    title: str,
    money: str = _MONEY,
    star: bool = True,
    ax: Axes | None = None,
) -> Axes:
    """Colour each pair that `policy` tried by its cost, and lay a search over it.

    With `star`, the best pair is marked.
    """
    ax = style.axes(ax, height=4.6)
    place = {level: k for k, level in enumerate(policy.levels)}
    costs = np.full((len(place), len(place)), np.nan)
    for (s, S), cost in policy.costs.items():
        costs[place[s], place[S]] = cost
    mesh = ax.pcolormesh(
        policy.levels,
        policy.levels,
        costs,
        cmap=style.COLORMAP,
        norm="log" if policy.cost_per_day > 0 else "linear",
    )
    bar = ax.figure.colorbar(mesh, ax=ax, format="{x:g}")
    bar.set_label(f"Cost per day ({money})", parse_math=False)
    if policy.cost_per_day > 0:
        bar.set_ticks(ticker.LogLocator(subs=(1, 2, 5)))
        bar.minorticks_off()
    edge: dict[str, Any] = {"mec": style.BLACK, "mew": 0.6}
    if search is not None:
        tried, path = (
            np.array(list(x)).T[::-1] for x in (search.evaluated, search.path)
        )
        ax.plot(*tried, "o", color="white", ms=3.5, label="tried", **edge)
        ax.plot(*path, ".-", color=style.RED, lw=1.5, label="best so far")
        ax.plot(*path[:, -1], "D", color=style.RED, ms=9, label="its answer", **edge)
    best = policy.order_up_to, policy.reorder_point
    if star:
        ax.plot(*best, "*", color=style.SKY, ms=13, label="the best", **edge)
    ax.grid(False)
    if ax.lines:
        style.legend(ax, loc="upper left")
    x, y = (f"{_AXES[name]} (units)" for name in ("order_up_to", "reorder_point"))
    return style.label(ax, title, x=x, y=y)


def slices(
    policy: Policy,
    *,
    against: str,
    at: Sequence[float],
    title: str,
    money: str = _MONEY,
    ax: Axes | None = None,
) -> Axes:
    """Draw the cost `against` one of the two levels, with the other fixed `at` some.

    `against` is ``"reorder_point"`` or ``"order_up_to"``, as in Figure 2.2.
    """
    free = list(_AXES).index(checks.option("against", against, _AXES))
    if not set(at) <= set(policy.levels):
        raise checks.invalid("at", at, "some of the grid's levels")
    ax = style.axes(ax)
    for k, level in enumerate(at):
        line = sorted(
            (pair[free], cost)
            for pair, cost in policy.costs.items()
            if pair[1 - free] == level
        )
        look = ["-", "--", "-.", ":"][k % 4]
        ax.plot(*np.transpose(line), ls=look, label=f"{'Ss'[free]} = {level:,g}")
    style.legend(ax, below=True)
    x = f"{_AXES[against]} (units)"
    return style.label(ax, title, x=x, y=f"Cost per day ({money})")
