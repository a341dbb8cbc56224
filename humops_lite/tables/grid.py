"""A sheet as a header and the rows of data under it."""

import itertools
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from humops_lite.tables import cells, units, vocabulary
from humops_lite.tables.columns import Column, by_key, key
from humops_lite.tables.errors import TableError, listing
from humops_lite.tables.sheets import Sheet

_HEADER_WITHIN = 50  # rows from the top
_UNIT_CELL = re.compile(
    r"[(\[].*[)\]]|([$€£%°/ -]|per|usd|km|units?|degrees|min(utes)?"
    r"|(hour|day|week|month|year|thousand)s?)+",
    re.IGNORECASE,
)
_REMARK = re.compile(r"#|```|(notes?|source)\s*:", re.IGNORECASE)


@dataclass
class Grid:
    """Rows of raw cells. Each has at least one for each title of the header."""

    name: str
    header: list[str]
    rows: list[list[Any]] = field(default_factory=list)
    numbers: list[int] = field(default_factory=list)  # as the user sees them
    units: dict[int, str] = field(default_factory=dict)  # from a row of them, by place
    tags: dict[int, str] = field(default_factory=dict)  # HXL hashtags, by place
    overlong: set[int] = field(default_factory=set)  # rows with cells to spare
    sources: dict[int, str] = field(default_factory=dict)  # of joined columns

    def column(self, place: int) -> list[Any]:
        """Give the cells under one title."""
        return [row[place] for row in self.rows]

    def distinct(self, place: int) -> list[Any]:
        """Give the different cells under one title, without blanks, in order."""
        column = self.column(place)
        try:
            found = dict.fromkeys(column)
        except TypeError:  # a DataFrame can hold lists
            found = dict.fromkeys(map(str, column))
        return [cell for cell in found if not cells.is_blank(cell)]

    def keep(self, wanted: Iterable[bool]) -> None:
        """Drop the rows for which `wanted` is false."""
        kept = list(wanted)
        self.rows = list(itertools.compress(self.rows, kept))
        self.numbers = list(itertools.compress(self.numbers, kept))


def find_header(
    sheet: Sheet, columns: Iterable[Column], titles: Iterable[str] = ()
) -> tuple[int, int | None]:
    """Find the row that names the most columns; give that count, and its number.

    `titles` are headers that the user has spoken of. Usual names break a tie.
    """
    columns = list(columns)
    known = {*by_key(columns), *map(units.bare, titles)}
    usual = {key(name) for column in columns for name in column.usual}

    def score(number: int) -> tuple[int, int, int]:
        row = sheet.rows[number]
        words = [c for c in row if isinstance(c, str) and not cells.is_number(c)]
        if _is_tags(row) and number != next(iter(sheet.rows)):
            return 0, 0, 0
        keys = set(map(units.bare, words))
        return len(keys & known), len(keys & usual) // 2, len(words)

    best = max(itertools.islice(sheet.rows, _HEADER_WITHIN), key=score, default=None)
    if best is None or not score(best)[2]:
        return 0, None
    return score(best)[0] + score(best)[1], best


def from_sheet(
    sheet: Sheet, columns: Sequence[Column], titles: Iterable[str] = ()
) -> tuple[Grid, list[str]]:
    """Find a sheet's header and data. Give notes on the rows that are neither."""
    top = find_header(sheet, columns, titles)[1]
    if top is None:
        names = listing([column.name for column in columns])
        raise TableError(f"{sheet.name} has no row of column names, such as {names}.")
    header = sheet.rows[top]
    grid = Grid(sheet.name, ["" if c is None else cells.text(c) for c in header])
    skipped: dict[str, list[int]] = {}
    for number, row in sheet.rows.items():
        if number == top:
            continue
        reason = "above the header" if number < top else _not_data(row, header)
        if reason:
            skipped.setdefault(reason, []).append(number)
            if reason in ("units", "HXL tags") and not grid.rows:
                described = grid.units if reason == "units" else grid.tags
                described.update({p: str(c) for p, c in enumerate(row) if c})
            continue
        if len(row) != len(header):
            if sheet.separator and any(c is not None for c in row[len(header) :]):
                grid.overlong.add(number)
            row = (row + [None] * len(header))[: len(header)]
        grid.numbers.append(number)
        grid.rows.append(row)
    if not grid.rows:
        raise TableError(f"{sheet.name} has column names, but no rows under them.")
    return grid, [
        f"Not read as data: row {listing(rows)} ({reason})."
        for reason, rows in skipped.items()
    ]


def _is_tags(row: list[Any]) -> bool:
    filled = [cell for cell in row if cell is not None]
    return len(filled) > 1 and all(re.match(r"#\w", str(cell)) for cell in filled)


def _not_data(row: list[Any], header: list[Any]) -> str | None:
    """Say why a row under the header is no data, if it plainly is none."""
    if row == header:
        return "the header again"
    first = next(cell for cell in row if cell is not None)
    if not isinstance(first, str) or first[0].isdigit():
        return None
    if key(first) in vocabulary.TOTALS:
        return "a total"
    filled = [cell for cell in row if cell is not None]
    if any(map(cells.is_number, reversed(filled))):
        return None
    if all(_UNIT_CELL.fullmatch(str(cell)) for cell in filled):
        return "units"
    if _is_tags(row):
        return "HXL tags"
    return "a remark" if _REMARK.match(first) else None
