"""Pass the cells of a table to `core.checks`, and name the place of any fault.

Files are read and checked by `tables`. This serves rows that were made or edited in
Python, and the references from one table to another.
"""

import contextlib
import math
import numbers
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np

from humops_lite.core import checks
from humops_lite.tables.columns import key
from humops_lite.tables.errors import TableError

_T = TypeVar("_T")


@dataclass(frozen=True)
class Row:
    """One row, numbered as in a spreadsheet. None and NaN are blank cells."""

    table: str
    number: int
    cells: Mapping[Any, Any]

    def error(self, column: str, fault: str) -> TableError:
        """Word the error for one cell."""
        place = f"Table {self.table!r}, row {self.number}, column {column!r}"
        return TableError(f"{place}: {fault}")

    def name(self, column: str, among: Collection[str] | None = None) -> str:
        """Read a name, which may have to be one `among` another table's."""
        value = self._text_or_number(column)
        if not isinstance(value, str):
            raise self.error(column, str(checks.invalid("the cell", value, "a name")))
        if among is None or value in among:
            return value
        if len(alike := [name for name in among if key(name) == key(value)]) == 1:
            return alike[0]
        return self._checked(column, checks.option, "the name", value, among)

    def amount(self, column: str, *, what: str = "the cell", **bounds: Any) -> float:
        """Read a number that is not negative, within any further `bounds`."""
        value = self._cell(column)
        if isinstance(value, str):
            with contextlib.suppress(ValueError):
                value = float(value)
        bounds = {"at_least": 0, "at_most": checks.LARGEST} | bounds
        return self._checked(column, checks.number, what, value, **bounds)

    def limit(self, column: str, *, what: str = "the cell") -> float:
        """Read an amount for which a blank means no limit."""
        if self._cell(column) is None:
            return math.inf
        return self.amount(column, what=what, at_most=math.inf, infinite=True)

    def yes(self, column: str) -> bool:
        """Read yes or no, which may also be written true or false, or 1 or 0."""
        word = str(self._text_or_number(column)).lower()
        words = ("yes", "true", "1", "no", "false", "0")
        return (
            self._checked(column, checks.option, "the cell", word, words) in words[:3]
        )

    def _cell(self, column: str) -> Any:
        if column not in self.cells:
            found = ", ".join(map(str, self.cells))
            raise self.error(column, f"the column is missing. The row has: {found}.")
        value = self.cells[column]
        if is_blank(value):
            return None
        return value.strip() if isinstance(value, str) else value

    def _text_or_number(self, column: str) -> Any:
        """Read a cell, with a whole number as text: workbooks give id 7 as 7.0."""
        value = self._cell(column)
        whole = isinstance(value, numbers.Real) and value % 1 == 0
        return f"{value:.0f}" if whole else value

    def _checked(
        self, column: str, check: Callable[..., _T], *args: Any, **bounds: Any
    ) -> _T:
        try:
            return check(*args, **bounds)
        except ValueError as error:
            raise self.error(column, str(error)) from None


def fault_in(table: str, fault: object) -> TableError:
    """Word the error for a whole table."""
    return TableError(f"Table {table!r}: {fault}")


def is_blank(value: Any) -> bool:
    """Tell an empty cell, however its reader wrote it."""
    if isinstance(value, str):
        return not value.strip()
    return value is None or (isinstance(value, float | np.floating) and value != value)


def rows_of(tables: Mapping[str, Any], table: str, *, most: int) -> list[Row]:
    """Number a table's rows, and then leave out those that are wholly blank."""
    if table not in tables:
        found = ", ".join(map(str, tables)) or "none"
        raise fault_in(table, f"the table is missing. Those given are: {found}.")
    given = tables[table]
    if hasattr(given, "columns"):  # a DataFrame
        given = given.to_dict("records")
    if not isinstance(given, Iterable) or isinstance(given, str | Mapping):
        raise fault_in(table, checks.invalid("it", given, "a list of rows"))
    rows = []
    for number, cells in enumerate(given, start=2):
        if not isinstance(cells, Mapping):
            raise fault_in(table, checks.invalid(f"row {number}", cells, "a dict"))
        if not all(map(is_blank, cells.values())):
            rows.append(Row(table, number, cells))
        if len(rows) > most:
            fault = f"it is above the limit of {most:,} rows. Merge or drop some."
            raise fault_in(table, fault)
    if not rows:
        raise fault_in(table, "it has no rows.")
    return rows


def keyed(rows: list[Row], column: str, name: Callable[[Row], _T]) -> dict[_T, Row]:
    """Index rows by a key that must not repeat; a repeat is blamed on `column`."""
    index: dict[_T, Row] = {}
    for row in rows:
        first = index.setdefault(name(row), row)
        if first is not row:
            raise row.error(column, f"{name(row)!r} is in row {first.number} already.")
    return index
