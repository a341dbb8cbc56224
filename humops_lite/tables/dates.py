"""Dates as people write them, with day and month in an order that must be settled."""

import calendar
import re
from collections.abc import Iterable
from datetime import date, datetime, timedelta
from typing import Any

from dateutil import parser

ORDERS = ("dmy", "mdy", "ymd")
_YEAR_LAST = re.compile(r"(\d\d?)[-/. ]+(\d\d?)[-/. ]+(\d{4}|\d\d)(?:[ T,].*)?")
_SERIALS = range(20_000, 80_000)  # Excel's count of days, from 1954 to 2119


def day_order(cells: Iterable[Any]) -> str | None:
    """Name the order that a column proves, by a day above 12. None if it is open."""
    matches = (_YEAR_LAST.fullmatch(cell) for cell in cells if isinstance(cell, str))
    pairs = [(int(match[1]), int(match[2])) for match in matches if match]
    day_first = sum(first > 12 >= second for first, second in pairs)
    month_first = sum(second > 12 >= first for first, second in pairs)
    if day_first == month_first:
        return None
    return "dmy" if day_first > month_first else "mdy"  # the fewer are then refused


def parse(cell: Any, order: str | None) -> date:
    """Read one date, and drop any time of day."""
    if isinstance(cell, date):
        return cell.date() if isinstance(cell, datetime) else cell
    text = str(cell).lstrip("'")
    match = _YEAR_LAST.fullmatch(text)
    if match and order is None and int(match[1]) != int(match[2]):
        raise ValueError(
            f"{text!r} is ambiguous. Set dates=dmy if the day comes first, or "
            "dates=mdy if the month does."
        )
    try:
        return _numeric(match, order or "dmy") if match else _spelt(text)
    except (ValueError, OverflowError):
        how = f" in the order {order}" if match and order else ", such as 2024-03-31"
        raise ValueError(f"{text!r} is not a date{how}.") from None


def month(cell: Any, order: str | None) -> tuple[int | None, int]:
    """Read a month's number, name or date. Give the year, if it has one, and month."""
    text = re.sub(r"\.0?$", "", str(cell).casefold())
    for number in range(1, 13):
        name = calendar.month_name[number].casefold()
        if text.lstrip("0") == str(number) or (len(text) > 2 and name.startswith(text)):
            return None, number
    for form in (
        "%Y-%m",
        "%Y/%m",
        "%m/%Y",
        "%m.%Y",
        "%b %Y",
        "%B %Y",
        "%b-%y",
        "%b-%Y",
    ):
        try:
            found = datetime.strptime(text, form)
        except ValueError:
            continue
        return found.year, found.month
    if text.isdigit() and len(text) < 5:
        raise ValueError(f"{text} is not a month from 1 to 12.")
    day = parse(cell, order)
    return day.year, day.month


def _numeric(match: re.Match[str], order: str) -> date:
    parts = dict(zip(order, match.groups(), strict=True))
    year = datetime.strptime(parts["y"], "%Y" if len(parts["y"]) > 2 else "%y").year
    return date(year, int(parts["m"]), int(parts["d"]))


def _spelt(text: str) -> date:
    if re.fullmatch(r"\d{5}(\.\d+)?", text) and int(float(text)) in _SERIALS:
        return date(1899, 12, 30) + timedelta(int(float(text)))
    if not re.match(r"\d{4}\D|\d{8}(\D|$)|.*[A-Za-z]{3}", text):
        raise ValueError
    # The parser fills in what is missing, so only a whole date suits two fillings.
    fillings = (datetime(2000, 1, 1), datetime(2004, 3, 3))
    first, second = (parser.parse(text, default=f, ignoretz=True) for f in fillings)
    if first != second:
        raise ValueError
    return first.date()
