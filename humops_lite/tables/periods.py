"""A record of demand by day, week or month, with its period read from its dates."""

from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from humops_lite.core import checks
from humops_lite.tables import shapes, units, vocabulary
from humops_lite.tables.columns import Column
from humops_lite.tables.table import Table

_MOST_CELLS = 20_000_000

# A table may date its rows by these two, in place of a column of dates.
YEAR_AND_MONTH = (
    Column(
        "year",
        "with month, in place of a date",
        kind="whole",
        default=None,
        usual=vocabulary.YEAR,
        optional_extra=True,
    ),
    Column(
        "month",
        "a name, number or code such as 202401",
        kind="month",
        default=None,
        usual=vocabulary.MONTH,
        optional_extra=True,
    ),
)


@dataclass(frozen=True)
class Calendar:
    """The periods from a table's first date to its last."""

    period: str  # day, week, month or quarter
    starts: list[date]
    days: np.ndarray  # in each period
    of_row: np.ndarray  # the period of each row of the table


def row_dates(table: Table) -> list[date]:
    """Date each row, by its column ``date`` or by its year and month."""
    if "date" in table or "month" not in table:
        found = table["date"]
    else:
        found = []
        for index, (month, year) in enumerate(
            zip(table["month"], table["year"], strict=True)
        ):
            year = month and (month[0] or year)
            if year and 1900 <= year <= 2100:
                found.append(date(year, month[1], 1))
            elif table.is_sound(index, alone=True):
                table.fault(
                    index, None, "it needs a month, and a year of four figures."
                )
        if len(found) == len(table):
            table.doubt_stray_dates(found, "year")
    return found


def calendar(table: Table, dates: list[date], *, weeks: bool = True) -> Calendar:
    """Read the period from the dates, which must have no fault."""
    distinct = pd.DatetimeIndex(sorted(set(dates)))
    first, last = distinct[0], distinct[-1]
    months = np.diff(12 * distinct.year + distinct.month)
    gaps = np.diff(distinct).astype("timedelta64[D]").astype(int)
    month_ends = distinct.is_month_end.all()
    if len(gaps) and months.min() > 0 and (month_ends or gaps.min() >= 26):
        period = "quarter" if len(gaps) > 1 and not (months % 3).any() else "month"
        spans = pd.period_range(first, last, freq=period[0].upper())
        starts, ends = spans.start_time, spans.end_time
        days = np.asarray((ends - starts).days) + 1
    else:
        period = "week" if weeks and len(gaps) and not (gaps % 7).any() else "day"
        starts = pd.date_range(first, last, freq="7D" if period == "week" else "D")
        days = np.full(len(starts), 7 if period == "week" else 1)
    number = dict(
        zip(distinct.date, starts.searchsorted(distinct, "right") - 1, strict=True)
    )
    if "demand" in table and units.measure(table.unit("demand")) not in (None, period):
        reason = f"it is stated as {table.unit('demand')}, but a row covers a {period}."
        table.fault(None, "demand", f"{reason} Give the total of each row's period.")
    return Calendar(
        period, list(starts.date), days, np.array([number[d] for d in dates])
    )


def demand_record(
    table: Table, *, item: str, site: str | None = None, weeks: bool = True
) -> tuple[pd.DataFrame, Calendar]:
    """Give the demand in every period, with a column for each item.

    A day with no row is 0. A longer period with none is a missed report, and is NaN.
    """
    dates = row_dates(table)
    if len(dates) < len(table) or None in dates:
        shapes.row_names(
            table, item=item, value="demand"
        )  # so that all is told at once
        table.optional("demand")
        table.check()
    periods = calendar(table, dates, weeks=weeks)
    daily = periods.period == "day"
    given = shapes.series(
        table,
        periods.of_row.tolist(),
        item=item,
        value="demand",
        site=site,
        ledger=daily,
    )
    first, last = periods.starts[0], periods.starts[-1]
    checks.size_limit(
        f"The number of {item}s times the {periods.period}s from {first} to {last}",
        len(periods.starts) * given.shape[1],
        limit=_MOST_CELLS,
        advice="Check those dates, or split the table.",
    )
    record = given.reindex(range(len(periods.starts))).set_axis(periods.starts)
    gaps = int(record.isna().to_numpy().sum())
    if not daily:
        table.note(
            f"The rows are {periods.period}ly: each is the total of a {periods.period}."
        )
    elif gaps:
        table.note(
            f"From {first} to {last}, a day with no row for a {item} counts as 0: "
            f"{gaps:,} of {record.size:,}."
        )
    return (record.fillna(0.0) if daily else record), periods
