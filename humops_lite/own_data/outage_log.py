"""Read a log of outages, as each item's state on each day."""

from collections import defaultdict
from datetime import date
from typing import Any

import numpy as np

from humops_lite.core import checks
from humops_lite.core.checks import Bounds, Floats
from humops_lite.tables import shapes, vocabulary
from humops_lite.tables.columns import Column, setting
from humops_lite.tables.errors import listing
from humops_lite.tables.table import Table

_MOST_CELLS = 200_000_000


def _date(name: str, meaning: str, *aliases: str, **more: Any) -> Column:
    return Column(name, meaning, kind="date", default=None, aliases=aliases, **more)


COLUMNS = (
    _date(
        "start",
        "first day of an outage",
        "start date",
        "from",
        "began",
        usual=vocabulary.START,
    ),
    _date(
        "end",
        "last day of an outage",
        "end date",
        "to",
        "until",
        "ended",
        usual=vocabulary.END,
    ),
    _date("date", "a day on which supply was checked", "day"),
    Column(
        "available", "was there supply", kind="flag", default=None, aliases=("status",)
    ),
    Column(
        "item",
        "the drug or supplier",
        kind="text",
        default=None,
        usual=(*vocabulary.ITEM, "supplier"),
        optional_extra=True,
    ),
    _date("first_day", "first day that the log covers", once=True),
    _date("last_day", "last day that the log covers", once=True),
    setting(
        "least_outages",
        "that an item needs for an estimate of its own",
        kind="whole",
        bounds=Bounds(at_least=1),
        default=2,
    ),
)


def read(table: Table) -> dict[str, Floats]:
    """Give 1 for a day with supply, 0 for one without, and NaN for one not logged."""
    daily = "date" in table and "available" in table
    if not daily and not ("start" in table and "end" in table):
        table.fault(
            None,
            None,
            "The log needs the columns start and end, or date and available.",
        )
        for name in ("start", "end"):
            if name not in table:
                table.missing(name)
        table.check()
    items = table.names("item") if "item" in table else ["all"] * len(table)
    if len(set(items) - {None}) == 1:  # one name, perhaps written only once
        items = [next(filter(None, items))] * len(table)
    for index in [index for index, item in enumerate(items) if item is None]:
        table.fault(index, "item", "it is empty.")
    if "item" in table and len(set(items)) > 1:
        title = table.title("item")
        table.note(
            f"Each {title} is estimated apart. For one supply, set ignore={title}."
        )
    window = [
        day and day.toordinal() for day in map(table.one, ("first_day", "last_day"))
    ]
    if all(window) and window[0] > window[1]:
        table.fault(None, "last_day", "it comes before first_day.")
    return (_from_days if daily else _from_spells)(table, items, *window)


def _from_days(
    table: Table, items: list[str], first: int | None, last: int | None
) -> dict[str, Floats]:
    states: dict[str, dict[int, bool]] = defaultdict(dict)
    days, available = _ordinals(table, "date"), table["available"]
    for index in filter(table.is_sound, range(len(table))):
        item, day, state = items[index], days[index], available[index]
        if day is None or state is None:
            table.fault(
                index, None, "it needs both a date and whether supply was there."
            )
        elif not (first or day) <= day <= (last or day):
            table.note("Days before first_day or after last_day are left out.")
        elif states[item].setdefault(day, state) != state:
            table.fault(index, None, "an earlier row says otherwise of this day.")
    table.check()
    logs = {
        item: np.array(
            [own.get(d, np.nan) for d in range(min(own), max(own) + 1)], float
        )
        for item, own in states.items()
    }
    if unknown := sum(int(np.isnan(up).sum()) for up in logs.values()):
        table.note(f"{unknown:,} days are not in the log, and do not count.")
    return logs or {"all": np.array([])}


def _from_spells(
    table: Table, items: list[str], first: int | None, last: int | None
) -> dict[str, Floats]:
    spells = list(zip(_ordinals(table, "start"), _ordinals(table, "end"), strict=True))
    for index, (start, end) in enumerate(spells):
        if not table.is_sound(index, alone=True):
            continue
        if start is None:
            table.fault(index, "start", "it is empty.")
        elif end is None and last is None:
            table.fault(None, "end", _open_ends(table))
            break
        elif end is not None and end < start:
            table.fault(index, "end", "it comes before the start.")
    table.check()
    first = first or min(start for start, _ in spells)
    last = last or max(end for _, end in spells) + 1
    checks.size_limit(
        "The number of items times the days of the log",
        len(set(items)) * (last - first + 1),
        limit=_MOST_CELLS,
        advice="Set first_day, or choose fewer rows.",
    )
    logs = {item: np.ones(max(last - first + 1, 0), np.float16) for item in items}
    clipped, overlapping = 0, False
    for item, (start, end) in zip(items, spells, strict=True):
        down = logs[item][max(start - first, 0) : max((end or last) - first + 1, 0)]
        overlapping |= not down.all()
        down[:] = 0
        clipped += start < first or (end or start) > last
    if overlapping and "item" not in table:
        _doubt_one_supply(table)
    span = f"{date.fromordinal(first)} to {date.fromordinal(last)}"
    table.note(
        f"The log is taken to cover {span}, and each end to be a day without supply."
    )
    if clipped:
        table.note(f"{clipped:,} outages reach outside that, and count only within it.")
    return logs


def _open_ends(table: Table) -> str:
    table.suggest("--set", "last_day=DATE")
    rows = [n for n, end in zip(table.rows, table["end"], strict=True) if end is None]
    return f"it is empty in row {listing(rows, 5)}. If an outage goes on, set last_day."


def _doubt_one_supply(table: Table) -> None:
    """Outages that overlap suggest several items, under an unknown header."""
    place = shapes.telling_column(table, np.zeros(len(table), int))
    if place is not None:
        title = table.grid.header[place]
        table.suggest("--column", f"item={title}")
        reason = (
            "outages overlap, as if they were of several items. If this names them,"
        )
        table.doubt(None, title, f"{reason} say so.")
        table.check()


def _ordinals(table: Table, name: str) -> list[Any]:
    return [day and day.toordinal() for day in table[name]]
