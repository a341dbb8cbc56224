"""Figures of packages. Each draws on `ax`, or in a new figure, and returns the axes."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from humops_lite.core import checks
from humops_lite.interventions import Package, Problem, as_arrays
from humops_lite.teaching import style

__all__ = ["coverage", "lives", "lives_curves", "resources"]

_RESOURCES = {
    "worker_hours": "Worker hours",
    "supervisor_hours": "Supervision",
    "budget": "Budget",
    "curriculum_minutes": "Teaching time",
    "startup_budget": "Start-up money",
}
_LIVES = "Lives saved a year"
_LONGEST_BAR = 300  # per cent of a limit


def coverage(
    problem: Problem,
    package: Package,
    *,
    names: Sequence[str] | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw the rise in coverage of each intervention on offer, against its cap.

    `names`, one for every intervention in the setting, replace the setting's labels.
    """
    caps = 100 * as_arrays(problem)["max_increase"]
    if names is None:
        names = problem.setting.labels
    if isinstance(names, str) or len(names) != len(caps):
        raise checks.invalid("names", names, f"one per intervention ({len(caps)})")
    ids = problem.setting.interventions
    rises = 100 * np.array([package.coverage_increase[id] for id in ids])
    shown = np.flatnonzero((caps > 0) | (rises > 0))
    ax, rows = style.axes(ax, height=1.7 + 0.2 * len(shown)), np.arange(len(shown))
    ax.barh(rows, rises[shown], 0.7, color=style.BLUE, label="chosen")
    ax.plot(caps[shown], rows, "|", color=style.BLACK, markersize=8, label="cap")
    _name_rows(ax, np.array(names)[shown].tolist())
    ax.set_xlim(0, 1.05 * max(caps.max(), rises.max()) or 1)
    if len(shown):
        style.legend(ax, below=True)
    title = f"{len(package.selected)} taught, {package.lives_saved:,.0f} lives saved"
    return style.label(ax, title, x="Rise in coverage (points)", y="")


def resources(package: Package, *, ax: Axes | None = None) -> Axes:
    """Draw the use of each resource that has a limit, as a share of that limit."""
    keys = [key for key, limit in package.limits.items() if np.isfinite(limit)]
    percents = np.array([_percent(package.usage[k], package.limits[k]) for k in keys])
    over = [key in package.violations for key in keys]
    ax = style.axes(ax, height=2.4)
    bars = ax.barh(
        range(len(keys)),
        np.minimum(percents, _LONGEST_BAR),
        0.6,
        color=[style.RED if broken else style.SKY for broken in over] or style.SKY,
    )
    words = [_in_words(p, broken) for p, broken in zip(percents, over, strict=True)]
    backing = {"facecolor": "white", "edgecolor": "none", "pad": 1}
    ax.bar_label(bars, words, padding=4, fontsize=9, bbox=backing)
    ax.axvline(100, color=style.BLACK, linestyle="--", lw=1, zorder=1)
    _name_rows(ax, [_RESOURCES[key] for key in keys])
    ax.set_xlim(0, 1.35 * min(percents.max(initial=100), _LONGEST_BAR))
    title = f"Over {sum(over)} of the limits" if any(over) else "Within every limit"
    return style.label(ax, title, x="Use (% of limit)", y="")


def lives(saved: Mapping[str, float], *, title: str, ax: Axes | None = None) -> Axes:
    """Draw a bar for each named number of lives, from the top down."""
    ax = style.axes(ax, height=1.2 + 0.27 * len(saved))
    bars = ax.barh(range(len(saved)), list(saved.values()), 0.6, color=style.BLUE)
    ax.bar_label(bars, fmt="{:,.0f}", padding=3, fontsize=9)
    _name_rows(ax, list(saved))
    ax.set_xlim(min([0, *saved.values()]), 1.2 * max([1, *saved.values()]))
    return style.label(ax, title, x=_LIVES, y="")


def lives_curves(
    values: ArrayLike,
    curves: Mapping[str, ArrayLike],
    *,
    title: str,
    x: str,
    ax: Axes | None = None,
) -> Axes:
    """Draw named curves of lives saved, as one input runs over `values`."""
    return style.curves(
        values, curves, title=title, x=x, y=_LIVES, legend_below=True, ax=ax
    )


def _name_rows(ax: Axes, names: list[str]) -> None:
    ax.set_yticks(range(len(names)), names, parse_math=False)
    ax.set_ylim(max(len(names), 1) - 0.4, -0.6)
    ax.grid(False)


def _in_words(percent: float, broken: bool) -> str:
    if np.isinf(percent):
        return "none to use"
    return "just over" if broken and percent < 101 else f"{percent:,.0f}%"


def _percent(use: float, limit: float) -> float:
    if limit == 0:
        return np.inf if use else 0.0
    return 100 * use / limit
