"""Figures of plans. Each draws on `ax`, or in a new figure, and returns the axes.

`unit` and `money` name the problem's units, for the axis labels.
"""

import re
from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import EngFormatter

from humops_lite.core import checks
from humops_lite.distribution import (
    Clusters,
    EquityPrice,
    Plan,
    Problem,
    shortage_floor,
)
from humops_lite.distribution.experiments import Experiment
from humops_lite.distribution.plots.maps import (
    cluster_map,
    flow_map,
    network_map,
    shortage_map,
    stock_map,
)
from humops_lite.teaching import style

__all__ = [
    "cluster_map",
    "cluster_sizes",
    "costs",
    "equity_price",
    "flow_map",
    "network_map",
    "scenario_tree",
    "scenarios",
    "sensitivity",
    "shortage_map",
    "shortage_profile",
    "stock_map",
]

_LOOKS = {
    "baseline": (style.BLACK, "^"),
    "delayed": (style.ORANGE, "s"),
    "transshipment": (style.BLUE, "o"),
}


def scenarios(problem: Problem, *, unit: str = "units", ax: Axes | None = None) -> Axes:
    """Draw each scenario's total demand against the supply."""
    floor = shortage_floor(problem)
    ax, places = style.axes(ax), np.arange(len(problem.demand))
    totals = problem.demand.sum(axis=-1).reshape(len(places), -1).T
    parts = ["early", "late"] if len(totals) == 2 else ["demand"]
    for k, (part, height) in enumerate(zip(parts, totals, strict=True)):
        colour = (style.BLUE, style.SKY)[k]
        ax.bar(places, height, bottom=totals[:k].sum(axis=0), color=colour, label=part)
    ax.axhline(problem.supply, color=style.RED, lw=2, label="supply")
    pairs = zip(problem.scenario_names, problem.probabilities, strict=True)
    ax.set_xticks(places, [f"{name}\n{p:.0%}" for name, p in pairs], parse_math=False)
    ax.yaxis.set_major_formatter(EngFormatter(sep=""))
    style.legend(ax, loc="upper left")
    title = f"No plan leaves fewer than {floor:,.0f} {unit} short on average"
    return style.label(ax, title, x="Scenario and probability", y=f"Demand ({unit})")


def scenario_tree(problem: Problem, *, ax: Axes | None = None) -> Axes:
    """Draw the three stages. Scenarios with the same early demand share a branch."""
    demand = checks.instance("problem", problem, Problem).demand
    if demand.ndim != 3:
        allowed = "of shape (scenarios, 2, clinics) for a tree"
        raise checks.invalid("demand", demand.shape, allowed)
    branches: dict[bytes, list[int]] = {}
    for s, (early, _) in enumerate(demand):
        branches.setdefault(early.tobytes(), []).append(s)
    order = [s for branch in branches.values() for s in branch]
    ax, p = style.axes(ax), problem.probabilities
    for branch in branches.values():
        fork = order.index(branch[0]) + (len(branch) - 1) / 2
        ax.plot([0, 1], [(len(order) - 1) / 2, fork], "o-", color=style.BLUE, zorder=3)
        for s in branch:
            ax.plot([1, 2], [fork, order.index(s)], "o-", color=style.SKY)
            words = f"{problem.scenario_names[s]}, {p[s]:.0%}"
            ax.text(2.05, order.index(s), words, va="center", size=9, parse_math=False)
    stages = [
        "1. Place stock",
        "2. See early demand,\nand ship",
        "3. See late demand,\nand ship",
    ]
    ax.set(xticks=[0, 1, 2], xticklabels=stages, yticks=[], xlim=(-0.2, 2.45))
    ax.spines["left"].set_visible(False)
    ax.invert_yaxis()
    title = f"{len(order)} scenarios share {len(branches)} sets of early shipments"
    return style.label(ax, title, x="Stage", y="Scenario")


def costs(
    plans: Mapping[str, Plan],
    *,
    title: str,
    money: str = "money",
    ax: Axes | None = None,
) -> Axes:
    """Stack the parts of the expected cost of each named plan."""
    _check_plans(plans)
    ax = style.axes(ax, height=1.8 + 0.35 * len(plans))
    rows, left = np.arange(len(plans)), np.zeros(len(plans))
    parts = {"transport": style.BLUE, "shortage": style.ORANGE, "equity": style.GREEN}
    for part, colour in parts.items():
        widths = np.array([getattr(plan, f"{part}_cost") for plan in plans.values()])
        if part != "equity" or widths.any():
            bars = ax.barh(rows, widths, 0.6, left=left, color=colour, label=part)
            left = left + widths
    short = EngFormatter(places=2, sep="")
    ax.bar_label(bars, [short(total) for total in left], padding=3, fontsize=9)
    ax.set_yticks(rows, list(plans), parse_math=False)
    ax.set_xlim(0, 1.25 * left.max() or 1)
    ax.xaxis.set_major_formatter(EngFormatter(sep=""))
    ax.invert_yaxis()
    ax.grid(False)
    style.legend(ax, below=True)
    return style.label(ax, title, x=f"Expected cost ({money})", y="")


def sensitivity(
    experiment: Experiment, quantity: str, *, title: str, ax: Axes | None = None
) -> Axes:
    """Draw ``"transport_cost"`` or ``"expected_shortage"`` for each model.

    Lines join the means, and small marks are the single draws. The values tried are
    spaced evenly, whatever they are.
    """
    run = checks.instance("experiment", experiment, Experiment)
    means = [run.mean(quantity, model) / 1e6 for model in run.models]
    ax, places = style.axes(ax), np.arange(len(run.values))
    for model, mean, draws in zip(
        run.models, means, getattr(run, quantity), strict=True
    ):
        recourse, _, stages = model.partition(", ")
        colour, marker = _LOOKS[recourse]
        ax.plot(
            places,
            mean,
            linestyle="--" if stages else "-",
            marker=marker,
            markersize=9 if stages else 5,
            fillstyle="none" if stages else "full",
            color=colour,
            label=model,
        )
        if draws.shape[1] > 1:
            ax.plot(places, draws / 1e6, "x", color=colour, markersize=4, alpha=0.6)
    y = "Transport cost (million USD)"
    if quantity == "expected_shortage":
        y = "Shortage (million treatments)"
        ax.plot(places, run.floor / 1e6, ":", color=style.GREY, label="floor")
    ax.set_xticks(places, [re.sub("000$", "k", str(value)) for value in run.values])
    ax.margins(x=0.12)
    style.legend(ax, below=True, ncols=1 if len(run.models) > 2 else 2)
    return style.label(ax, title, x=run.label, y=y)


def shortage_profile(
    plans: Mapping[str, Plan],
    *,
    title: str,
    unit: str = "units",
    ax: Axes | None = None,
) -> Axes:
    """Rank the clinics by expected shortage, under each named plan."""
    _check_plans(plans)
    ax = style.axes(ax)
    for k, (name, plan) in enumerate(plans.items()):
        ranked = np.sort(plan.problem.probabilities @ plan.shortage)[::-1]
        marker = "os^D"[k % 4]
        ax.plot(np.arange(len(ranked)) + 1, ranked, marker=marker, ms=4, label=name)
    ax.set_ylim(bottom=0)
    ax.yaxis.set_major_formatter(EngFormatter(sep=""))
    style.legend(ax, below=True)
    return style.label(
        ax, title, x="Clinics, from the worst off", y=f"Expected shortage ({unit})"
    )


def equity_price(
    curve: EquityPrice,
    *,
    unit: str = "units",
    money: str = "money",
    ax: Axes | None = None,
) -> Axes:
    """Draw the extra cost against the inequity that remains, marked with weights."""
    order = checks.instance("curve", curve, EquityPrice).weights.argsort()
    ax, x, y = style.axes(ax), curve.inequity[order], curve.price[order]
    ax.plot(x, y, "o-", color=style.BLUE)
    distinct = np.abs(np.diff(x, prepend=np.inf)) > 0.02 * np.ptp(x)
    for k in np.flatnonzero(distinct):
        words = f"weight {curve.weights[order[k]]:g}"
        ax.annotate(words, (x[k], y[k]), (5, 5), textcoords="offset points", fontsize=9)
    for axis in ax.xaxis, ax.yaxis:
        axis.set_major_formatter(EngFormatter(sep=""))
    ax.margins(0.13)
    cut = 1 - x[-1] / x[0] if x[0] else 0
    title = f"Removing {cut:.0%} of the inequity costs {money} {y[-1] - y[0]:,.0f}"
    return style.label(ax, title, x=f"Inequity ({unit})", y=f"Extra cost ({money})")


def cluster_sizes(clusters: Clusters, *, ax: Axes | None = None) -> Axes:
    """Count the clusters of each size, as in the paper's Figure 16."""
    every = checks.instance("clusters", clusters, Clusters).sizes
    sizes, counts = np.unique(every, return_counts=True)
    ax = style.axes(ax)
    ax.bar_label(ax.bar(sizes.astype(str), counts, color=style.BLUE), fontsize=9)
    ax.margins(y=0.1)
    alone = np.count_nonzero(every == 1)
    title = f"{alone} of {every.sum()} clinics stay alone"
    return style.label(ax, title, x="Clinics in the cluster", y="Clusters")


def _check_plans(plans: Mapping[str, Plan]) -> None:
    named = isinstance(plans, Mapping) and len(plans) > 0
    if not named or not all(isinstance(plan, Plan) for plan in plans.values()):
        raise checks.invalid("plans", plans, "a non-empty dict from names to plans")
