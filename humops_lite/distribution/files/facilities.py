"""From a facility list, or from monthly reports, to a row for each facility."""

import numpy as np
import pandas as pd

from humops_lite.distribution.problem.network import to_km
from humops_lite.tables import periods, plausibility, units
from humops_lite.tables.columns import Column, key, suggestion
from humops_lite.tables.errors import listing
from humops_lite.tables.table import Table

TIERS = ("central", "region", "district", "clinic")
_FIELDS = ("name", "type", "latitude", "longitude", "demand")
_FAR_KM = 300
_MONTHLY = Column("demand", "units a month", unit="per month")


def read(table: Table) -> pd.DataFrame:
    """Give each row a tier, and leave out those with no position if asked to."""
    if table.one("skip_unlocated"):
        table.forgive("latitude", "longitude")
    sites = pd.DataFrame({name: table[name] for name in _FIELDS}, dtype=object)
    sites["name"] = [
        n or f"row {r}" for n, r in zip(table["name"], table.rows, strict=True)
    ]
    for name in _FIELDS[2:]:
        if name not in table and None in table[name]:
            table.missing(name)
    if any(name not in table for name in _FIELDS[1:]):
        table.check()
    sites = _seasons(table, sites)
    tiers = {key(word): tier for tier in TIERS for word in (tier, f"{tier} store")}
    tiers |= {key(word): t for t in TIERS for word in table.one(f"{t}_types")}
    others = tiers.get(key("*"))
    sites["tier"] = [tiers.get(key(kind), others) for kind in sites["type"]]
    if unknown := sites["type"][sites["tier"].isna()].dropna().unique().tolist():
        how = "Set central_types, region_types, district_types and clinic_types, as in "
        how += (
            f'clinic_types="{unknown[0]}", with ; between types and * for all others.'
        )
        table.fault(None, "type", f"no tier is given for {listing(unknown)}. {how}")

    nowhere = sites[["latitude", "longitude"]].isna().any(axis=1)
    lost = [
        index for index in sites.index[nowhere] if table.is_sound(index, alone=True)
    ]
    if lost:
        named = "; ".join(f"row {table.rows[i]} ({sites['name'][i]})" for i in lost)
        if table.one("skip_unlocated"):
            table.note(f"Left out, for want of a position: {named}.")
        else:
            how = "Add them, or set skip_unlocated=yes to leave these rows out."
            table.fault(None, None, f"Latitude or longitude is empty in {named}. {how}")
    sites = sites[~nowhere]
    for index in sites.index[(sites["tier"] == "clinic") & sites["demand"].isna()]:
        if table.is_sound(index, alone=True):
            table.fault(index, "demand", "it is empty.")
    sites = sites.astype(dict.fromkeys(["latitude", "longitude", "demand"], float))
    _doubt_far_positions(table, sites)
    for (
        other
    ) in table.joined():  # a store makes no reports, but is in the list of sites
        stores = pd.DataFrame({name: other[name] for name in _FIELDS[:4]}).dropna()
        stores["tier"] = [tiers.get(key(kind), others) for kind in stores["type"]]
        is_store = stores["tier"].isin(TIERS[:3]) | (
            stores["name"] == table.one("central")
        )
        stores = stores[
            is_store & ~stores["name"].map(key).isin(sites["name"].map(key))
        ]
        if len(stores):
            table.note(
                f"With no reports, these only store: {listing(list(stores['name']))}."
            )
            sites = pd.concat([sites, stores], ignore_index=True)
    return sites


def choose_central(table: Table, sites: pd.DataFrame) -> None:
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


def _seasons(table: Table, sites: pd.DataFrame) -> pd.DataFrame:
    """Keep one row for each facility, with its demand in a season."""
    dated = "date" in table or "month" in table
    if dated and "demand" in table and sites["name"].duplicated().any():
        record, calendar = periods.demand_record(table, item="name", weeks=True)
        months = {"month": 1, "quarter": 3}.get(calendar.period, calendar.days[0] / 30)
        monthly = record.mean() / months
        sites = sites.assign(name=table.names("name")).drop_duplicates("name")
        sites["demand"] = sites["name"].map(monthly)
        how = "the mean of its reports"
    elif "demand" in table and (per := units.measure(table.unit("demand"))):
        if "season_months" not in table.settings:
            table.note(f"The supply is taken to be for one {per}, like the demand.")
            return sites
        monthly = units.factor(table.unit("demand"), _MONTHLY)
        sites["demand"] = sites["demand"].astype(float) * monthly
        how = f"its demand a {per}"
    else:
        return sites
    season = table.one("season_months")
    table.note(f"A facility needs {how}, for {season:g} months: see season_months.")
    return sites.assign(demand=sites["demand"] * season)


def _doubt_far_positions(table: Table, sites: pd.DataFrame) -> None:
    """Name each facility that lies far from the rest. The central store may."""
    places = sites[["latitude", "longitude"]]
    if places.empty:
        return
    middle = places.median().to_numpy()
    away = np.hypot(*to_km(places.to_numpy(), origin=middle).T)
    placeholder = (places == 0).all(axis=1).to_numpy() & (away > _FAR_KM)
    far = placeholder | (away >= plausibility.far_limit(away, _FAR_KM))
    far &= (sites["tier"] != "central").to_numpy() | placeholder
    for index, km in zip(places.index[far], away[far], strict=True):
        reason = (
            f"{sites['name'][index]!r} lies {km:,.0f} km from the middle of the rest."
        )
        table.doubt(
            index, "latitude", f"{reason} Is its position a placeholder, or swapped?"
        )
