"""A row for each route in, its three thresholds out."""

from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from humops_lite import lastmile
from humops_lite.lastmile import plots
from humops_lite.tables import shapes, vocabulary
from humops_lite.tables.columns import Column
from humops_lite.tables.request import Brief, Format, Recommendation, Request
from humops_lite.teaching import style

_ROAD = ("disruption_probability", "recovery_probability")
_COLUMNS = (
    Column(
        "route",
        "its name",
        kind="text",
        default=None,
        aliases=("name",),
        usual=vocabulary.SITE,
    ),
    Column(_ROAD[0], "chance that an open road is closed next period", kind="fraction"),
    Column(_ROAD[1], "chance that a closed road is open next period", kind="fraction"),
    Column("truck_cost", "money for a truck, whatever its load"),
    Column("emergency_unit_cost", "money per unit while the road is closed"),
    Column("holding_cost", "money per unit left at the end of a period"),
    Column("capacity", "most units in store", kind="whole"),
    Column("discount_factor", "worth now of a cost of 1 next period", kind="fraction"),
    Column(
        "demand_pmf",
        "chances of needing 0; 1; 2 ... units a period, or blank for always 1",
        kind="numbers",
        default=None,
    ),
    Column(
        "backlog_cost",
        "money per unit owed for a period; blank forbids stock-outs",
        default=None,
    ),
)


def _example() -> dict[str, pd.DataFrame]:
    rows = [
        ("Lake Tanganyika", 0.25, 0.5, 1000, 950, 154, 24, 0.95),
        ("Long closures", 0.4, 0.1, 1000, 3000, 154, 24, 0.95),
        ("Cheap motorbikes", 0.25, 0.5, 1000, 25, 10, 24, 0.95),
    ]
    return {"routes": pd.DataFrame(rows, columns=[c.name for c in _COLUMNS[:8]])}


def _problem(demand_pmf: Any, **fields: Any) -> lastmile.Problem:
    road = lastmile.two_state_road(**{name: fields.pop(name) for name in _ROAD})
    return lastmile.Problem(transitions=road, demand_pmf=demand_pmf or (0, 1), **fields)


def _rule(problem: lastmile.Problem) -> dict[str, Any]:
    policy = lastmile.optimize(problem)
    thresholds = ("reorder_point", "order_up_to", "disrupted_order_up_to")
    return {name: getattr(policy, name).item() for name in thresholds} | {
        "is_hybrid": policy.is_hybrid,
        "cost_from_empty": policy.cost_from_empty,
    }


def _brief(table: pd.DataFrame, problems: list[lastmile.Problem]) -> Brief:
    titles = {
        "route": "Route",
        "reorder_point": "Reorder point",
        "order_up_to": "Order up to",
        "disrupted_order_up_to": "On a closed road, up to",
    }
    filling = [
        lastmile.evaluate(p, reorder_point=1, order_up_to=p.capacity) for p in problems
    ]
    comparison = {
        "Route": table["route"],
        "Discounted cost of this plan": table["cost_from_empty"],
        "Of filling the store whenever it is empty": [
            c.cost_from_empty for c in filling
        ],
    }
    words = (
        "While a road is open, send a truck when stock is below the reorder point, and "
        "fill to the level below. While it is closed, send only enough by emergency "
        "transport to reach the level for a closed road."
    )
    return Brief(
        table[list(titles)].rename(columns=titles), pd.DataFrame(comparison), words
    )


def _solve(request: Request) -> Recommendation:
    table, problems = shapes.solve_rows(
        request.table(), name="route", build=_problem, solve=_rule
    )

    def draw(figure: Figure) -> None:
        (ax,) = style.panels(figure=figure)
        title = f"{table['route'][0]}: the best order on an open road"
        plots.orders(lastmile.optimize(problems[0]), title=title, environment=0, ax=ax)

    advice = (
        "On an open road, send a truck when stock is below reorder_point, and fill to "
        "order_up_to. On a closed road, top up to disrupted_order_up_to."
    )
    if not table["is_hybrid"].all():
        advice += (
            " Where is_hybrid is false, a fuller table of orders does better than this "
            "rule, and the cost is that table's: lastmile.optimize gives it."
        )
    return Recommendation(
        table=table,
        advice=advice,
        draw=draw,
        outcome=table["cost_from_empty"].sum(),
        brief=lambda: _brief(table, problems),
    )


FORMAT = Format(
    title="When to send a truck",
    summary="A row for each route. Choose a period, such as a month, and count stock "
    "in whole units, such as a month's supply.",
    columns=_COLUMNS,
    assumption="The road is taken to close and open with the same chances in every "
    "period, so a rainy season that everyone sees coming needs its own "
    "plan.",
    outcome="Discounted cost of all routes (money)",
    drivers=(
        "truck_cost",
        "emergency_unit_cost",
        "holding_cost",
        "disruption_probability",
        "recovery_probability",
    ),
    example=_example,
    solve=_solve,
)
