"""Estimate how often a supply fails, and how fast it recovers, from a dated log."""

import math
import os
from datetime import date
from typing import TYPE_CHECKING, Any

import numpy as np

from humops_lite.core.checks import Floats
from humops_lite.core.records import Record, about
from humops_lite.tables.columns import Column

if TYPE_CHECKING:
    import pandas as pd

    from humops_lite.tables.table import Table


def _date(name: str, meaning: str, *aliases: str, once: bool = False) -> Column:
    return Column(name, meaning, kind="date", default=None, aliases=aliases, once=once)


_COLUMNS = (
    _date("start", "first day of an outage", "start date", "from", "began"),
    _date("end", "last day of an outage", "end date", "to", "until", "ended"),
    _date("date", "a day on which supply was checked", "day"),
    Column(
        "available", "was there supply", kind="flag", default=None, aliases=("status",)
    ),
    _date("first_day", "first day that the log covers", once=True),
    _date("last_day", "last day that the log covers", once=True),
)


class OutageEstimate(Record):
    """The daily chain of working and failed supply that fits a log best."""

    disruption_probability: float = about("chance that a working day is the last")
    recovery_probability: float = about("chance that an outage day is the last")
    disruption_standard_error: float = about("sampling error of the first")
    recovery_standard_error: float = about("sampling error of the second")
    mean_up_days: float = about("mean days between outages")
    mean_down_days: float = about("mean days of an outage")
    days: int = about("days that the log covers")
    notes: tuple[str, ...] = about("what was assumed in reading", shown=False)


def estimate_outages(
    source: "str | os.PathLike[str] | pd.DataFrame", **settings: Any
) -> OutageEstimate:
    """Fit the daily probabilities of disruption and recovery, by maximum likelihood.

    Each is the number of changes over the number of days on which one could be seen, so
    a spell cut off by the end of the log counts for what was seen of it.

    Parameters
    ----------
    source
        A file or DataFrame. Either a row per outage, with ``start`` and ``end``, its
        first and last day; a blank end means that it goes on. Or a row per day, with
        ``date`` and ``available``.
    **settings
        ``first_day`` and ``last_day`` that a list of outages covers; by default it runs
        from the first start to the day after the last end. Also options for reading.

    Examples
    --------
    >>> import pandas as pd
    >>> log = pd.DataFrame({"start": ["2024-03-01"], "end": ["2024-03-20"]})
    >>> fit = estimate_outages(log, first_day="2024-01-01", last_day="2024-04-30")
    >>> fit.disruption_probability, fit.recovery_probability
    (0.01, 0.05)
    """
    from humops_lite.tables.request import Request

    request = Request(source, _COLUMNS, settings)
    table = request.table()
    if "date" in table and "available" in table:
        up = _from_days(table)
    elif "start" in table and "end" in table:
        up = _from_spells(table)
    else:
        raise ValueError(
            "The log needs the columns start and end, or date and available."
        )

    today, tomorrow = up[:-1], up[1:]
    fits = []
    for state, event in ((1, "begin"), (0, "end")):
        seen = (today == state) & ~np.isnan(tomorrow)
        changes = np.count_nonzero(tomorrow[seen] != state)
        if not changes:
            raise ValueError(
                f"No outage is seen to {event} within the log, so there is nothing to "
                "estimate from. Give a longer log, or set first_day and last_day."
            )
        chance = float(changes / seen.sum())
        fits.append((chance, math.sqrt(chance * (1 - chance) / seen.sum())))
    (alpha, alpha_error), (beta, beta_error) = fits
    return OutageEstimate(
        disruption_probability=alpha,
        recovery_probability=beta,
        disruption_standard_error=alpha_error,
        recovery_standard_error=beta_error,
        mean_up_days=1 / alpha,
        mean_down_days=1 / beta,
        days=int(np.isfinite(up).sum()),
        notes=tuple(request.notes),
    )


def _from_days(table: "Table") -> Floats:
    """Give 1 for a day with supply, 0 for one without, and NaN for one not logged."""
    states: dict[int, bool] = {}
    days, available = _ordinals(table, "date"), table["available"]
    for index, (day, state) in enumerate(zip(days, available, strict=True)):
        if table.is_sound(index) and (day is None or state is None):
            table.fault(
                index, None, "it needs both a date and whether supply was there."
            )
        elif day and states.setdefault(day, state) != state:
            table.fault(index, None, "an earlier row says otherwise of this day.")
    table.check()
    up = np.array(
        [states.get(d, np.nan) for d in range(min(states), max(states) + 1)], float
    )
    if len(up) > len(states):
        table.note(
            f"{len(up) - len(states):,} days are not in the log, and do not count."
        )
    return up


def _from_spells(table: "Table") -> Floats:
    spells = list(zip(_ordinals(table, "start"), _ordinals(table, "end"), strict=True))
    first, last = (
        d and d.toordinal() for d in map(table.one, ("first_day", "last_day"))
    )
    for index in filter(table.is_sound, range(len(table))):
        start, end = spells[index]
        if start is None:
            table.fault(index, "start", "it is empty.")
        elif end is None and last is None:
            table.fault(
                index, "end", "it is empty. If the outage goes on, set last_day."
            )
        elif end is not None and end < start:
            table.fault(index, "end", "it comes before the start.")
        elif not (first or start) <= start <= (end or start) <= (last or math.inf):
            table.fault(index, None, "it does not lie between first_day and last_day.")
    table.check()
    first = first or min(start for start, _ in spells)
    last = last or max(end for _, end in spells) + 1
    up = np.ones(last - first + 1)
    for start, end in spells:
        up[start - first : (end or last) - first + 1] = 0
    span = f"{date.fromordinal(first)} to {date.fromordinal(last)}"
    table.note(
        f"The log is taken to cover {span}, and each end to be a day without supply."
    )
    return up


def _ordinals(table: "Table", name: str) -> list[Any]:
    return [day and day.toordinal() for day in table[name]]
