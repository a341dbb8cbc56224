"""Figures of results. Each draws on `ax`, or in a new figure, and returns the axes.

`unit` and `money` name the problem's units, for the axis labels.
"""

import itertools
from collections.abc import Iterator, Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import Normalize
from matplotlib.lines import Line2D
from matplotlib.patches import FancyArrowPatch, Patch
from numpy.typing import ArrayLike

from humops_lite.core import checks
from humops_lite.sharing import SharingResult
from humops_lite.teaching import style

__all__ = ["by_pharmacy", "chain", "costs", "grid", "shortages"]

_State = tuple[int, int]
_ARROWS = {
    "a demand": style.BLUE,
    "a supplier fails": style.RED,
    "a supplier recovers (from one state)": style.GREEN,
}
_FILLS = {"both have stock": "white", "one borrows": "#FBE3AE", "both empty": "#F0B28A"}


def chain(probabilities: ArrayLike, *, ax: Axes | None = None) -> Axes:
    """Draw the states of a small sharing chain, with the share of time in each.

    ``probabilities[i, j]`` is for stocks i and j. The last row and column are for a
    full shelf with the supplier up. Levels from 1 to 4 fit.
    """
    p = checks.array("probabilities", probabilities, ndim=2, at_least=0, at_most=1)
    if not 3 <= min(p.shape) <= max(p.shape) <= 6:
        raise checks.invalid("probabilities", p, "a table with 3 to 6 rows and columns")
    ax, radius = style.axes(ax, height=1.4 + 0.9 * p.shape[1]), 18  # points
    for (i, j), chance in np.ndenumerate(p):
        fill = list(_FILLS.values())[(i == 0) + (j == 0)]
        ax.plot(i, j, "o", markersize=2 * radius, color=fill, mec=style.BLACK)
        ax.text(i, j, f"{chance:.1%}", ha="center", va="center", fontsize=8.5)
    for kind, start, end in _moves(p.shape[0] - 1, p.shape[1] - 1):
        bend = (0.5 if start[0] == end[0] else 0.3) if "recovers" in kind else 0
        arrow = FancyArrowPatch(
            start,
            end,
            arrowstyle="-|>",
            mutation_scale=13,
            shrinkA=radius,
            shrinkB=radius,
            color=_ARROWS[kind],
            linestyle="--" if bend else "-",
            linewidth=2.6 if "fails" in kind else 1.2,
            connectionstyle=f"arc3,rad={bend}",
            label=kind,
        )
        ax.add_patch(arrow)
    for axis, count in zip((ax.xaxis, ax.yaxis), p.shape, strict=True):
        names = [f"{n}, down" for n in range(count - 1)] + [f"{count - 2}, up"]
        axis.set_ticks(range(count), names)
    ax.set(xlim=(-0.4, p.shape[0] - 0.6), ylim=(-0.4, p.shape[1] - 0.6))
    ax.grid(False)
    handles = [Line2D([], [], color=c, label=name) for name, c in _ARROWS.items()]
    fills = [Patch(fc=c, ec=style.BLACK, label=name) for name, c in _FILLS.items()]
    style.legend(ax, below=True, handles=[*handles, *fills], ncols=2)
    return style.label(
        ax,
        f"Both shelves are empty for {p[0, 0]:.1%} of the time",
        x="Pharmacy 1: stock, and supplier",
        y="Pharmacy 2: stock, and supplier",
    )


def costs(
    results: Mapping[str, SharingResult],
    *,
    title: str,
    money: str = "USD",
    pharmacy: int | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Stack the three parts of the daily cost, in a bar for each named result.

    The cost is that of both pharmacies, or the own cost of `pharmacy` 1 or 2.
    """
    _check_results(results)
    table = np.array([result.own_cost_parts for result in results.values()])
    if pharmacy is not None:
        k = checks.integer("pharmacy", pharmacy, at_least=1, at_most=2) - 1
        table = table[:, :, [k]]
    ax = style.axes(ax, height=1.9 + 0.35 * len(results))
    colours = {"holding": style.BLUE, "loans": style.ORANGE, "shortage": style.RED}
    ends = np.zeros(len(results))
    for (name, colour), widths in zip(
        colours.items(), table.sum(axis=2).T, strict=True
    ):
        bars = ax.barh(list(results), widths, 0.6, left=ends, color=colour, label=name)
        ends = ends + widths
    ax.bar_label(bars, [f"{end:,.1f}" for end in ends], padding=3, fontsize=9)
    ax.set_xlim(0, 1.2 * ends.max() or 1)
    ax.invert_yaxis()
    ax.grid(False)
    style.legend(ax, below=True, columnspacing=1, handlelength=1)
    whose = "Cost" if pharmacy is None else f"Cost to pharmacy {pharmacy}"
    return style.label(ax, title, x=f"{whose} ({money} a day)", y="")


def by_pharmacy(
    pairs: Mapping[str, ArrayLike], *, title: str, y: str, ax: Axes | None = None
) -> Axes:
    """Draw a group of bars for each pharmacy, from named pairs of numbers."""
    if not isinstance(pairs, Mapping) or not pairs:
        raise checks.invalid("pairs", pairs, "a dict of names and pairs of numbers")
    table = checks.array("pairs", list(pairs.values()), ndim=2, at_least=0)
    if table.shape[1] != 2:
        raise checks.invalid("pairs", pairs, "two numbers for each name")
    ax, width = style.axes(ax), 0.8 / len(pairs)
    for n, (name, heights) in enumerate(zip(pairs, table, strict=True)):
        bars = ax.bar(
            np.array([-0.4, 0.6]) + (n + 0.5) * width, heights, width, label=name
        )
        labels = [f"{x:,.0f}" if x >= 100 else f"{x:.1f}" for x in heights]
        ax.bar_label(bars, labels, padding=2, fontsize=8.5)
    ax.set_xticks([0, 1], ["pharmacy 1", "pharmacy 2"])
    ax.set_ylim(0, 1.12 * table.max() or 1)
    style.legend(ax, below=True, columnspacing=1, handlelength=1)
    return style.label(ax, title, x="", y=y)


def shortages(
    results: Mapping[str, SharingResult],
    *,
    title: str,
    pharmacy: int,
    unit: str = "units",
    ax: Axes | None = None,
) -> Axes:
    """Draw the demand that pharmacy 1 or 2 loses in a year, under each named result."""
    _check_results(results)
    k = checks.integer("pharmacy", pharmacy, at_least=1, at_most=2) - 1
    ax = style.axes(ax, height=1.4 + 0.35 * len(results))
    lost = [365 * result.shortages_per_day[k] for result in results.values()]
    bars = ax.barh(list(results), lost, 0.6, color=[style.BLUE, style.ORANGE][k])
    ax.bar_label(bars, fmt="{:,.1f}", padding=3, fontsize=9)
    ax.set_xlim(0, 1.2 * max(lost) or 1)
    ax.invert_yaxis()
    ax.grid(False)
    return style.label(ax, title, x=f"Lost at pharmacy {k + 1} ({unit} a year)", y="")


def grid(
    table: ArrayLike,
    *,
    up_days: Sequence[float],
    down_days: Sequence[float],
    title: str,
    form: str = "{:.2f}",
    ax: Axes | None = None,
) -> Axes:
    """Shade and write a table with a row per time up and a column per time down."""
    cells = checks.array("table", table, ndim=2)
    if cells.shape != (len(up_days), len(down_days)):
        raise checks.invalid("table", table, "up_days by down_days in shape")
    ax, shade = style.axes(ax), Normalize(cells.min(), cells.max())
    ax.imshow(cells, cmap=style.COLORMAP, norm=shade, origin="lower", aspect="auto")
    for (row, column), value in np.ndenumerate(cells):
        ink = "white" if shade(value) < 0.55 else "black"
        ax.text(column, row, form.format(value), color=ink, ha="center", va="center")
    ax.set_xticks(range(len(down_days)), [f"{days:,g}" for days in down_days])
    ax.set_yticks(range(len(up_days)), [f"{days:,g}" for days in up_days])
    ax.grid(False)
    return style.label(ax, title, x="Mean outage (days)", y="Mean time up (days)")


def _moves(up_1: int, up_2: int) -> Iterator[tuple[str, _State, _State]]:
    """List every move but the recoveries, which are too many: of those, two."""
    demand, failure, recovery = _ARROWS
    for i, j in itertools.product(range(up_1 + 1), range(up_2 + 1)):
        if i:
            yield failure if i == up_1 else demand, (i, j), (i - 1, j)
        if j:
            yield failure if j == up_2 else demand, (i, j), (i, j - 1)
    yield recovery, (1, 1), (up_1, 1)
    yield recovery, (1, 1), (1, up_2)


def _check_results(results: Mapping[str, SharingResult]) -> None:
    if not isinstance(results, Mapping) or not results:
        raise checks.invalid("results", results, "a dict of names and results")
    for result in results.values():
        checks.instance("Each of results", result, SharingResult)
