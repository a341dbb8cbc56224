"""The explorers of chapter 3. Each goes on the last line of a notebook cell."""

from functools import partial
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from humops_lite import lastmile
from humops_lite.lastmile import cases, plots
from humops_lite.teaching import style
from humops_lite.teaching.controls import Control, choice, reveal, slider
from humops_lite.teaching.explorer import Explorer, explore

__all__ = ["policy_map", "second_dip", "your_rule"]

_UNIT = "months"
_MONTHS = 48
_CHANCES = (0.05, 0.1, 0.25, 0.5, 0.75, 0.95)
_SETTINGS = {
    "Lake Tanganyika": "base",
    "Road nearly always closed": "heavy",
    "Cheap motorbikes, cheap storage": "ex1",
    "Nearly always closed, cheap storage": "ex2",
}


def your_rule() -> Explorer:
    """Set your own thresholds, and meet the same road closures as the optimum."""
    return explore(
        _draw_your_rule,
        alt="Stock over four years under your rule and, once shown, the best one, with "
        "the same road closures shaded and each delivery marked.",
        height=4.6,
        setting=choice("Setting", _SETTINGS, value="base"),
        reorder_point=slider("Send a truck below (months)", 1, 12, value=3, step=1),
        order_up_to=slider("The truck fills up to (months)", 1, 24, value=8, step=1),
        top_up=slider("Road closed: top up to (months)", 1, 12, value=1, step=1),
        history=slider("Run of road closures (number)", 1, 50, value=1, step=1),
        revealed=reveal("Show the best rule"),
    )


def policy_map() -> Explorer:
    """See the best thresholds on every kind of road, as the costs change."""
    return explore(
        _draw_policy_map,
        alt="Three grids with the best reorder point, truck level and closed-road "
        "level, for each chance that the road closes and that it reopens.",
        height=3.2,
        emergency_unit_cost=_emergency_cost(950, most=3000),
        holding_cost=_holding_cost(154),
    )


def second_dip() -> Explorer:
    """Look for cases in which no single top-up level is best on a closed road."""
    return explore(
        _draw_second_dip,
        alt="The level cost G on a closed road, which can have two dips, and the best "
        "order at each stock.",
        height=3.4,
        horizon=slider("Months left", 1, 24, value=3, step=1),
        emergency_unit_cost=_emergency_cost(300, most=1000),
        holding_cost=_holding_cost(100),
    )


def _emergency_cost(value: int, *, most: int) -> Control:
    return slider("Motorbike cost (USD a unit)", 25, most, value=value, step=25)


def _holding_cost(value: int) -> Control:
    return slider("Holding cost (USD a unit a month)", 2, 300, value=value, step=2)


def _draw_your_rule(
    figure: Figure,
    setting: str,
    reorder_point: int,
    order_up_to: int,
    top_up: int,
    history: int,
    revealed: bool,
) -> str:
    if order_up_to < reorder_point:
        return (
            f"A truck sent below {reorder_point} must fill the store to at least "
            f"{reorder_point}. Raise the level that it fills up to, or send it later."
        )
    problem = cases.printed()[setting]
    rules = {"Your rule": (reorder_point, order_up_to, top_up)}
    if revealed:
        rules["The best rule"] = cases.thresholds(lastmile.optimize(problem))
    panels = style.panels(rows=len(rules), figure=figure, sharex=True, sharey=True)
    expected = []
    for ax, (name, rule) in zip(panels, rules.items(), strict=True):
        keys = "reorder_point", "order_up_to", "disrupted_order_up_to"
        levels: dict[str, Any] = dict(zip(keys, rule, strict=True))
        run = lastmile.simulate(
            problem, **levels, periods=_MONTHS, replications=1, seed=history
        )
        title = f"{name} {rule} costs USD {run.discounted_cost:,.0f} on this run"
        plots.stock_path(run, title=title, unit=_UNIT, period="Month", ax=ax)
        expected.append(lastmile.evaluate(problem, **levels).cost_from_empty)
    if not revealed:
        return (
            f"Averaged over all endless runs, your rule costs USD {expected[0]:,.0f}. "
            "All costs are discounted."
        )
    panels[0].set_xlabel("")
    panels[0].legend().remove()
    yours, least = expected
    return (
        f"Averaged over all endless runs, your rule costs USD {yours:,.0f} and the "
        f"best USD {least:,.0f}: you pay {max(yours / least - 1, 0):.1%} more. All "
        "costs are discounted."
    )


def _draw_policy_map(figure: Figure, **costs: int) -> str:
    grids = cases.threshold_grid(
        partial(lastmile.base_case, **costs),
        recovery_probability=_CHANCES,
        disruption_probability=_CHANCES,
    )
    names = "Reorder s:", "Truck S:", "Top-up B:"
    panels = style.panels(3, figure=figure, sharey=True)
    for ax, grid, name in zip(panels, grids, names, strict=True):
        low, high = grid.min(), grid.max()
        plots.threshold_map(
            grid,
            _CHANCES,
            _CHANCES,
            title=f"{name} {low}" + (f" to {high}" if high > low else ""),
            x="Chance of closing",
            y="Chance of reopening" if ax is panels[0] else "",
            ax=ax,
        )
    rules, counts = np.unique(grids.reshape(3, -1).T, axis=0, return_counts=True)
    commonest = tuple(rules[counts.argmax()].tolist())
    return (
        "Levels are in months of stock, and chances are per month. The commonest "
        f"rule, {commonest}, is best on {counts.max()} of these {counts.sum()} roads."
    )


def _draw_second_dip(figure: Figure, horizon: int, **costs: int) -> str:
    policy = lastmile.optimize(lastmile.base_case(**costs), horizon=horizon)
    stocks = np.arange(policy.order_quantity.shape[-1])
    quantities = policy.order_quantity[0, 1]
    aims = np.unique((stocks + quantities)[quantities > 0])
    most = max(int(aims.max()) + 1, 4)
    left, right = style.panels(2, figure=figure)
    shared: dict[str, Any] = {"environment": 1, "most": most, "unit": _UNIT}
    dips = "Orders aim at one dip" if len(aims) == 1 else "Orders aim at several dips"
    plots.level_costs(policy, title=dips, money="USD", ax=left, **shared)
    verdict = "One top-up level is best" if len(aims) == 1 else "No one level is best"
    plots.orders(policy, title=verdict, ax=right, **shared)
    listed = " or ".join(map(str, aims))
    return f"With the road closed, this month's best orders bring stock to {listed}."
