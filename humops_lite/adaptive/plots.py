"""Figures of demand and of the trigger. Most draw on `ax`, or in a new figure."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from humops_lite import adaptive
from humops_lite.adaptive import Problem, Simulation, cases
from humops_lite.adaptive.problem import checked_series, rounded
from humops_lite.core import checks
from humops_lite.teaching import style

__all__ = ["band", "history", "hospital_ratios", "outcomes"]

_WIDEST = 5  # times the current demand


def history(
    demand: ArrayLike,
    planned: Mapping[str, ArrayLike],
    *,
    title: str = "Demand, and the demand that each policy is set for",
    ax: Axes | None = None,
) -> Axes:
    """Draw demand as weekly means, under named lines that have a value for each day."""
    series = checked_series("demand", demand)
    day, ax = np.arange(1, len(series) + 1), style.axes(ax)
    weeks = np.arange(len(series))[::-1] // 7  # so that the last week is whole
    means = [np.bincount(weeks, x) / np.bincount(weeks) for x in (day, series)]
    ax.plot(*means, ".", color="#AAAAAA", ms=4, label="weekly mean")
    style.curves(day, planned, title=title, x="Day", y="Demand (units a day)", ax=ax)
    ax.set_ylim(0)
    style.legend(ax, below=True, ncols=5)
    return ax


def band(
    problem: Problem,
    *,
    current_daily_demand: float,
    demand_sd: float = 0.0,
    ax: Axes | None = None,
) -> Axes:
    """Draw the expected harm of each new demand, and shade where nothing is done."""
    points = adaptive.trigger_points(
        problem, current_daily_demand=current_daily_demand, demand_sd=demand_sd
    )
    now, ax = float(rounded(problem, current_daily_demand)), style.axes(ax)
    policy = adaptive.optimize(problem, daily_demand=now)._asdict()
    rise = points.rise_to or np.inf
    end = np.clip(1.25 * rise, 2.5 * now, _WIDEST * now)
    for name, far, threshold, colour in (
        ("waste", 0, problem.waste_threshold, style.ORANGE),
        ("shortage", end, problem.shortage_threshold, style.BLUE),
    ):
        q = np.linspace(now, far, 200)
        found = (
            adaptive.expected_fractions(
                problem, **policy, daily_demand=mean, demand_sd=demand_sd
            )
            for mean in q
        )
        shares = np.array([getattr(each, f"{name}_fraction") for each in found])
        change = 100 * (shares - shares[0])
        ax.plot(q, change, color=colour, lw=2, label=f"rise in {name}")
        ax.plot([now, far], [100 * threshold] * 2, "--", color=style.GREY, lw=1.2)
    ax.lines[-1].set_label("threshold")
    edges = points.fall_to or 0, min(rise, end)
    ax.axvspan(*edges, color=style.GREEN, alpha=0.12, lw=0, label="no reset")
    ax.axvline(now, color=style.BLACK, lw=1)
    top = 300 * max(problem.waste_threshold, problem.shortage_threshold, 0.04)
    ax.set(xlim=(0, end), ylim=(0, top))
    style.legend(ax, below=True, ncols=4)
    moves = [
        f"{verb} to {point:,g}"
        for verb, point in (("falls", points.fall_to), ("rises", points.rise_to))
        if point is not None
    ]
    title = f"A policy for {now:,g} a day stays "
    title += f"until demand {' or '.join(moves)}" if moves else "at any demand"
    x, y = "New mean demand (units a day)", "Expected rise (percentage points)"
    return style.label(ax, title, x=x, y=y)


def outcomes(
    runs: Mapping[str, Simulation], *, title: str | None = None, ax: Axes | None = None
) -> Axes:
    """Draw the shortage and waste of named simulations, such as those of `compare`."""
    ax, places = style.axes(ax), np.arange(len(runs))
    for field, side, colour, hatch, words in (
        ("shortage_fraction", -0.2, style.BLUE, "", "lost (% of demand)"),
        ("waste_fraction", 0.2, style.ORANGE, "//", "expired (% of orders)"),
    ):
        heights = [100 * getattr(run, field) for run in runs.values()]
        look = {"color": colour, "hatch": hatch, "edgecolor": "white", "label": words}
        bars = ax.bar(places + side, heights, 0.4, **look)  # type: ignore[arg-type]
        ax.bar_label(bars, fmt="%.1f", size=9)
    names = [f"{name} ({run.policy_changes})" for name, run in runs.items()]
    ax.set_xticks(places, names, parse_math=False)
    ax.margins(y=0.15)
    style.legend(ax, below=True)
    if title is None:
        lost = [run.shortage_fraction for run in runs.values()]
        waste = [run.waste_fraction for run in runs.values()]
        title = f"Shortage runs from {min(lost):.1%} to {max(lost):.1%}, and "
        span = f"waste from {min(waste):.1%} to {max(waste):.1%}"
        title += span if max(waste) else "nothing expires"
    return style.label(ax, title, x="Strategy (number of resets)", y="Percent")


def hospital_ratios(waste_threshold: float = 0.05) -> list[Axes]:
    """Draw both halves of the source's Table 4.5, for 0.025, 0.05 or 0.075."""
    printed = cases.hospital_ratios()
    allowed = printed.index.unique("waste_threshold").tolist()
    if waste_threshold not in allowed:
        raise checks.invalid("waste_threshold", waste_threshold, f"one of {allowed}")
    printed = printed.xs(waste_threshold, level="waste_threshold")
    titles = {
        "shortage": "Shortage: the gain fades with long outages",
        "waste": "Waste: adapting can help, or hurt",
    }
    panels = style.panels(2, height=4.2, sharey=True)
    for ax, (measure, title) in zip(panels, titles.items(), strict=True):
        ratios = printed[measure].unstack("drug")
        x, y = "Mean outage (days)", f"Static {measure} over the trigger's"
        style.curves(ratios.index, ratios, title=title, x=x, y=y, ax=ax)
        ax.axhspan(0.02, 1, color="#EEEEEE", zorder=0)
        ax.text(10, 0.025, "adapting does worse", size=9)
        ax.set(xscale="log", yscale="log", ylim=(0.02, 12))
        ax.set_xticks(ratios.index, map(str, ratios.index))
        ax.set_yticks(
            [0.03, 0.1, 0.3, 1, 3, 10], ["0.03", "0.1", "0.3", "1", "3", "10"]
        )
        ax.minorticks_off()
    ax.figure.legend(
        handles=ax.get_lines(), loc="outside lower center", ncols=3, frameon=False
    )
    return panels
