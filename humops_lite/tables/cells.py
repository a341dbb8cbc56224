"""From one raw cell to a checked value of its column's kind."""

import re
import unicodedata
from collections.abc import Iterable
from typing import Any

from humops_lite.core import checks
from humops_lite.tables import dates, numbers
from humops_lite.tables.columns import Column, key, suggestion

NUMERIC = ("number", "whole", "fraction", "amount")
DATED = ("date", "month", "period")
_BLANKS = {"na", "n/a", "n.a.", "#n/a", "nan", "null", "none", "-", "--", "\N{EM DASH}"}
_YES = {"yes", "y", "true", "1", "x", "up", "open", "available"}
_NO = {"no", "n", "false", "0", "down", "closed", "unavailable"}


def is_blank(cell: Any, column: Column | None = None) -> bool:
    """Tell an empty cell, or a word for one. A name such as NA stays a name."""
    if not isinstance(cell, str) or (column and column.kind in ("text", "list")):
        return cell is None
    return cell.casefold() in _BLANKS


def is_number(cell: Any) -> bool:
    """Say whether a cell can be read as a number."""
    if isinstance(cell, str):
        return cell.isdecimal() or bool(numbers.readings(cell))
    return isinstance(cell, int | float)


def is_flag(cell: Any) -> bool:
    """Say whether a cell can be read as yes or no."""
    return text(cell).casefold() in _YES | _NO


def text(cell: Any) -> str:
    """Write a cell as one line of text; 2024.0 from a spreadsheet is 2024."""
    if isinstance(cell, float) and cell.is_integer():
        cell = int(cell)
    return " ".join(unicodedata.normalize("NFC", str(cell)).split())


def parse(
    cell: Any,
    column: Column,
    *,
    decimal: str | None,
    order: str | None,
    scale: float = 1,
) -> Any:
    """Read a cell that is not blank, or raise a ValueError that says what is wrong.

    `scale` converts a number to the column's unit.
    """
    match column.kind:
        case "text":
            return _option(text(cell), column) if column.options else text(cell)
        case "list":
            return tuple(map(text, _items(cell)))
        case "numbers":
            return tuple(_number(item, column, decimal, scale) for item in _items(cell))
        case "flag":
            if not is_flag(cell):
                raise ValueError(f"{text(cell)!r} is not yes or no.")
            return text(cell).casefold() in _YES
        case "date":
            return dates.parse(cell, order)
        case "month":
            return dates.month(cell, order)
        case "period":
            return dates.period(cell, order)
    return _number(cell, column, decimal, scale)


def _items(cell: Any) -> list[Any]:
    if isinstance(cell, str):
        return [item for item in re.split(r"\s*;\s*", cell) if item]
    return list(cell) if isinstance(cell, Iterable) else [cell]


def _option(word: str, column: Column) -> str:
    for option in column.options:
        if key(option) == key(word):
            return option
    allowed, hint = ", ".join(column.options), suggestion(word, column.options)
    raise ValueError(f"{word!r} is not one of {allowed}.{hint}")


def _number(cell: Any, column: Column, decimal: str | None, scale: float) -> float:
    if isinstance(cell, str):
        if cell.endswith("%") and column.kind in ("number", "whole"):
            raise ValueError(f"{cell!r} is a percentage, but this is {column.meaning}.")
        scale = 1 if cell.endswith("%") else scale
        cell = numbers.parse(cell, decimal)
    if scale != 1 and is_number(cell):
        cell = float(f"{cell * scale:.12g}")  # so that 3 times a third is whole
    if column.kind == "whole":
        return checks.integer("it", cell, **column.bounds)
    value = checks.number("it", cell, **column.bounds)
    if column.kind == "fraction" and value > 1:
        hint = f" For {value:g} percent, write {value:g}%." if value <= 100 else ""
        raise ValueError(f"it must be from 0 to 1; got {value:g}.{hint}")
    return value
