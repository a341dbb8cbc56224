"""A row for each drug in; two levels and the gain from sharing out."""

from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from humops_lite import sharing
from humops_lite.sharing import plots
from humops_lite.sharing.problem import METHODS
from humops_lite.tables import shapes, vocabulary
from humops_lite.tables.columns import Column
from humops_lite.tables.request import Brief, Format, Recommendation, Request
from humops_lite.teaching import style

_PAIRS = {
    "daily_demand": "mean units a day",
    "holding_cost": "money to keep a unit for a day",
    "shortage_cost": "money per unit of demand lost",
    "transshipment_cost": "money per unit that it lends",
    "mean_up_days": "mean days between outages",
    "mean_down_days": "mean days of an outage",
}
_UNITS = dict.fromkeys(["daily_demand", "holding_cost"], "per day")
_UNITS |= dict.fromkeys(["mean_up_days", "mean_down_days"], "days")
_COLUMNS = (
    Column(
        "drug",
        "its name",
        kind="text",
        default=None,
        aliases=("name",),
        usual=vocabulary.ITEM,
    ),
    *(
        Column(
            name,
            f"{meaning}, at pharmacy 1",
            aliases=(f"{name}_1",),
            unit=_UNITS.get(name, ""),
        )
        for name, meaning in _PAIRS.items()
    ),
    Column(
        "shelf_life_days", "days; blank if the drug keeps", default=None, unit="days"
    ),
    *(
        Column(
            f"{name}_2",
            "the same at pharmacy 2, if it differs",
            default=None,
            unit=_UNITS.get(name, ""),
        )
        for name in _PAIRS
    ),
    Column("waste_tolerance", "highest chance of waste", kind="fraction", default=0.05),
    Column(
        "system",
        "who lends, and when",
        kind="text",
        options=sharing.SYSTEMS,
        default="share",
    ),
    Column(
        "method",
        "how to set the levels; paper is the quicker",
        kind="text",
        options=METHODS,
        default="exact",
    ),
)

_Case = tuple[sharing.Problem, str]


def _example() -> dict[str, pd.DataFrame]:
    rows = [
        ("Fentanyl, in packs", 1, 1.125, 2250, 562.5, 90, 30, 90, 1, 30),
        ("Made-up antibiotic", 4, 0.1, 80, 15, 180, 20, 365, 10, 60),
        ("Made-up antidote", 0.2, 2, 5000, 150, 365, 45, 730, 0.1, 45),
    ]
    names = [column.name for column in _COLUMNS[:9]] + ["mean_down_days_2"]
    return {"drugs": pd.DataFrame(rows, columns=names)}


def _case(method: str, **fields: Any) -> _Case:
    for name in _PAIRS:
        if (second := fields.pop(f"{name}_2")) is not None:
            fields[name] = fields[name], second
    return sharing.Problem(**fields), method


def _results(case: _Case) -> dict[str, sharing.SharingResult]:
    problem, method = case
    return {
        system: sharing.optimize(problem.replace(system=system), method=method)
        for system in (problem.system, "separate")
    }


def _row(case: _Case) -> dict[str, Any]:
    results = _results(case)
    best, apart = results[case[0].system], results["separate"]
    by_pharmacy = {
        f"{name}_{k + 1}": getattr(best, name)[k]
        for name in ("order_up_to", "shortages_per_day", "transshipments_per_day")
        for k in (0, 1)
    }
    savings = apart.own_cost - best.own_cost
    return by_pharmacy | {
        "total_cost": best.total_cost,
        "saving": apart.total_cost - best.total_cost,
        "waste_feasible": best.waste_feasible,
        **{f"own_cost_{k + 1}": best.own_cost[k] for k in (0, 1)},
        **{f"own_saving_{k + 1}": savings[k] for k in (0, 1)},
    }


def _who_gains(table: pd.DataFrame) -> str:
    """Say what each pharmacy saves, and for how many drugs it pays more than alone."""
    words = "If the borrower pays for each loan, "
    for k, joint in [(1, " a day and "), (2, ".")]:
        total = table[f"own_saving_{k}"].sum()
        verb = "loses" if round(total, 2) < 0 else "saves"
        words += f"pharmacy {k} {verb} {abs(total):,.2f}{joint}"
    for k in (1, 2):
        rounding = 1e-9 * table["total_cost"]
        if losing := (table[f"own_saving_{k}"] < -rounding).sum():
            words += (
                f" Pharmacy {k} pays more than it would alone for {losing:,} of "
                f"{len(table):,} drugs, and may want to be paid for taking part."
            )
    return words


def _brief(table: pd.DataFrame) -> Brief:
    titles = {
        "drug": "Drug",
        "order_up_to_1": "Pharmacy 1 keeps",
        "order_up_to_2": "Pharmacy 2 keeps",
    }
    comparison = {
        "Drug": table["drug"],
        "Cost a day, this plan": table["total_cost"],
        "Never lending": table["total_cost"] + table["saving"],
    }
    for k in (1, 2):
        own, saving = table[f"own_cost_{k}"], table[f"own_saving_{k}"]
        comparison[f"Pharmacy {k} pays"] = own
        comparison[f"Pharmacy {k} alone"] = own + saving
    words = (
        "While its supplier delivers, each pharmacy should keep the stock below. "
        f"Lending is worth it for {(table['saving'] > 0).sum():,} of {len(table):,} "
        f"drugs, and saves {table['saving'].sum():,.2f} a day in all, between the two. "
        f"{_who_gains(table)}"
    )
    return Brief(
        table[list(titles)].rename(columns=titles), pd.DataFrame(comparison), words
    )


def _solve(request: Request) -> Recommendation:
    table, cases = shapes.solve_rows(
        request.table(), name="drug", build=_case, solve=_row
    )

    def draw(figure: Figure) -> None:
        (ax,) = style.panels(figure=figure)
        title = f"{table['drug'][0]}: the cost with and without loans"
        plots.costs(_results(cases[0]), title=title, money="money", ax=ax)

    advice = (
        "While its supplier is up, each pharmacy keeps its order_up_to. The saving is "
        "per day, against never lending: it is positive for "
        f"{(table['saving'] > 0).sum():,} of {len(table):,} drugs. Shared levels come "
        "from a search that is not proved to find the very best. Each pharmacy's part "
        "of the saving is its own_saving, if the borrower pays for each loan."
    )
    if not table["waste_feasible"].all():
        advice += " Where waste_feasible is false, even one unit is likely to expire."
    return Recommendation(
        table=table,
        advice=advice,
        draw=draw,
        outcome=table["total_cost"].sum(),
        brief=lambda: _brief(table),
    )


FORMAT = Format(
    title="Whether two pharmacies should lend each other stock",
    summary="A row for each drug that two pharmacies could lend each other. Pharmacy 2 "
    "is like pharmacy 1, except where a column that ends in _2 says otherwise.",
    columns=_COLUMNS,
    assumption="The two suppliers are taken to fail independently, so if both "
    "pharmacies buy from one maker, most of the saving will not come.",
    outcome="Total cost (money a day)",
    drivers=(
        "daily_demand",
        "holding_cost",
        "shortage_cost",
        "transshipment_cost",
        "mean_down_days",
    ),
    example=_example,
    solve=_solve,
)
