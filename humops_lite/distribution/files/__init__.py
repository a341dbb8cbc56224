"""A list of facilities in, the stock for each out."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from humops_lite import distribution
from humops_lite.core.checks import Bounds
from humops_lite.distribution import plots
from humops_lite.distribution.cases import DISTRICTS
from humops_lite.distribution.files import facilities
from humops_lite.distribution.files.facilities import TIERS
from humops_lite.tables import periods, vocabulary
from humops_lite.tables.columns import Column, setting
from humops_lite.tables.errors import listing
from humops_lite.tables.request import Brief, Format, Recommendation, Request
from humops_lite.teaching import style


def _degrees(name: str, most: float, usual: tuple[str, ...], *aliases: str) -> Column:
    bounds = Bounds(at_least=-most, at_most=most)
    return Column(
        name, "in degrees", bounds=bounds, default=None, aliases=aliases, usual=usual
    )


_COLUMNS = (
    Column(
        "name",
        "of the facility",
        kind="text",
        default=None,
        aliases=("facility",),
        usual=vocabulary.SITE,
    ),
    Column(
        "type",
        "central, region, district, clinic, or your own word",
        kind="text",
        usual=vocabulary.KIND,
    ),
    _degrees("latitude", 90, vocabulary.LATITUDE, "lat"),
    _degrees("longitude", 360, vocabulary.LONGITUDE, "lon", "long", "lng"),
    Column(
        "demand",
        "units in a usual season; a store needs none",
        default=None,
        usual=vocabulary.DEMAND,
    ),
    setting("supply", "units at the central store"),
    setting("shortage_penalty", "money per unit of demand unmet"),
    setting("cost_per_km", "money to move one unit one km", unit="per km"),
    setting(
        "recourse_cost_factor", "how much dearer a trip is in the season", default=1
    ),
    setting(
        "recourse",
        "what may move in the season",
        kind="text",
        options=("transshipment", "delayed", "none"),
        default="transshipment",
    ),
    setting(
        "scenarios",
        "the paper's ten seasons around your demand, or your demand for certain",
        kind="text",
        options=("paper", "certain"),
        default="paper",
    ),
    *(
        setting(
            f"{t}_types",
            f"your types for {t}; * is all others",
            kind="list",
            default=(),
        )
        for t in TIERS
    ),
    setting("central", "the name of the central store", kind="text", default=None),
    setting(
        "skip_unlocated",
        "leave out rows with no usable position",
        kind="flag",
        default=False,
    ),
    setting("relays", "stock may pass through a clinic", kind="flag", default=True),
    setting(
        "max_transfer_km", "the longest trip between clinics", default=None, unit="km"
    ),
    Column(
        "date",
        "the month of a row, in monthly reports",
        kind="period",
        default=None,
        usual=vocabulary.PERIOD,
        optional_extra=True,
    ),
    *periods.YEAR_AND_MONTH,
    setting(
        "season_months",
        "that the supply must last, where demand is by the month",
        bounds=Bounds(above=0),
        default=12,
        unit="months",
    ),
)


def _example() -> dict[str, pd.DataFrame]:
    """Towns of Malawi's Central Region, with a made-up demand of one for ten people."""
    towns = DISTRICTS["Central"]
    rows: list[tuple[Any, ...]] = [
        ("Central store", "central", *towns["Lilongwe"][:2], None)
    ]
    rows += [
        (f"{t} hospital", "district", *towns[t][:2], None) for t in ("Dedza", "Dowa")
    ]
    rows += [
        (f"{t} clinic", "clinic", *facts[:2], 100 * facts[2])
        for t, facts in towns.items()
    ]
    table = pd.DataFrame(rows, columns=[column.name for column in _COLUMNS[:5]])
    for name, value in {
        "supply": 700_000,
        "shortage_penalty": 20,
        "cost_per_km": 0.04,
    }.items():
        table.loc[0, name] = value
    return {"facilities": table}


def _why_unplaced(plan: distribution.Plan) -> str:
    """Explain any stock that stays at the central store while clinics go short."""
    problem, network = plan.problem, plan.problem.network
    left = problem.supply - plan.clinic_stock.sum() - plan.district_stock.sum()
    if min(left, plan.expected_shortage) < 0.5:
        return ""
    trip = (network.district_cost[:, None] + network.delivery_cost).min(axis=0)
    reason = "a further unit would be needed too seldom to repay its transport"
    if far := np.count_nonzero(trip >= problem.shortage_penalty):
        reason = (
            f"for {far:,} clinics the trip costs more than shortage_penalty, and "
            f"elsewhere {reason}"
        )
    return (
        f" {left:,.0f} units stay at the central store, because {reason}. "
        "If no patient "
        "should go without, raise shortage_penalty."
    )


def _brief(
    sites: pd.DataFrame, plan: distribution.Plan, given: dict[str, Any]
) -> Brief:
    amounts = sites[["clinic_stock", "district_stock"]].fillna(0).to_numpy()
    # Rounding the running total keeps the whole units within the supply.
    whole = np.diff(np.floor(np.cumsum(amounts).round(6)), prepend=0).reshape(-1, 2)
    orders = pd.DataFrame(whole, columns=["For its own patients", "To hold for others"])
    orders.insert(0, "Send to", list(sites["name"]))
    problem = plan.problem
    mean = problem.probabilities @ problem.demand.reshape(
        len(problem.probabilities), -1, len(plan.clinic_stock)
    ).sum(axis=1)
    shares = mean * min(1, problem.supply / (mean.sum() or 1)) * (1 - 1e-12)
    rule = distribution.evaluate(problem, clinic_stock=shares, recourse="none")
    comparison = {
        "Plan": ["This plan", "In proportion to mean demand, with no later moves"],
        "Transport cost": [plan.transport_cost, rule.transport_cost],
        "Expected shortage (units)": [plan.expected_shortage, rule.expected_shortage],
        "Total, with penalties": [plan.total_cost, rule.total_cost],
    }
    return Brief(orders[whole.any(axis=1)], pd.DataFrame(comparison))


def _solve(request: Request) -> Recommendation:
    table = request.table(period="date")
    given = {c.name: table.one(c.name) for c in _COLUMNS if c.once}
    sites = facilities.read(table)
    table.check()
    facilities.choose_central(table, sites)
    treats = (sites["tier"] == "clinic") | (sites["demand"] > 0)
    if not treats.any():
        table.fault(None, "type", "no row is a clinic or has any demand.")
    table.check()
    counts = listing([f"{(sites['tier'] == tier).sum()} {tier}" for tier in TIERS])
    table.note(f"Facilities by tier: {counts}. Any with demand also acts as a clinic.")

    places = sites[["latitude", "longitude"]].to_numpy()
    usual = sites["demand"][treats].to_numpy()
    seasons: dict[str, Any] = {"demand": [usual], "probabilities": [1]}
    if given["scenarios"] == "paper":
        ten = distribution.demand_scenarios(clinic_demand=usual)
        seasons = {"demand": ten.demand, "probabilities": ten.probabilities}
        table.note("Demand varies around yours as in the paper's ten scenarios.")
    network = distribution.build_network(
        central=places[sites["tier"] == "central"][0],
        regions=places[sites["tier"] == "region"],
        districts=places[sites["tier"] == "district"],
        clinics=places[treats],
        cost_per_km=given["cost_per_km"],
        coordinates="degrees",
        max_transfer_km=given["max_transfer_km"],
    )
    fields = ("supply", "shortage_penalty", "recourse_cost_factor")
    problem = distribution.Problem(
        network=network, **seasons, **{f: given[f] for f in fields}
    )
    plan = distribution.optimize(
        problem, recourse=given["recourse"], relays=given["relays"]
    )
    for name, rows, values in (
        ("clinic_stock", treats, plan.clinic_stock),
        ("district_stock", sites["tier"] == "district", plan.district_stock),
        ("expected_shortage", treats, problem.probabilities @ plan.shortage),
    ):
        sites[name] = np.nan
        sites.loc[rows, name] = values

    def draw(figure: Figure) -> None:
        figure.set_figheight(5)
        left, right = style.panels(2, figure=figure)
        plots.stock_map(plan, ax=left)
        plots.shortage_map(plan, ax=right)

    advice = (
        f"Place {plan.clinic_stock.sum():,.0f} units at clinics and hold "
        f"{plan.district_stock.sum():,.0f} at district hospitals, as below. Expect to "
        f"spend {plan.transport_cost:,.0f} on transport, and to be "
        f"{plan.expected_shortage:,.0f} units short. Only more supply can cure "
        f"{distribution.shortage_floor(problem):,.0f} of those."
    ) + _why_unplaced(plan)
    return Recommendation(
        table=sites.reset_index(drop=True),
        advice=advice,
        draw=draw,
        outcome=plan.total_cost,
        brief=lambda: _brief(sites, plan, given),
    )


FORMAT = Format(
    title="Where to put the season's stock",
    summary="A row for each facility, with its type, position and demand.",
    columns=_COLUMNS,
    assumption="Every trip is costed by the unit along a straight line, and stock is "
    "taken to move as soon as demand is known, so poor roads and slow "
    "reports will cost more than this.",
    outcome="Expected cost of transport and shortage (money)",
    drivers=("demand", "supply", "shortage_penalty", "cost_per_km"),
    example=_example,
    solve=_solve,
)
