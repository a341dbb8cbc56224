"""Read the cells of a table's rows, with errors that say where the fault lies."""

import contextlib
import itertools
import math
import numbers
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np

from humops_lite.core import checks
from humops_lite.tables.columns import key
from humops_lite.tables.errors import TableError

MOST_ROWS = 100_000
_YES_NO = {
    "yes": True,
    "true": True,
    "1": True,
    "no": False,
    "false": False,
    "0": False,
}
_T = TypeVar("_T")


class RowError(TableError):
    """A fault in a country's tables.

    Attributes
    ----------
    fault
        What is wrong.
    table, row, column
        Where. Rows count as in a spreadsheet, with the headings as row 1. The row or
        the column is None if the fault is not in just one.
    """

    def __init__(
        self, fault: str, table: str, row: int | None = None, column: str | None = None
    ) -> None:
        places = {"Table": table, "row": row, "column": column}
        where = (f"{word} {at!r}" for word, at in places.items() if at is not None)
        super().__init__(f"{', '.join(where)}: {fault}")
        self.args = fault, table, row, column  # so that it pickles
        self.fault, self.table, self.row, self.column = fault, table, row, column


@dataclass(frozen=True)
class Row:
    """One row, whose cells may hold text or numbers. None and NaN are blanks."""

    table: str
    number: int
    cells: Mapping[Any, Any]

    def error(self, column: str, fault: str) -> RowError:
        """Word the error for one cell."""
        return RowError(fault, self.table, self.number, column)

    def name(self, column: str, among: Collection[str] | None = None) -> str:
        """Read a name, which may have to be one `among` another table's."""
        value = self._cell(column)
        if isinstance(value, numbers.Real) and value % 1 == 0:
            value = f"{value:.0f}"  # a workbook hands over the id 7 as a number
        if not isinstance(value, str):
            raise self.error(column, str(checks.invalid("the cell", value, "a name")))
        if among is None or value in among:
            return value
        if len(alike := [name for name in among if key(name) == key(value)]) == 1:
            return alike[0]
        return self._checked(column, checks.option, "the name", value, among)

    def amount(
        self,
        column: str,
        *,
        at_most: float = checks.LARGEST,
        positive: bool = False,
        what: str = "the cell",
    ) -> float:
        """Read a number that is not negative."""
        value = self._cell(column)
        if isinstance(value, str):
            with contextlib.suppress(ValueError):
                value = float(value)
        least = {"above" if positive else "at_least": 0}
        number = self._checked(column, checks.number, what, value, **least)
        return self._checked(column, checks.number, what, number, at_most=at_most)

    def limit(self, column: str, *, what: str = "the cell") -> float:
        """Read an amount for which a blank means no limit."""
        if self._cell(column) in (None, math.inf, "inf"):
            return math.inf
        return self.amount(column, at_most=math.inf, what=what)

    def yes(self, column: str) -> bool:
        """Read yes or no, which may also be written true or false, or 1 or 0."""
        value = self._cell(column)
        word = f"{value:g}" if isinstance(value, numbers.Real) else str(value).lower()
        if word not in _YES_NO:
            fault = checks.invalid("the cell", value, "yes or no")
            raise self.error(column, str(fault))
        return _YES_NO[word]

    def _cell(self, column: str) -> Any:
        if column not in self.cells:
            found = ", ".join(map(str, self.cells))
            raise self.error(column, f"the column is missing. The row has: {found}.")
        value = self.cells[column]
        if isinstance(value, np.generic):
            value = value.item()
        if value is not None and not isinstance(value, str | numbers.Real):
            fault = checks.invalid("the cell", value, "text or a number")
            raise self.error(column, str(fault))
        return None if is_blank(value) else _trimmed(value)

    def _checked(
        self, column: str, check: Callable[..., _T], *args: Any, **bounds: Any
    ) -> _T:
        try:
            return check(*args, **bounds)
        except ValueError as error:
            raise self.error(column, str(error)) from None


def is_blank(value: Any) -> bool:
    """Tell an empty cell, however its reader wrote it."""
    if isinstance(value, str):
        return not value.strip()
    return value is None or (isinstance(value, float) and math.isnan(value))


def rows_of(tables: Mapping[str, Any], table: str, *, most: int) -> list[Row]:
    """Number a table's rows, and then leave out those that are wholly blank."""
    if table not in tables:
        found = ", ".join(map(str, tables)) or "none"
        raise RowError(f"the table is missing. Those given are: {found}.", table)
    given = tables[table]
    if hasattr(given, "columns"):  # a DataFrame
        given = given.head(MOST_ROWS + 1).to_dict("records")
    if not isinstance(given, Iterable) or isinstance(given, str | Mapping):
        raise RowError(str(checks.invalid("it", given, "a list of rows")), table)
    listed = list(itertools.islice(given, MOST_ROWS + 1))
    rows = []
    for number, cells in enumerate(listed, start=2):
        if not isinstance(cells, Mapping):
            fault = checks.invalid("a row", cells, "a dict from headings to cells")
            raise RowError(str(fault), table, number)
        if not all(map(is_blank, cells.values())):
            rows.append(Row(table, number, cells))
    if len(rows) > most or len(listed) > MOST_ROWS:
        fault_in_size = f"it is above the limit of {most:,} rows. Merge or drop some."
        raise RowError(fault_in_size, table)
    if not rows:
        raise RowError("it has no rows.", table)
    return rows


def keyed(rows: list[Row], column: str, name: Callable[[Row], _T]) -> dict[_T, Row]:
    """Index rows by a key that must not repeat; a repeat is blamed on `column`."""
    index: dict[_T, Row] = {}
    for row in rows:
        first = index.setdefault(name(row), row)
        if first is not row:
            raise row.error(column, f"{name(row)!r} is in row {first.number} already.")
    return index


def _trimmed(value: Any) -> Any:
    return value.strip() if isinstance(value, str) else value
