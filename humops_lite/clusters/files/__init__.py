"""Monthly demand by clinic in, this month's shipments out."""

import calendar
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from humops_lite import clusters
from humops_lite.clusters import plots
from humops_lite.clusters.files import history
from humops_lite.clusters.problem.size import limit_size
from humops_lite.core.checks import Bounds, Floats
from humops_lite.core.display import brief
from humops_lite.core.progress import progress
from humops_lite.tables import shapes, vocabulary
from humops_lite.tables.columns import Column, setting
from humops_lite.tables.errors import listing
from humops_lite.tables.request import Brief, Format, Recommendation, Request
from humops_lite.tables.table import Table
from humops_lite.teaching import style

_MOST_CLINICS = 5
_MOST_BARS = 60


_COLUMNS = (
    Column(
        "month",
        "a name, number or date",
        kind="month",
        aliases=("date", "period"),
        usual=vocabulary.MONTH + vocabulary.PERIOD,
    ),
    Column(
        "year",
        "if the month has none",
        kind="text",
        default=None,
        usual=vocabulary.YEAR,
    ),
    Column(
        "clinic",
        "names the clinic, in a long table",
        kind="text",
        default=None,
        usual=vocabulary.SITE,
    ),
    Column(
        "demand",
        "units needed; or one column per clinic, under its name",
        usual=vocabulary.DEMAND,
        unit="per month",
    ),
    Column(
        "stock",
        "units now at the clinic; in a wide table, at each, as in 900;150",
        kind="numbers",
        usual=vocabulary.STOCK,
    ),
    Column("cluster", "who shares, in a long table", kind="text", default=None),
    Column("shortage_penalty", "money per unit unmet; by clinic in a long table"),
    setting("transshipment_cost", "money to move a unit between clinics"),
    setting("fixed_cost", "money for a month in which stock moves", default=0),
    setting("first_month", "the month that starts now", kind="month", default=None),
    setting(
        "last_month", "the last before new stock comes", kind="month", default=None
    ),
    setting(
        "review_every",
        "months from one review to the next",
        kind="whole",
        bounds=Bounds(at_least=1),
        default=1,
    ),
    setting(
        "independent", "each clinic draws its own year", kind="flag", default=False
    ),
    setting("pack_size", "units moved as one", bounds=Bounds(above=0), default=None),
)


def _example() -> dict[str, pd.DataFrame]:
    """Three made-up clinics, over three rainy seasons."""
    rng, rows = np.random.default_rng(0), []
    for name, size, stock in (
        ("Lakeside", 300, 100),
        ("Market", 400, 3000),
        ("Hilltop", 200, 600),
    ):
        for year in (2022, 2023, 2024):
            for month, season in enumerate((1, 1.4, 1.4, 1), start=1):
                demand = round(size * season * rng.uniform(0.4, 1.6))
                once = (stock, 20, 0.45) if (year, month) == (2022, 1) else [None] * 3
                rows.append((f"{year}-{month:02}", name, demand, *once))
    costs = ["shortage_penalty", "transshipment_cost"]
    table = pd.DataFrame(rows, columns=["month", "clinic", "demand", "stock", *costs])
    return {"demand": table}


def _clinics(table: Table, names: list[str], own: dict[str, Any]) -> pd.DataFrame:
    """Give each clinic its stock, penalty and cluster."""
    table.check()
    clinics = pd.DataFrame({c: [own[c][name] for name in names] for c in own})
    stock = clinics["stock"][0]  # one cell or setting may list them all
    if "clinic" in table and table.given("stock"):
        stock = [number for numbers in clinics["stock"] for number in numbers]
    if len(stock) != len(names):
        wanted = f"one number for each of {listing(names)}, in that order"
        table.fault(None, "stock", f"it needs {wanted}, but has {len(stock)}.")
    if 0 < clinics["cluster"].count() < len(names):
        lost = [names[i] for i in np.flatnonzero(clinics["cluster"].isna())]
        table.fault(None, "cluster", f"it is empty for {listing(lost)}.")
    clinics["cluster"] = clinics["cluster"].fillna("")
    for cluster, size in clinics["cluster"].value_counts().items():
        if size > _MOST_CLINICS:
            table.fault(
                None,
                "cluster",
                f"{cluster or 'the table'} has {size} clinics, and at most "
                f"{_MOST_CLINICS} can share. Name smaller clusters, in a long table.",
            )
    table.check()
    return clinics.assign(clinic=names, stock=list(stock))


def _solve_cluster(
    members: pd.DataFrame, values: Floats, chances: Floats, given: dict[str, Any]
) -> tuple[pd.DataFrame, clusters.Policy, float, float]:
    """Give the members' rows, their policy, its cost, and the cost with no shipping."""
    packs = clusters.to_packs(
        values=values,
        stock=members["stock"],
        probabilities=chances,
        independent=given["independent"],
        pack_size=given["pack_size"],
    )
    size, most = packs.pack_size, packs.max_packs
    problem = clusters.Problem(
        demand=packs.demand,
        shortage_penalty=size * members["shortage_penalty"],
        transshipment_cost=size * given["transshipment_cost"],
        fixed_cost=given["fixed_cost"],
        review_every=given["review_every"],
    )
    limit_size(problem, most, argument="a stock, in packs of pack_size, of")
    policy = clusters.optimize(problem, max_total_stock=most)
    alone = clusters.evaluate(problem, policy="none", max_total_stock=most)
    sent = size * policy.shipments(packs.stock)
    orders = [
        "; ".join(
            f"{brief(units)} to {name}"
            for units, name in zip(row, members["clinic"], strict=True)
            if units
        )
        for row in sent
    ]
    rows = members[["clinic", "cluster", "stock"]].assign(
        mean_demand=size * packs.demand.mean.sum(axis=0),
        send=[order or "nothing" for order in orders],
        stock_after=members["stock"] + sent.sum(axis=0) - sent.sum(axis=1),
        pack_size=size,
    )
    return rows, policy, policy.cost(packs.stock), alone.cost(packs.stock)


def _brief(result: pd.DataFrame, cost: float, saving: float) -> Brief:
    titles = {
        "clinic": "Clinic",
        "stock": "Stock now",
        "send": "Send",
        "stock_after": "Stock afterwards",
    }
    comparison = {
        "Plan": ["This plan", "Never send anything"],
        "Expected cost of shortage and shipping": [cost, cost + saving],
    }
    return Brief(result[list(titles)].rename(columns=titles), pd.DataFrame(comparison))


def _solve(request: Request) -> Recommendation:
    table = request.table(wide=("clinic", "demand"), period="month")
    settings = ("transshipment_cost", "fixed_cost", "review_every", "independent")
    given = {name: table.one(name) for name in (*settings, "pack_size")}
    months = history.row_months(table)
    past = shapes.series(table, months, item="clinic", value="demand")
    latest = history.latest_stock(table, months)
    own = {
        "stock": latest or shapes.per_item(table, "stock", item="clinic"),
        "shortage_penalty": shapes.per_item(table, "shortage_penalty", item="clinic"),
        "cluster": shapes.per_item(table, "cluster", item="clinic"),
    }
    season = history.season_months(table, list(past.index), from_now=bool(latest))
    clinics = _clinics(table, list(past.columns), own)
    first, last = (calendar.month_name[season[end]] for end in (0, -1))
    table.note(
        f"The stock must last from {first} to {last}; set first_month and last_month "
        "to change that. Each month is like the same month of a past year."
    )

    parts, cost, saving = [], 0.0, 0.0
    for _, members in progress(clinics.groupby("cluster"), label="clusters"):
        values, chances = history.outcomes(table, past[members["clinic"]], season)
        rows, policy, shared, alone = _solve_cluster(members, values, chances, given)
        parts.append(rows)
        cost, saving = cost + shared, saving + alone - shared
    result = pd.concat(parts).sort_index()
    if not any(result["cluster"]):
        del result["cluster"]

    def draw(figure: Figure) -> None:
        (ax,) = style.panels(figure=figure)
        shown = result.head(_MOST_BARS)
        names = list(shown["clinic"])
        if len(result) == policy.problem.clinics == 2:
            figure.set_figheight(7.6)
            size = result["pack_size"][0]
            plots.wall_chart(policy, names=names, pack_size=size, ax=ax)
        else:
            figure.set_figheight(2.2 + 0.3 * len(shown))
            plots.rebalancing(shown["stock"], shown["stock_after"], names=names, ax=ax)

    moved = (result["stock_after"] - result["stock"]).clip(lower=0).sum()
    action = f"move {moved:,.0f} units, as below" if moved else "move nothing"
    advice = (
        f"At the start of {first}, {action}. At each later review, solve again with "
        f"the new stock and first_month. To the end of {last}, sharing is expected to "
        f"save about {saving:,.0f} in penalties, after paying for the shipping."
    )
    return Recommendation(
        table=result,
        advice=advice,
        draw=draw,
        outcome=cost,
        brief=lambda: _brief(result, cost, saving),
    )


FORMAT = Format(
    title="What clinics should send each other",
    summary="Past demand, with a row for each month and clinic, and each clinic's "
    "stock. A wide table, with a column for each clinic, also serves.",
    columns=_COLUMNS,
    assumption="Each month is taken to be like the same month of a past year, with no "
    "new stock until the season ends, so a delivery on its way or a trend "
    "makes these moves wrong.",
    outcome="Expected cost of shortage and shipping (money)",
    drivers=("demand", "shortage_penalty", "transshipment_cost"),
    example=_example,
    solve=_solve,
)
