"""Turn a table of past months into the outcomes of a season."""

import calendar
from typing import NamedTuple

import numpy as np
import pandas as pd

from humops_lite.core.checks import Floats
from humops_lite.tables import shapes
from humops_lite.tables.errors import listing
from humops_lite.tables.table import Table


class Month(NamedTuple):
    """A month of the calendar, and its year if that is known."""

    year: str
    number: int

    def __str__(self) -> str:
        return f"{calendar.month_abbr[self.number]} {self.year}".strip()


def row_months(table: Table) -> list[Month]:
    """Label each row. A bad cell, already reported, gets month 0."""
    dated = (month or (None, 0) for month in table["month"])
    return [
        Month(str(year or named or ""), number)
        for (year, number), named in zip(dated, table["year"], strict=True)
    ]


def latest_stock(table: Table, months: list[Month]) -> dict[str, tuple[float]] | None:
    """Give each clinic's last stock, if the table has one that changes."""
    if "clinic" not in table:
        return None
    names, given = table.names("clinic"), table.given("stock")
    reports = sorted(
        (months[i], names[i], stock) for i, stock in given.items() if stock
    )
    latest = {name: (month, stock) for month, name, stock in reports}
    if all(stock == latest[name][1] for _, name, stock in reports):
        return None
    now = max(months)
    table.note(f"Each clinic's stock is its latest, up to {now}.")
    if old := [
        f"{name} ({month})" for name, (month, _) in latest.items() if month < now
    ]:
        table.note(f"The stock may be out of date for {listing(old)}.")
    if unknown := sorted(set(names) - set(latest)):
        table.fault(None, "stock", f"there is none for {listing(unknown)}.")
    table.check()
    return {name: stock for name, (_, stock) in latest.items()}


def season_months(table: Table, seen: list[Month], *, from_now: bool) -> list[int]:
    """List the months to plan for. By default they are all that the table has.

    A whole year starts after the last report, if the stock is `from_now`.
    """
    known = {month.number for month in seen}
    after_gaps = [m for m in known if (m - 2) % 12 + 1 not in known]
    start = after_gaps[0] if len(after_gaps) == 1 else min(seen).number
    if from_now and len(known) == 12:
        start = max(seen).number % 12 + 1
    season = sorted(known, key=lambda month: (month - start) % 12)
    for name in ("first_month", "last_month"):
        if (given := table.one(name)) is None:
            continue
        if given[1] not in season:
            choices = listing([calendar.month_abbr[m] for m in season], 12)
            table.fault(None, name, f"it must be one of {choices}.")
            continue
        at = season.index(given[1])
        if name == "last_month":
            season = season[: at + 1]
        else:  # a whole year has no end, so it runs on round the calendar
            season = season[at:] + (season[:at] if len(known) == 12 else [])
    return season


def outcomes(
    table: Table, past: pd.DataFrame, season: list[int]
) -> tuple[Floats, Floats]:
    """Let each past year of a month be equally likely. Some months may have fewer."""
    whole = shapes.complete_periods(table, past)
    numbers = np.array([month.number for month in whole.index])
    if unseen := [calendar.month_abbr[m] for m in season if m not in numbers]:
        fewest = past.count().idxmin()
        table.fault(
            None,
            "demand",
            f"no year has reports from the whole cluster for {listing(unseen)}. "
            f"Set first_month and last_month, or choose rows without {fewest}.",
        )
        table.check()
    years = [whole.to_numpy()[numbers == month] for month in season]
    if min(map(len, years)) == 1:
        table.note("A month that is given for only one year is taken as certain.")
    values = np.zeros((len(season), max(map(len, years)), whole.shape[1]))
    chances = np.zeros(values.shape[:2])
    for t, seen in enumerate(years):
        values[t, : len(seen)], chances[t, : len(seen)] = seen, 1 / len(seen)
    return values, chances
