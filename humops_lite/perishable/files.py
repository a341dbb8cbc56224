"""A row for each drug in, its policy out."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from humops_lite import perishable
from humops_lite.core.records import summary
from humops_lite.perishable import plots
from humops_lite.perishable.problem import METHODS, SUPPLIES
from humops_lite.tables import shapes, vocabulary
from humops_lite.tables.columns import Column
from humops_lite.tables.errors import listing
from humops_lite.tables.request import Brief, Format, Recommendation, Request
from humops_lite.teaching import style

_COLUMNS = (
    Column(
        "drug",
        "its name",
        kind="text",
        default=None,
        aliases=("name",),
        usual=vocabulary.ITEM,
    ),
    Column("daily_demand", "units a day", unit="per day"),
    Column("holding_cost", "money to keep a unit for a day", unit="per day"),
    Column("order_cost", "money for each attempt to order"),
    Column(
        "shelf_life_days",
        "days from delivery to expiry; blank if the drug keeps",
        default=None,
        aliases=("shelf_life",),
        unit="days",
    ),
    Column(
        "max_shortage_fraction", "share of demand that may be lost", kind="fraction"
    ),
    Column(
        "disruption_probability",
        "daily chance that supply fails",
        kind="fraction",
        unit="per day",
    ),
    Column(
        "recovery_probability",
        "daily chance that it comes back",
        kind="fraction",
        unit="per day",
    ),
    Column("delivery_cost", "extra money for an order that succeeds", default=0),
    Column(
        "review_period",
        "days between orders, if these are fixed",
        default=None,
        unit="days",
    ),
    Column(
        "supply",
        "bernoulli makes each day's supply independent",
        kind="text",
        options=SUPPLIES,
        default="two_state",
    ),
    Column(
        "method",
        "whole_days keeps the review period whole",
        kind="text",
        options=METHODS,
        default="exact",
    ),
)


class _Case(NamedTuple):
    problem: perishable.Problem
    options: dict[str, Any]


def _example() -> dict[str, pd.DataFrame]:
    rows = [
        ("Fentanyl", 45, 0.025, 250, 90, 0.05, 1 / 90, 1 / 30),
        ("Made-up antibiotic", 120, 0.004, 60, None, 0.02, 0.005, 0.05),
        ("Made-up vaccine", 8, 0.03, 90, 45, 0.02, 0.01, 0.06),
        ("Made-up infusion", 15, 0.05, 120, 14, 0.05, 0.01, 0.04),
    ]
    return {"drugs": pd.DataFrame(rows, columns=[c.name for c in _COLUMNS[:8]])}


def _case(method: str, review_period: float | None, **fields: Any) -> _Case:
    options = {"method": method, "review_period": review_period}
    return _Case(perishable.Problem(**fields), options)


def _policy(case: _Case) -> dict[str, Any]:
    return summary(perishable.optimize(case.problem, **case.options))


def _advice(table: pd.DataFrame) -> str:
    advice = (
        "Every review_period days, try to order up to order_up_to. Ordering and "
        f"holding then cost {table['cost_per_day'].sum():,.2f} a day in all."
    )
    if (table["review_period"] % 1).any():
        advice += " For whole review periods, set method to whole_days."
    if missed := list(table["drug"][~table["feasible"]]):
        advice += (
            f" The shelf life puts the target out of reach for {listing(missed, 5)}. "
            "Where feasible is false, the row has the least shortage that can be had."
        )
    return advice


def _brief(table: pd.DataFrame, cases: list[_Case]) -> Brief:
    orders = {
        "Drug": table["drug"],
        "Review period (days)": table["review_period"],
        "Order up to": np.ceil(table["order_up_to"].round(6)),
        "Feasible": table["feasible"].map({True: "yes", False: "no"}),
    }
    monthly = [
        perishable.evaluate(
            p, review_period=min(30, life), order_up_to=min(90, life) * p.daily_demand
        )
        for p, _ in cases
        for life in [p.shelf_life_days or np.inf]
    ]
    rule = "monthly, up to 3 months or the shelf life"
    comparison = {
        "Drug": table["drug"],
        "Cost a day, this plan": table["cost_per_day"],
        "Lost (%), this plan": 100 * table["shortage_fraction"],
        f"Cost a day, ordering {rule}": [each.cost_per_day for each in monthly],
        "Lost (%), that way": [100 * each.shortage_fraction for each in monthly],
    }
    words = (
        "At the end of each review period, order enough to bring the drug up to its "
        f"level below. That costs {table['cost_per_day'].sum():,.2f} a day in all, and "
        f"meets the target for {table['feasible'].sum():,} of {len(table):,} "
        "drugs. A drug "
        "that is not feasible expires too soon for any stock to meet it."
    )
    return Brief(pd.DataFrame(orders), pd.DataFrame(comparison), words)


def _solve(request: Request) -> Recommendation:
    drugs = request.table()
    table, cases = shapes.solve_rows(drugs, name="drug", build=_case, solve=_policy)
    if keeping := sum(case.problem.shelf_life_days is None for case in cases):
        drugs.note(
            f"With no shelf_life_days, {keeping:,} of {len(cases):,} drugs are taken "
            "never to expire."
        )

    def draw(figure: Figure) -> None:
        (ax,) = style.panels(figure=figure)
        first = table.iloc[0]
        title = f"{first['drug']}: the cost of meeting the target at each review period"
        marks = {"recommended": (first["review_period"], first["order_up_to"])}
        plots.cost_curve(cases[0].problem, marks, title=title, ax=ax)

    return Recommendation(
        table=table,
        advice=_advice(table),
        draw=draw,
        outcome=table["cost_per_day"].sum(),
        brief=lambda: _brief(table, cases),
    )


FORMAT = Format(
    title="How often and how much to order",
    summary="A row for each drug, with steady demand. `humops outages` estimates the "
    "two probabilities from a log.",
    columns=_COLUMNS,
    assumption="Demand is taken to be the same every day, and real demand can lose "
    "several times the target, so if you have a record of it, use `humops "
    "plan`.",
    outcome="Cost of ordering and holding (money a day)",
    drivers=(
        "daily_demand",
        "holding_cost",
        "order_cost",
        "max_shortage_fraction",
        "disruption_probability",
        "recovery_probability",
    ),
    example=_example,
    solve=_solve,
)
