"""Charts of what a policy ships. `plots` exports them."""

import math
import textwrap
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.patches import Patch
from numpy.typing import ArrayLike

from humops_lite.clusters import Cluster, Policy
from humops_lite.clusters.problem import limits, require_pair
from humops_lite.clusters.problem.limits import Ints
from humops_lite.core import checks
from humops_lite.core.display import brief
from humops_lite.teaching import style

_MOST_LINES = 16  # of a grid that has a number in each cell
_AREAS = {
    "nothing moves": "#EEEEEE",
    "clinic 1 sends": style.BLUE,
    "clinic 2 sends": style.ORANGE,
    "another sends": style.GREEN,
    "several send": style.PURPLE,
}
_WHITE, _DARK, _LIGHT = "#FFFFFF", "#333333", "#CCCCCC"


def policy_areas(
    policy: Policy,
    *,
    period: int = 0,
    others: ArrayLike = (),
    lowest: int = 0,
    title: str | None = None,
    legend: bool = True,
    ax: Axes | None = None,
) -> Axes:
    """Colour the first two clinics' stocks by who sends, as in Figures 9 and 10.

    On a small grid each cell also shows the units moved.

    Parameters
    ----------
    period
        Counted from 0.
    others
        The stock at each clinic after the second.
    lowest
        Where the axes start. The paper writes last period's shortage as a negative
        stock, which acts like none.
    """
    clinics = checks.instance("policy", policy, Policy).problem.clinics
    rest = limits.counts("others", others, ndim=1).tolist() if np.size(others) else []
    most = policy.max_total_stock - sum(rest)
    if len(rest) != clinics - 2 or most < 0:
        allowed = "a stock for each clinic after the second, within max_total_stock"
        raise checks.invalid("others", others, allowed)
    lowest = checks.integer("lowest", lowest, at_least=-100, at_most=0)
    levels = np.arange(lowest, most + 1)
    sent, inside = _sent(policy, period, np.maximum(levels, 0), rest)
    senders = (sent > 0).sum(axis=2)
    kind = np.where(senders > 1, 4, senders * (1 + np.minimum(sent.argmax(axis=2), 2)))

    ax = style.axes(ax, height=4.6)
    ax.grid(False)
    edges = (lowest - 0.5, most + 0.5)
    ax.imshow(
        np.ma.masked_array(kind, ~inside),
        cmap=ListedColormap(list(_AREAS.values())),
        vmin=0,
        vmax=len(_AREAS) - 1,
        origin="lower",
        extent=(*edges, *edges),
        interpolation="nearest",
    )
    if len(levels) <= _MOST_LINES:
        moved = np.maximum(sent, 0).sum(axis=2)
        for row, column in np.argwhere(moved):
            ink = "white" if kind[row, column] in (1, 3) else "black"
            look = {
                "fontsize": 7,
                "color": ink,
                "ha": "center",
                "va": "center_baseline",
            }
            text = ax.text(levels[column], levels[row], moved[row, column], look)
            text.set_in_layout(False)
    ax.locator_params(integer=True, nbins=6)
    if legend:
        _area_legend(ax, clinics=clinics)
    share = np.mean(kind[inside] > 0)
    title = title or f"Stock moves in {share:.0%} of these states"
    return style.label(ax, title, x="Clinic 1's stock (units)", y="Clinic 2's stock")


def _area_legend(ax: Axes, *, clinics: int) -> None:
    """Put the key to `policy_areas` under the whole figure."""
    shown = list(_AREAS.items())[: 3 if clinics == 2 else None]
    keys = [Patch(color=colour, label=name) for name, colour in shown]
    figure = ax.get_figure(root=True)
    assert figure is not None
    figure.legend(
        handles=keys,
        loc="outside lower center"
        if figure.get_constrained_layout()
        else "lower center",
        ncols=len(keys),
        frameon=False,
        fontsize=9,
        columnspacing=1.2,
    )


def wall_chart(
    policy: Policy | Cluster,
    *,
    period: int = 0,
    names: Sequence[str] | None = None,
    pack_size: float | None = None,
    up_to: float | None = None,
    unit: str = "units",
    ax: Axes | None = None,
) -> Axes:
    """Draw a pair's policy as a table to print: find two stocks, read what to send.

    It uses only black, white and grey. There are at most 16 cells each way, so a
    larger policy is shown at every few packs, and the reader rounds down.

    Parameters
    ----------
    policy
        For two clinics. A `Cluster` brings its own names and pack size.
    period
        Counted from 0. The chart's title counts from 1.
    names
        Of the two clinics.
    pack_size
        The real units in one of the policy's. The chart shows real units.
    up_to
        The highest stock to show, in real units. A lower one gives finer steps.
    """
    if isinstance(policy, Cluster):
        names = policy.names if names is None else names
        pack_size = policy.pack_size if pack_size is None else pack_size
        policy = policy.policy
    require_pair(checks.instance("policy", policy, Policy).problem)
    first, second = _names(names)
    size = 1 if pack_size is None else checks.number("pack_size", pack_size, above=0)
    top = policy.max_total_stock
    if up_to is not None:
        top = int(min(top, checks.number("up_to", up_to, at_least=0) / size))
    levels = np.arange(0, top + 1, max(1, math.ceil(top / (_MOST_LINES - 1))))
    sent, inside = _sent(policy, period, levels, [])
    sent = sent[:, :, 0]  # by the first clinic; a row per stock of the second

    ax = style.axes(ax, height=7.6)
    ax.grid(False)
    marks = [brief(size * level) for level in levels]
    points = min(10, 35 / max(map(len, marks)) * _MOST_LINES / len(levels))
    edges = np.arange(len(levels) + 1) - 0.5
    ax.pcolormesh(
        edges,
        edges,
        np.ma.masked_array(np.sign(sent), ~inside),
        cmap=ListedColormap([_LIGHT, _WHITE, _DARK]),
        vmin=-1,
        vmax=1,
    )
    # Rule only the cells that exist: each line stops at the end of its longest row.
    lengths = inside.sum(axis=1)[np.maximum(np.arange(len(edges)) - 1, 0)] - 0.5
    for rule in (ax.hlines, ax.vlines):
        rule(edges, -0.5, lengths, color="black", lw=0.6, clip_on=False)
    for row, column in np.argwhere(inside):
        packs = sent[row, column]
        look = {"color": "white" if packs > 0 else "black", "fontsize": points}
        look |= {"weight": "bold" if packs > 0 else "normal"}
        words = brief(size * abs(packs)) if packs else "\N{EN DASH}"
        text = ax.text(column, row, words, look, ha="center", va="center_baseline")
        text.set_in_layout(False)
    for axis in (ax.xaxis, ax.yaxis):
        axis.set_ticks(range(len(levels)), marks)
    ax.tick_params(length=0, labelsize=points)
    _instructions(ax, first, second, unit, covers_all=bool(inside.all()))
    title = (
        f"{first} and {second}: review {int(period) + 1} of {policy.problem.periods}"
    )
    x, y = (f"Stock at {name} ({unit})" for name in (first, second))
    return style.label(ax, title, x=x, y=y)


def _instructions(
    ax: Axes, first: str, second: str, unit: str, *, covers_all: bool
) -> None:
    meanings = {
        _DARK: f"Dark: {first} sends that many {unit} to {second}",
        _LIGHT: f"Grey: {second} sends that many {unit} to {first}",
        _WHITE: "White: send nothing",
    }
    keys = [
        Patch(facecolor=shade, edgecolor="black", label=textwrap.fill(words, 80))
        for shade, words in meanings.items()
    ]
    steps = "Round each stock down to a label. Read the cell in that column and row."
    if not covers_all:
        steps += "\nNo cell there? You hold more than this chart was made for."
    style.legend(
        ax,
        below=True,
        handles=keys,
        ncols=1,
        title=steps,
        fontsize=10,
        alignment="left",
        handleheight=1.4,
    )


def _names(names: Sequence[str] | None) -> list[str]:
    if names is None:
        return ["Clinic 1", "Clinic 2"]
    if isinstance(names, str) or not np.iterable(names) or len(list(names)) != 2:
        raise checks.invalid("names", names, "one name per clinic (2)")
    first, second = map(str, names)
    return [first, second] if first != second else [f"{first} (1)", f"{first} (2)"]


def _sent(
    policy: Policy, period: int, levels: Ints, others: list[int]
) -> tuple[Ints, np.ndarray]:
    """Give what each clinic sends, by the second stock and the first, and a mask."""
    first, second = np.meshgrid(levels, levels)
    clinics, most = policy.problem.clinics, policy.max_total_stock
    inside = first + second + sum(others) <= most
    rows = np.flatnonzero((policy.states[:, 2:] == others).all(axis=1))
    row_of = np.zeros((most + 1, most + 1), dtype=np.int32)  # by the first two stocks
    row_of[policy.states[rows, 0], policy.states[rows, 1]] = rows
    index = row_of[first[inside], second[inside]]
    sent = np.zeros((*inside.shape, clinics), dtype=int)
    sent[inside] = policy.states[index] - policy.states_after(period)[index]
    return sent, inside
