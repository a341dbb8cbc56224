"""Figures of policies. Each draws on `ax`, or in a new figure, and returns the axes."""

import itertools
from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

from humops_lite.core import checks
from humops_lite.perishable import Policy, Problem, evaluate, optimize
from humops_lite.perishable.problem import autocorrelation, shelf_life
from humops_lite.teaching import style

__all__ = ["cost_curve", "level_needed", "stock"]

Marks = Mapping[str, Policy | tuple[float, float]]

_MARKERS = (("*", style.BLUE, 15), ("D", style.ORANGE, 8), ("s", style.GREEN, 7))
_REVIEW = "Review period R (days)"
_POINTS = 120


def cost_curve(
    problem: Problem,
    policies: Marks,
    *,
    title: str | None = None,
    money: str = "money",
    ax: Axes | None = None,
) -> Axes:
    """Draw cost against the review period, with stock always enough for the target.

    `policies` are marked by name, each a `Policy` or a pair (R, S). The curve is
    dotted where the stock needed would outlast the shelf life.
    """
    points = _points(policies)
    reviews, levels, costs = _curve(problem, points)
    fits = levels <= problem.daily_demand * shelf_life(problem)
    ax = style.axes(ax)
    _two_lines(ax, reviews, costs, fits)
    marked = {
        name: (r, evaluate(problem, review_period=r, order_up_to=s).cost_per_day)
        for name, (r, s) in points.items()
    }
    _mark(ax, marked)
    highest = max(1.7 * costs.min(), *(cost for _, cost in marked.values()))
    ax.set(xlim=(0, reviews[-1]), ylim=(0, 1.15 * highest or 1))
    if title is None:
        words = (f"{name} {cost:,.2f}" for name, (_, cost) in marked.items())
        title = f"Cost a day: {', '.join(words)}"
    return style.label(ax, title, x=_REVIEW, y=f"Cost ({money} a day)")


def level_needed(
    problem: Problem,
    policies: Marks,
    *,
    title: str = "Policies in the band meet the target and waste nothing",
    ax: Axes | None = None,
) -> Axes:
    """Draw the least S that meets the target at each R, under the shelf life's cap.

    `policies` are marked as in `cost_curve`.
    """
    points = _points(policies)
    reviews, levels, _ = _curve(problem, points)
    cap = problem.daily_demand * shelf_life(problem)
    highest = max(levels.max(), *(level for _, level in points.values()))
    ax = style.axes(ax)
    _two_lines(ax, reviews, levels, levels <= cap)
    top = 1.1 * (max(highest, cap) if cap < 2 * highest else highest)
    ceiling = np.clip(cap, levels, top)
    ax.fill_between(reviews, levels, ceiling, color=style.SKY, alpha=0.25, lw=0)
    if cap < top:
        ax.axhline(cap, color=style.RED, ls="--", lw=1.5, label="shelf life's cap")
    _mark(ax, points)
    ax.set(xlim=(0, reviews[-1]), ylim=(0, top))
    return style.label(ax, title, x=_REVIEW, y="Order-up-to level S (units)")


def stock(
    days: Mapping[str, NDArray[Any]],
    *,
    title: str | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw one path from `trace`: the stock, the outages, and the days of loss."""
    ax = style.axes(ax, height=3.2)
    day, level = np.arange(1, len(days["demand"]) + 1), days["end_stock"]
    down = ~days["supply_available"]
    ax.plot(day, level, color=style.BLUE, lw=1.3, label="stock at night")
    edges = np.flatnonzero(np.diff(down, prepend=False, append=False)).reshape(-1, 2)
    ax.broken_barh(
        [(start + 0.5, end - start) for start, end in edges],
        (0, 1),
        transform=ax.get_xaxis_transform(),
        color="#E0E0E0",
        label="supplier down",
    )
    for name, marker, colour, words in (
        ("shortage", "s", style.RED, "demand lost"),
        ("waste", "x", style.ORANGE, "units expire"),
    ):
        when = days[name] > 1e-9 * days["demand"].max()
        ax.plot(day[when], level[when], marker, color=colour, ms=4, label=words)
    ax.margins(x=0)
    ax.grid(False)
    style.legend(ax, below=True, ncols=4)
    if title is None:
        lost = days["shortage"].sum() / (days["demand"].sum() or 1)
        title = (
            f"{lost:.1%} of demand is lost, and {days['waste'].sum():,.0f} units expire"
        )
    return style.label(ax, title, x="Day", y="Stock (units)")


def _points(policies: Marks) -> dict[str, tuple[float, float]]:
    if not isinstance(policies, Mapping) or not policies:
        raise checks.invalid("policies", policies, "a dict of one or more, by name")
    return {
        name: (p.review_period, p.order_up_to) if isinstance(p, Policy) else p
        for name, p in policies.items()
    }


def _curve(problem: Problem, points: Mapping[str, tuple[float, float]]) -> NDArray[Any]:
    """Give review periods, and the level and cost at each if nothing expired."""
    marked = [review for review, _ in points.values()]
    reviews = np.union1d(np.linspace(1, max(45, 1.3 * max(marked)), _POINTS), marked)
    if autocorrelation(checks.instance("problem", problem, Problem)) < 0:
        reviews = np.unique(reviews.round())
    # A target of 0 can need endless stock, so keep a life far beyond the real one.
    life = None if problem.max_shortage_fraction else problem.shelf_life_days
    keeps = problem.replace(shelf_life_days=life and min(2 * life, checks.LARGEST))
    best = [optimize(keeps, review_period=review) for review in reviews]
    return np.array([(p.review_period, p.order_up_to, p.cost_per_day) for p in best]).T


def _two_lines(
    ax: Axes, reviews: NDArray[Any], heights: NDArray[Any], fits: NDArray[Any]
) -> None:
    if fits.any():
        solid = np.where(fits, heights, np.nan)
        ax.plot(reviews, solid, color=style.BLACK, lw=1.8, label="just on target")
    if not fits.all():
        dotted = np.where(fits, np.nan, heights)
        ax.plot(reviews, dotted, ":", color=style.GREY, lw=1.8, label="would expire")


def _mark(ax: Axes, points: Mapping[str, tuple[float, float]]) -> None:
    for (name, point), (marker, colour, size) in zip(
        points.items(), itertools.cycle(_MARKERS)
    ):
        ax.plot(*point, marker, color=colour, ms=size, label=name, clip_on=False)
    style.legend(ax, below=True, ncols=5 if ax.get_position().width > 0.5 else 2)
