"""Dates as people write them, with day and month in an order that must be settled."""

import calendar
import contextlib
import functools
import re
from collections.abc import Iterable
from datetime import date, datetime, timedelta
from typing import Any

from babel.dates import get_month_names
from dateutil import parser

from humops_lite.tables.columns import key

ORDERS = ("dmy", "mdy", "ymd")
_YEAR_LAST = re.compile(r"(\d\d?)[-/. ]+(\d\d?)[-/. ]+(\d{4}|\d\d)(?:[ T,].*)?")
_SERIALS = range(20_000, 80_000)  # Excel's count of days, from 1954 to 2119
_YEARS = range(1900, 2101)
_MONTH_FORMS = (
    *("%Y-%m", "%Y/%m", "%m/%Y", "%m.%Y", "%m-%Y"),
    *("%b %Y", "%b-%Y", "%b/%Y", "%b, %Y", "%b-%y", "%b/%y", "%Y %b", "%Y-%b"),
)
_CODE = re.compile(r"(\d{4})[- ]?([MWQ]?)(\d\d?)(?:\.0)?", re.IGNORECASE)  # 2024W05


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
        return _plausible(cell.date() if isinstance(cell, datetime) else cell)
    text = str(cell).lstrip("'")
    match = _YEAR_LAST.fullmatch(text)
    if match and order is None and int(match[1]) != int(match[2]):
        raise ValueError(
            f"{text!r} is ambiguous. Set dates=dmy if the day comes first, or "
            "dates=mdy if the month does."
        )
    try:
        found = _numeric(match, order or "dmy") if match else _spelt(_in_english(text))
    except (ValueError, OverflowError):
        how = f" in the order {order}" if match and order else ", such as 2024-03-31"
        raise ValueError(f"{text!r} is not a date{how}.") from None
    return _plausible(found)


def month(cell: Any, order: str | None) -> tuple[int | None, int]:
    """Read a month's number, name, code or date. Give the year, if any, and month."""
    text = re.sub(r"\.0?$", "", _in_english(str(cell)).casefold())
    for number in range(1, 13):
        name = calendar.month_name[number].casefold()
        if text.lstrip("0") == str(number) or (len(text) > 2 and name.startswith(text)):
            return None, number
    if text.isdigit() and len(text) < 5:
        raise ValueError(f"{text} is not a month from 1 to 12.")
    if (code := _CODE.fullmatch(text)) and code[2] in ("w", "q"):
        raise ValueError(f"{str(cell)!r} is a week or a quarter, not a month.")
    day = period(cell, order)
    return day.year, day.month


def period(cell: Any, order: str | None) -> date:
    """Read a date, or give the first day of a week, a month or a quarter."""
    text, first = _in_english(str(cell)), None
    if (code := _CODE.fullmatch(text)) and not re.fullmatch(r"\d{5}(\.0)?", text):
        year, kind, number = int(code[1]), code[2].upper(), int(code[3])
        with contextlib.suppress(ValueError):
            if kind == "W":
                first = date.fromisocalendar(year, number, 1)
            else:
                first = date(year, 3 * number - 2 if kind == "Q" else number, 1)
    for form in () if first or isinstance(cell, date) else _MONTH_FORMS:
        with contextlib.suppress(ValueError):
            first = first or datetime.strptime(text, form).date()
    return _plausible(first) if first else parse(cell, order)


def is_period(cell: Any) -> bool:
    """Say whether a cell can be read as a date, a week or a month."""
    for read in (period, month):
        for order in ("dmy", "mdy"):
            with contextlib.suppress(ValueError):
                return bool(read(cell, order))
    return False


def is_period_title(title: str) -> bool:
    """Say whether a header is a year or a period. A bare 7 or 30412 is neither."""
    if title.isdigit() and len(title) < 6:
        return int(title) in _YEARS
    return is_period(title)


def ordinal(value: Any) -> int | None:
    """Count the days up to a date, or up to a year and month."""
    if isinstance(value, tuple) and value[0]:
        value = date(value[0], value[1], 1)
    return value.toordinal() if isinstance(value, date) else None


def _plausible(day: date) -> date:
    if day.year not in _YEARS:
        raise ValueError(f"{day.isoformat()!r} has a mistyped year.")
    return day


@functools.cache
def _month_names() -> dict[str, str]:
    return {
        key(name): calendar.month_abbr[number]
        for language in ("fr", "pt", "es", "en")
        for width in ("wide", "abbreviated")
        for number, name in get_month_names(width, locale=language).items()
    }


def _in_english(text: str) -> str:
    """Rewrite "1er février 2024" and "março de 2024" with an English month."""
    text = re.sub(r"(?<=\b1)(er|º)| del?(?= )", "", text)
    word = r"(?:[^\W\d_]|[\u0300-\u036f])+\.?"
    return re.sub(word, lambda match: _month_names().get(key(match[0]), match[0]), text)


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
