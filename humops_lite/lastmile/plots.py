"""Figures of policies. Each draws on `ax`, or in a new figure, and returns the axes.

`unit` and `money` name the problem's units, for the axis labels.
"""

import calendar
from collections.abc import Collection, Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from humops_lite.core import checks
from humops_lite.lastmile import OptimalPolicy, Simulation
from humops_lite.teaching import style

__all__ = [
    "by_starting_stock",
    "cycle",
    "level_costs",
    "orders",
    "seasons",
    "stock_path",
    "threshold_map",
]

_SHADE: dict[str, Any] = {"color": style.GREY, "alpha": 0.2, "linewidth": 0}


def stock_path(
    runs: Simulation,
    *,
    title: str,
    replication: int = 0,
    unit: str = "units",
    period: str = "Period",
    ax: Axes | None = None,
) -> Axes:
    """Draw the stock of one run, with its deliveries and its closed periods."""
    checks.instance("runs", runs, Simulation)
    run = _index("replication", replication, len(runs.stock))
    ax = style.axes(ax, height=3.0)
    stock, delivered = runs.stock[run], runs.orders[run]
    level, closed = stock + delivered, runs.environment[run] > 0
    times = np.arange(len(stock))
    corners = np.column_stack([stock, level, level - runs.demand[run]])
    ax.plot((times[:, None] + [0, 0, 1]).ravel(), corners.ravel(), color=style.BLACK)
    for name, road, marker, colour in [
        ("truck", ~closed, "s", style.BLUE),
        ("emergency delivery", closed, "^", style.RED),
    ]:
        came = road & (delivered > 0)
        ax.plot(times[came], level[came], marker, color=colour, label=name)
    spells = np.flatnonzero(np.diff(closed, prepend=False, append=False)).reshape(-1, 2)
    ax.broken_barh(
        [(start, end - start) for start, end in spells],
        (0, 1),
        transform=ax.get_xaxis_transform(),
        label="road closed",
        **_SHADE,
    )
    ax.set_xlim(-0.01 * len(times), len(times))
    ax.yaxis.set_major_locator(MaxNLocator(5, integer=True))
    style.legend(ax, below=True)
    return style.label(ax, title, x=period, y=f"Stock ({unit})")


def orders(
    policy: OptimalPolicy,
    *,
    title: str,
    environment: int = 0,
    season: int = 0,
    most: int = 12,
    unit: str = "units",
    ax: Axes | None = None,
) -> Axes:
    """Draw the best order at each stock up to `most`, in one season and road state."""
    quantities = _row(policy, "order_quantity", season, environment, most)
    ax = style.axes(ax, height=3.0)
    colour = style.RED if environment else style.BLUE
    bars = ax.bar(np.arange(len(quantities)), quantities, color=colour)
    ax.bar_label(bars, padding=2, fontsize=9)
    ax.set_ylim(0, 1.15 * max(quantities.max(), 1))
    _whole_ticks(ax)
    return style.label(ax, title, x=f"Stock ({unit})", y=f"Best order ({unit})")


def level_costs(
    policy: OptimalPolicy,
    *,
    title: str,
    environment: int = 1,
    season: int = 0,
    most: int = 12,
    unit: str = "units",
    money: str = "money",
    ax: Axes | None = None,
) -> Axes:
    """Draw G up to the level `most`, and mark each level that some stock orders to."""
    costs = _row(policy, "level_cost", season, environment, most)
    quantities = _row(policy, "order_quantity", season, environment, most)
    ax = style.axes(ax, height=3.0)
    levels = np.arange(len(costs))
    allowed = np.isfinite(costs)
    ax.plot(levels[allowed], costs[allowed], "o-", color=style.GREY, markersize=4)
    aims = np.intersect1d((levels + quantities)[quantities > 0], levels)
    colour = style.RED if environment else style.BLUE
    ax.plot(aims, costs[aims], "*", color=colour, markersize=14, label="ordered up to")
    ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    ax.margins(y=0.1)
    style.legend(ax, below=True)
    x = f"Stock after delivery ({unit})"
    return style.label(ax, title, x=x, y=f"Level cost G ({money})")


def threshold_map(
    levels: ArrayLike,
    columns: Sequence[float],
    rows: Sequence[float],
    *,
    title: str,
    x: str,
    y: str,
    ax: Axes | None = None,
) -> Axes:
    """Colour and number a grid of thresholds. Its first row is drawn at the bottom."""
    grid = checks.array("levels", levels, ndim=2)
    if grid.shape != (len(rows), len(columns)):
        allowed = f"{len(rows)} rows by {len(columns)} columns"
        raise checks.invalid("levels", levels, allowed)
    ax = style.axes(ax)
    low, high = grid.min(), max(grid.max(), grid.min() + 1)
    ax.imshow(grid, style.COLORMAP, vmin=low, vmax=high, origin="lower", aspect="auto")
    for (row, column), level in np.ndenumerate(grid):
        ink = "white" if level < (low + high) / 2 else "black"
        words: dict[str, Any] = {"ha": "center", "va": "center", "in_layout": False}
        ax.text(column, row, f"{level:g}", color=ink, fontsize=8, **words)
    ax.set_xticks(range(len(columns)), map(_short, columns), rotation=90)
    ax.set_yticks(range(len(rows)), map(_short, rows))
    ax.grid(False)
    return style.label(ax, title, x=x, y=y)


def by_starting_stock(
    curves: Mapping[str, ArrayLike],
    *,
    title: str,
    y: str,
    unit: str = "units",
    ax: Axes | None = None,
) -> Axes:
    """Draw named curves, such as costs or savings, against a stock of 0, 1, 2, ..."""
    lines = {n: checks.array(f"curves[{n!r}]", c, ndim=1) for n, c in curves.items()}
    stocks = np.arange(max(map(len, lines.values()), default=0))
    x = f"Starting stock ({unit})"
    return style.curves(stocks, lines, title=title, x=x, y=y, legend_below=True, ax=ax)


def seasons(
    policy: OptimalPolicy,
    *,
    title: str,
    rainy: Collection[int] = (),
    unit: str = "units",
    ax: Axes | None = None,
) -> Axes:
    """Draw the truck's thresholds by season. Twelve seasons are months from January."""
    count = len(checks.instance("policy", policy, OptimalPolicy).order_up_to)
    spans = [(_index("rainy", season, count) - 0.5, 1) for season in rainy]
    ax = style.axes(ax, height=3.2)
    ax.plot(policy.order_up_to, "s-", label="fill up to S")
    ax.plot(policy.reorder_point, "o--", label="when stock is below s")
    if spans:
        across = ax.get_xaxis_transform()
        ax.broken_barh(spans, (0, 1), transform=across, label="rainy", **_SHADE)
    _whole_ticks(ax)
    if count == 12:
        ax.set_xticks(range(12), calendar.month_abbr[1:])
    ax.set(xlim=(-0.5, count - 0.5), ylim=(0, policy.order_up_to.max() + 1))
    style.legend(ax, below=True)
    x = "Month" if count == 12 else "Season"
    return style.label(ax, title, x=x, y=f"Stock ({unit})")


def cycle(
    *,
    reorder_point: int,
    order_up_to: int,
    wait: int,
    title: str,
    ax: Axes | None = None,
) -> Axes:
    """Sketch the stock from one truck to the next, which comes `wait` months late."""
    spare = checks.integer("reorder_point", reorder_point, at_least=1) - 1
    top = checks.integer("order_up_to", order_up_to, above=spare)
    due = top - spare
    end = due + checks.integer("wait", wait, at_least=0, at_most=1000)
    ax = style.axes(ax, height=3.0)
    times, stock = [0, min(end, top), end, end], [top, *[max(top - end, 0)] * 2, top]
    ax.plot(times, stock, color=style.BLACK)
    ax.fill_between(times, stock, color=style.SKY, alpha=0.4, linewidth=0)
    ax.plot([0, end], [top, top], "s", color=style.BLUE, label="truck")
    bought = np.arange(top, end)
    ax.plot(bought, 0 * bought, "^", color=style.RED, label="emergency delivery")
    ax.axvspan(due, end, label="road closed", **_SHADE)
    _whole_ticks(ax)
    return style.label(ax, title, x="Months since a truck", y="Stock (months)")


def _index(name: str, value: int, count: int) -> int:
    return checks.integer(name, value, at_least=0, below=count)


def _row(
    policy: OptimalPolicy, field: str, season: int, environment: int, most: int
) -> np.ndarray:
    table = getattr(checks.instance("policy", policy, OptimalPolicy), field)
    by_road = table[_index("season", season, len(table))]
    by_stock = by_road[_index("environment", environment, len(by_road))]
    return by_stock[: checks.integer("most", most, at_least=1) + 1]


def _whole_ticks(ax: Axes) -> None:
    ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    ax.yaxis.set_major_locator(MaxNLocator(6, integer=True))


def _short(value: float) -> str:
    return f"{value:.2f}" if 0 < value < 1 else f"{value:g}"
