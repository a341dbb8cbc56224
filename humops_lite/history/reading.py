"""From a table of demand, and its settings, to the items to be planned."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from humops_lite import perishable
from humops_lite.core.checks import Bounds, Floats
from humops_lite.history.item import (
    Item,
    Terms,
    chapter_6_problem,
    constant_demand_policy,
)
from humops_lite.tables import periods, shapes, vocabulary
from humops_lite.tables.columns import Column, setting
from humops_lite.tables.errors import TableError, listing
from humops_lite.tables.table import Table

_PERIOD_DAYS = {"day": 1, "week": 7, "month": 30, "quarter": 91}
_MOST_OUT = 0.75  # of a period; with more days out of stock, its demand is unknown
_LONGEST_REVIEW_DAYS = 182  # that costs may choose


def _days(
    name: str, meaning: str, default: int | None, least: int, *aliases: str
) -> Column:
    bounds = Bounds(at_least=least, at_most=36_500)
    return Column(
        name, meaning, default=default, bounds=bounds, unit="days", aliases=aliases
    )


def _chance(name: str, meaning: str) -> Column:
    return Column(name, meaning, kind="fraction", default=None, unit="per day")


COLUMNS = (
    Column(
        "date",
        "the day, week or month",
        kind="period",
        aliases=("day",),
        usual=vocabulary.PERIOD,
    ),
    *periods.YEAR_AND_MONTH,
    Column(
        "item",
        "its name, in a long table",
        kind="text",
        default=None,
        usual=vocabulary.ITEM,
    ),
    Column(
        "site", "where it is kept", kind="text", default=None, usual=vocabulary.SITE
    ),
    Column(
        "demand",
        "units issued; or one column per item, under its name",
        aliases=("issues", "quantity", "units"),
        usual=vocabulary.DEMAND,
    ),
    Column(
        "stock",
        "units left at the end of the period",
        default=None,
        usual=vocabulary.STOCK,
    ),
    Column(
        "days_out_of_stock", "in the period", default=None, usual=vocabulary.DAYS_OUT
    ),
    Column(
        "max_shortage_fraction",
        "the promise: the share of demand that may be lost",
        kind="fraction",
        bounds=Bounds(above=0),
    ),
    _days(
        "review_period",
        "days between orders; else costs choose, or it is one period",
        None,
        1,
    ),
    _days("lead_time_days", "days from an order to its delivery", 0, 0, "lead_time"),
    _days(
        "shelf_life_days",
        "days from delivery to expiry; blank keeps",
        None,
        1,
        "shelf_life",
    ),
    _chance("disruption_probability", "daily chance that supply fails; blank is never"),
    _chance("recovery_probability", "daily chance that it comes back"),
    Column("order_cost", "money for each attempt to order", default=None),
    Column(
        "holding_cost", "money to keep a unit for a day", default=None, unit="per day"
    ),
    setting(
        "months_of_stock",
        "that the simple rule tops up to",
        bounds=Bounds(above=0),
        default=3,
    ),
    setting(
        "backtest_days",
        "the last days to test on; at most half of a short record",
        kind="whole",
        bounds=Bounds(at_least=1),
        default=730,
        unit="days",
    ),
    setting("seed", "for the outages in the backtest", kind="whole", default=0),
)
_BY_ITEM = [column.name for column in COLUMNS[8:16]]
_ASSUMED = {
    "lead_time_days": "orders arrive overnight",
    "disruption_probability": "the supplier never fails",
    "shelf_life_days": "nothing expires",
}


@dataclass(frozen=True)
class Records:
    """The items of a table, with their names and the stock that was really held."""

    names: pd.DataFrame  # site, if there is one, and item
    items: list[Item]
    calendar: periods.Calendar
    start: int  # the first period of the backtest
    stock: Floats | None  # by item and period; NaN where it is not known


def read(table: Table) -> Records:
    """Check a table, and make an item of each of its series."""
    site = "site" if "site" in table else None
    labels = _labels(table)
    given = {name: _by_series(table, name, labels) for name in _BY_ITEM}
    wanted = table.one("backtest_days")
    record, calendar = periods.demand_record(table, item="item", site=site)
    days = _PERIOD_DAYS[calendar.period]
    if len(record) < 2 or len(record) * days < 56:
        raise TableError(
            "A plan needs a record of at least 56 days, in two periods or more."
        )
    keys = [key if site else (None, key) for key in record.columns]
    names = pd.DataFrame(keys, columns=["site", "item"])

    def by_period(name: str, how: str) -> Floats | None:
        if name not in table or "demand" not in table:
            return None
        number = {key: place for place, key in enumerate(keys)}
        series = [number[at, item or "demand"] for at, item in labels]
        cells = (
            pd.Series(table[name], dtype=float)
            .groupby([series, calendar.of_row])
            .agg(how)
        )
        return (
            cells.unstack()
            .reindex(range(len(keys)), columns=range(len(record)))
            .to_numpy()
        )

    demand = record.to_numpy().T.copy()
    if calendar.period == "day":  # before its first issue, an item did not exist
        demand[np.cumsum(demand, axis=1) == 0] = np.nan
    demand = _with_unmet(table, demand, by_period("days_out_of_stock", "max"), calendar)
    stock = by_period("stock", "last")
    warm_up = min(round(365 / days), len(record) // 2)
    start = max(warm_up, len(record) - max(round(wanted / days), 1))

    items, faults = [], dict[str, list[str]]()
    for key, series in zip(keys, demand, strict=True):
        own = {name: lookup(key) for name, lookup in given.items()}
        try:
            items.append(Item(series, days, _terms(table, own, series[:start], days)))
        except ValueError as error:
            faults.setdefault(str(error), []).append(" ".join(filter(None, key)))
    for reason, which in faults.items():
        table.fault(None, None, f"{listing(which, 3)}: {reason}")
    table.check()
    for name, assumed in _ASSUMED.items():
        if count := sum(not given[name](key) for key in keys):
            some = f" for {count:,} of {len(keys):,}" * (count < len(keys))
            table.note(f"With no {name}{some}, it is assumed that {assumed}.")
    return Records(names if site else names[["item"]], items, calendar, start, stock)


def _labels(table: Table) -> list[tuple[Any, Any]]:
    """Give the site and the item of each row, where the table has such columns."""
    return list(zip(table.names("site"), table.names("item"), strict=True))


def _by_series(table: Table, name: str, labels: list[tuple[Any, Any]]) -> Any:
    """Make a function from a site and an item to their value of a column."""
    if name in table and ("site" in table or "item" in table):
        values = shapes.per_item(table, name, item="item", names=labels)
        return lambda key: values[key if "item" in table else (key[0], None)]
    by_item = shapes.per_item(table, name, item="item")
    return lambda key: by_item[key[1]]


def _with_unmet(
    table: Table, issues: Floats, days_out: Floats | None, calendar: periods.Calendar
) -> Floats:
    """Scale up what was issued, for the days on which the shelf was empty."""
    if days_out is None:
        table.note(
            "Issues understate demand when the shelf was empty, and there is no column "
            "days_out_of_stock to correct them by."
        )
        return issues
    share = np.nan_to_num(days_out) / calendar.days
    unknown = share > _MOST_OUT
    table.note(
        "Demand is scaled up for days out of stock in "
        f"{np.count_nonzero(share[~unknown]):,} "
        f"reports. In {unknown.sum():,} more, which were out for over three "
        "quarters of "
        "the period, it is taken as unknown."
    )
    return np.where(unknown, np.nan, issues / (1 - np.minimum(share, _MOST_OUT)))


def _terms(
    table: Table, own: dict[str, Any], before: Floats, period_days: int
) -> Terms:
    alpha, beta = own["disruption_probability"] or 0.0, own["recovery_probability"]
    if alpha and not beta:
        raise ValueError("a supplier that fails needs a recovery_probability above 0.")
    life = own["shelf_life_days"] and int(own["shelf_life_days"])
    terms = Terms(
        max_shortage_fraction=own["max_shortage_fraction"],
        review_days=period_days,
        lead_time_days=int(np.ceil(own["lead_time_days"])),
        shelf_life_days=life,
        disruption_probability=alpha,
        recovery_probability=beta or 1.0,
    )
    review, costs = (
        own["review_period"],
        {n: own[n] for n in ("order_cost", "holding_cost")},
    )
    if review is None and all(costs.values()) and np.nansum(before):
        rate = float(np.nanmean(before)) / period_days
        problem = chapter_6_problem(terms, daily_demand=rate, **costs)
        review = min(
            perishable.optimize(problem, method="whole_days").review_period,
            _LONGEST_REVIEW_DAYS,
        )
        table.note(
            "Costs choose the review period, by chapter 6, on the demand before "
            "the backtest."
        )
    days = max(round((review or 0) / period_days), 1) * period_days
    if abs(days - (own["review_period"] or days)) > 0.05 * days:
        table.note(
            "Reviews are rounded to whole periods of the record, of "
            f"{period_days} days."
        )
    if life and days > life:
        raise ValueError(
            f"stock would expire between reviews, which are {days} days apart."
        )
    constant_demand_policy(
        terms := terms._replace(review_days=days)
    )  # which checks them
    return terms
