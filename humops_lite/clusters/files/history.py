"""Turn a table of past months into the outcomes of a season."""

import calendar
from typing import NamedTuple

import numpy as np
import pandas as pd

from humops_lite.core.checks import Floats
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


def season_months(table: Table, seen: list[Month]) -> list[int]:
    """List the months to plan for. By default they are all that the table has."""
    known = {month.number for month in seen}
    after_gaps = [m for m in known if (m - 2) % 12 + 1 not in known]
    start = after_gaps[0] if len(after_gaps) == 1 else min(seen).number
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


def outcomes(history: pd.DataFrame, season: list[int]) -> tuple[Floats, Floats]:
    """Let each past year of a month be equally likely. Some months may have fewer."""
    numbers = np.array([month.number for month in history.index])
    years = [history.to_numpy()[numbers == month] for month in season]
    values = np.zeros((len(season), max(map(len, years)), history.shape[1]))
    chances = np.zeros(values.shape[:2])
    for t, past in enumerate(years):
        values[t, : len(past)], chances[t, : len(past)] = past, 1 / len(past)
    return values, chances
