"""A row for each drug in; its reorder point and order-up-to level out."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from scipy import stats

from humops_lite import simopt
from humops_lite.core import checks
from humops_lite.core.checks import Bounds
from humops_lite.core.simulator import paths
from humops_lite.simopt import plots
from humops_lite.simopt import problem as levels
from humops_lite.simopt.problem import METHODS, MONTH
from humops_lite.tables import shapes, vocabulary
from humops_lite.tables.columns import Column
from humops_lite.tables.request import Brief, Format, Recommendation, Request
from humops_lite.teaching import style

_YEAR = 12 * MONTH


def _spell(name: str, meaning: str) -> Column:
    bounds = Bounds(at_least=1, at_most=checks.LARGEST)
    return Column(
        name,
        meaning,
        default=None,
        bounds=bounds,
        aliases=(f"mean_{name}",),
        unit="days",
    )


def _count(
    name: str, meaning: str, default: int | None, least: int, unit: str = ""
) -> Column:
    bounds = Bounds(at_least=least)
    return Column(
        name, meaning, kind="whole", default=default, bounds=bounds, unit=unit
    )


_COLUMNS = (
    Column(
        "drug",
        "its name",
        kind="text",
        default=None,
        aliases=("name",),
        usual=vocabulary.ITEM,
    ),
    Column(
        "demand",
        "mean units a day",
        bounds=Bounds(at_least=0, at_most=1e12),
        aliases=("daily_demand",),
        unit="per day",
    ),
    Column(
        "demand_sd",
        "standard deviation of a day's demand; blank for Poisson",
        default=None,
        bounds=Bounds(at_least=0, at_most=1e12),
    ),
    _spell("up_days", "mean days between outages; blank if there are none"),
    _spell("down_days", "mean days of an outage; blank if there are none"),
    Column(
        "lead_time_days",
        "whole days of waiting; 0 is next morning",
        kind="whole",
        unit="days",
    ),
    _count(
        "shelf_life_months",
        "months, counting that of arrival; blank keeps",
        None,
        1,
        "months",
    ),
    Column("shortage_cost", "money per unit of demand lost"),
    Column("waste_cost", "money per unit expired"),
    Column("holding_cost", "money to keep a unit for a day", unit="per day"),
    Column("order_cost", "money per order placed"),
    Column("initial_stock", "units on the first day of the warm-up", default=0),
    Column(
        "step",
        "units between the 50 levels tried; blank chooses it",
        default=None,
        bounds=Bounds(above=0, at_most=1e12),
    ),
    _count("replications", "paths to search on; more are surer and slower", 200, 2),
    Column("method", "the search", kind="text", options=METHODS, default="exhaustive"),
)


class _Case(NamedTuple):
    problem: simopt.Problem
    step: float | None
    replications: int
    method: str
    warm_up_days: int
    horizon_days: int


def _example() -> dict[str, pd.DataFrame]:
    rows = [
        ("Czerniak's test drug", 25, None, 100, 30, 6, 3, 5, 1, 0.001, 0.5),
        ("Made-up antibiotic", 8, 6, 200, 14, 2, 2, 60, 12, 0.02, 25),
        ("Made-up antidote", 0.2, None, None, None, 10, 3, 4000, 300, 0.25, 40),
    ]
    return {"drugs": pd.DataFrame(rows, columns=[c.name for c in _COLUMNS[:11]])}


def _demand(mean: float, sd: float | None) -> Any:
    """Choose a law that is never negative and has this mean and standard deviation."""
    if sd is None:
        return stats.poisson(mean)
    if mean == 0 or sd <= 1e-6 * mean:
        return mean
    excess = sd**2 / mean  # 1 for Poisson
    if excess > 1:
        return stats.nbinom(mean / (excess - 1), 1 / excess)
    return (
        stats.poisson(mean) if excess == 1 else stats.gamma(mean / excess, scale=excess)
    )


def _case(step: float | None, replications: int, method: str, **fields: Any) -> _Case:
    spells = {name: fields[name] for name in ("up_days", "down_days")}
    if len({mean is None for mean in spells.values()}) > 1:
        raise ValueError("Give both up_days and down_days, or neither.")
    fields |= {name: mean and stats.geom(1 / mean) for name, mean in spells.items()}
    fields["demand"] = _demand(fields["demand"], fields.pop("demand_sd"))
    problem = simopt.Problem(**fields)
    # The warm-up outlasts the first delivery, and then two more have time to expire.
    life = MONTH * (problem.shelf_life_months or 0)
    warm_up = problem.lead_time_days + max(life, 3 * MONTH)
    horizon = warm_up + max(2 * life, _YEAR)
    checks.size_limit(
        "Three times shelf_life_months plus lead_time_days, in days,",
        horizon,
        limit=100 * _YEAR,
        advice="Leave the shelf life blank for a drug that keeps.",
    )
    paths.check_size(replications, horizon)
    return _Case(problem, step, replications, method, warm_up, horizon)


def _paths(case: _Case, seed: int) -> dict[str, Any]:
    scenarios = simopt.sample_scenarios(
        case.problem,
        horizon_days=case.horizon_days,
        replications=case.replications,
        seed=seed,
    )
    return {"scenarios": scenarios, "warm_up_days": case.warm_up_days}


def _row(case: _Case) -> dict[str, Any]:
    best = simopt.optimize(
        case.problem,
        levels=None if case.step is None else levels.multiples(case.step),
        method=case.method,
        **_paths(case, seed=0),
    )
    policy = {name: getattr(best, name) for name in ("reorder_point", "order_up_to")}
    fresh = simopt.simulate(case.problem, **policy, **_paths(case, seed=1))
    shown = ("cost_per_day", "cost_standard_error", "shortage_per_day", "waste_per_day")
    return (
        policy
        | {name: getattr(fresh, name) for name in (*shown, "orders_per_day")}
        | {"step": best.levels[0], "at_grid_edge": best.at_grid_edge}
    )


def _min_max_cost(case: _Case) -> float:
    """Cost the rule: reorder at one month beyond the lead time, up to three."""
    paths = _paths(case, seed=1)
    mean, lead = paths["scenarios"].demand.mean(), case.problem.lead_time_days
    low, high = (np.ceil(mean * (lead + months * MONTH)) for months in (1, 3))
    return simopt.simulate(
        case.problem, reorder_point=low, order_up_to=high, **paths
    ).cost_per_day


def _brief(table: pd.DataFrame, cases: list[_Case]) -> Brief:
    orders = {
        "Drug": table["drug"],
        "Reorder point": np.ceil(table["reorder_point"]),
        "Order up to": np.ceil(table["order_up_to"]),
    }
    comparison = {
        "Drug": table["drug"],
        "Cost a day, this plan": table["cost_per_day"],
        "Reordering at one month of stock, up to three": list(
            map(_min_max_cost, cases)
        ),
    }
    words = (
        "Each night, count a drug's stock on hand and on order. If that is below its "
        "reorder point, order up to its level below. Shortage, waste, holding and "
        f"ordering should then cost {table['cost_per_day'].sum():,.2f} a day in all."
    )
    return Brief(pd.DataFrame(orders), pd.DataFrame(comparison), words)


def _solve(request: Request) -> Recommendation:
    table, cases = shapes.solve_rows(
        request.table(), name="drug", build=_case, solve=_row
    )

    def draw(figure: Figure) -> None:
        first = table.iloc[0]
        ax = plots.stock(
            cases[0].problem,
            reorder_point=first["reorder_point"],
            order_up_to=first["order_up_to"],
            scenarios=_paths(cases[0], seed=1)["scenarios"],
            ax=style.panels(figure=figure)[0],
        )
        title = f"{first['drug']}, on one simulated path: {ax.get_title()}"
        style.label(ax, title, x=ax.get_xlabel(), y=ax.get_ylabel())

    advice = (
        "Each night, if stock on hand plus on order is below reorder_point, order up "
        "to order_up_to. Both are multiples of step. The costs come from fresh paths, "
        "not those that chose the policy; raise replications to cut their error."
    )
    if table["at_grid_edge"].any():
        advice += " Where at_grid_edge is true, another step may do better."
    if any(case.method != "exhaustive" for case in cases):
        advice += " Only the exhaustive method is sure to find the best pair of levels."
    return Recommendation(
        table=table,
        advice=advice,
        draw=draw,
        outcome=table["cost_per_day"].sum(),
        brief=lambda: _brief(table, cases),
    )


FORMAT = Format(
    title="When to reorder, and up to what level",
    summary="A row for each drug. Spells with and without supply are geometric, with "
    "the means given. Stock expires at the ends of 30-day months.",
    columns=_COLUMNS,
    assumption="Days are taken to be independent, with a mean that never changes, so a"
    " season or a trend will cause more shortage or waste than is shown.",
    outcome="Total cost (money a day)",
    drivers=("demand", "shortage_cost", "holding_cost", "down_days"),
    example=_example,
    solve=_solve,
)
