"""A table of past demand in, a shipment for each region out."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from humops_lite import airlift
from humops_lite.airlift import plots
from humops_lite.tables import shapes, vocabulary
from humops_lite.tables.columns import Column
from humops_lite.tables.errors import TableError
from humops_lite.tables.request import Brief, Format, Recommendation, Request
from humops_lite.tables.table import Table
from humops_lite.teaching import style

_COLUMNS = (
    Column(
        "year",
        "names the year or scenario",
        kind="text",
        default=None,
        aliases=("period", "scenario", "season", "date", "month"),
        usual=vocabulary.YEAR + vocabulary.PERIOD,
    ),
    Column(
        "region",
        "names the region, in a long table",
        kind="text",
        default=None,
        usual=vocabulary.REGION,
    ),
    Column(
        "demand",
        "units needed; or one column per region, under its name",
        usual=vocabulary.DEMAND,
    ),
    Column(
        "month",
        "beside year, in monthly reports",
        kind="month",
        default=None,
        usual=vocabulary.MONTH,
        optional_extra=True,
    ),
    Column("budget", "money for surface and air together", once=True),
    Column("surface_cost", "money per unit by surface; by region in a long table"),
    Column("air_cost", "money per unit by air; by region in a long table"),
    Column("min_air_budget", "money earmarked for flights", default=0, once=True),
    Column(
        "fair", "give all one stocking factor", kind="flag", default=False, once=True
    ),
)


def _example() -> dict[str, pd.DataFrame]:
    problem = airlift.base_case(air_cost=60)
    years = airlift.sample_demand(problem, size=16).round()
    table = pd.DataFrame(years, columns=["Niger", "Ethiopia"])
    table.insert(0, "year", range(1, len(table) + 1))
    for name in ("budget", "surface_cost", "air_cost"):
        table.loc[0, name] = getattr(problem, name)
    return {"demand": table}


def _years(table: Table) -> pd.DataFrame:
    """Give a row for each year or scenario, and a column for each region."""
    long = "region" in table
    labels: Sequence[Any] = table["year"] if long else table.rows
    monthly = (
        "month" in table and "year" in table and len(set(table["year"])) < len(table)
    )
    if monthly:
        labels = list(zip(table["year"], table["month"], strict=True))
    demand = shapes.series(table, labels, item="region", value="demand")
    if monthly:
        demand = 12 * demand.groupby(lambda label: label[0]).mean()
        table.note("A year's demand is 12 times the mean of the months reported in it.")
    demand = shapes.complete_periods(table, demand)
    if demand.empty:
        raise TableError("No year has a figure for every region.")
    return demand


def _brief(
    problem: airlift.Problem, plan: airlift.ShipmentPlan, names: list[str]
) -> Brief:
    whole = np.floor(np.round(plan.surface, 6))  # down, to stay within the budget
    orders = pd.DataFrame(
        {"Region": names, "Mean demand": problem.mean_demand, "Ship by surface": whole}
    )
    bought = problem.budget / (np.sum(problem.mean_demand * problem.surface_cost) or 1)
    rule = airlift.evaluate(problem, surface=bought * problem.mean_demand, air_budget=0)
    comparison = {
        "Plan": ["This plan", "All by surface, in proportion to mean demand"],
        "Kept for flights": [plan.air_budget, 0],
        "Expected shortage (units)": [plan.expected_shortage, rule.expected_shortage],
    }
    return Brief(orders, pd.DataFrame(comparison))


def _solve(request: Request) -> Recommendation:
    table = request.table(wide=("region", "demand"), period="year")
    if "region" in table and "year" not in table:
        table.missing("year")
    budget, earmark, fair = map(table.one, ("budget", "min_air_budget", "fair"))
    costs = {
        c: shapes.per_item(table, c, item="region")
        for c in ("surface_cost", "air_cost")
    }
    demand = _years(table)
    names = list(demand.columns)

    problem = airlift.Problem(
        demands=demand,
        budget=budget,
        surface_cost=[costs["surface_cost"][name] for name in names],
        air_cost=[costs["air_cost"][name] for name in names],
    )
    plan = airlift.optimize(problem, min_air_budget=earmark, fair=fair)
    result = {
        "region": names,
        "mean_demand": problem.mean_demand,
        "surface": plan.surface,
        "stockout_probability": plan.stockout_probabilities,
        "shared_air_budget": plan.air_budget,
        "total_expected_shortage": plan.expected_shortage,
    }

    def draw(figure: Figure) -> None:
        figure.set_figheight(min(2.2 + 0.3 * len(names), 60))
        plots.shipments(problem, plan, names=names, ax=style.panels(figure=figure)[0])

    advice = (
        f"Ship {plan.surface.sum():,.1f} units by surface, as below, and keep "
        f"{plan.air_budget:,.0f} of the budget for flights. Over the {len(demand):,} "
        f"years given, that leaves {plan.expected_shortage:,.1f} units short on "
        "average. A plan fitted to few years does worse in new ones."
    )
    return Recommendation(
        table=pd.DataFrame(result),
        advice=advice,
        draw=draw,
        outcome=plan.expected_shortage,
        brief=lambda: _brief(problem, plan, names),
    )


FORMAT = Format(
    title="What to ship by surface, and what to keep for flights",
    summary="Past demand, with a row per year and a column per region. A long table, "
    "with the columns year, region and demand, also serves.",
    columns=_COLUMNS,
    assumption="Next year is taken to be like one of the years given, so a worse year "
    "than any of them is not planned for.",
    outcome="Expected shortage (units)",
    drivers=("demand", "budget", "surface_cost", "air_cost"),
    example=_example,
    solve=_solve,
)
