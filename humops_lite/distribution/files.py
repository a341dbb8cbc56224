"""A list of facilities in, the stock for each out."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from humops_lite import distribution
from humops_lite.core.checks import Bounds
from humops_lite.distribution import plots
from humops_lite.distribution.cases import DISTRICTS
from humops_lite.tables.columns import Column, key, setting, suggestion
from humops_lite.tables.errors import listing
from humops_lite.tables.request import Format, Recommendation, Request
from humops_lite.tables.table import Table
from humops_lite.teaching import style

_TIERS = ("central", "region", "district", "clinic")


def _degrees(name: str, most: float, *aliases: str) -> Column:
    bounds = Bounds(at_least=-most, at_most=most)
    return Column(name, "in degrees", bounds=bounds, default=None, aliases=aliases)


_COLUMNS = (
    Column("name", "of the facility", kind="text", default=None, aliases=("facility",)),
    Column("type", "central, region, district, clinic, or your own word", kind="text"),
    _degrees("latitude", 90, "lat"),
    _degrees("longitude", 360, "lon", "long", "lng"),
    Column("demand", "units in a usual season; a store needs none", default=None),
    setting("supply", "units at the central store"),
    setting("shortage_penalty", "money per unit of demand unmet"),
    setting("cost_per_km", "money to move one unit one km"),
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
        for t in _TIERS
    ),
    setting("central", "the name of the central store", kind="text", default=None),
    setting(
        "skip_unlocated", "leave out rows with no position", kind="flag", default=False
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


def _facilities(table: Table) -> pd.DataFrame:
    """Give each row a tier, and leave out those with no position if asked to."""
    sites = pd.DataFrame({c.name: table[c.name] for c in _COLUMNS[:5]}, dtype=object)
    sites["name"] = [
        n or f"row {r}" for n, r in zip(table["name"], table.rows, strict=True)
    ]
    tiers = {key(word): tier for tier in _TIERS for word in (tier, f"{tier} store")}
    tiers |= {key(word): t for t in _TIERS for word in table.one(f"{t}_types")}
    others = tiers.get(key("*"))
    sites["tier"] = [tiers.get(key(kind), others) for kind in table["type"]]
    if unknown := sites["type"][sites["tier"].isna()].dropna().unique().tolist():
        how = "Set central_types, region_types, district_types and clinic_types, as in "
        how += (
            f'clinic_types="{unknown[0]}", with ; between types and * for all others.'
        )
        table.fault(None, "type", f"no tier is given for {listing(unknown)}. {how}")

    lacking = [
        name
        for name in ("latitude", "longitude", "demand")
        if name not in table and None in table[name]
    ]
    for name in lacking:
        table.missing(name)
    nowhere = sites[["latitude", "longitude"]].isna().any(axis=1)
    lost = [
        index for index in sites.index[nowhere] if table.is_sound(index, alone=True)
    ]
    if lost and not lacking:
        named = "; ".join(f"row {table.rows[i]} ({sites['name'][i]})" for i in lost)
        if table.one("skip_unlocated"):
            table.note(f"Left out, for want of a position: {named}.")
        else:
            how = "Add them, or set skip_unlocated=yes to leave these rows out."
            table.fault(None, None, f"Latitude or longitude is empty in {named}. {how}")
    sites = sites[~nowhere]
    for index in sites.index[(sites["tier"] == "clinic") & sites["demand"].isna()]:
        if table.is_sound(index, alone=True) and not lacking:
            table.fault(index, "demand", "it is empty.")
    return sites.astype(dict.fromkeys(["latitude", "longitude", "demand"], float))


def _choose_central(table: Table, sites: pd.DataFrame) -> None:
    """Leave one central store. Any other becomes a regional one."""
    if (wanted := table.one("central")) is not None:
        sites.loc[sites["tier"] == "central", "tier"] = "region"
        named = sites.index[sites["name"].map(key) == key(wanted)]
        if len(named) != 1:
            hint = "" if len(named) else suggestion(wanted, sites["name"])
            table.fault(
                None, "central", f"{len(named)} rows are named {wanted!r}.{hint}"
            )
        sites.loc[named, "tier"] = "central"
    elif len(names := sites["name"][sites["tier"] == "central"].tolist()) != 1:
        found = f"there is {listing(names) or 'none'}. Set central to the name of one."
        table.fault(
            None, None, f"The supply starts from one central store, but {found}"
        )
    if "district" not in set(sites["tier"]):
        table.fault(
            None, "type", "no row is a district, and clinics are supplied by one."
        )


def _solve(request: Request) -> Recommendation:
    table = request.table()
    given = {c.name: table.one(c.name) for c in _COLUMNS[5:11]}
    sites = _facilities(table)
    table.check()
    _choose_central(table, sites)
    treats = (sites["tier"] == "clinic") | (sites["demand"] > 0)
    if not treats.any():
        table.fault(None, "type", "no row is a clinic or has any demand.")
    table.check()
    counts = listing([f"{(sites['tier'] == tier).sum()} {tier}" for tier in _TIERS])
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
    )
    fields = ("supply", "shortage_penalty", "recourse_cost_factor")
    problem = distribution.Problem(
        network=network, **seasons, **{f: given[f] for f in fields}
    )
    plan = distribution.optimize(problem, recourse=given["recourse"])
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
    )
    return Recommendation(table=sites.reset_index(drop=True), advice=advice, draw=draw)


FORMAT = Format(
    summary="A row for each facility, with its type, position and demand.",
    columns=_COLUMNS,
    example=_example,
    solve=_solve,
)
